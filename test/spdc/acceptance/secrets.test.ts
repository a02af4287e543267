import { randomBytes } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { listenForSite } from '../../../server/site/listener.ts';
import { issueCertificate, makeAuthority } from '../../../shared/platform/tls/certificates.ts';
import { Client, until } from '../../support/client.ts';
import { serve, temporaryDirectory } from '../../support/command.ts';
import { embeddedHome } from '../../support/embedded-home.ts';
import { SMPP_PASSWORD } from '../../support/sms-centre.ts';
import { answerAka, byEap, HMAC_KEY, wrong } from '../support/flows.ts';
import { Handset, Network } from '../support/handset.ts';
import { PLUG_IN_SECRET } from '../support/mock.ts';
import { SPDC_ALONE } from '../support/stage.ts';
import { fromUcs2, startTappedCentre } from '../support/tapped-centre.ts';
import { Tenant } from '../support/tenant.ts';
import { byHmac } from './suites/authenticity.ts';
import { kiosk } from './suites/devices.ts';
import { endpointFor, own } from './suites/oidc.ts';

/** The names of the secrets that the bytes hold. A key may be there as it is, in hexadecimal or in base64. */
function foundIn(bytes: Buffer | string, secrets: Record<string, string | Buffer>) {
  const formsOf = (secret: string | Buffer) =>
    typeof secret === 'string'
      ? [secret]
      : [secret, secret.toString('hex'), secret.toString('hex').toUpperCase(), secret.toString('base64')];
  const all = Buffer.from(bytes);
  return Object.keys(secrets).filter((name) => formsOf(secrets[name]).some((form) => all.includes(form)));
}

async function bytesUnder(directory: string) {
  const files = (await readdir(directory, { recursive: true, withFileTypes: true })).filter((one) => one.isFile());
  return Buffer.concat(await Promise.all(files.map((file) => readFile(join(file.parentPath, file.name)))));
}

it('keeps keys, tokens and passwords out of the answers, the journal, the log and the data of a live hub', async () => {
  const data = await temporaryDirectory();
  const hub = await serve(data, '--services', 'spdc', '--log-level', 'debug');
  const admin = new Client(hub.url, hub.adminToken);
  const shown: string[] = [];
  const call = admin.call.bind(admin);
  admin.call = (...request) => call(...request).then((answer) => (shown.push(answer.text), answer));
  const network = new Network([hub], await admin.get('/spdc/ca.pem'));
  onTestFinished(() => network.close());

  const tenant = await new Tenant(admin, network).create({ ...byHmac(), gba: {}, passwordDigits: 8 });
  const user = await tenant.subscriber();
  const phone = user.phone();
  const withoutCentre = await phone.ask();
  expect([withoutCentre.kind, withoutCentre.why]).toEqual([503, undefined]);

  const { setting: smsCentre, next } = await startTappedCentre();
  await tenant.set({ smsCentre, vectors: { url: 'https://127.0.0.1:9/', secret: PLUG_IN_SECRET } });
  await phone.ask();
  const otp = fromUcs2((await next()).hex.slice(14));
  await phone.otp(wrong(otp));
  const { token } = await phone.otp(otp);
  expect([(await phone.ask({ token })).kind, (await phone.ask({ token, vers: 'x' })).kind]).toEqual(['full', 400]);
  expect((await byEap(user)).kind).toBe('full');
  const { ck, ik } = (await answerAka(user, phone, '/bsf')).login;
  await tenant.set(own());
  const back = (await answerAka(user, phone, (await endpointFor(phone)).uri)).answer;
  expect((await phone.follow(back)).kind).toBe('full');

  const op = randomBytes(16);
  const other = await tenant.subscriber({ sim: { k: user.sim.keys.k, op: op.toString('hex') } });
  await other.staff('POST', '/sim-change', { imsi: '214017777777777', sim: user.sim.keys });
  for (const sim of [{ ...user.sim.keys, op: op.toString('hex') }, { k: `${user.sim.keys.k}0` }, user.sim.keys.k])
    expect((await admin.call('PUT', user.path(), { sim })).status).toBe(400);
  const certificate = await issueCertificate(await makeAuthority('A public authority'), [tenant.host]);
  await tenant.set({ certificate });

  const { device, code } = await kiosk(tenant);
  // The answer that issues a code is the one that may show it.
  expect(shown.pop()).toContain(code);
  await tenant.set({ certificate: null });
  expect((await device.ask({ OTP: code })).kind).toBe('full');

  await until(
    async () => (await user.staff('GET', '/trace')).entries.some(({ method }) => method === 'oidc'),
    'the trace',
  );
  for (const path of [user.path(), user.path('/preview'), tenant.path('/subscribers'), `/spdc/tenants/${tenant.name}`])
    await admin.get(path);
  expect(JSON.stringify(await admin.get('/spdc/journal/staff'))).toMatch(/save-subscriber.*change-sim.*issue-code/);
  network.close();
  expect(await hub.stop('SIGTERM')).toBe(0);

  const secrets = {
    ...{ k: user.sim.k, opc: user.sim.opc, op, ck, ik, token, otp, guess: wrong(otp), code },
    ...{ SMPP_PASSWORD, HMAC_KEY, PLUG_IN_SECRET, tlsKey: certificate.key.split('\n')[2] },
    ...Object.fromEntries([
      ...phone.cookies,
      ...[...back.location.searchParams].map(([name, value]) => [`oidc ${name}`, value]),
    ]),
  };
  // Each place has one thing that it should hold, to show that the search can find.
  expect(foundIn(shown.join(), { ...secrets, imsi: user.imsi })).toEqual(['imsi']);
  expect(foundIn(await bytesUnder(data), { ...secrets, imsi: user.imsi })).toEqual(['imsi']);
  expect(foundIn(hub.output(), { ...secrets, url: hub.spdcUrl })).toEqual(['url']);
});

it('answers a fault with 500, and logs it without the query', async () => {
  const { platform, close } = await embeddedHome.openPlatform();
  const lines: string[] = [];
  const write = (...line: unknown[]) => void lines.push(inspect(line, { depth: null }));
  const log = { debug: write, info: write, warn: write, error: write };
  const clock = { ...platform.clock, now: () => Promise.reject(new Error('The clock has stopped.')) };
  const site = await listenForSite({ ...platform, log, clock }, SPDC_ALONE, 'site', {
    host: '127.0.0.1',
    port: 0,
    plainPort: 0,
  });
  const network = new Network([{ sftpPort: 0, spdcUrl: `https://127.0.0.1:${site.port}`, spdcPlainUrl: '' }], site.ca);
  onTestFinished(() => (network.close(), site.close().then(close)));

  const secrets = { token: 'the-token-of-a-handset', OTP: '73519046' };
  expect(await new Handset(network, 'localhost').ask(secrets)).toMatchObject({ kind: 500, text: '' });
  expect(foundIn(lines.join(), { ...secrets, cause: 'The clock has stopped.' })).toEqual(['cause']);
});
