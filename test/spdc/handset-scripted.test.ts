import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { describeExchange } from '../../cli/spdc/handset/describe.ts';
import { Handset } from '../../cli/spdc/handset/handset.ts';
import { characteristic, documentOf, provisioningDoc, scriptedServer } from './scripted-server.ts';

// The answers here are written from the specification, and include those that Portico's own server never gives.

const hex = (text) => Buffer.from(text, 'hex');
const md5 = (text) => createHash('md5').update(text, 'latin1').digest('hex');

// TS 35.207, test set 1, and annex C's example of an IMSI.
const IMSI = '262011234567890';
const SIM = {
  imsi: IMSI,
  sim: { k: hex('465b5ce8b199b49faa5f0a2ee238a6bc'), opc: hex('cd63cb71954a9f4e48a5994e37a02baf') },
};
const SQN = 0xff9bb4d0b607;
const NONCE = 'I1U8vpY3qJ0hiuZNrke/NVXzKLQ1d7m5Sp/6w1Tfr7M=';
const DOMAIN = 'ims.mnc001.mcc262.3gppnetwork.org';

const FULL = documentOf(
  7,
  characteristic('TOKEN', { token: 'new' }),
  characteristic('APPLICATION', { AppID: 'ap2204' }),
);
const COOKIE = { 'set-cookie': 'flow=1; Path=/' };
const holding = (held) => ({ memory: { sqn: 0, servers: { '127.0.0.1': held } } });

async function meet(options, ...script) {
  const { url, plainUrl, ca, requests } = await scriptedServer(...script);
  const lines = [];
  const handset = new Handset({
    url,
    ca,
    onExchange: (exchange) => lines.push(describeExchange(exchange)),
    ...options,
    cellular: options.cellular && { ...options.cellular, url: plainUrl },
  });
  const result = await handset.fetch().catch((error) => error);
  return { handset, result, requests, lines, held: handset.memory.servers['127.0.0.1'] };
}

const parametersOf = ({ headers }) =>
  Object.fromEntries([...headers.authorization.matchAll(/(\w+)="?([^",]*)/g)].map(([, name, value]) => [name, value]));

describe('a request', () => {
  it("has a primary device's parameters, encoded as the specification's examples are", async () => {
    const device = { ...SIM, msisdn: '44790000001', apps: ['ap2204', 'urn:foo:mo:bar:1.0'], language: 'de' };
    const [{ url, query, headers }] = (await meet(device, FULL)).requests;
    expect(url.search).toContain('app=ap2204&app=urn%3Afoo%3Amo%3Abar%3A1.0');
    expect(url.search).toContain('EAP_ID=0262011234567890%40nai.epc.mnc001.mcc262.3gppnetwork.org');
    expect(url.search).toContain('msisdn=%2B44790000001');
    expect(query).toMatchObject({ vers: '0', provisioning_version: '5.0', IMSI, token: '' });
    expect(headers).toMatchObject({ 'accept-language': 'de', 'accept-encoding': 'gzip' });
  });

  it('from a device with its own identity has the issued password only until it has a token', async () => {
    const device = { type: 'Other', sipUri: 'sip:a@b', issuedOtp: 'Ab12' };
    const { handset, requests } = await meet(device, FULL, documentOf(7));
    expect(await handset.fetch()).toMatchObject({ kind: 'unchanged' });
    const always = { provisioning_version: '5.0', device_type: 'Other', sip_uri: 'sip:a@b' };
    expect(requests.map(({ query }) => query)).toEqual([
      { ...always, vers: '0', token: '', OTP: 'Ab12' },
      { ...always, vers: '7', token: 'new', OTP: '' },
    ]);
  });

  it('follows a bare plain one on a cellular network, and brings its cookie but not its headers', async () => {
    const options = { host: 'config.test', cellular: { headers: { 'x-msisdn': '44' } } };
    const [plain, secure] = (await meet(options, { status: 511, ...COOKIE }, FULL)).requests;
    expect(plain).toMatchObject({ url: { protocol: 'http:', search: '' }, headers: { 'x-msisdn': '44' } });
    expect(secure).toMatchObject({
      sni: 'config.test',
      url: { hostname: 'config.test' },
      headers: { cookie: 'flow=1' },
    });
    expect(secure.headers).not.toHaveProperty('x-msisdn');
  });

  it.each([
    [{ ca: undefined }, 'certificate'],
    [{ host: 'other.test' }, 'altnames'],
  ])('is not sent with %j, for the certificate is not to be trusted', async (options, cause) => {
    const { result, requests } = await meet(options, FULL);
    expect(result.message).toMatch(cause);
    expect(requests).toEqual([]);
  });

  it("carries nothing of another SIM's", async () => {
    const memory = { ...holding({ version: 3, token: 'old' }).memory, owner: '262019999999999' };
    expect((await meet({ imsi: IMSI, memory }, FULL)).requests[0].query).toMatchObject({ vers: '0', token: '' });
  });
});

