import { copyFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Code } from 'aws-cdk-lib/aws-lambda';
import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import type { FunctionSpec, Service } from '../shared/platform/manifest.ts';

// The same from this file and from its build in dist/.
export const PROJECT_ROOT = fileURLToPath(new URL('../', import.meta.url));
export const BUILT_PAGES = join(PROJECT_ROOT, 'dist', 'web');

const SDK_SOURCE = join(PROJECT_ROOT, 'shared/platform/aws/sdk.ts');
const SDK_FILE = 'sdk.mjs';

// CommonJS dependencies still call require for Node's own modules.
const REQUIRE = "const require = (await import('node:module')).createRequire(import.meta.url);";

export const BUNDLING = {
  absWorkingDir: PROJECT_ROOT,
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  // Only the SDK's ES modules let unused commands be left out.
  mainFields: ['module', 'main'],
  // ssh2 tries these native parts, and without them uses Node's own ciphers.
  external: ['cpu-features', '*.node'],
  // Its Poly1305 names its own directory, though it reads nothing there.
  banner: { js: `${REQUIRE} const __dirname = '/';` },
  logLevel: 'warning',
  metafile: true,
} satisfies BuildOptions;

export const sourcesIn = ({ inputs }: Metafile['outputs'][string]): string[] =>
  Object.keys(inputs).filter((source) => inputs[source]!.bytesInOutput > 0);

export type CodeOf = (declared: FunctionSpec) => Code;

export const bundledCode =
  (directory: string): CodeOf =>
  ({ name }) =>
    Code.fromAsset(join(directory, name));

/**
 * Writes each function's `index.mjs` to a folder of its name. The AWS SDK goes beside it, at its locked version.
 * @param functions only these of the services' functions
 * @returns the source files that have code in each function's bundle, by its name
 */
export async function bundleFunctions(
  services: readonly Service[],
  directory: string,
  functions = services.flatMap((service) => service.functions),
): Promise<Map<string, string[]>> {
  const sources = new Map(functions.map((declared) => [declared.name, entrySource(declared, services)]));
  const [sdk, { metafile }] = await Promise.all([
    build({ ...BUNDLING, entryPoints: [SDK_SOURCE], outfile: join(directory, SDK_FILE) }),
    build({
      ...BUNDLING,
      entryPoints: functions.map(({ name }) => ({ in: `lambda:${name}`, out: `${name}/index` })),
      plugins: [generatedEntries(sources), sdkApart],
      outdir: directory,
      outExtension: { '.js': '.mjs' },
    }),
  ]);
  await Promise.all(functions.map(({ name }) => copyFile(join(directory, SDK_FILE), join(directory, name, SDK_FILE))));
  const ofSdk = Object.values(sdk.metafile.outputs).flatMap(sourcesIn);
  return new Map(
    Object.entries(metafile.outputs).map(([path, output]) => [
      basename(dirname(path)),
      [...sourcesIn(output), ...ofSdk],
    ]),
  );
}

/** The manifest is put together again from its entries, so that a bundle carries no service that is left out. */
function entrySource(declared: FunctionSpec, services: readonly Service[]): string {
  const seen = declared.seesServices ? services : [];
  const entries = [...new Set([declared, ...seen.flatMap(({ functions }) => functions)].map(({ entry }) => entry))];
  const variableOf = ({ entry, name }: FunctionSpec): string =>
    `declaredIn(entry${entries.indexOf(entry)}, ${JSON.stringify(name)})`;
  const manifest = seen.map(
    ({ name, functions }) => `{ name: ${JSON.stringify(name)}, functions: [${functions.map(variableOf).join()}] }`,
  );
  return [
    ...entries.map((entry, index) => `import entry${index} from ${JSON.stringify(`./${entry}`)};`),
    "import { lambda } from './shared/platform/aws/lambda.ts';",
    "import { declaredIn } from './shared/platform/manifest.ts';",
    `export const handler = lambda(${variableOf(declared)}${declared.seesServices ? `, [${manifest.join()}]` : ''});`,
  ].join('\n');
}

const generatedEntries = (sources: ReadonlyMap<string, string>): Plugin => ({
  name: 'generated-entries',
  setup(bundler) {
    bundler.onResolve({ filter: /^lambda:/ }, ({ path }) => ({ namespace: 'lambda', path: path.split(':')[1] }));
    bundler.onLoad({ filter: /./, namespace: 'lambda' }, ({ path }) => ({
      contents: sources.get(path),
      resolveDir: PROJECT_ROOT,
    }));
  },
});

/** Linking the SDK's thousand modules anew for each of a hundred functions would take gigabytes of memory. */
const sdkApart: Plugin = {
  name: 'sdk-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /\/sdk\.ts$/ }, ({ resolveDir, path }) =>
      join(resolveDir, path) === SDK_SOURCE ? { path: `./${SDK_FILE}`, external: true } : undefined,
    );
  },
};
