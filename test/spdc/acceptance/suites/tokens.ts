import { expect } from 'vitest';
import { byEap, bySms } from '../../support/flows.ts';
import { DAY, SECOND, type Stage } from '../../support/stage.ts';
import { Subscriber } from '../../support/tenant.ts';

const kindFor = async (user: Subscriber, token: string, query = {}) => (await user.phone(query).ask({ token })).kind;

export function tokens({ everywhere, it, subscriber, pass }: Stage) {
  everywhere('issues 22 URL-safe characters, repeats them in a short document, and refuses any others', async () => {
    const user = await subscriber();
    const { token, held } = await bySms(user);
    expect(token).toMatch(/^[\w-]{22}$/);
    expect(await user.phone({ IMSI: undefined }).ask(held)).toMatchObject({ kind: 'short', token });
    expect(await kindFor(user, [...token].reverse().join(''))).toBe(511);
    expect(await user.inbox()).toHaveLength(1);
  });

  it('binds a token to its subscriber and its device', async () => {
    const user = await subscriber();
    const other = await user.tenant.subscriber();
    const { token } = await bySms(user);
    const strange = [
      { IMSI: other.imsi },
      { msisdn: other.msisdn },
      { EAP_ID: other.eapId },
      { IMEI: '356938035643809' },
      { device_type: 'Tablet', msisdn: user.msisdn },
    ];
    for (const query of strange) expect(await kindFor(user, token, query), JSON.stringify(query)).toBe(511);
    expect(await kindFor(user, token, { msisdn: user.msisdn, EAP_ID: user.eapId })).toBe('full');
  });

  it('keeps the old token after a new proof, until the new one is first used', async () => {
    const user = await subscriber();
    const [{ token: old }, { token: fresh }] = [await bySms(user), await bySms(user)];
    expect([await kindFor(user, old), await kindFor(user, fresh), await kindFor(user, old)]).toEqual([
      'full',
      'full',
      511,
    ]);
  });

  it('rotates an ageing token, and keeps the old one until the new one is first used', async () => {
    const user = await subscriber({ tokenDays: 4 });
    const { held, token: old } = await bySms(user);
    await pass(3 * DAY);
    const { token: fresh } = await user.phone().ask(held);
    expect(fresh).not.toBe(old);
    expect(await user.phone().ask(held)).toMatchObject({ kind: 'short', token: fresh });
    expect([await kindFor(user, fresh), await kindFor(user, old)]).toEqual(['full', 511]);
    await pass(2 * DAY);
    expect(await kindFor(user, fresh)).toBe('full');
  });

  it('lets a token lapse after 90 days', async () => {
    const user = await subscriber();
    const { token } = await bySms(user);
    await pass(90 * DAY - SECOND);
    expect(await kindFor(user, token)).toBe('full');
    await pass(SECOND);
    expect(await kindFor(user, token)).toBe(511);
  });

  it('treats a token as an empty one once its proof is older than proofDays', async () => {
    const user = await subscriber({ proofDays: 2 });
    const { token } = await bySms(user);
    await pass(2 * DAY - SECOND);
    expect(await kindFor(user, token)).toBe('full');
    await pass(SECOND);
    const renewed = await bySms(user, user.phone({ IMSI: undefined, token }));
    expect(await kindFor(user, renewed.token)).toBe('full');
    expect(await user.devices()).toHaveLength(1);
  });

  it("answers 511 to such a token from Android's entitlement client, which then offers its SIM", async () => {
    const user = await subscriber({ proofDays: 2 });
    const phone = user.phone({ entitlement_version: '2.0' });
    const { token } = await byEap(user, phone);
    await pass(2 * DAY);
    expect([(await phone.ask({ token })).kind, await user.inbox()]).toEqual([511, []]);
    expect((await byEap(user, phone)).kind).toBe('full');
  });

  everywhere('revokes every token at a SIM change, and gives the number to the new SIM', async () => {
    const user = await subscriber();
    const phone = await bySms(user);
    const tablet = await bySms(user, user.tablet());
    const moved = new Subscriber(user.tenant, '214017777777777');
    await user.staff('POST', '/sim-change', { imsi: moved.imsi, sim: moved.sim.keys });
    expect(await kindFor(user, phone.token, { IMSI: undefined })).toBe(511);
    expect((await user.tablet().ask(tablet.held)).kind).toBe(511);
    expect((await user.phone().ask({ EAP_ID: user.eapId })).kind).toBe(403);
    expect((await byEap(moved)).number).toBe(user.digits);
  });

  it.each([
    ['gives the SIM new keys', (user) => user.set({ sim: { k: '11'.repeat(16), opc: '22'.repeat(16) } })],
    ['forgets the device', async (user) => user.staff('DELETE', `/devices/${(await user.devices())[0].id}`)],
    ['forgets all devices', (user) => user.staff('DELETE', '/devices')],
    [
      'removes the subscriber and adds it again',
      (user) => user.staff('DELETE').then(() => user.set({ msisdn: user.msisdn })),
    ],
  ])('revokes a token when the operator %s', async (_, act) => {
    const user = await subscriber();
    const { token } = await bySms(user);
    await act(user);
    expect(await kindFor(user, token)).toBe(511);
    expect((await bySms(user)).kind).toBe('full');
  });

  it('keeps a token when the same keys are given again, and tells its device of a new number', async () => {
    const user = await subscriber();
    const { held } = await bySms(user);
    await user.set({ sim: user.sim.keys, msisdn: '+34677777777' });
    expect(await user.phone({ msisdn: user.msisdn }).ask(held)).toMatchObject({ kind: 'full', number: '34677777777' });
  });

  it('lets a device claim its old number until it has claimed the new one', async () => {
    const user = await subscriber();
    const { token } = await bySms(user);
    await user.set({ msisdn: '+34677777777' });
    const kinds = [];
    for (const msisdn of [user.msisdn, user.msisdn, '+34677777777', user.msisdn])
      kinds.push(await kindFor(user, token, { msisdn }));
    expect(kinds).toEqual(['full', 'full', 'full', 511]);
  });
}
