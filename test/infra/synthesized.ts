import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Template } from 'aws-cdk-lib/assertions';
import { Code } from 'aws-cdk-lib/aws-lambda';
import { manifest as hub, type HubService } from '../../functions/manifest.ts';
import { addHub, createApp } from '../../infra/app.ts';
import type { CodeOf } from '../../infra/bundle.ts';
import { bundledImage } from '../../infra/image.ts';
import { readSettings } from '../../infra/settings.ts';
import { probeService } from '../contracts/probe/service.ts';

export const WITH_PROBE = [...hub, probeService];
export const SANDBOX = { clock: '2026-03-03T11:00:00-06:00' };

const NO_CODE = fileURLToPath(new URL('empty-image', import.meta.url));
const NO_PAGES = fileURLToPath(new URL('empty-pages', import.meta.url));

export const RESTORED = {
  restoredStream: 'arn:aws:dynamodb:us-east-1:123456789012:table/restored/stream/2026-03-03T17:00:00.000',
};

/** A hub's constructs, and its templates by stack name. Its image has no code, nor by default its functions. */
export function synthesizedApp(
  manifest: readonly HubService[],
  context: object = {},
  codeOf: CodeOf = () => Code.fromInline('// None'),
) {
  const app = createApp({ builtinCloudFormationValidation: false, treeMetadata: false, stackTraces: false });
  const stacks = addHub(app, readSettings(context, manifest), codeOf, bundledImage(NO_CODE), NO_PAGES);
  const assembly = app.synth();
  const templates: Record<string, Template> = Object.fromEntries(
    stacks.map(({ stackName }) => [stackName, Template.fromJSON(assembly.getStackByName(stackName).template)]),
  );
  rmSync(assembly.directory, { recursive: true });
  return { app, templates };
}

const made = new WeakMap<object, Map<string, Record<string, Template>>>();

/** Many files ask for the same templates, and only read them. */
export function synthesized(manifest: readonly HubService[], context: object = {}) {
  const byContext = made.get(manifest) ?? made.set(manifest, new Map()).get(manifest);
  const key = JSON.stringify(context);
  return byContext.get(key) ?? byContext.set(key, synthesizedApp(manifest, context).templates).get(key);
}

export const propertiesOf = (templates: Record<string, Template>, type: string) =>
  Object.values(templates).flatMap((template) =>
    Object.values(template.findResources(type)).map(({ Properties }) => Properties),
  );

/** A function of the manifest, with the statements of its role. */
export function functionOf(templates: Record<string, Template>, name: string) {
  const found = propertiesOf(templates, 'AWS::Lambda::Function').find(
    ({ Description }) => Description === `portico ${name}`,
  );
  const role = found.Role['Fn::GetAtt'][0];
  const policies = propertiesOf(templates, 'AWS::IAM::Policy').filter(({ Roles }) => Roles[0].Ref === role);
  return { ...found, statements: policies.flatMap(({ PolicyDocument }) => PolicyDocument.Statement) };
}

/** A state machine's definition, with a blank for each reference to a resource. */
export function definitionOf(template: Template, name: string) {
  const [, { Properties }] = Object.entries(template.findResources('AWS::StepFunctions::StateMachine')).find(([id]) =>
    id.startsWith(`${name.replaceAll('-', '')}machine`),
  );
  const parts: unknown[] = Properties.DefinitionString['Fn::Join'][1];
  return JSON.parse(parts.filter((part) => typeof part === 'string').join(''));
}
