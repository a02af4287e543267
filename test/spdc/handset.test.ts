import { readFile } from 'node:fs/promises';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Api } from '../../cli/api.ts';
import { describeExchange } from '../../cli/spdc/handset/describe.ts';
import { Handset } from '../../cli/spdc/handset/handset.ts';
import { inboxPasswords } from '../../cli/spdc/sandbox-inbox.ts';
import { alone } from '../support/alone.ts';
import { Client } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';

const home = alone(embeddedHome, 'spdc');

const IMSI = '001010000000001';
const KEYS = { k: '465b5ce8b199b49faa5f0a2ee238a6bc', opc: 'cd63cb71954a9f4e48a5994e37a02baf' };
const SIM = { imsi: IMSI, sim: { k: Buffer.from(KEYS.k, 'hex'), opc: Buffer.from(KEYS.opc, 'hex') } };
const AHEAD = { memory: { sqn: 2 ** 30, servers: {} } };
const AUTHENTICITY_KEY = 'a-key-of-sixteen-or-more';

let hub, admin, ca;
let tenants = 0;

beforeAll(async () => {
  hub = await home.startHub({ clock: '2026-03-03T09:00:00Z' });
  admin = new Client(hub.url, hub.adminToken);
  ca = await readFile(hub.caFile, 'utf8');
});
afterAll(() => hub.close());

/** A tenant of its own with these settings, two apps and one subscriber. */
async function operator(settings = {}) {
  const tenant = `t${++tenants}`;
  const [host, msisdn] = [`${tenant}.test`, String(447700900000 + tenants)];
  const call = (method, path, body) => admin.ok(method, `/spdc${path}?tenant=${tenant}`, body);
  await admin.ok('PUT', `/spdc/tenants/${tenant}`, { hosts: [host], ...settings });
  await call('PUT', `/subscribers/${IMSI}`, { msisdn, sim: KEYS });
  for (const app of ['ap2002', 'ap2004'])
    await call('PUT', `/apps/${app}`, '<characteristic type="APPLICATION"><parm name="a" value="b"/></characteristic>');
  const lines = [];
  const password = await inboxPasswords(new Api(hub.url, hub.adminToken), msisdn);
  const onExchange = (exchange) => lines.push(describeExchange(exchange).replace(/https?:\/\/[^/]+|\?\S+/g, ''));
  return {
    msisdn,
    call,
    handset: (options) => new Handset({ url: hub.spdcUrl, ca, host, password, onExchange, ...options }),
    /** The exchanges since it was last called. */
    exchanges: () => lines.splice(0),
  };
}

const EAP = ['GET / -> 200 EAP-AKA challenge', "POST / with the SIM's response -> 200 document"];
const SMS = ['GET / -> 200 cookie', 'GET / -> 200 document'];
const BSF = [
  "GET /bsf with the SIM's identity -> 401 Digest challenge, AKAv1-MD5",
  'GET /bsf with a digest -> 200 B-TID',
];
const GBA = ['GET / -> 401 GBA challenge', ...BSF, 'GET / with a digest -> 200 document'];
const own = (settings) => ({ oidc: { provider: 'own', ...settings } });
const viaOidc = (...steps) => [
  'GET / -> 302',
  ...steps.map((step) => step.replace(' ', ' /oidc/authorize ')),
  'GET /oidc/callback -> 200 document',
];
const withoutCookies = (lines) => lines.map((line) => line.replace('302 cookie', '302'));

