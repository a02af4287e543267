import { expect } from 'vitest';
import { EAP_TYPE, type Answer } from '../../support/answer.ts';
import { challengeOf, digest } from '../../support/digest.ts';
import { bootstrap, GATEWAY } from '../../support/flows.ts';
import { queryOf } from '../../support/handset.ts';
import { eapResponse } from '../../support/sim.ts';
import type { Stage } from '../../support/stage.ts';
import { CHAT, IMEI, IMS, type Subscriber } from '../../support/tenant.ts';

const TERMINAL = {
  terminal_vendor: 'Google',
  terminal_model: 'Pixel 9 Pro XL',
  terminal_sw_version: 'AP4A.250105.002.12701944',
};

/** Each cookie in a header of its own, attributes and all. */
const echoed = (...answers: Answer[]) => ({ cookie: answers.flatMap(({ headers }) => headers['set-cookie']) });

/** With no cookie but those that the test gives. */
const send = (user: Subscriber, path: string, sending = {}) => user.tenant.handset().send(path, sending);

export function realClients({ everywhere, it, subscriber }: Stage) {
  everywhere.each(['a query', 'a JSON POST'])("serves Android's service_entitlement, which sends %s", async (form) => {
    const user = await subscriber();
    for (const app of ['ap2003', 'ap2004', 'ap2005']) await user.tenant.app(app, CHAT);
    const agent = { 'user-agent': 'PRD-TS43 term-Google/Pixel client-IMS-Entitlement/1 OS-Android/15' };
    const ask = (identity: object) => {
      const fields = {
        terminal_id: IMEI,
        ...TERMINAL,
        vers: 0,
        entitlement_version: '2.0',
        app: ['ap2003', 'ap2004'],
        ...identity,
      };
      return form === 'a query'
        ? send(user, `/?${queryOf(fields)}`, { headers: agent })
        : send(user, '/', { headers: { ...agent, 'content-type': 'application/json' }, body: JSON.stringify(fields) });
    };
    user.sim.sqn = 2 ** 33;
    const first = await ask({ EAP_ID: user.eapId });
    const respond = (challenge: Answer) => {
      const packet = `${eapResponse(user.sim, user.eapId, challenge).toString('base64')}\n`;
      const headers = { ...agent, ...echoed(first), 'content-type': EAP_TYPE };
      return send(user, '/', { headers, body: JSON.stringify({ 'eap-relay-packet': packet }) });
    };
    const document = await respond(await respond(first));
    expect(document).toMatchObject({
      apps: ['ap2003', 'ap2004'],
      headers: { 'content-type': expect.stringContaining('xml') },
    });
    expect((await ask({ IMSI: user.imsi, ...document.held })).kind).toBe('short');
  });

  it.each(['port', 'visible'])('serves rcsjta, which needs an empty body even where sms=%s', async (sms) => {
    const user = await subscriber({ sms, cellular: GATEWAY, defaultApps: ['ap2002'] });
    await user.tenant.app('ap2001', IMS);
    const client = {
      rcs_version: '5.1B',
      rcs_profile: ['joyn_blackbird', 'UP_T'],
      client_vendor: 'Orange',
      client_version: 'RCSAndr-1.5',
    };
    const phone = user.tenant.handset({ ...client, ...TERMINAL, IMSI: user.imsi, IMEI, vers: -3 });
    expect((await phone.ask({ SMS_port: 23_456, token: '' })).kind).toBe('cookie');
    expect((await user.inbox())[0].port).toBe(sms === 'port' ? 23_456 : undefined);
    const { apps, token, held, version } = await phone.otp(await user.code());
    expect(apps).toEqual(['ap2002']);
    // It forgets its token when a document has none.
    expect(await phone.ask({ SMS_port: 31_000, ...held })).toMatchObject({ kind: 'short', token });

    await phone.hop({ 'x-msisdn': user.digits });
    const onCellular = await phone.ask({ vers: version });
    expect(onCellular.kind).toBe('short');
    expect((await phone.ask(onCellular.held)).kind).toBe('short');
  });

  const RUST_APPS = 'app=ap2001&app=ap2002&app=urn:oma:mo:ext-3gpp-ims:1.0';
  const rustQuery = (user: Subscriber, msisdn: string) =>
    `/?vers=0&provisioning_version=5.0&${RUST_APPS}&IMSI=${user.imsi}&IMEI=${IMEI}&msisdn=${msisdn}&token=&SMS_port=37273`;
  const rustHeaders = (user: Subscriber) => ({
    'user-agent': 'CPM-client/OMA2.2 RustyRcs/1.0.0 3gpp-gba',
    'x-3gpp-intended-identity': `tel:${user.msisdn}`,
  });

  it.each(['empty', 'with a raw +'])('serves rust-rcs-client by SMS, with its msisdn %s', async (form) => {
    const user = await subscriber({ cellular: { ...GATEWAY, enhanced: true } });
    const path = rustQuery(user, form === 'empty' ? '' : user.msisdn);
    const headers = rustHeaders(user);
    const hop = await send(user, '/', { plain: true, headers: { 'x-msisdn': user.digits } });
    const abandoned = await send(user, path, { headers: { ...headers, ...echoed(hop) } });
    const first = await send(user, path, { headers: { ...headers, ...echoed(hop, abandoned) } });
    const second = { headers: { ...headers, ...echoed(hop, abandoned, first) } };
    expect((await send(user, `${path}&otp=${await user.code()}`, second)).apps).toEqual(['ap2002']);
  });

  it('serves rust-rcs-client by GBA, with a digest that covers / and not the query', async () => {
    const user = await subscriber({ gba: {} });
    const [path, headers] = [rustQuery(user, ''), rustHeaders(user)];
    const challenge = challengeOf(await send(user, path, { headers }));
    const { btid, keyFor } = await bootstrap(user);
    const login = digest(challenge, {
      username: btid,
      password: keyFor(user.tenant.host).toString('base64'),
      uri: '/',
    });
    const document = await send(user, path, { headers: { ...headers, ...login.headers } });
    expect(document.kind).toBe('full');
    login.verify(document);
  });

  it('takes X-3GPP-Intended-Identity as a claim, and no more', async () => {
    const user = await subscriber();
    expect((await send(user, '/?vers=0', { headers: rustHeaders(user) })).kind).toBe('cookie');
    expect(await user.inbox()).toHaveLength(1);
  });

  it('serves Google Messages, a primary device that calls itself a phone, in text/xml', async () => {
    const user = await subscriber({ contentType: 'text/xml' });
    const rcs = {
      device_type: 'phone',
      rcs_state: 0,
      rcs_profile: 'UP_T',
      rcs_version: '5.1B',
      GID1: 'ffff',
      SMS_port: 0,
    };
    const phone = user.tenant.handset({ vers: 0, ...rcs, ...TERMINAL, IMSI: user.imsi, IMEI, msisdn: user.msisdn });
    const headers = { 'accept-encoding': 'gzip' };
    expect((await phone.ask({ token: 'AUs2'.repeat(150) }, headers)).kind).toBe(511);
    expect((await phone.ask({ token: '' }, headers)).kind).toBe('cookie');
    const document = await phone.send(`/?OTP=${await user.code()}`, { headers });
    expect(document).toMatchObject({
      kind: 'full',
      headers: { 'content-type': 'text/xml', 'content-encoding': 'gzip' },
    });
    expect((await phone.ask(document.held, headers)).kind).toBe('short');
    expect(await user.devices()).toMatchObject([{ type: 'primary' }]);
  });
}
