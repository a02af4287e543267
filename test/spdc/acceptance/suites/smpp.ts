import { expect } from 'vitest';
import { until } from '../../../support/client.ts';
import { byEap } from '../../support/flows.ts';
import type { Stage } from '../../support/stage.ts';
import { fromUcs2, startTappedCentre, ucs2 } from '../../support/tapped-centre.ts';
import { IMS, type Subscriber } from '../../support/tenant.ts';

// The identities in the examples of section 3.
const IMSI = '214011001388741';
const IMPI = '214011001388741@ims.mnc001.mcc214.3gppnetwork.org';
const TO_37273 = '06050491990000';

const traced = (user: Subscriber, outcome: string) =>
  until(async () => (await user.staff('GET', '/trace')).entries.find((entry) => entry.outcome === outcome), outcome);

export function smpp({ everywhere, it, subscriber }: Stage) {
  async function withCentre(settings = {}) {
    const tap = await startTappedCentre();
    return { ...tap, user: await subscriber({ smsCentre: tap.setting, ...settings }, { imsi: IMSI }) };
  }

  everywhere.each([
    [undefined, TO_37273],
    [12_345, '06050430390000'],
  ])('sends the password alone, in UCS2, to SMS_port=%s', async (SMS_port, header) => {
    const { user, next } = await withCentre();
    const phone = user.phone({ SMS_port });
    await phone.ask();
    const sms = await next();
    expect(sms).toMatchObject({ from: '051', to: user.digits, ton: 1, npi: 1, hasHeader: true, coding: 8 });
    expect(sms.hex).toMatch(new RegExp(`^${header}(003\\d){6}$`));
    expect((await phone.otp(fromUcs2(sms.hex.slice(header.length)))).kind).toBe('full');
    await traced(user, 'sms-sent');
  });

  everywhere('sends a visible password with no header, and no sooner than two seconds after the request', async () => {
    const { user, next } = await withCentre({ smsText: { en: 'Code {{code}}' } });
    const phone = user.phone({ SMS_port: 0 });
    const askedAt = Date.now();
    await phone.ask();
    const sms = await next();
    expect(sms).toMatchObject({ hasHeader: false, coding: 0, hex: expect.stringMatching(/^436f646520(3\d){6}$/) });
    // A timer may fire a millisecond early.
    expect(sms.arrivedAt - askedAt).toBeGreaterThan(1990);
    expect((await phone.otp(Buffer.from(sms.hex, 'hex').toString().slice(5))).kind).toBe('full');
  });

  it("sends a visible text in UCS2 when GSM's alphabet lacks one of its letters", async () => {
    const { user, next } = await withCentre({ smsText: { es: 'Código {{code}}' }, visibleDelaySeconds: 0 });
    await user.phone({ SMS_port: 0 }).ask();
    const hex = expect.stringMatching(new RegExp(`^${ucs2('Código ')}(003\\d){6}$`));
    expect(await next()).toMatchObject({ hasHeader: false, coding: 8, hex });
  });

  everywhere('triggers by IMSI, then by IMPI once there is IMS, and in 7 bits when UCS2 would not fit', async () => {
    const server = 'cfg.operator.com';
    const { user, next } = await withCentre({ servers: [{ fqdn: server, apps: ['ap2204'], external: true }] });
    await user.tenant.app('ap2001', IMS);
    const trigger = (order = {}) => user.staff('POST', '/trigger', order).then(next);
    const wide = (text: string) => ({ to: user.digits, hasHeader: true, coding: 8, hex: TO_37273 + ucs2(text) });

    expect(await trigger({ server })).toMatchObject(wide(`${IMSI}-rcscfg`));
    await byEap(user, user.phone({ SMS_port: 12_345 }));
    expect(await trigger({ server })).toMatchObject(wide(`${IMSI}-rcscfg,fqdn=${server}`));
    await byEap(user, user.phone({ app: 'ap2001' }));
    expect(await trigger()).toMatchObject(wide(`${IMPI}-rcscfg`));
    const septets = Buffer.from(`${IMPI}-rcscfg,fqdn=${server}`.replace('@', '\0')).toString('hex');
    expect(await trigger({ server })).toMatchObject({ hasHeader: true, coding: 0, hex: TO_37273 + septets });
  });

  it('sends the same password again when the centre is throttling', async () => {
    const { user, centre, next } = await withCentre();
    centre.answers = ['ESME_RTHROTTLED'];
    const phone = user.phone();
    await phone.ask();
    const [refused, taken] = [await next(), await next()];
    expect(taken.hex).toBe(refused.hex);
    await traced(user, 'sms-deferred');
    await traced(user, 'sms-sent');
    expect(centre.submitted).toHaveLength(1);
    expect((await phone.otp(fromUcs2(taken.hex.slice(TO_37273.length)))).kind).toBe('full');
  });

  it('gives up on a number that the centre rejects, and says so in the trace', async () => {
    const { user, centre, submits } = await withCentre();
    centre.answers = ['ESME_RINVDSTADR'];
    await user.phone().ask();
    expect((await traced(user, 'sms-failed')).why).toContain('ESME_RINVDSTADR');
    expect(submits).toHaveLength(1);
  });
}