describe('a document', () => {
  it.each([
    [0, 'reset'],
    [-1, 'disabled'],
    [-2, 'dormant'],
  ])('of version %i is %s', async (version, kind) =>
    expect(await meet({}, documentOf(version))).toMatchObject({ result: { kind }, held: { version } }),
  );

  it('may be zipped', async () =>
    expect((await meet({}, { ...FULL, 'content-encoding': 'gzip', body: gzipSync(FULL.body) })).result).toMatchObject({
      kind: 'full',
      apps: ['ap2204'],
      xml: FULL.body,
    }));

  it('names additional servers, of which the identity provider is asked first and each has its own token', async () => {
    const servers = [{ fqdn: 'WiFi.test' }, { fqdn: 'a/b' }, { fqdn: 'id.test', 'id-provider': 1 }];
    const access = characteristic(
      'ACCESS-CONTROL',
      {},
      servers.map((parms) => characteristic('SERVER', parms)).join(''),
    );
    const memory = { sqn: 0, servers: { 'id.test': { version: 2, token: 'id' }, 'gone.test': { version: 9 } } };
    const { url, ca, requests } = await scriptedServer(documentOf(1, access), documentOf(2), { status: 403 });
    const handset = new Handset({ url, ca, aliases: ['wifi.test', 'id.test'], memory });
    expect(await handset.fetchAll()).toMatchObject([
      { server: '127.0.0.1', kind: 'full' },
      { server: 'id.test', kind: 'unchanged' },
      { server: 'wifi.test', status: 403 },
      { server: 'a/b', cause: expect.stringContaining('no host name') },
    ]);
    expect(requests.slice(1).map(({ sni, query }) => `${sni} ${query.token}`)).toEqual(['id.test id', 'wifi.test ']);
    expect(handset.memory.servers).not.toHaveProperty(['gone.test']);
  });
});

