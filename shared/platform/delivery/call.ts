import { request as plainRequest, type OutgoingHttpHeaders } from 'node:http';
import { request as tlsRequest } from 'node:https';
import * as z from 'zod';

export const CALL_MS = 10_000;
const MAX_ANSWER_BYTES = 64 * 1024;

export const pemSchema = z
  .string()
  .max(16_384)
  .regex(/-----BEGIN /, 'must be in PEM');

/** Where the hub calls. Only the administrator sets one. */
export const targetSchema = z.strictObject({
  url: z
    .url({ protocol: /^https?$/, error: 'must be an http or https URL', abort: true })
    .max(2000)
    .refine((url) => !new URL(url).username && !new URL(url).password, 'must not hold credentials'),
  ca: pemSchema.optional().meta({ description: "The authority to trust in place of the system's" }),
  cert: pemSchema.optional().meta({ description: "The hub's client certificate" }),
  key: pemSchema.optional(),
});
export type Target = z.output<typeof targetSchema>;

export type CallResult =
  | { readonly status: number; readonly contentType?: string; readonly body: Buffer }
  | { readonly failed: 'network' | 'tls'; readonly cause: string };

/** One POST, or a GET if it has no body, with a time-out and a cap on the answer. It follows no redirect, and never throws. */
export function call(
  { url, ca, cert, key }: Target,
  headers: OutgoingHttpHeaders,
  body?: Buffer,
  ms = CALL_MS,
  mostBytes = MAX_ANSWER_BYTES,
): Promise<CallResult> {
  return new Promise((resolve) => {
    const signal = AbortSignal.timeout(ms);
    const fail = (error: NodeJS.ErrnoException): void =>
      resolve(
        signal.aborted
          ? { failed: 'network', cause: `No answer within ${ms / 1000} seconds.` }
          : {
              failed: /CERT|SSL|TLS|SIGNATURE|ISSUER|EPROTO/.test(error.code ?? '') ? 'tls' : 'network',
              cause: `${error.code ?? error.name}: ${error.message}`.trim(),
            },
      );
    try {
      const sending = body ? { method: 'POST', headers: { ...headers, 'content-length': body.length } } : { headers };
      const options = { ...sending, ca, cert, key, signal };
      const request = (url.toLowerCase().startsWith('https:') ? tlsRequest : plainRequest)(url, options, (response) => {
        const chunks: Buffer[] = [];
        let bytes = 0;
        response.on('error', fail).on('data', (chunk: Buffer) => {
          chunks.push(chunk);
          if ((bytes += chunk.length) <= mostBytes) return;
          resolve({ failed: 'network', cause: `The answer is longer than ${mostBytes} bytes.` });
          request.destroy();
        });
        response.on('end', () =>
          resolve({
            status: response.statusCode ?? 0,
            contentType: response.headers['content-type'],
            body: Buffer.concat(chunks),
          }),
        );
      });
      request.on('error', fail).end(body);
    } catch (error) {
      fail(error as Error);
    }
  });
}
