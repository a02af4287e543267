import { expect } from 'vitest';
import { issueCertificate, makeAuthority } from '../../../../shared/platform/tls/certificates.ts';
import { Client, until } from '../../../support/client.ts';
import { outlineOf, parseXml } from '../../support/answer.ts';
import { bySms, wrong } from '../../support/flows.ts';
import { PLUG_IN_SECRET } from '../../support/mock.ts';
import type { Stage } from '../../support/stage.ts';
import { application, IMEI, IMS } from '../../support/tenant.ts';
import { kiosk } from './devices.ts';

export function operators(stage: Stage) {
  const { everywhere, it, subscriber, tenant } = stage;

  everywhere('turns a subscriber off and on again, and the trigger brings the phone back', async () => {
    const user = await subscriber();
    await user.tenant.app('ap2001', IMS);
    const phone = user.phone({ app: 'ap2001' });
    const { held, token } = await bySms(user, phone);
    const trigger = async () => (await user.staff('POST', '/trigger', {}), (await user.inbox()).at(-1));
    await user.set({ state: 'off' });
    expect(await trigger()).toEqual({ port: 37_273, text: `${user.impi}-rcscfg` });
    expect((await phone.ask(held)).kind).toBe('off');

    await user.set({ state: 'active' });
    // The phone has erased its IMS settings, and with them the identity that it answered to.
    expect(await trigger()).toEqual({ port: 37_273, text: `${user.imsi}-rcscfg` });
    expect((await phone.ask({ token, vers: -1 })).apps).toEqual(['ap2001']);
  });

  it('answers 403 to a token while its subscriber is barred', async () => {
    const user = await subscriber();
    const { held } = await bySms(user);
    await user.set({ state: 'barred' });
    expect(await user.phone().ask(held)).toMatchObject({ kind: 403, text: '' });
    await user.set({ state: 'active' });
    expect((await user.phone().ask(held)).kind).toBe('short');
  });

  it('sends the same settings again after a trigger with resend', async () => {
    const user = await subscriber();
    const { held } = await bySms(user);
    await user.staff('POST', '/trigger', {});
    expect((await user.phone().ask(held)).kind).toBe('short');
    await user.staff('POST', '/trigger', { resend: true });
    expect((await user.phone().ask(held)).kind).toBe('full');
  });

  it("never triggers an additional device, nor by a tablet's IMS settings", async () => {
    const user = await subscriber();
    await user.tenant.app('ap2001', IMS);
    await bySms(user);
    await bySms(user, user.tablet({ app: 'ap2001' }));
    expect((await user.staff('POST', '/trigger', {})).text).toBe(`${user.imsi}-rcscfg`);
    const simless = (await kiosk(user.tenant)).user;
    await simless.set({ msisdn: simless.msisdn });
    expect((await stage.admin.call('POST', simless.path('/trigger'), {})).status).toBe(409);
  });

  it('refuses a faulty template, says where the fault is, and keeps the old one', async () => {
    const user = await subscriber();
    const { held } = await bySms(user);
    const faults = [
      ['<characteristic type="APPLICATION">', /template cannot be used/],
      ['<characteristic type="VERS"/>', /APPLICATION/],
      [application('<parm name="AppID" value="ap2001"/>'), /ap2001.*ap2002/],
      [application('<characteristic type="X"><parm name="K" value="{{sim}}"/></characteristic>'), /X\/K.*sim.*msisdn/],
      [application('<parm name="Open" value="{{imsi"/>'), /Open/],
      [application('<parm name="{{imsi}}" value="1"/>'), /placeholder/],
      [application('<parm value="1"/>'), /no name/],
      [application('<parm name="Text">1</parm>'), /Text/],
      [application('<param name="A" value="1"/>'), /param/],
      [`<!DOCTYPE a [<!ENTITY e "x">]>${application('<parm name="A" value="&e;"/>')}`, /no entity of XML/],
    ] as const;
    for (const [xml, cause] of faults)
      expect(await user.tenant.tryApp('ap2002', xml), xml).toEqual({ status: 400, text: expect.stringMatching(cause) });
    expect((await user.phone().ask(held)).kind).toBe('short');
  });

  it('takes a template that was saved from a whole document, with its DOCTYPE', async () => {
    const user = await subscriber();
    const doctype = '<!DOCTYPE wap-provisioningdoc PUBLIC "-//WAPFORUM//DTD PROV 1.0//EN" "prov.dtd">';
    await user.tenant.app('ap2002', `<?xml version="1.0"?>\n${doctype}\n${application('<parm name="A" value="1"/>')}`);
    expect((await bySms(user)).parm('APPLICATION', 'A')).toBe('1');
  });

  it('triggers the phone that was heard last, unless the operator names the identity', async () => {
    const user = await subscriber();
    await user.tenant.app('ap2001', IMS);
    const trigger = async (order = {}) => (await user.staff('POST', '/trigger', order)).text;
    await bySms(user, user.phone({ app: 'ap2001' }));
    expect([await trigger(), await trigger({ identity: 'imsi' })]).toEqual([
      `${user.impi}-rcscfg`,
      `${user.imsi}-rcscfg`,
    ]);
    await stage.pass(1000);
    await bySms(user, user.phone({ IMEI: '356938035643809' }));
    expect([await trigger(), await trigger({ identity: 'impi' })]).toEqual([
      `${user.imsi}-rcscfg`,
      `${user.impi}-rcscfg`,
    ]);
  });

  it.each([
    ['5512345678', 400],
    ['600 000 001', 400],
    ['+3546111234', 200],
    ['003546111234', 200],
    ['525512345678', 200],
  ])('answers the number %s with %i, since a short one may lack its country code', async (msisdn, status) => {
    const user = await subscriber();
    expect((await stage.admin.call('PUT', user.path(), { msisdn })).status).toBe(status);
  });

  it('loses no credential when settings are sent back as they were shown', async () => {
    const { name } = await tenant({ vectors: { url: 'https://127.0.0.1:9/', secret: PLUG_IN_SECRET } });
    const { vectors } = await stage.admin.get(`/spdc/tenants/${name}`);
    expect(vectors).toEqual({ url: 'https://127.0.0.1:9/', secret: true });
    const refusal = await stage.admin.call('PATCH', `/spdc/tenants/${name}`, { vectors });
    expect(refusal).toMatchObject({ status: 400, text: expect.stringContaining('vectors.secret') });
  });

  it('refuses a certificate for other hosts, an authority that is none, and a label past 63 characters', async () => {
    const { name } = await tenant();
    const faults = [
      [{ certificate: await issueCertificate(await makeAuthority('A'), ['other.example']) }, /hosts.*other\.example/],
      [
        {
          vectors: {
            url: 'https://127.0.0.1:9/',
            ca: '-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n',
          },
        },
        /vectors.*certificate/,
      ],
      [{ hosts: [`${'a'.repeat(64)}.example`] }, /host name/],
    ] as const;
    for (const [settings, cause] of faults)
      expect(await stage.admin.call('PATCH', `/spdc/tenants/${name}`, settings)).toMatchObject({
        status: 400,
        text: expect.stringMatching(cause),
      });
  });

  everywhere('previews the document that a phone then gets, but for its token, and changes nothing', async () => {
    const user = await subscriber({}, { values: { plan: 'gold' } });
    await user.tenant.app('ap2001', IMS);
    const preview = outlineOf(parseXml(await user.staff('GET', '/preview?app=ap2002')));
    expect([await user.devices(), await user.inbox()]).toEqual([[], []]);
    expect(preview).toEqual((await bySms(user)).outline.filter((part) => !part.TOKEN));
  });

  everywhere('traces each step of a flow, with no secret in it', async () => {
    const user = await subscriber({ passwordDigits: 8 });
    const phone = user.phone();
    await phone.ask();
    const code = await user.code();
    await phone.otp(wrong(code));
    const { token } = await phone.otp(code);
    const [device] = await user.devices();
    expect(device).toMatchObject({ type: 'primary', imei: IMEI, vendor: 'Acme', provedBy: 'sms', apps: ['ap2002'] });

    const entries = await until(async () => {
      const { entries } = await user.staff('GET', `/trace?device=${device.id}`);
      return entries.length === 3 && entries;
    }, 'the trace');
    const step = { attempt: entries[0].attempt, method: 'sms', host: phone.host, from: '127.0.0.1' };
    // Two listeners write theirs in either order, and a sandbox's clock stands still.
    expect(entries.toSorted((a, b) => a.outcome.localeCompare(b.outcome))).toMatchObject([
      { ...step, status: 200, outcome: 'full', device: device.id },
      { ...step, status: 200, outcome: 'password' },
      { ...step, status: 511, outcome: 'refused', why: expect.stringContaining('wrong') },
    ]);
    for (const secret of [code, wrong(code), token, ...phone.cookies.values()])
      expect(JSON.stringify(entries)).not.toContain(secret);
  });

  it('traces a request that names no subscriber under the tenant', async () => {
    const operator = await tenant();
    await operator.handset({ IMSI: '214019999999999' }).ask();
    const entry = await until(async () => (await stage.admin.get(operator.path('/trace'))).entries[0], 'the trace');
    expect(entry).toMatchObject({ status: 403, claimed: '214019999999999' });
  });

  it("opens the operator's routes to nobody else, a handset's token included", async () => {
    const user = await subscriber();
    const { token } = await bySms(user);
    const routes = [
      ...['', '/preview', '/trace'].map((route) => ['GET', user.path(route)]),
      ...['/codes', '/trigger', '/sim-change'].map((route) => ['POST', user.path(route), {}]),
      ['PUT', user.path(), {}],
      ['GET', `/spdc/tenants/${user.tenant.name}`],
      ['GET', user.tenant.path('/apps/ap2002')],
    ] as [string, string, object?][];
    for (const secret of [undefined, token])
      for (const route of routes)
        expect((await new Client(stage.admin.url, secret).call(...route)).status, route[1]).toBe(401);
  });

  everywhere('removes an app from a device, and a tenant once it is empty', async () => {
    const user = await subscriber();
    const { admin, name } = user.tenant;
    const { held } = await bySms(user);
    await admin.ok('DELETE', user.tenant.path('/apps/ap2002'));
    const emptied = await user.phone().ask(held);
    expect([emptied.apps, emptied.version === held.vers]).toEqual([[], false]);

    expect((await admin.call('DELETE', `/spdc/tenants/${name}`)).status).toBe(409);
    await user.staff('DELETE');
    await admin.ok('DELETE', `/spdc/tenants/${name}`);
    expect((await user.phone().ask(held)).kind).toBe(511);
  });

  everywhere('lists subscribers by the page, finds one by number, and gives a number to only one', async () => {
    const operator = await tenant();
    const users = [await operator.subscriber(), await operator.subscriber(), await operator.subscriber()];
    const list = (query: string) => stage.admin.get(operator.path(`/subscribers?${query}`));
    const views = users.map(({ imsi, msisdn }) => ({ id: imsi, msisdn, hasSimKeys: true }));
    const first = await list('limit=2');
    expect(first.subscribers).toMatchObject(views.slice(0, 2));
    expect((await list(`after=${first.next}`)).subscribers).toMatchObject([views[2]]);
    expect((await list(`msisdn=%2B${users[1].digits}`)).subscribers).toMatchObject([views[1]]);
    expect((await stage.admin.call('PUT', users[0].path(), { msisdn: users[1].msisdn })).status).toBe(409);
  });

  everywhere("journals the staff's changes, and lets them revoke one device", async () => {
    const user = await subscriber();
    const { held } = await bySms(user);
    const device = `/devices/${(await user.devices())[0].id}`;
    await user.staff('PATCH', device, { state: 'dormant' });
    expect((await user.phone().ask(held)).kind).toBe('dormant');
    await user.staff('DELETE', device);
    expect((await user.phone().ask(held)).kind).toBe(511);

    const events = [];
    for (let after = ''; after !== undefined;) {
      const { entries, next } = await stage.admin.get(`/spdc/journal/staff?limit=100${after}`);
      events.push(...entries.filter(({ detail }) => detail.tenant === user.tenant.name).map(({ event }) => event));
      after = next && `&after=${encodeURIComponent(next)}`;
    }
    expect(events.sort()).toEqual(['change-device', 'forget-device', 'save-app', 'save-subscriber', 'save-tenant']);
  });
}
