import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { Problem } from '../shared/platform/http/problem.ts';
import { problemAnswer, type HttpAnswer } from '../shared/platform/http/route.ts';
import type { Log } from '../shared/platform/log.ts';
import type { Arrivals } from './arrivals.ts';
import type { EmbeddedPlatform } from './data-directory.ts';
import { drain, send } from './http-gateway.ts';

/** Does for the embedded home what S3 does with a presigned URL: streams a file of any size in or out. */
export async function serveFileLink(
  { files, log }: EmbeddedPlatform,
  arrivals: Arrivals,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { method = '', url = '', headers } = request;
  const bytes = method === 'PUT' ? Number(headers['content-length']) : 0;
  const link = new URL(url, 'http://localhost');
  const path = files.pathOfLink(method, link, bytes);
  if (path === undefined) {
    drain(request);
    return send(
      response,
      problemAnswer(new Problem(403, 'This link has expired, or was made for another method or size.')),
    );
  }
  if (method === 'PUT') return send(response, await upload(arrivals, log, path, request));
  const [size, content] = [await files.size(path), await files.stream(path)];
  if (!content) return send(response, problemAnswer(new Problem(404, 'The file is gone.')));
  response.writeHead(200, {
    'content-type': link.searchParams.get('type') || 'application/octet-stream',
    'content-disposition': 'attachment',
    'x-content-type-options': 'nosniff',
    'content-length': size,
  });
  await pipeline(content, response);
}

async function upload(arrivals: Arrivals, log: Log, path: string, request: IncomingMessage): Promise<HttpAnswer> {
  try {
    // The connection must outlive a write that fails, to carry the answer.
    await arrivals.write(path, request.iterator({ destroyOnReturn: false }));
    return { statusCode: 200 };
  } catch (error) {
    if (request.errored) throw error;
    log.error('An upload failed', { path, error });
    drain(request);
    return problemAnswer(new Problem(500, 'The file could not be stored. The log has the cause.'));
  }
}
