import { describe, expect, it } from 'vitest';
import { until } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { pl, typesOf, wallAt, type Poland } from '../../support/poland.ts';
import { start } from './start.ts';

const NUMBER = '601000001';
// Wednesday. Summer time begins on Sunday 29 March, so every limit here spans the change.
const BEFORE_SUMMER = pl('2026-03-25 10:00');

const port = async (hub: Poland, ...path: string[]) =>
  hub.answer(await hub.odra.accepted(hub.request(hub.odra, NUMBER)), ...path);

async function returned(hub: Poland, isTransition: boolean, before = async (): Promise<unknown> => undefined) {
  await hub.ported(hub.odra, NUMBER);
  await hub.set({ isTransition });
  await before();
  return hub.odra.accepted(hub.giveBack(hub.odra, NUMBER));
}

async function cutOff(hub: Poland, name: string) {
  const site = await hub[name].connect();
  site.mode = 'down';
}

/** The port, up to a message that its addressee is cut off from. */
const stuck = (name: string, path: string[], last: string) => async (hub: Poland) => {
  const request = await port(hub, ...path);
  await cutOff(hub, name);
  return hub.answer(request, last);
};

const CLOSINGS: [code: number, at: string, make: (hub: Poland) => Promise<Record<string, string>>][] = [
  [301, '2026-04-16', (hub) => port(hub)],
  // 23 July is the 120th day.
  [302, '2026-07-24', (hub) => port(hub, 'E06')],
  [304, '2026-07-24', (hub) => port(hub, 'E06', 'E12')],
  // From Thursday: Friday, Monday and Tuesday.
  [306, '2026-04-01', (hub) => returned(hub, true)],
  [310, '2026-04-02', async (hub) => (await cutOff(hub, 'wisla'), port(hub))],
  [311, '2026-04-02', stuck('odra', [], 'E06')],
  [312, '2026-04-02', stuck('wisla', ['E06'], 'E12')],
  [313, '2026-04-02', stuck('odra', ['E06', 'E12'], 'E13')],
  [314, '2026-04-03', (hub) => returned(hub, true, () => cutOff(hub, 'wisla'))],
  [315, '2026-04-03', (hub) => returned(hub, false, () => cutOff(hub, 'wisla'))],
];

