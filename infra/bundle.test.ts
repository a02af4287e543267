import { beforeAll, expect, it } from 'vitest';
import { manifest } from '../functions/manifest.ts';
import { messageFunctions } from '../functions/mx/messages.ts';
import soap from '../functions/mx/soap.ts';
import { removeDirectory, scratchDirectory } from '../test/support/embedded-home.ts';
import { bundleFunctions } from './bundle.ts';
import { bundleListeners } from './image.ts';

const MEXICAN_OR_COMMON =
  /^(functions\/(mx|porting)\/|shared\/porting\/((mx|plan|reference)\/|[^/]+$)|shared\/platform\/(?!embedded\/))/;
const NOT_FOR_A_LAMBDA = /node_modules\/(lmdb|aws-cdk-lib|commander)\//;

const entries = manifest.flatMap(({ functions }) => functions.map(({ entry }) => entry));
let sources: Map<string, string[]>;
const strangersIn = (name: string) =>
  sources.get(name).filter((path) => {
    if (path.includes('node_modules/')) return NOT_FOR_A_LAMBDA.test(path);
    return !path.startsWith('lambda:') && !MEXICAN_OR_COMMON.test(path);
  });

beforeAll(async () => {
  const directory = await scratchDirectory();
  sources = await bundleFunctions(manifest, directory);
  await removeDirectory(directory);
});

it.each(messageFunctions)("$name holds no other service's code, and no other function's", ({ name, entry }) => {
  expect(strangersIn(name)).toEqual([]);
  expect(sources.get(name).filter((path) => entries.includes(path))).toEqual([entry]);
});

it("the SOAP entrance holds no other service's code", () => expect(strangersIn(soap.name)).toEqual([]));

it("only Germany's worker carries the SSH library, apart from the functions that carry every service", () => {
  const own = manifest.flatMap(({ functions }) => functions.filter(({ seesServices }) => !seesServices));
  const carrying = own.filter(({ name }) => sources.get(name).some((path) => path.includes('node_modules/ssh2/')));
  expect(carrying.map(({ name }) => name)).toEqual(['de-worker']);
});

it("the listeners carry the chosen services' trees, and no function or embedded adapter", async () => {
  const directory = await scratchDirectory();
  const carried = await bundleListeners(
    manifest.filter(({ name }) => name === 'mx'),
    directory,
  );
  await removeDirectory(directory);
  expect(carried).toContain('functions/mx/tree.ts');
  const strangers = /^(functions|shared)\/(devices|spdc|mail)\/|^server\/mail\/|\/embedded\//;
  expect(
    carried.filter((path) => strangers.test(path) || NOT_FOR_A_LAMBDA.test(path) || entries.includes(path)),
  ).toEqual([]);
});

it('finds the code of another service where there is some', () =>
  expect(strangersIn('platform-sandbox')).toContain('functions/platform/sandbox.ts'));
