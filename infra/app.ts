import { App, type AppProps, type Stack, type Stage } from 'aws-cdk-lib';
import type { ContainerImage } from 'aws-cdk-lib/aws-ecs';
import { PLATFORM } from '../shared/platform/platform.ts';
import { BUILT_PAGES, type CodeOf } from './bundle.ts';
import type { Settings } from './settings.ts';
import { CoreStack } from './stacks/core-stack.ts';
import { DataStack } from './stacks/data-stack.ts';
import { listenerGroupsOf, ListenersStack } from './stacks/listeners-stack.ts';
import { ServiceStack } from './stacks/service-stack.ts';
import { WebStack } from './stacks/web-stack.ts';

// Here and not in cdk.json, so that tests synthesize what the command line does.
const FEATURE_FLAGS = {
  '@aws-cdk/aws-s3:serverAccessLogsUseBucketPolicy': true,
  '@aws-cdk/core:checkSecretUsage': true,
  '@aws-cdk/core:defaultCrossStackReferences': 'strong',
  '@aws-cdk/core:validateAgainstDefaultRules': true,
};

export const createApp = (props: AppProps = {}): App =>
  new App({ analyticsReporting: false, postCliContext: FEATURE_FLAGS, ...props });

/**
 * References point one way: from each service, the listeners and the pages to the core, and from all to the data.
 * @returns the stacks, in an order in which they can be deployed
 */
export function addHub(
  app: Stage,
  settings: Settings,
  codeOf: CodeOf,
  image: ContainerImage,
  pages = BUILT_PAGES,
): Stack[] {
  const { prefix } = settings;
  const data = new DataStack(app, `${prefix}-data`, settings);
  const core = new CoreStack(app, `${prefix}-core`, { settings, codeOf, data });
  const services = settings.services
    .filter(({ name }) => name !== PLATFORM)
    .map((service) => new ServiceStack(app, `${prefix}-${service.name}`, core, service));
  const listeners = listenerGroupsOf(settings).map(
    (group) => new ListenersStack(app, `${prefix}-${group.name}`, core, image, group),
  );
  return [data, core, ...services, ...listeners, new WebStack(app, `${prefix}-web`, core.hub, pages)];
}
