import { expect } from 'vitest';
import { bySms } from '../../support/flows.ts';
import { HOUR, type Stage } from '../../support/stage.ts';
import type { Tenant } from '../../support/tenant.ts';

/** An identity with no SIM, its device, and the code that the operator has issued for it. */
export async function kiosk(tenant: Tenant, order = {}) {
  const user = await tenant.subscriber({ imsi: 'kiosk', msisdn: null, sim: null, sipUri: 'sip:kiosk@example.com' });
  const { code } = await user.staff('POST', '/codes', order);
  return {
    user,
    code,
    device: user.tablet({ device_type: 'Other', msisdn: undefined, sip_uri: 'SIP:Kiosk@Example.com' }),
  };
}

export function devices({ everywhere, it, subscriber, tenant, pass }: Stage) {
  everywhere("joins a tablet to its owner's number by a visible SMS, whatever port it offers", async () => {
    const user = await subscriber();
    const phone = await bySms(user);
    const tablet = await bySms(user, user.tablet({ SMS_port: 37_273, IMSI: '262019876543210' }));
    expect((await user.inbox()).at(-1)).toEqual({ text: expect.stringContaining('code is') });
    expect(tablet).toMatchObject({ kind: 'full', number: user.digits });
    expect(tablet.token).not.toBe(phone.token);
    expect((await user.tablet().ask(tablet.held)).kind).toBe('short');
    expect((await user.phone().ask(phone.held)).kind).toBe('short');
    expect((await user.devices()).map(({ type }) => type)).toEqual(['primary', 'Tablet']);
  });

  it('refuses an additional device until the primary one has been configured', async () => {
    const user = await subscriber();
    expect((await user.tablet().ask()).kind).toBe(403);
    expect(await user.inbox()).toEqual([]);
  });

  it('refuses one too while the primary one has been told to erase its settings', async () => {
    const user = await subscriber({}, { state: 'off' });
    expect((await bySms(user)).kind).toBe('off');
    await user.set({ state: 'active' });
    expect((await user.tablet().ask()).kind).toBe(403);
  });

  it('finds the owner by a SIP URI in any case', async () => {
    const user = await subscriber({}, { sipUri: 'sip:ana@example.com' });
    await bySms(user);
    const pc = user.tablet({ device_type: 'PC', msisdn: undefined, sip_uri: 'sip:ANA@example.COM' });
    expect((await bySms(user, pc)).number).toBe(user.digits);
  });

  it('answers 409 to a name that another device has, until that one is forgotten', async () => {
    const user = await subscriber();
    await bySms(user);
    const named = (friendly_device_name: string) => user.tablet({ friendly_device_name });
    const { held } = await bySms(user, named('Kitchen'));
    expect((await named('Kitchen').ask()).kind).toBe(409);
    expect((await named('Kitchen').ask(held)).kind).toBe('short');
    const study = await bySms(user, named('Study'));
    expect((await named('Kitchen').ask(study.held)).kind).toBe(409);

    await user.staff('DELETE', `/devices/${(await user.devices()).find(({ name }) => name === 'Kitchen').id}`);
    expect((await named('Kitchen').ask(study.held)).kind).toBe('short');
  });

  it('turns off one device and leaves the others', async () => {
    const user = await subscriber();
    const [phone, tablet] = [await bySms(user), await bySms(user, user.tablet())];
    await user.staff('PATCH', `/devices/${(await user.devices())[1].id}`, { state: 'off' });
    expect((await user.tablet().ask(tablet.held)).kind).toBe('off');
    expect((await user.phone().ask(phone.held)).kind).toBe('short');
  });

  everywhere('enrols a device that has no SIM with an issued code, once', async () => {
    const { device, code } = await kiosk(await tenant());
    expect(code.length).toBeLessThanOrEqual(8);
    expect((await device.ask()).kind).toBe(511);
    const document = await device.ask({ OTP: code });
    expect(document).toMatchObject({ kind: 'full', headers: { 'set-cookie': [expect.any(String)] } });
    expect((await device.ask({ ...document.held, OTP: '' })).kind).toBe('short');
    expect((await device.ask({ OTP: code })).kind).toBe(511);
  });

  it('answers 511 to a code that is wrong, in the wrong case, or for another identity', async () => {
    const { user, device, code } = await kiosk(await tenant());
    const other = await user.tenant.subscriber();
    expect((await other.tablet().ask({ OTP: code })).kind).toBe(511);
    // A code of digits alone has no other case.
    for (const OTP of ['WRONG', code.toLowerCase().replace(/^\d+$/, 'x')])
      expect((await device.ask({ OTP })).kind).toBe(511);
    expect((await device.ask({ OTP: code })).kind).toBe('full');
  });

  it('takes no code that has expired or been replaced', async () => {
    const { user, device, code: replaced } = await kiosk(await tenant());
    const { code } = await user.staff('POST', '/codes', { hours: 1 });
    expect((await device.ask({ OTP: replaced })).kind).toBe(511);
    await pass(HOUR);
    expect((await device.ask({ OTP: code })).kind).toBe(511);
  });

  it("takes a code for a device that a SIM's owner adds, but never as proof of the phone", async () => {
    const user = await subscriber();
    const { code } = await user.staff('POST', '/codes', {});
    expect((await user.phone().ask({ OTP: code })).kind).toBe(511);
    expect((await user.tablet().ask({ OTP: code })).kind).toBe('full');
  });

  it('takes no code that was issued before the number changed hands', async () => {
    const user = await subscriber();
    const { code } = await user.staff('POST', '/codes', {});
    await user.set({ msisdn: '+34666666666' });
    expect((await user.tablet({ msisdn: '+34666666666' }).ask({ OTP: code })).kind).toBe(511);
  });

  it('keeps a code for each server, and takes it only there', async () => {
    const operator = await tenant();
    const server = `more.${operator.host}`;
    await operator.set({ servers: [{ fqdn: server, apps: ['ap2002'] }] });
    const { user, device, code } = await kiosk(operator);
    const { code: second } = await user.staff('POST', '/codes', { server });
    expect((await user.staff('GET')).codes.map((one) => one.server)).toEqual([undefined, server]);
    const atAdditional = operator.handset(device.query, server);
    expect([(await atAdditional.ask({ OTP: code })).kind, (await device.ask({ OTP: second })).kind]).toEqual([
      511, 511,
    ]);
    expect((await device.ask({ OTP: code })).status).toBe(200);
    expect((await atAdditional.ask({ OTP: second })).apps).toEqual(['ap2002']);
    expect((await operator.admin.call('POST', user.path('/codes'), { server: 'no.example' })).status).toBe(400);
  });

  it('makes room for a new device by forgetting the longest silent, but never the phone', async () => {
    const user = await subscriber({ maxDevices: 3 });
    const { held } = await bySms(user);
    const tablets = [];
    for (let count = 0; count < 3; count++) {
      await pass(1000);
      tablets.push(await bySms(user, user.tablet()));
    }
    const answers = await Promise.all(tablets.map((tablet) => user.tablet().ask(tablet.held)));
    expect(answers.map(({ kind }) => kind)).toEqual([511, 'short', 'short']);
    expect((await user.phone().ask(held)).kind).toBe('short');
  });

  it('keeps a token for each of two clients in one phone', async () => {
    const user = await subscriber();
    const [chat, calls] = ['Chat', 'Call'].map((config_client_vendor) => user.phone({ config_client_vendor }));
    const [first, second] = [await bySms(user, chat), await bySms(user, calls)];
    expect([(await calls.ask(second.held)).kind, (await chat.ask(first.held)).kind]).toEqual(['short', 'short']);
  });
}
