import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { issueCertificate, makeAuthority } from '../../shared/platform/tls/certificates.ts';

const authority = await makeAuthority('Scripted servers');
const identity = await issueCertificate(authority, ['127.0.0.1', 'config.test', 'wifi.test', 'id.test']);

/** A configuration server that gives these answers in turn, and keeps what it was asked. An answer may be a function. */
export async function scriptedServer(...script) {
  const requests = [];
  async function answer(incoming, outgoing) {
    const { method, headers, socket } = incoming;
    const url = new URL(incoming.url, `${socket.encrypted ? 'https' : 'http'}://${headers.host}`);
    const query = Object.fromEntries(url.searchParams);
    const request = { method, url, query, headers, sni: socket.servername, body: String(await buffer(incoming)) };
    const step = script[requests.push(request) - 1] ?? { status: 500 };
    const { status = 200, body, ...sent } = typeof step === 'function' ? await step(request) : step;
    outgoing.writeHead(status, sent).end(body);
  }
  const [port, plainPort] = await Promise.all(
    [createServer(identity, answer), createHttpServer(answer)].map(async (server) => {
      await once(server.listen(0, '127.0.0.1'), 'listening');
      onTestFinished(() => void server.close());
      return server.address().port;
    }),
  );
  return { url: `https://127.0.0.1:${port}`, plainUrl: `http://127.0.0.1:${plainPort}`, ca: authority.cert, requests };
}

export const characteristic = (type, parms, inner = '') =>
  `<characteristic type="${type}">${Object.entries(parms)
    .map(([name, value]) => `<parm name="${name}" value="${value}"/>`)
    .join('')}${inner}</characteristic>`;

export const provisioningDoc = (...characteristics) => ({
  'content-type': 'text/vnd.wap.connectivity-xml',
  body: `<?xml version="1.0"?><wap-provisioningdoc version="1.1">${characteristics.join('')}</wap-provisioningdoc>`,
});

export const documentOf = (version, ...more) =>
  provisioningDoc(characteristic('VERS', { version, validity: version > 0 ? 3600 : version }), ...more);
