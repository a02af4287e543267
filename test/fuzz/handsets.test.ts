import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Problem } from '../../shared/platform/http/problem.ts';
import { readXml } from '../../shared/platform/xml/read-xml.ts';
import { compileTemplate, render } from '../../shared/spdc/documents/template.ts';
import { openHandsetSite } from '../support/handset-site.ts';
import { BOTH, damaged, damagedText, fuzz, ODD_TEXTS, outcomeOf } from './fuzz.ts';

const IMSI = '214010000000001';
const IMPI = `${IMSI}@ims.mnc001.mcc214.3gppnetwork.org`;
const EAP = `/?vers=0&EAP_ID=0${IMSI}@nai.epc.mnc001.mcc214.3gppnetwork.org`;
const WORDS = [...'&=?%+;,"\\@<{[', '%00', '%ff', '%0d%0a', '%ED%A0%80', ...ODD_TEXTS];
const HOSTS = ['localhost', 'oidc.example.com'];

let hub;
beforeAll(async () => {
  hub = await openHandsetSite();
  const settings = {
    ...{ gba: {}, authenticity: { methods: [{ kind: 'hmac', key: 'k'.repeat(16) }] } },
    ...{ cellular: { header: 'x-msisdn', gateways: ['127.0.0.1'] }, smsText: { en: '{{code}}', es: 'Es {{code}}' } },
    ...{ smsPerHour: 1000, challengesPerHour: 1000, flowsPerSecond: 100_000 },
  };
  await hub.admin.ok('PUT', '/spdc/tenants/default', settings);
  await hub.admin.ok('PUT', '/spdc/tenants/oidc', {
    ...settings,
    hosts: [HOSTS[1]],
    eapAka: 'oidc',
    oidc: { provider: 'own' },
  });
  const subscriber = {
    msisdn: '+34600000001',
    sipUri: 'sip:ana@example.com',
    sim: { k: '1'.repeat(32), opc: '2'.repeat(32) },
  };
  for (const tenant of ['default', 'oidc'])
    await hub.admin.ok('PUT', `/spdc/subscribers/${IMSI}?tenant=${tenant}`, subscriber);
});
afterAll(() => hub.close());

// What Node lets through in a header.
const header = (samples: string[]) =>
  fc.option(
    damaged(samples, WORDS).map((bytes) => bytes.toString('latin1').replace(/[^ -~\x80-\xff]/g, '')),
    { nil: undefined, freq: 2 },
  );

const FIRST = [
  `/?vers=0&provisioning_version=5.0&app=ap2002&IMSI=${IMSI}&IMEI=352099001761481&SMS_port=1&token=`,
  '/?vers=0&msisdn=%2B34600000001&client_authenticity_support=hmac',
  '/?vers=-1&device_type=PC&sip_uri=sip:ana@example.com&friendly_device_name=Desk&OTP=ABCD2345',
  ...[EAP, '/?vers=0', '/?OTP=123456', '/?vers=1&token=abc', '/bsf'],
];
const BODIES = [
  '{"eap-relay-packet":"AgIAGBcEAAAEBDPVjTlhnCEzZ+N2EVMV"}',
  `{"vers":"0","IMSI":"${IMSI}","app":["ap2004"]}`,
  '--b\r\nContent-Disposition: form-data; name="client_authenticity_result_1"\r\n\r\nproof\r\n--b--\r\n',
  ...['msisdn=%2B34600000001', 'otp=123456', 'consent=yes'],
];
const step = fc.record({
  target: damagedText(FIRST, WORDS),
  follows: fc.boolean(),
  body: fc.option(damaged(BODIES, WORDS), { nil: undefined, freq: 2 }),
  plain: fc.constantFrom(true, false, false, false, false, false),
  headers: fc.record({
    authorization: header([
      `Digest username="${IMPI}", uri="/", nonce="", response=""`,
      `Digest username="${IMPI}", realm="3GPP-bootstrapping@localhost", nonce="NONCE", uri="/", qop=auth-int, nc=00000001, cnonce="c", response="0", auts="M9WNOWGcITNn43YRUxU="`,
      `Basic ${btoa(`${IMSI}:123456`)}`,
    ]),
    'content-type': header(['multipart/form-data; boundary=b', 'application/json']),
    'accept-language': header(['es-MX, en;q=0.5']),
    'accept-encoding': header(['gzip;q=1, *;q=0']),
    'user-agent': header(['3gpp-gba']),
    'x-msisdn': header(['34600000009']),
    'x-3gpp-intended-identity': header(['"tel:+34600000001"']),
  }),
});

it('the configuration server never fails on damaged requests, at any step of a flow', async () => {
  const statuses = new Set<number>();
  await fuzz(
    fc.tuple(fc.constantFrom(...HOSTS), fc.array(step, { minLength: 4, maxLength: 4 })),
    500,
    async ([host, steps]) => {
      const known = { cookie: undefined, next: undefined, nonce: '' };
      for (const { target, follows, body, plain, headers } of steps) {
        const authorization = headers.authorization?.replace('NONCE', known.nonce);
        const sent = { ...headers, authorization, cookie: known.cookie };
        const answer = await hub.send((follows && known.next) || target, { host, body, plain, headers: sent });
        expect(answer.status, answer.headers['portico-reason']).not.toBe(500);
        for (const value of Object.values(answer.headers)) expect(value).toMatch(/^[ -~]*$/);
        statuses.add(answer.status);
        known.cookie = answer.cookie ?? known.cookie;
        known.next = answer.headers.location?.replace(`https://${host}`, '') ?? known.next;
        known.nonce = /nonce="(.*?)"/.exec(answer.headers['www-authenticate'])?.[1] ?? known.nonce;
      }
      return 'answered';
    },
  );
  expect([...statuses]).toEqual(expect.arrayContaining([200, 302, 400, 401, 403, 511]));
});

const TEMPLATE = `<characteristic type="APPLICATION"><parm name="AppID" value="ap1"/>
  <characteristic type="A"><parm name="x" value="&lt;{{values.x|none}} {{msisdn}}"/><parm name="flag"/></characteristic></characteristic>`;

it('a damaged template is refused with its cause, or gives well-formed XML', async () => {
  const facts = {
    subscriber: { id: IMSI, values: { x: '"/><&\n' } },
    device: {},
    tenant: { values: {}, mncDigits: null },
  };
  const outcomes = await fuzz(
    damagedText([TEMPLATE], [...'<>"/{}|&: ', '{{', '}}', 'value', '<parm name="AppID"/>']),
    1500,
    (xml) => outcomeOf(() => readXml(render(compileTemplate('ap1', xml), facts)), Problem),
  );
  expect(outcomes).toEqual(BOTH);
});
