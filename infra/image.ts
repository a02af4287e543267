import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Platform } from 'aws-cdk-lib/aws-ecr-assets';
import { ContainerImage } from 'aws-cdk-lib/aws-ecs';
import { build } from 'esbuild';
import { mailAccess, type Listening } from '../shared/platform/listeners.ts';
import { BUNDLING, sourcesIn } from './bundle.ts';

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
 * Writes what the listeners' image is built from, with the trees, sites, links and mail servers of these services and no other of their code.
 * @returns the source files that have code in the bundle
 */
export async function bundleListeners(services: readonly Listening[], directory: string): Promise<string[]> {
  const listed = services.flatMap((service) => {
    const parts = (['sftp', 'site', 'mutualSite', 'link'] as const).flatMap((part) => {
      const entry = service[part]?.entry;
      const loading = `import(${JSON.stringify(`./${entry}`)})`;
      return entry ? [`${part}: await ${loading}.then(({ default: exported }) => exported.${part} ?? exported)`] : [];
    });
    return parts.length > 0 ? [`{ name: ${JSON.stringify(service.name)}, ${parts.join()} }`] : [];
  });
  const forMail = mailAccess(services);
  const mail = forMail
    ? `async (platform, options) => (await import('./server/mail/listeners.ts')).listenForMail(platform, ${JSON.stringify(forMail)}, options)`
    : '';
  const contents = `import { runContainer } from './server/container.ts';\nawait runContainer([${listed.join()}], ${mail});`;
  const { metafile } = await build({
    ...BUNDLING,
    stdin: { contents, resolveDir: BUNDLING.absWorkingDir },
    outfile: join(directory, 'index.mjs'),
  });
  await writeFile(join(directory, 'Dockerfile'), DOCKERFILE);
  return Object.values(metafile.outputs).flatMap(sourcesIn);
}
