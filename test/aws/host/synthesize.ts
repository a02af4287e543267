import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inject } from 'vitest';
import type { HubService } from '../../../functions/manifest.ts';
import { readSettings, type Settings } from '../../../infra/settings.ts';
import type { Template } from './template.ts';

const IMAGE = 'listeners';

export interface Assembly {
  readonly directory: string;
  /** In the order of deployment. */
  readonly templates: Template[];
}

/** The hub's templates and assets. Each result waits on disk for the rest of the run. */
export async function synthesize(manifest: readonly HubService[], clock?: string): Promise<Assembly> {
  const settings = readSettings({ clock }, manifest);
  const code = settings.services.map(({ name, functions, flows, sftp }) => [
    name,
    functions.map(({ entry }) => entry),
    flows,
    sftp?.entry,
  ]);
  return oncePerRun([code, settings.clock], async (outdir) => {
    const { addHub, createApp } = await import('../../../infra/app.ts');
    const { bundledCode } = await import('../../../infra/bundle.ts');
    const { bundledImage } = await import('../../../infra/image.ts');
    const bundles = await oncePerRun([code], (directory) => bundle(settings, directory));
    // `npm run synth` validates the templates, and doing it again would only slow each hub's start.
    const app = createApp({ outdir, builtinCloudFormationValidation: false });
    const stacks = addHub(app, settings, bundledCode(bundles), bundledImage(join(bundles, IMAGE)));
    const assembly = app.synth();
    const templates = stacks.map(({ artifactId }) => assembly.getStackArtifact(artifactId).template);
    return { directory: outdir, templates };
  });
}

async function bundle({ services }: Settings, directory: string) {
  const { bundleFunctions } = await import('../../../infra/bundle.ts');
  const { bundleListeners } = await import('../../../infra/image.ts');
  await Promise.all([bundleFunctions(services, directory), bundleListeners(services, join(directory, IMAGE))]);
  return directory;
}

async function oncePerRun<T>(key: unknown, make: (directory: string) => Promise<T>): Promise<T> {
  const directory = join(inject('standIns').scratch, createHash('sha256').update(JSON.stringify(key)).digest('hex'));
  const result = `${directory}.json`;
  if (!existsSync(result)) await writeFile(result, JSON.stringify(await make(directory)));
  return JSON.parse(await readFile(result, 'utf8'));
}