describe('a handset is configured, and then known by its token,', () => {
  it.each([
    ['by EAP-AKA', {}, SIM, EAP],
    ['by EAP-AKA in strict mode', { strict: true }, { ...SIM, apps: ['ap2002'] }, EAP],
    [
      'by EAP-AKA with a SIM that is ahead',
      {},
      { ...SIM, ...AHEAD },
      EAP.toSpliced(1, 0, "POST / with the SIM's sequence number -> 200 EAP-AKA challenge"),
    ],
    ['by an SMS to its port', {}, { imsi: IMSI }, SMS],
    ['by the visible SMS that it asks for', {}, { imsi: IMSI, smsPort: 0 }, SMS],
    [
      'by the visible SMS of a policy',
      { sms: 'visible' },
      { imsi: IMSI },
      SMS.with(0, 'GET / -> 200 policy: a visible SMS'),
    ],
    ['by GBA', { gba: {} }, { ...SIM, aka: ['gba'] }, GBA],
    [
      'by GBA with a SIM that is ahead',
      { gba: {} },
      { ...SIM, ...AHEAD, aka: ['gba'] },
      GBA.toSpliced(2, 0, "GET /bsf with the SIM's sequence number -> 401 Digest challenge, AKAv1-MD5"),
    ],
    [
      'by EAP-AKA in OpenID Connect',
      { eapAka: 'oidc' },
      SIM,
      viaOidc('GET -> 200 EAP-AKA challenge', "POST with the SIM's response -> 302"),
    ],
    [
      'by Basic and an SMS',
      own({ smsScheme: 'basic' }),
      { imsi: IMSI },
      viaOidc('GET -> 401 Basic challenge', 'GET with a Basic password -> 302'),
    ],
    [
      'by Digest and an SMS',
      own(),
      { imsi: IMSI },
      viaOidc('GET -> 401 Digest challenge, MD5', 'GET with a digest -> 302'),
    ],
    ['in the version that the server has', { versions: ['4.0'] }, SIM, ['GET / -> 406', ...EAP]],
  ])('%s', async (_, settings, device, expected) => {
    const { handset, exchanges, msisdn } = await operator(settings);
    const phone = handset(device);
    expect(await phone.fetch()).toMatchObject({ kind: 'full', msisdn, apps: device.apps ?? ['ap2002', 'ap2004'] });
    expect(withoutCookies(exchanges())).toEqual(expected);
    expect(await phone.fetch()).toMatchObject({ kind: 'unchanged' });
    expect(exchanges().at(-1)).toBe('GET / -> 200 document');
  });
});

describe('in OpenID Connect', () => {
  it.each([1, 2])('it answers Digest AKA version %i, after resynchronising', async (akaVersion) => {
    const { handset, exchanges } = await operator(own({ akaVersion }));
    expect(await handset({ ...SIM, ...AHEAD, aka: ['digest'] }).fetch()).toMatchObject({ kind: 'full' });
    expect(withoutCookies(exchanges()).slice(1, -1)).toEqual([
      `GET /oidc/authorize with the SIM's identity -> 401 Digest challenge, AKAv${akaVersion}-MD5`,
      `GET /oidc/authorize with the SIM's sequence number -> 401 Digest challenge, AKAv${akaVersion}-MD5`,
      'GET /oidc/authorize with a digest -> 302',
    ]);
  });

  it("it fills in the web page's forms, and consents", async () => {
    const { handset, exchanges, msisdn } = await operator(own({ methods: ['page'], consent: true }));
    expect(await handset({ msisdn }).fetch()).toMatchObject({ kind: 'full', msisdn });
    expect(exchanges().filter((line) => line.includes('the form'))).toHaveLength(3);
  });

  it('it consents after Digest AKA', async () => {
    const { handset } = await operator(own({ consent: true }));
    expect(await handset({ ...SIM, aka: ['digest'] }).fetch()).toMatchObject({ kind: 'full' });
  });

  it.each([
    [['sms'], 'the password is wrong'],
    [['page'], 'did not accept the otp'],
  ])('it gives up when %j refuses its password', async (methods, cause) => {
    const { handset, msisdn } = await operator(own({ methods }));
    const password = async ({ isRetry }) => (isRetry ? undefined : 'wrong');
    await expect(handset({ imsi: IMSI, msisdn, password }).fetch()).rejects.toThrow(cause);
  });
});

