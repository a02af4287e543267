import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inject } from 'vitest';
import type { HubService } from '../../../functions/manifest.ts';
import { readSettings, type Settings } from '../../../infra/settings.ts';
import type { FunctionSpec } from '../../../shared/platform/manifest.ts';
import type { Template } from './template.ts';

const IMAGE = 'listeners';
const ANY_CLOCK = '2021-02-03T04:05:06Z';

export interface Assembly {
  readonly directory: string;
  /** In the order of deployment. */
  readonly templates: Template[];
}

/** The hub's templates and assets. Sandboxes that differ only in their clock share one synthesis, and so one site. */
export async function synthesize(manifest: readonly HubService[], clock?: string): Promise<Assembly> {
  const settings = readSettings({ clock: clock && ANY_CLOCK }, manifest);
  const code = settings.services.map(({ name, functions, flows, sftp }) => [
    name,
    functions.map(({ entry }) => entry),
    flows,
    sftp?.entry,
  ]);
  const made = await oncePerRun([code, settings.clock], async (outdir) => {
    const { Code } = await import('aws-cdk-lib/aws-lambda');
    const { addHub, createApp } = await import('../../../infra/app.ts');
    const { bundledImage, bundleListeners } = await import('../../../infra/image.ts');
    const image = placeOf([IMAGE, code]);
    const [bundleOf] = await Promise.all([bundle(settings, code), bundleListeners(settings.services, image)]);
    // `npm run synth` validates the templates, and doing it again would only slow each hub's start.
    const app = createApp({ outdir, builtinCloudFormationValidation: false, treeMetadata: false, stackTraces: false });
    const stacks = addHub(app, settings, (declared) => Code.fromAsset(bundleOf(declared)), bundledImage(image));
    const assembly = app.synth();
    const templates = stacks.map(({ artifactId }) => assembly.getStackArtifact(artifactId).template);
    return { directory: outdir, templates };
  });
  return JSON.parse(clock ? made.replaceAll(settings.clock, readSettings({ clock }, manifest).clock) : made);
}

/** The folders of the bundles so far. Only a function that sees the services has one for each choice of them. */
const bundles = new Map<string, string>();

async function bundle({ services }: Settings, code: unknown) {
  const { bundleFunctions } = await import('../../../infra/bundle.ts');
  const keyOf = ({ name, entry, seesServices }: FunctionSpec) => JSON.stringify([name, entry, seesServices && code]);
  const missing = services.flatMap(({ functions }) => functions).filter((declared) => !bundles.has(keyOf(declared)));
  const directory = placeOf(missing.map(keyOf));
  if (missing.length > 0) await bundleFunctions(services, directory, missing);
  for (const declared of missing) bundles.set(keyOf(declared), join(directory, declared.name));
  return (declared: FunctionSpec) => bundles.get(keyOf(declared));
}

const placeOf = (key: unknown) =>
  join(inject('standIns').scratch, createHash('sha256').update(JSON.stringify(key)).digest('hex'));

/** @returns the result as JSON, which waits on disk for the rest of the run */
async function oncePerRun(key: unknown, make: (directory: string) => Promise<Assembly>) {
  const directory = placeOf(key);
  const result = `${directory}.json`;
  if (!existsSync(result)) await writeFile(result, JSON.stringify(await make(directory)));
  return readFile(result, 'utf8');
}
