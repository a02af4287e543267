import { resolve } from 'node:path';
import type { Stack, Stage } from 'aws-cdk-lib';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ISecret } from 'aws-cdk-lib/aws-secretsmanager';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import { manifest } from '../functions/manifest.ts';
import { addHub as addStacks } from './app.ts';
import { bundleFunctions, bundledCode } from './bundle.ts';
import { bundledImage, bundleListeners } from './image.ts';
import { readSettings } from './settings.ts';
import { CoreStack } from './stacks/core-stack.ts';

export interface HubProps {
  /** Leads the name of each stack. Another prefix is another hub, with its own data. @default 'portico' */
  readonly prefix?: string;
  /** Such as `['mx', 'devices']`. @default all */
  readonly services?: readonly string[];
  /** Makes a sandbox whose clock starts at this instant. @default a live hub */
  readonly clock?: string;
  /** An address that is told of every alarm. */
  readonly alarmEmail?: string;
  /** Requests a second that the API takes, from all callers together. @default 1000 */
  readonly rateLimit?: number;
  /** How many Fargate tasks run the TCP listeners. 0 leaves their stack out. @default 2 */
  readonly listenerTasks?: number;
  /** The name of the console and the public pages. It needs `certificateArn`. @default CloudFront's own */
  readonly domain?: string;
  /** A certificate for `domain`, in us-east-1. */
  readonly certificateArn?: string;
  /** Partners' AWS principals that may read an organisation's directory straight from the bucket. */
  readonly bucketReaders?: readonly { readonly abbreviation: string; readonly principal: string }[];
  /** The stream's ARN of a table restored from a backup, on which the hub is to run. */
  readonly restoredStream?: string;
  /** Declares an outage of the hub from this instant. */
  readonly outageSince?: string;
}

/** What an operator's own stacks can build on: backups, alarms, tags and grants. */
export interface Hub {
  /** In an order in which they can be deployed. */
  readonly stacks: readonly Stack[];
  readonly table: ITable;
  readonly bucket: IBucket;
  readonly adminToken: ISecret;
  /** Where every alarm is sent. */
  readonly alarms: ITopic;
  /** The HTTP API's id. */
  readonly apiId: string;
}

/**
 * Bundles a hub's functions, and adds its stacks.
 * @param scope an app, or a stage that names the account and the region
 */
export async function addHub(scope: Stage, props: HubProps = {}): Promise<Hub> {
  const readers = props.bucketReaders?.map(({ abbreviation, principal }) => `${abbreviation}=${principal}`).join();
  const context = { ...props, services: props.services?.join(), bucketReaders: readers || undefined };
  const settings = readSettings(context, manifest);
  // Not in the package's own folder, which may be read-only or shared.
  const bundles = resolve(scope.outdir, '.bundles', settings.prefix);
  const [functions, image] = [resolve(bundles, 'functions'), resolve(bundles, 'listeners')];
  await Promise.all([bundleFunctions(settings.services, functions), bundleListeners(settings.services, image)]);
  const stacks = addStacks(scope, settings, bundledCode(functions), bundledImage(image));
  const { data, alarms, apiId } = stacks.find((stack) => stack instanceof CoreStack)!.hub;
  return { stacks, table: data.table, bucket: data.bucket, adminToken: data.secrets['admin-token'], alarms, apiId };
}
