import { expect } from 'vitest';
import { bySms, wrong } from '../../support/flows.ts';
import { DAY, HOUR, MINUTE, SECOND, type Stage } from '../../support/stage.ts';

export function passwords({ everywhere, it, subscriber, pass }: Stage) {
  everywhere('sends six digits to port 37273, and takes them once, alone, with the cookie', async () => {
    const user = await subscriber();
    const phone = user.phone();
    const first = await phone.ask();
    expect(first.kind).toBe('cookie');
    expect(first.headers['set-cookie']).toEqual([expect.stringMatching(/; Secure/)]);
    expect(await user.inbox()).toEqual([{ port: 37_273, text: expect.stringMatching(/^\d{6}$/) }]);

    const code = await user.code();
    expect((await user.phone().otp(code)).kind).toBe(511);
    expect(await phone.otp(code)).toMatchObject({ kind: 'full', number: user.digits, apps: ['ap2002'] });
    expect((await phone.otp(code)).kind).toBe(511);
    expect((await phone.ask({ OTP: code, msisdn: user.msisdn })).kind).toBe(511);
  });

  it('ignores what the second request repeats, even in strict mode', async () => {
    const user = await subscriber({ strict: true });
    const phone = user.phone();
    await phone.ask();
    const document = await phone.ask({ OTP: await user.code(), app: 'ap9999', terminal_vendor: 'far too long' });
    expect(document.apps).toEqual(['ap2002']);
    expect((await bySms(user)).kind).toBe('full');
  });

  it('takes a password only in its own flow', async () => {
    const user = await subscriber({ passwordDigits: 8 });
    const [one, other] = [user.phone(), user.phone()];
    await one.ask();
    const code = await user.code();
    await other.ask();
    expect(code).toHaveLength(8);
    expect([(await other.otp(code)).kind, (await one.otp(code)).kind]).toEqual([511, 'full']);
  });

  it.each([
    [2, 'full'],
    [3, 511],
  ])('after %i misses, answers the right password with %s', async (misses, kind) => {
    const user = await subscriber();
    const phone = user.phone();
    await phone.ask();
    const code = await user.code();
    for (let miss = 1; miss <= misses; miss++) expect((await phone.otp(wrong(code, miss))).kind).toBe(511);
    expect((await phone.otp(code)).kind).toBe(kind);
  });

  it.each([
    [299, 'full'],
    [300, 511],
  ])('after %i seconds, answers the right password with %s', async (seconds, kind) => {
    const user = await subscriber();
    const phone = user.phone();
    await phone.ask();
    await pass(seconds * SECOND);
    expect((await phone.otp(await user.code())).kind).toBe(kind);
  });

  it('sends a number five passwords an hour, then answers 503 until there is room', async () => {
    const user = await subscriber();
    const { held } = await bySms(user);
    await pass(20 * MINUTE);
    for (let sent = 1; sent < 5; sent++) expect((await user.phone().ask()).kind).toBe('cookie');
    for (const device of [user.phone(), user.tablet()])
      expect(await device.ask()).toMatchObject({ kind: 503, headers: { 'retry-after': '2400' } });
    expect(await user.inbox()).toHaveLength(5);
    expect((await user.phone().ask(held)).kind).toBe('short');
    expect((await bySms(await user.tenant.subscriber())).kind).toBe('full');

    await pass(HOUR - 20 * MINUTE);
    expect([(await user.phone().ask()).kind, (await user.phone().ask()).kind]).toEqual(['cookie', 503]);
  });

  it("sends eight digits for a day to a subscriber whose hour's allowance has been taken", async () => {
    const user = await subscriber({ smsPerHour: 2 });
    const lengthOfNext = async () => (await user.phone().ask(), (await user.code()).length);
    expect([await lengthOfNext(), await lengthOfNext()]).toEqual([6, 6]);
    await pass(DAY - SECOND);
    expect((await bySms(user)).kind).toBe('full');
    expect(await user.code()).toHaveLength(8);
    await pass(SECOND);
    expect(await lengthOfNext()).toBe(6);
  });

  it("takes only passwords of eight digits for an hour after the tenant's missesPerHour", async () => {
    const user = await subscriber({ missesPerHour: 3 });
    const early = user.phone();
    await early.ask();
    for (let miss = 0; miss < 3; miss++) {
      const victim = await user.tenant.subscriber();
      const guesser = victim.phone();
      await guesser.ask();
      expect(await victim.code()).toHaveLength(6);
      await guesser.otp(wrong(await victim.code()));
    }
    expect((await early.otp(await user.code())).kind).toBe(511);
    expect([(await bySms(user)).kind, (await user.code()).length]).toEqual(['full', 8]);

    const elsewhere = await subscriber();
    expect([(await bySms(elsewhere)).kind, (await elsewhere.code()).length]).toEqual(['full', 6]);
    await pass(HOUR);
    expect([(await bySms(user)).kind, (await user.code()).length]).toEqual(['full', 6]);
  });

  it.each([
    ['port', 65_535, 'cookie', 65_535],
    ['port', 0, 'cookie', undefined],
    ['visible', undefined, 'policy', undefined],
    ['visible', 12_345, 'policy', undefined],
    ['visible', 0, 'cookie', undefined],
  ])('with sms=%s and SMS_port=%s, answers with a %s and sends to port %s', async (sms, SMS_port, kind, port) => {
    const user = await subscriber({ sms });
    const phone = user.phone({ SMS_port });
    expect((await phone.ask()).kind).toBe(kind);
    expect(await user.inbox()).toEqual([{ port, text: expect.stringMatching(port ? /^\d{6}$/ : /code is \d{6}\./) }]);
    expect((await phone.otp(await user.code())).kind).toBe('full');
  });

  it("writes a visible SMS in the client's language", async () => {
    const user = await subscriber({ smsText: { en: 'Code {{code}}', es: 'Código {{code}}' } });
    await user.phone({ SMS_port: 0 }).ask({}, { 'accept-language': 'es-MX, en;q=0.5' });
    expect((await user.inbox())[0].text).toMatch(/^Código \d{6}$/);
  });

  it('answers 403, and sends nothing, where it has no number to trust', async () => {
    const user = await subscriber();
    const other = await user.tenant.subscriber();
    const numberless = await user.tenant.subscriber({ msisdn: null });
    const barred = await user.tenant.subscriber({ state: 'barred' });
    const phones = {
      'an unknown IMSI': user.phone({ IMSI: '214019999999999' }),
      'an unknown number': user.phone({ IMSI: undefined, msisdn: '+34699999999' }),
      'no number at all': user.phone({ IMSI: undefined, msisdn: 'mine' }),
      "another's number": user.phone({ msisdn: other.msisdn }),
      'an IMSI with no number': numberless.phone(),
      'a barred subscriber': barred.phone(),
    };
    for (const [name, phone] of Object.entries(phones)) expect((await phone.ask()).kind, name).toBe(403);
    for (const one of [user, other, barred]) expect(await one.inbox()).toEqual([]);
  });

  it('takes no password that went to a number which the subscriber has since lost', async () => {
    const user = await subscriber();
    const phone = user.phone();
    await phone.ask();
    await user.set({ msisdn: '+34688888888' });
    expect((await phone.otp(await user.code())).kind).toBe(511);
  });

  it('sends nothing where the operator has turned SMS off', async () => {
    const user = await subscriber({ sms: 'off' });
    expect([(await user.phone().ask()).kind, await user.inbox()]).toEqual([403, []]);
  });
}