describe('a password', () => {
  const POLICY = { ...provisioningDoc(characteristic('POLICY', { SMS_port: 0 })), ...COOKIE };
  const typing = (...codes) => ({ password: async () => codes.shift() });

  it('goes alone with the cookie, and no line shows it or the token', async () => {
    const options = { ...typing('s3cret'), ...holding({ version: 0, token: 't0ken' }) };
    const { requests, lines } = await meet(options, COOKIE, FULL);
    expect(requests[1]).toMatchObject({ url: { search: '?OTP=s3cret' }, headers: { cookie: 'flow=1' } });
    expect(lines.map((line) => line.replace(/https.*\//, ''))).toEqual([
      'GET ?vers=0&token=*** -> 200 cookie',
      'GET ?OTP=*** -> 200 document',
    ]);
  });

  it('may be typed again after the policy of a visible SMS', async () =>
    expect((await meet(typing('1', '2'), POLICY, { status: 511 }, FULL)).result.kind).toBe('full'));

  it.each([{}, { type: 'Tablet' }])('is tried once by %j without that policy', async (device) => {
    const { result, requests } = await meet({ ...device, ...typing('1', '2') }, COOKIE, { status: 511 }, FULL);
    expect(result).toMatchObject({ status: 511, message: expect.stringContaining('password is wrong') });
    expect(requests).toHaveLength(2);
  });
});

describe('a refusal', () => {
  const HELD = { version: 3, token: 'old' };

  it.each([
    [{ status: 511 }, holding(HELD), { token: '', vers: '3' }],
    [{ status: 406, 'supported-versions': '3.0, 4.0' }, {}, { provisioning_version: '4.0' }],
    [{ status: 409 }, { names: ['Hall', 'Kitchen'] }, { friendly_device_name: 'Kitchen' }],
    [{ status: 503, 'retry-after': '1' }, { patience: 1 }, { vers: '0' }],
  ])('%j brings one more try', async (refusal, options, query) => {
    const { result, requests } = await meet(options, refusal, refusal, FULL);
    expect(result.status).toBe(refusal.status);
    expect(requests).toMatchObject([{}, { query }]);
  });

  it.each([
    [403, HELD, { version: 0 }],
    [403, { version: 3 }, { version: 3 }],
    [503, HELD, HELD],
    [500, { ...HELD, faults: 3 }, { ...HELD, faults: 4 }],
    [500, { ...HELD, faults: 4 }, { version: 0 }],
  ])('%i to an IMSI turns %j into %j', async (status, before, after) =>
    expect((await meet({ imsi: IMSI, ...holding(before) }, { status })).held).toEqual(after),
  );
});

describe('Digest AKA', () => {
  const DEVICE = { ...SIM, aka: ['digest'] };
  const challenge = (version) => ({
    status: 401,
    'www-authenticate': `Digest realm="${DOMAIN}", nonce="${NONCE}", algorithm=AKAv${version}-MD5, qop="auth-int"`,
  });

  function digest(request, password, method, body) {
    const { username, realm, nonce, nc, cnonce, uri } = parametersOf(request);
    const [secret, content] = [md5(`${username}:${realm}:${password}`), md5(`${method}:${uri}:${md5(body)}`)];
    return md5([secret, nonce, nc, cnonce, 'auth-int', content].join(':'));
  }

  it.each([
    [1, hex('a54211d5e3ba50bf').toString('latin1')],
    [2, 'shzt3q8CWaZnCAWqs3WmEQ=='],
  ])('version %i names the user, and then answers with the published RES', async (version, password) => {
    const proved = (request) => ({
      ...FULL,
      'authentication-info': `rspauth="${digest(request, password, '', FULL.body)}"`,
    });
    const { result, requests, handset } = await meet(DEVICE, challenge(version), proved);
    expect(parametersOf(requests[0])).toMatchObject({
      username: `${IMSI}@${DOMAIN}`,
      uri: DOMAIN,
      nonce: '',
      response: '',
    });
    expect(parametersOf(requests[1]).response).toBe(digest(requests[1], password, 'GET', ''));
    expect(result.kind).toBe('full');
    expect(handset.memory.sqn).toBe(SQN);
  });

  it('answers a challenge that it has seen with an AUTS and an empty password', async () => {
    const [, second] = (await meet({ ...DEVICE, memory: { sqn: SQN, servers: {} } }, challenge(1))).requests;
    const auts = hex('ba853f3c123ccf44e93596e355c6').toString('base64');
    expect(parametersOf(second)).toMatchObject({ auts, response: digest(second, '', 'GET', '') });
  });

  it.each([
    [{}, 'missing'],
    [{ 'authentication-info': 'rspauth="00"' }, 'wrong'],
  ])('takes no document with %j', async (proof, cause) => {
    const { result, held } = await meet(DEVICE, challenge(1), { ...FULL, ...proof });
    expect(result.message).toBe(`The server's Authentication-Info is ${cause}.`);
    expect(held).toBeUndefined();
  });

  it('stops at a network that does not know its key', async () => {
    const { result, requests } = await meet({ ...DEVICE, sim: { ...SIM.sim, k: Buffer.alloc(16) } }, challenge(1));
    expect(result.message).toMatch('The SIM rejects the challenge');
    expect(requests).toHaveLength(1);
  });
});

it('proves its authenticity in a form that Node can read', async () => {
  // RFC 4231, test case 2.
  const body = `<client-authenticity-request xmlns="urn:gsma:params:xml:ns:cfg:clientauth:req">
    <method name="hmac" id="4"><param name="nonce">what do ya want for nothing?</param></method>
  </client-authenticity-request>`;
  const challenge = { 'content-type': 'application/vnd.gsma.cfg-clientauth+xml', body };
  const [first, proof] = (await meet({ authenticityKey: 'Jefe' }, challenge, FULL)).requests;
  expect(first.query.client_authenticity_support).toBe('hmac');
  expect([...(await new Response(proof.body, { headers: proof.headers }).formData())]).toEqual([
    ['client_authenticity_result_4', '5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843'],
  ]);
});

describe('a server that breaks the rules', () => {
  const eap = (body) => ({ 'content-type': 'application/vnd.gsma.eap-relay.v1.0+json', body });
  const relayed = (packet) => eap(JSON.stringify({ 'eap-relay-packet': hex(packet).toString('base64') }));
  const [rand, autn] = Buffer.from(NONCE, 'base64').toString('hex').match(/.{32}/g);

  it.each([
    ['neither a document nor a cookie', {}],
    ['not https', { status: 302, location: 'http://127.0.0.1:9/' }],
    ['is no wap-provisioningdoc', { body: '<a/>' }],
    ['not well formed', { body: '<wap-provisioningdoc>' }],
    ['no valid version', provisioningDoc()],
    ['No answer could be read', { ...FULL, 'content-encoding': 'gzip' }],
    ['not JSON', eap('{')],
    ['cut short', relayed('0102')],
    ['no AKA challenge', relayed('0102000817050000')],
    ['wrong AT_MAC', relayed(`010200441701000001050000${rand}02050000${autn}0b050000${'00'.repeat(16)}`)],
    ['too short', { status: 401, 'www-authenticate': 'Digest realm="r", nonce="AA==", algorithm=AKAv1-MD5' }],
    ['no form', { 'content-type': 'text/html', body: '<p>Welcome to the hotel</p>' }],
  ])('is named for it: %s', async (cause, answer) => {
    const { result, requests } = await meet(SIM, answer);
    expect(result).toMatchObject({ name: 'CommandError', message: expect.stringContaining(cause) });
    expect(requests).toHaveLength(1);
  });

  it('is not followed round for ever', async () =>
    expect((await meet({}, ...Array(30).fill({ status: 302, location: '/' }))).result.message).toMatch('20 exchanges'));
});
