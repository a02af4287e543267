import { readdir, readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import Negotiator from 'negotiator';
import { cached } from '../shared/platform/cached.ts';
import { ASSETS, CACHING, contentPolicy, PAGES } from '../shared/platform/http/pages.ts';

// The same from this file and from its build in dist/.
const BUILT = fileURLToPath(new URL('../dist/web/', import.meta.url));

const SCRIPT = 'text/javascript; charset=utf-8';
const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': SCRIPT,
  '.mjs': SCRIPT,
  '.svg': 'image/svg+xml',
};
const GUARDS = {
  'content-security-policy': contentPolicy(),
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
};

/** Answers a request if it is for a page, and else gives undefined at once. */
export type Pages = (request: IncomingMessage, response: ServerResponse) => Promise<void> | undefined;

/** Does for the embedded home what S3 and CloudFront do. Only the files that the build has listed can be named. */
export async function openPages(): Promise<Pages> {
  const entries = await readdir(BUILT, { recursive: true, withFileTypes: true }).catch(() => []);
  const files = new Map(
    entries
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => join(parentPath, name))
      .map((file) => [`/${relative(BUILT, file).replaceAll(sep, '/')}`.replace(/index\.html$/, ''), file]),
  );
  const moved = new Map([['/', '/console/'], ...PAGES.map((page) => [`/${page}`, `/${page}/`] as const)]);
  const compressed = new Map<string, Promise<Buffer>>();

  async function send(request: IncomingMessage, response: ServerResponse, path: string, file: string): Promise<void> {
    const compresses = new Negotiator(request).encoding(['gzip', 'identity']) === 'gzip';
    const body = await (compresses
      ? cached(compressed, path, () => readFile(file).then(promisify(gzip)))
      : readFile(file));
    response.writeHead(200, {
      ...GUARDS,
      'content-type': TYPES[extname(file)] ?? 'application/octet-stream',
      'content-length': body.length,
      'cache-control': path.startsWith(`/${ASSETS}/`) ? CACHING.asset : CACHING.page,
      vary: 'accept-encoding',
      ...(compresses && { 'content-encoding': 'gzip' }),
    });
    response.end(request.method === 'HEAD' ? '' : body);
  }

  return (request, response) => {
    const { method, url = '/' } = request;
    if (method !== 'GET' && method !== 'HEAD') return undefined;
    const path = url.split('?', 1)[0]!;
    const [file, location] = [files.get(path), moved.get(path)];
    if (file) return send(request, response, path, file);
    if (!location) return undefined;
    response.writeHead(302, { location: location + url.slice(path.length), 'content-length': 0 }).end();
    return Promise.resolve();
  };
}
