import { expect } from 'vitest';
import { bySms, GATEWAY } from '../../support/flows.ts';
import { MINUTE, type Stage } from '../../support/stage.ts';

export function cellular({ everywhere, it, subscriber, pass }: Stage) {
  everywhere('configures a phone that the gateway names, and gives it a token for Wi-Fi', async () => {
    const user = await subscriber({ cellular: GATEWAY });
    const phone = user.phone({ token: undefined, IMSI: undefined });
    const hop = await phone.hop({ 'x-msisdn': user.digits });
    expect(hop.kind).toBe('cookie');
    expect(hop.headers['set-cookie'].join()).not.toMatch(/secure/i);

    const document = await phone.ask();
    expect(document).toMatchObject({ kind: 'full', number: user.digits });
    expect((await user.phone().ask(document.held)).kind).toBe('short');
    expect(await user.inbox()).toEqual([]);
  });

  everywhere('takes only the number from an enhanced gateway, and proves it by SMS', async () => {
    const user = await subscriber({ cellular: { ...GATEWAY, enhanced: true } });
    const phone = user.phone({ IMSI: undefined });
    expect((await phone.hop({ 'x-msisdn': user.msisdn })).kind).toBe(511);
    expect(phone.cookies.size).toBe(1);
    expect(await bySms(user, phone)).toMatchObject({ kind: 'full', number: user.digits });
  });

  it('reads an IMSI from a header of any name', async () => {
    const user = await subscriber({ cellular: { header: 'X-Who', holds: 'imsi', gateways: ['127.0.0.1'] } });
    const phone = user.phone();
    await phone.hop({ 'x-who': user.imsi });
    expect((await phone.ask()).number).toBe(user.digits);
  });

  it.each([
    ['by default', null, (number) => number],
    ['from an address that is no gateway', { ...GATEWAY, gateways: ['192.0.2.0/24'] }, (number) => number],
    ['that is missing', GATEWAY, () => []],
    ['that names nobody', GATEWAY, () => '34699999999'],
    ['that the client sent as well as the gateway', GATEWAY, (number) => [number, '34699999999']],
  ])('answers 511 and no cookie to a header %s', async (_, setting, headerOf) => {
    const user = await subscriber(setting ? { cellular: setting } : {});
    const phone = user.phone();
    expect((await phone.hop({ 'x-msisdn': headerOf(user.digits) })).kind).toBe(511);
    expect(phone.cookies.size).toBe(0);
  });

  it('does not believe the header over HTTPS', async () => {
    const user = await subscriber({ cellular: GATEWAY });
    expect((await user.phone({ IMSI: undefined }).ask({}, { 'x-msisdn': user.digits })).kind).toBe(511);
  });

  it('never sends a document in plain HTTP, even for a token', async () => {
    const user = await subscriber({ cellular: GATEWAY });
    const phone = user.phone({ token: (await bySms(user)).token });
    expect((await phone.send(phone.pathOf(), { plain: true })).kind).toBe(511);
    expect((await phone.send(phone.pathOf(), { plain: true, headers: { 'x-msisdn': user.digits } })).kind).toBe(
      'cookie',
    );
  });

  it.each(['IMSI', 'msisdn', 'EAP_ID', 'token'])(
    "answers 511 to another subscriber's %s beside the cookie",
    async (name) => {
      const user = await subscriber({ cellular: GATEWAY });
      const other = await user.tenant.subscriber();
      const claims = { IMSI: other.imsi, msisdn: other.msisdn, EAP_ID: other.eapId, token: (await bySms(other)).token };
      const phone = user.phone({ IMSI: undefined });
      await phone.hop({ 'x-msisdn': user.digits });
      expect((await phone.ask({ [name]: claims[name] })).kind).toBe(511);
    },
  );

  it('takes the cookie once, and for ten minutes', async () => {
    const user = await subscriber({ cellular: GATEWAY });
    const [early, late] = [user.phone({ IMSI: undefined }), user.phone({ IMSI: undefined })];
    for (const phone of [early, late]) await phone.hop({ 'x-msisdn': user.digits });
    await pass(10 * MINUTE - 1000);
    expect([(await early.ask()).kind, (await early.ask()).kind]).toEqual(['full', 511]);
    await pass(1000);
    expect((await late.ask()).kind).toBe(511);
  });

  it('does not take a tethered tablet for the phone whose bearer it shares', async () => {
    const user = await subscriber({ cellular: GATEWAY });
    await bySms(user);
    const tablet = user.tablet();
    await tablet.hop({ 'x-msisdn': user.digits });
    expect((await tablet.ask()).kind).toBe('cookie');
  });
}
