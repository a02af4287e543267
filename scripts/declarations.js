// Writes the types of the package's exports. Each file is read alone, which takes a moment where the compiler takes a minute.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import ts from 'typescript';

// They may name one another and other packages, but none of the hub's insides.
const PUBLIC = [
  'client/api-types',
  'client/client',
  'client/problem',
  'client/routes',
  'client/sandbox',
  'infra/index',
];

const root = new URL('../', import.meta.url);
const folder = new URL('dist/types/', root);
rmSync(folder, { recursive: true, force: true });
for (const name of PUBLIC) {
  const source = readFileSync(new URL(`${name}.ts`, root), 'utf8');
  const { outputText, diagnostics } = ts.transpileDeclaration(source, { fileName: `${name}.ts` });
  if (diagnostics.length > 0)
    throw new Error(`${name}.ts: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText)}`);
  const file = new URL(`${name}.d.ts`, folder);
  mkdirSync(new URL('.', file), { recursive: true });
  writeFileSync(file, outputText.replace(/(from '\.[^']*)\.ts'/g, "$1.js'"));
}
