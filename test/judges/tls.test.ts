import { readFile } from 'node:fs/promises';
import { get } from 'node:https';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { at, giveGateways } from '../mx/suites/delivery.ts';
import { serve, temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { startGateway } from '../support/gateway.ts';
import { Mexico } from '../support/mexico.ts';
import { run } from './run.ts';

async function selfSigned(name: string) {
  const cwd = await temporaryDirectory();
  const subject = ['-subj', `/CN=${name}`, '-addext', 'subjectAltName=IP:127.0.0.1'];
  await run(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '2', '-keyout', 'key', '-out', 'cert', ...subject],
    { cwd },
  );
  const [cert, key] = await Promise.all(['cert', 'key'].map((file) => readFile(join(cwd, file), 'utf8')));
  return { cwd, cert, key };
}

it("a gateway is called only over a certificate that the hub trusts, and with the hub's own", async () => {
  const [carrier, client] = [await selfSigned('carrier'), await selfSigned('hub')];
  const gateway = await startGateway({ cert: carrier.cert, key: carrier.key, ca: client.cert, requestCert: true });
  const hub = await Mexico.start(embeddedHome);
  await hub.accepted(hub.quetzal, '1001', hub.companyRequest(hub.quetzal, ['5510000001']));
  const retry = () => hub.ajolote.ok('POST', '/mx/deliveries/retry');

  await giveGateways(hub, { default: at(gateway.url) });
  expect(await retry()).toMatchObject({ outcome: 'tls', cause: expect.stringContaining('self-signed') });
  await giveGateways(hub, { default: at(gateway.url, { ca: carrier.cert }) });
  expect((await retry()).outcome).not.toBe('delivered');
  await expect(
    giveGateways(hub, { default: at(gateway.url, { cert: client.cert, key: carrier.key }) }),
  ).rejects.toThrow('gateways.default.key');
  expect(gateway.calls).toBe(0);

  await giveGateways(hub, { default: at(gateway.url, { ca: carrier.cert, cert: client.cert, key: client.key }) });
  expect(await gateway.taken(1)).toMatchObject([{ type: '1003' }]);
});

it('portico serve serves HTTPS, and its WSDL says so', async () => {
  const { cwd, cert } = await selfSigned('hub');
  const { url } = await serve(join(cwd, 'data'), '--tls-cert', join(cwd, 'cert'), '--tls-key', join(cwd, 'key'));
  const response = await new Promise((resolve, reject) =>
    get(`${url}/api/np/processmsg?wsdl`, { ca: cert }, resolve).on('error', reject),
  );
  expect((await response.toArray()).join('')).toMatch(/location="https:\/\/127\.0\.0\.1:\d+\/api\/np\/processmsg"/);
});

it('curl and the hub agree on HTTP/2 over TLS', async () => {
  const { cwd } = await selfSigned('hub');
  const { url } = await serve(join(cwd, 'data'), '--tls-cert', join(cwd, 'cert'), '--tls-key', join(cwd, 'key'));
  const output = await run(
    'curl',
    ['-sS', '--http2', '--cacert', 'cert', '-w', '%{http_version}', `${url}/api/np/processmsg?wsdl`],
    { cwd },
  );
  expect(output).toMatch(/location="https:\/\/127\.0\.0\.1:\d+\/api\/np\/processmsg"[^]*>\s*2$/);
});