export const closings = (home: Home) =>
  describe('a closing by the hub', () => {
    it.each(CLOSINGS)('%i comes once, as %s begins', async (code, day, make) => {
      const hub = await start(home, BEFORE_SUMMER);
      const about = await make(hub);
      const closings = async () => {
        const { entries } = await hub.admin.get(`/pl/ports/${about['case-id']}/journal`);
        return entries.flatMap(({ at, sent }) =>
          sent.filter(({ messageId }) => messageId === 'E16').map(({ to, fields }) => [at, fields.reason, to.sort()]),
        );
      };
      await hub.at(wallAt(Date.parse(pl(`${day} 00:00`)) - 1000));
      expect(await closings()).toEqual([]);
      await hub.at(`${day} 10:00`);
      await hub.at(`${hub.day(2)} 10:00`);
      expect(await closings()).toEqual([[`${day}T00:00:00+02:00`, String(code), ['00011', '00012']]]);
      expect(await hub.state(about)).toBe(code < 310 ? 'CLOSED' : 'E16_QUEUED');
      // Everyone was told of an E13 or an E14, so those stand.
      const { ida: donor } = await hub.bug.get(`/pl/numbers/${NUMBER}`);
      expect(donor).toBe([306, 313, 314].includes(code) ? '00012' : '00011');
      await hub.warta.accepted(hub.request(hub.warta, NUMBER, { donor }));
    });

    it('316 ends a case whose E16 cannot be delivered, and what was queued still arrives in order', async () => {
      const hub = await start(home, pl('2026-10-14 10:00'));
      const site = await hub.wisla.connect();
      site.mode = 'down';
      const request = await port(hub);
      // Summer time ends on 25 October.
      await hub.at('2026-10-29 23:59:59');
      expect(await hub.state(request)).toBe('E16_QUEUED');
      await hub.at('2026-10-30 07:00');
      expect((await hub.admin.get(`/pl/ports/${request['case-id']}`)).history.at(-1)).toMatchObject({
        at: '2026-10-30T00:00:00+01:00',
        state: 'CLOSED',
      });
      site.mode = 'up';
      await hub.wisla.ok('POST', '/pl/lines/retry', {});
      const exx = () => site.messages.filter(({ type }) => type[0] === 'E');
      await until(() => exx().length === 3);
      expect(typesOf(exx())).toBe('E03 E16:310 E16:316');
    });

    it('301 can be undone by an intervention, while the number is free', async () => {
      const hub = await start(home);
      const { wisla, odra, warta } = hub;
      const [request, taken] = [await port(hub), await odra.accepted(hub.request(odra, '601000002'))];
      await hub.at('2026-03-24 10:00');
      await warta.accepted(hub.request(warta, '601000002'));
      const urgent = { operation: 'INTERVENTION' };
      expect(await wisla.verdict(hub.reply(wisla, 'E06', request))).toBe('222');
      expect(await wisla.verdict(hub.reply(wisla, 'E06', taken, urgent))).toBe('117');
      expect(await hub.state(taken)).toBe('CLOSED');
      await wisla.accepted(hub.reply(wisla, 'E06', request, urgent));
      expect(await warta.verdict(hub.request(warta, NUMBER))).toBe('110');
      await hub.answer(request, 'E12', 'E13');
      await hub.at('2026-03-25 00:00');
      expect(await hub.route(NUMBER)).toBe('C0121');
    });

    // A mailbox has the oldest case first, so the reopened case's E13 would come before the one that it replaces.
    it('301 stands once a later case has changed the routing', async () => {
      const hub = await start(home);
      const { odra, warta } = hub;
      await hub.ported(odra, NUMBER);
      const request = await warta.accepted(hub.request(warta, NUMBER, { donor: '00012' }));
      await hub.at('2026-03-25 10:00');
      await odra.accepted(hub.reroute(odra, NUMBER));
      await hub.at('2026-03-26 10:00');
      expect(await odra.verdict(hub.reply(odra, 'E06', request, { operation: 'INTERVENTION' }))).toBe('117');
    });

    it("155 is the staff's, until everyone has been told of the outcome", async () => {
      const hub = await start(home);
      const end = (about, client = hub.admin) =>
        client.call('POST', `/pl/ports/${about['case-id']}/end`, { reason: 'Stuck' });
      const request = await port(hub, 'E06', 'E12');
      await hub.mail();
      expect((await end(request, hub.odra)).status).toBe(403);
      expect((await end(request)).json).toMatchObject({ state: 'CLOSED', flags: [expect.stringContaining('155')] });
      expect(await hub.codes()).toEqual({ '00011': 'E16:155', '00012': 'E16:155' });
      expect((await hub.admin.get('/pl/journal/staff')).entries).toContainEqual(
        expect.objectContaining({ event: 'end', detail: { portId: request['case-id'], reason: 'Stuck' } }),
      );
      expect((await end(request)).status).toBe(409);
      expect((await end(await port(hub, 'E06', 'E12', 'E13'))).json).toMatchObject({
        status: 409,
        state: 'AWAITING_UPDATE',
      });
    });

    it.each([
      ['disconnected', { '00011': 'E16:307 E16:307', '00012': 'E16:307', '00013': 'E16:307' }],
      ['removed', { '00011': 'E16:307 E16:307', '00013': 'E16:307' }],
    ])('307 ends the open cases of an operator that is %s, also where it only hosts', async (status, mail) => {
      const hub = await start(home);
      const { odra, warta } = hub;
      await port(hub, 'E06');
      await warta.accepted(hub.request(warta, '601000002', { 'network-operator': '00012' }));
      const apart = await warta.accepted(hub.request(warta, '601000003'));
      const released = await hub.answer(await odra.accepted(hub.request(odra, '601000004')), 'E06', 'E12', 'E13');
      await hub.mail();
      await odra.change({ status });
      expect(await hub.codes()).toEqual(mail);
      expect([await hub.state(apart), await hub.state(released)]).toEqual(['SENT_E03', 'AWAITING_UPDATE']);
    });
  });
