import { createPrivateKey, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:tls';
import { expect, it, onTestFinished } from 'vitest';
import { DAY } from '../time/instant.ts';
import { issueCertificate, makeAuthority } from './certificates.ts';

const HOST = 'config.rcs.mnc001.mcc001.pub.3gppnetwork.org';
const LONG_HOST = `${'a'.repeat(60)}.${HOST}`;
const authority = await makeAuthority('Telefonía "Norte", S.A.');
const issue = async (...names: string[]) => new X509Certificate((await issueCertificate(authority, names)).cert);
const daysFromNow = (date: string) => Math.round((Date.parse(date) - Date.now()) / DAY);

async function handshake(names: string[], options: object) {
  const server = createServer(await issueCertificate(authority, names), (socket) => socket.end());
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const socket = connect({ host: '127.0.0.1', port: server.address().port, ca: authority.cert, ...options });
  await once(socket, 'secureConnect');
  socket.destroy();
  return socket.authorized;
}

it('makes an authority on P-256 for twenty years', () => {
  const root = new X509Certificate(authority.cert);
  expect(root.toLegacyObject()).toMatchObject({ ca: true, subject: { CN: 'Telefonía "Norte", S.A.' } });
  expect(root.publicKey.asymmetricKeyDetails.namedCurve).toBe('prime256v1');
  expect(root.checkPrivateKey(createPrivateKey(authority.key))).toBe(true);
  expect(daysFromNow(root.validTo)).toBe(7304);
});

it('issues for 397 days from yesterday', async () => {
  const { ca, validFrom, validTo } = await issue(HOST);
  expect([ca, daysFromNow(validFrom), daysFromNow(validTo)]).toEqual([false, -1, 396]);
});

it.each([
  ['Config.Example.ORG.', 'DNS:config.example.org'],
  ['*.example.org', 'DNS:*.example.org'],
  ['bücher.example', 'DNS:xn--bcher-kva.example'],
  ['192.0.2.1', 'IP Address:192.0.2.1'],
  ['[::1]', 'IP Address:0:0:0:0:0:0:0:1'],
  ['2001:db8::', 'IP Address:2001:DB8:0:0:0:0:0:0'],
  ['::ffff:192.0.2.1', 'IP Address:0:0:0:0:0:FFFF:C000:201'],
])('names %s as %s', async (name, expected) => expect((await issue(name)).subjectAltName).toBe(expected));

it.each(['', 'two words', 'example.org:443', 'example.org/path', 'a..b'])('refuses the name "%s"', (name) =>
  expect(issue(name)).rejects.toThrow('neither a host name nor an IP address'),
);

it('refuses to name nobody', () => expect(issue()).rejects.toThrow('at least one'));

it('is trusted by address, and by a name too long for a common name', async () => {
  expect(await handshake([HOST, '127.0.0.1'], {})).toBe(true);
  expect(await handshake([LONG_HOST], { servername: LONG_HOST })).toBe(true);
});

it('is not trusted under another name or authority', async () => {
  await expect(handshake([HOST], { servername: 'example.org' })).rejects.toThrow('altnames');
  const { cert } = await makeAuthority('Another');
  await expect(handshake([HOST], { servername: HOST, ca: cert })).rejects.toThrow('unable to verify');
});
