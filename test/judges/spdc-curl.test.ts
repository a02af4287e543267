import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { authKeyOf } from '../../shared/spdc/aka/eap.ts';
import { autsOf } from '../../shared/spdc/aka/milenage.ts';
import { byHmac } from '../spdc/acceptance/suites/authenticity.ts';
import { own } from '../spdc/acceptance/suites/oidc.ts';
import { EAP_TYPE } from '../spdc/support/answer.ts';
import { bootstrap, GATEWAY, hmacOf } from '../spdc/support/flows.ts';
import { CIPHER } from '../spdc/support/handset.ts';
import { challengeResponse, readChallenge, relayed, resynchronisation } from '../spdc/support/sim.ts';
import { sharedStage, SPDC_ALONE } from '../spdc/support/stage.ts';
import type { Subscriber } from '../spdc/support/tenant.ts';
import { temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { run } from './run.ts';

const stage = sharedStage(embeddedHome, { services: SPDC_ALONE });

const xpath = async (input: string, path: string) =>
  (await run('xmllint', ['--nonet', '--xpath', path, '-'], { input })).trimEnd();
const parm = (xml: string, type: string, name: string) =>
  xpath(xml, `string(/wap-provisioningdoc/characteristic[@type="${type}"]/parm[@name="${name}"]/@value)`);

/** curl with a cookie jar of its own, for which ports 80 and 443 of every host are the hub's listeners. */
async function handsetOf(user: Subscriber) {
  const directory = await temporaryDirectory();
  const [jar, ca, body] = ['jar', 'ca.pem', 'body'].map((name) => join(directory, name));
  await writeFile(ca, stage.ca);
  const { spdcUrl, spdcPlainUrl } = stage.listeners;
  const always = [
    ...[
      '--disable',
      '--silent',
      '--show-error',
      '--noproxy',
      '*',
      '--cacert',
      ca,
      '--cookie',
      jar,
      '--cookie-jar',
      jar,
    ],
    ...['--connect-to', `:443:${new URL(spdcUrl).host}`, '--connect-to', `:80:${new URL(spdcPlainUrl).host}`],
    ...['--output', body, '--write-out', '%{http_code} %{url_effective} %header{content-encoding}'],
  ];
  async function curl(url: string, ...args: string[]) {
    await writeFile(body, '');
    const [status, effective, coding] = (await run('curl', [...always, ...args, url])).split(' ');
    return { status: Number(status), url: effective, coding, text: await readFile(body, 'utf8') };
  }
  const root = `https://${user.tenant.host}`;
  return {
    curl,
    root,
    directory,
    ask: (query = {}, ...args: string[]) => curl(root + user.phone().pathOf(query), ...args),
    hop: () => curl(`http://${user.tenant.host}/`, '--header', `X-MSISDN: ${user.digits}`),
    otp: async () => curl(`${root}/?OTP=${await user.code()}`),
    async expectSettings({ status, text }) {
      expect(status).toBe(200);
      expect([await parm(text, 'USER', 'msisdn'), await parm(text, 'APPLICATION', 'AppID')]).toEqual([
        user.digits,
        'ap2002',
      ]);
    },
  };
}

async function start(settings = {}, fields = {}) {
  const user = await stage.subscriber(settings, fields);
  return { user, ...(await handsetOf(user)) };
}

describe('curl as a handset', () => {
  it('completes the cellular flow, and then the token flow', async () => {
    const { user, ask, hop, expectSettings } = await start({ cellular: GATEWAY });
    expect((await hop()).status).toBe(200);
    const full = await ask({ IMSI: undefined });
    await expectSettings(full);
    const held = { vers: await parm(full.text, 'VERS', 'version'), token: await parm(full.text, 'TOKEN', 'token') };
    const { text } = await (await handsetOf(user)).ask(held);
    expect(await parm(text, 'VERS', 'version')).toBe(held.vers);
    expect(await xpath(text, 'count(//characteristic[@type="APPLICATION"])')).toBe('0');
  });

  it('completes the enhanced flow', async () => {
    const { ask, hop, otp, expectSettings } = await start({ cellular: { ...GATEWAY, enhanced: true } });
    expect((await hop()).status).toBe(511);
    expect(await ask({ IMSI: undefined })).toMatchObject({ status: 200, text: '' });
    await expectSettings(await otp());
  });

  it('completes the SMS flow, with a POLICY document on the way', async () => {
    const { ask, hop, otp, expectSettings } = await start({ sms: 'visible' });
    expect((await hop()).status).toBe(511);
    expect(await parm((await ask()).text, 'POLICY', 'SMS_port')).toBe('0');
    await expectSettings(await otp());
    expect((await otp()).status).toBe(511);
  });

  it('inflates a document, in which xmllint reads an awkward value as it was given', async () => {
    const plan = `<a href="x">'&amp;'\t\r\n]]> ñ😀</a>`;
    const { ask, hop } = await start({ cellular: GATEWAY }, { values: { plan } });
    await hop();
    const { coding, text } = await ask({}, '--compressed');
    expect([coding, await parm(text, 'APPLICATION', 'Plan')]).toEqual(['gzip', plan]);
  });

  it.each(['digest', 'basic'])(
    'follows the redirects of OpenID Connect, and gives its SMS password by --%s',
    async (smsScheme) => {
      const { user, ask, curl, expectSettings } = await start(own({ smsScheme }));
      const { status, url } = await ask({}, '--location');
      expect(status).toBe(401);
      const login = (password: string) =>
        curl(url, '--location', `--${smsScheme}`, '--user', `${user.imsi}:${password}`);
      expect((await login('wrong')).status).toBe(401);
      await expectSettings(await login(await user.code()));
      expect(await user.inbox()).toHaveLength(1);
    },
  );

  it("fills in the web page's forms", async () => {
    const { user, ask, curl, expectSettings } = await start(own({ methods: ['page'], consent: true }));
    let page = await ask({ IMSI: undefined }, '--location');
    for (const entry of [() => user.msisdn, () => user.code(), () => 'yes']) {
      const path = 'string(//form[@method="post"][not(@action)]//@name)';
      const name = (await run('xmllint', ['--nonet', '--html', '--xpath', path, '-'], { input: page.text })).trim();
      page = await curl(page.url, '--location', '--data-urlencode', `${name}=${await entry()}`);
    }
    await expectSettings(page);
  });

  it.each(['a field', 'a file'])('proves its authenticity with %s', async (form) => {
    const { ask, curl, otp, root, directory, expectSettings } = await start(byHmac());
    const { text } = await ask({ client_authenticity_support: 'hmac' });
    const method = '/*/*[local-name()="method"][namespace-uri()="urn:gsma:params:xml:ns:cfg:clientauth:req"]';
    const result = hmacOf(await xpath(text, `string(${method}/*[@name="nonce"])`));
    await writeFile(join(directory, 'result'), result);
    const part = `client_authenticity_result_${await xpath(text, `string(${method}/@id)`)}`;
    const value = form === 'a file' ? `@${join(directory, 'result')}` : result;
    expect(await curl(root, '--form', `${part}=${value}`)).toMatchObject({ status: 200, text: '' });
    await expectSettings(await otp());
  });

  it('answers GBA with --digest, under the cipher suite that its key is for', async () => {
    const { user, ask, expectSettings } = await start({ gba: {} });
    const { btid, keyFor } = await bootstrap(user);
    const login = [
      '--user-agent',
      '3gpp-gba',
      '--digest',
      '--user',
      `${btid}:${keyFor(user.tenant.host).toString('base64')}`,
    ];
    expect((await ask({}, ...login, '--tls13-ciphers', 'TLS_AES_256_GCM_SHA384')).status).toBe(401);
    await expectSettings(await ask({}, ...login, '--tls13-ciphers', CIPHER));
  });

  it('completes EAP-AKA after a resynchronisation, with osmo-auc-gen as the SIM', async () => {
    const { user, ask, curl, root, expectSettings } = await start();
    const { k, opc } = user.sim.keys;
    async function osmo(rand: Buffer, ...more: string[]) {
      const output = await run('osmo-auc-gen', [
        '-3',
        '-a',
        'MILENAGE',
        '-k',
        k,
        '-o',
        opc,
        '-f',
        '8000',
        '-r',
        rand.toString('hex'),
        ...more,
      ]);
      return Object.fromEntries(output.split('\n').map((line) => line.split(':\t')));
    }
    const post = (packet: Buffer) =>
      curl(root, '--header', `Content-Type: ${EAP_TYPE}`, '--data-binary', relayed(packet));

    const ahead = 2 ** 40;
    const stale = readChallenge(await ask({ EAP_ID: user.eapId }));
    const auts = autsOf(user.sim, ahead, stale.rand);
    expect((await osmo(stale.rand, '-A', auts.toString('hex')))['SQN.MS']).toBe(String(ahead));

    const { id, rand, autn } = readChallenge(await post(resynchronisation(stale.id, auts)));
    // Under a sequence number of 0, an AUTN begins with the key that hides it.
    const ak = BigInt(`0x${(await osmo(rand, '-s', '0')).AUTN.slice(0, 12)}`);
    const sqn = BigInt(autn.readUIntBE(0, 6)) ^ ak;
    const { AUTN, RES, CK, IK } = await osmo(rand, '-s', String(sqn));
    expect([AUTN, sqn > ahead]).toEqual([autn.toString('hex'), true]);
    const [res, ck, ik] = [RES, CK, IK].map((hex) => Buffer.from(hex, 'hex'));
    await expectSettings(await post(challengeResponse(id, res, authKeyOf(user.eapId, { ck, ik }))));
  });
});
