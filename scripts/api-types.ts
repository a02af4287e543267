// Writes the types of every route, from the same document that a sandbox serves at /openapi.json.
import { writeFile } from 'node:fs/promises';
import openapiTS, { astToString, type OpenAPI3 } from 'openapi-typescript';
import ts from 'typescript';
import { manifest } from '../functions/manifest.ts';
import { openApiOf } from '../shared/platform/http/openapi.ts';
import { routesOf } from '../shared/platform/manifest.ts';

const document = JSON.parse(JSON.stringify(openApiOf(routesOf(manifest)))) as OpenAPI3;
const BYTES = ts.factory.createUnionTypeNode(
  ['string', 'Uint8Array', 'Blob'].map((name) => ts.factory.createTypeReferenceNode(name)),
);
const types = astToString(
  await openapiTS(document, {
    defaultNonNullable: false,
    transform: ({ format }) => (format === 'binary' ? BYTES : undefined),
  }),
);
await writeFile(new URL('../client/api-types.ts', import.meta.url), types);