it.each([
  [false, ['GET / -> 200 cookie', 'GET / -> 200 document']],
  [true, ['GET / -> 511 cookie', ...SMS]],
])('on a cellular network, with enhanced security %s, it need name nobody', async (enhanced, expected) => {
  const { handset, exchanges, msisdn } = await operator({
    cellular: { header: 'x-msisdn', gateways: ['127.0.0.1'], enhanced },
  });
  const cellular = { url: hub.spdcPlainUrl, headers: { 'x-msisdn': msisdn } };
  expect(await handset({ cellular }).fetch()).toMatchObject({ kind: 'full', msisdn });
  expect(exchanges()).toEqual(expected);
});

it('a tablet joins once the phone has, under the first of its names that is free', async () => {
  const { handset, call, msisdn } = await operator();
  const tablet = (...names) => handset({ type: 'Tablet', msisdn, names }).fetch();
  await expect(tablet()).rejects.toMatchObject({ status: 403 });
  await handset(SIM).fetch();
  await tablet('Hall');
  await expect(tablet('Hall')).rejects.toMatchObject({ status: 409 });
  await tablet('Hall', 'Kitchen');
  expect((await call('GET', `/subscribers/${IMSI}`)).devices.map(({ name }) => name)).toEqual([
    undefined,
    'Hall',
    'Kitchen',
  ]);
});

it('a device with its own identity enrols by an issued password', async () => {
  const { handset, call } = await operator();
  await call('PUT', '/subscribers/door', { sipUri: 'sip:door@example.com' });
  const { code } = await call('POST', '/subscribers/door/codes', {});
  const door = handset({ type: 'Other', sipUri: 'sip:door@example.com', issuedOtp: code });
  expect([(await door.fetch()).kind, (await door.fetch()).kind]).toEqual(['full', 'unchanged']);
});

it('it proves its SIM again when its token is revoked, and bootstraps again when its key has expired', async () => {
  const { handset, call, exchanges } = await operator({ gba: { keyMinutes: 1 } });
  const phone = handset({ ...SIM, aka: ['gba'] });
  await phone.fetch();
  await call('DELETE', `/subscribers/${IMSI}/devices`);
  await admin.ok('POST', '/sandbox/clock', { to: '2026-03-03T09:02:00Z' });
  exchanges();
  await phone.fetch();
  expect(exchanges()).toEqual(['GET / -> 511', ...GBA.toSpliced(1, 0, 'GET / with a digest -> 401 GBA challenge')]);
});

it.each([
  ['eap', AUTHENTICITY_KEY, 'full'],
  ['gba', AUTHENTICITY_KEY, 'full'],
  ['eap', 'another key', 'dormant'],
])('before %s it proves its authenticity with %j, and the document is %s', async (method, authenticityKey, kind) => {
  const { handset, exchanges } = await operator({
    gba: {},
    authenticity: { methods: [{ kind: 'hmac', key: AUTHENTICITY_KEY }] },
  });
  expect(await handset({ ...SIM, aka: [method], authenticityKey }).fetch()).toMatchObject({ kind });
  expect(exchanges()[0]).toBe('GET / -> 200 authenticity challenge');
});

it('it asks an additional server for the app that is delegated, with one bootstrapped key for both', async () => {
  const { handset, exchanges } = await operator({ gba: {}, servers: [{ fqdn: 'wifi.test', apps: ['ap2004'] }] });
  const phone = handset({ ...SIM, aka: ['gba'], aliases: ['wifi.test'] });
  expect(await phone.fetchAll()).toMatchObject([{ apps: ['ap2002'] }, { server: 'wifi.test', apps: ['ap2004'] }]);
  expect(exchanges()).toEqual([...GBA, GBA[0], GBA[3]]);
});

it('it is given the message in its language', async () => {
  const active = { en: { title: 'Welcome', message: 'Ready' }, es: { title: 'Hola', message: 'Listo' } };
  const { handset } = await operator({ messages: { active } });
  expect((await handset({ ...SIM, language: 'es-MX' }).fetch()).message).toEqual({ title: 'Hola', text: 'Listo' });
});
