import { once } from 'node:events';
import type { RequestListener } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { issueCertificate, makeAuthority } from '../../../shared/platform/tls/certificates.ts';

/** An HTTPS server on loopback, under an authority of its own, until the test ends. */
export async function serveHttps(handle: RequestListener) {
  const authority = await makeAuthority('An operator');
  const server = createServer(await issueCertificate(authority, ['127.0.0.1']), handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `https://127.0.0.1:${(server.address() as AddressInfo).port}`, ca: authority.cert };
}

export const OUTAGES = ['hangs up', 'answers 500', 'answers nonsense'] as const;
export const PLUG_IN_SECRET = 'what-the-hub-shows-to-the-operator';

/** One of the operator's own systems. It answers 404 where `answer` gives nothing. */
export async function startPlugIn(answer: (question) => object | undefined) {
  const plugIn = { questions: [], outage: undefined as (typeof OUTAGES)[number], setting: {} };
  const target = await serveHttps(async (request, response) => {
    const question = await json(request);
    if (request.headers.authorization !== `Bearer ${PLUG_IN_SECRET}`) return response.writeHead(401).end();
    if (plugIn.outage === 'hangs up') return response.destroy();
    if (plugIn.outage) return response.writeHead(plugIn.outage === 'answers 500' ? 500 : 200).end('{"a":1}');
    plugIn.questions.push(question);
    const given = answer(question);
    response.writeHead(given ? 200 : 404, { 'content-type': 'application/json' }).end(JSON.stringify(given));
  });
  plugIn.setting = { ...target, secret: PLUG_IN_SECRET };
  return plugIn;
}
