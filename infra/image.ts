import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Platform } from 'aws-cdk-lib/aws-ecr-assets';
import { ContainerImage } from 'aws-cdk-lib/aws-ecs';
import { build } from 'esbuild';
import type { Listening } from '../shared/platform/listeners.ts';
import { BUNDLING, REQUIRE, sourcesIn } from './bundle.ts';

// It runs no command, so a machine of any architecture builds it without emulation.
const DOCKERFILE = `FROM public.ecr.aws/docker/library/node:24-slim
COPY --chown=node index.mjs /app/
USER node
ENTRYPOINT ["node", "/app/index.mjs"]
`;

/** Synthesis only copies the directory. `cdk deploy` builds the image, and needs Docker for it. */
export const bundledImage = (directory: string): ContainerImage =>
  ContainerImage.fromAsset(directory, { platform: Platform.LINUX_ARM64 });

/**
 * Writes what the listeners' image is built from, with the trees and sites of these services and no other of their code.
 * @returns the source files that have code in the bundle
 */
export async function bundleListeners(services: readonly Listening[], directory: string): Promise<string[]> {
  const served = services.filter(({ sftp, site }) => sftp ?? site);
  const loading = (spec?: { entry: string }): string =>
    spec ? `(await import(${JSON.stringify(`./${spec.entry}`)})).default` : 'undefined';
  const listed = served.map(
    ({ name, sftp, site }) => `{ name: ${JSON.stringify(name)}, sftp: ${loading(sftp)}, site: ${loading(site)} }`,
  );
  const contents = `import { runContainer } from './server/container.ts';\nawait runContainer([${listed.join()}]);`;
  const { metafile } = await build({
    ...BUNDLING,
    stdin: { contents, resolveDir: BUNDLING.absWorkingDir },
    outfile: join(directory, 'index.mjs'),
    // ssh2 tries these native parts, and without them uses Node's own ciphers.
    external: ['cpu-features', '*.node'],
    // Its Poly1305 names its own directory, though it reads nothing there.
    banner: { js: `${REQUIRE} const __dirname = '/';` },
  });
  await writeFile(join(directory, 'Dockerfile'), DOCKERFILE);
  return Object.values(metafile.outputs).flatMap(sourcesIn);
}
