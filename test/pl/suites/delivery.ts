import { describe, expect, it } from 'vitest';
import { until } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { OperatorSite } from '../../support/poland-wire.ts';
import type { Operator } from '../../support/poland.ts';
import { start } from './start.ts';

const NUMBER = '601000001';

const exxOf = (site: OperatorSite) => site.packages.filter(({ operation }) => operation === 'PutPackage');
const lineOf = async (operator: Operator) =>
  (await operator.get('/pl/lines')).lines.find(({ stream }) => stream === 'mnp');
const retry = (operator: Operator) => operator.ok('POST', '/pl/lines/retry', {});

export const secondSite = (home: Home) =>
  it.each(home.name === 'aws' ? ['down'] : ['down', 1, 2])(
    'goes to the second site when the main one answers %s',
    async (mode) => {
      const hub = await start(home);
      const { wisla, odra } = hub;
      const [main, second] = [await wisla.openSite(), await wisla.openSite()];
      main.mode = mode as 'down';
      await wisla.change({ sites: [main.url, second.url] });
      const e03 = await odra.accepted(hub.request(odra, NUMBER));
      await until(async () => (await hub.state(e03)) === 'SENT_E03');
      expect(second.calls.map(({ xml }) => xml)).toEqual([main.calls[0].xml]);
      main.mode = 'up';
      await odra.accepted(hub.request(odra, '601000002'));
      await until(() => main.packages.length > 0);
      expect(main.packages[0].attributes.package).toBe('2');
    },
  );

export const delivery = (home: Home) =>
  describe('a package from the hub', () => {
    secondSite(home);

    it('waits in order while both sites are down, raises an incident, delays nobody else, and is repacked at night', async () => {
      const hub = await start(home);
      const { wisla, odra, warta, bug } = hub;
      await hub.ported(odra, NUMBER);
      const [main, second, other] = [await bug.openSite(), await bug.openSite(), await warta.connect()];
      main.mode = second.mode = 'down';
      await bug.change({ sites: [main.url, second.url] });

      // One number goes home, and is ported again. Sorted by type, the messages would leave it at home.
      const urgent = { operation: 'INTERVENTION', 'porting-date': hub.midnight(0) };
      const e23 = await odra.accepted(hub.reroute(odra, NUMBER, urgent));
      await until(async () => other.messages.length === 1 && (await lineOf(bug))?.failure);
      expect(await lineOf(bug)).toMatchObject({
        waiting: { date: '2026-03-03', number: 1, type: 'E13' },
        failure: { tries: 1, isIncident: false, cause: expect.stringMatching(/^Main site: .*Second site: /) },
      });
      const e14 = await odra.accepted(hub.giveBack(odra, NUMBER));
      await hub.at('2026-03-03 10:15');
      await retry(bug);
      await until(async () => (await lineOf(bug)).failure.isIncident, 'the incident');
      expect((await bug.get('/pl/packages')).packages.map(({ outcome }) => outcome)).toEqual(['incident', 'failed']);
      expect(new Set(main.calls.map(({ xml }) => xml)).size).toBe(1);

      await hub.at('2026-03-04 10:00');
      const again = await hub.answer(await odra.accepted(hub.request(odra, NUMBER)), 'E06', 'E12');
      const e13 = await wisla.accepted(hub.reply(wisla, 'E13', again));
      await hub.at();
      main.mode = 'up';
      await retry(bug);
      await until(() => exxOf(main).length === 3);
      expect(exxOf(main).map(({ type, attributes, messages }) => [type, attributes, messages[0]['event-id']])).toEqual(
        [
          ['E13', e23],
          ['E14', e14],
          ['E13', e13],
        ].map(([type, first], at) => [type, { date: '2026-03-04', package: String(at + 1) }, first['event-id']]),
      );
      await until(async () => !(await lineOf(bug)).waiting);
      expect(await lineOf(bug)).toEqual({
        participant: '00014',
        stream: 'mnp',
        accepted: { date: '2026-03-04', number: 3 },
      });
      expect(new Set((await bug.get('/pl/lines')).lines.map(({ participant }) => participant))).toEqual(
        new Set(['00014']),
      );
    });

    it.each(['deaf', 105] as const)('is sent again by itself, unchanged, after the answer %s', async (mode) => {
      const hub = await start(home);
      const { wisla, odra } = hub;
      await hub.set({ retrySeconds: 1 });
      const [site, second] = [await wisla.openSite(), await wisla.openSite()];
      await wisla.change({ sites: mode === 105 ? [site.url, second.url] : [site.url] });
      site.mode = mode;
      const e03 = await odra.accepted(hub.request(odra, NUMBER));
      await until(() => site.calls.length > 0);
      await odra.accepted(hub.request(odra, '601000002'));
      expect(await hub.state(e03)).toBe('RECEIVED_E03');
      site.mode = 'up';
      await until(() => site.packages.length === 2);
      expect(site.calls[1].xml).toBe(site.calls[0].xml);
      expect(site.messages.map(({ dirnum }) => dirnum)).toEqual([NUMBER, '601000002']);
      // A site that finds fault with a package is not out of order.
      expect(second.calls).toEqual([]);
    });

    // Xnn section 2.2, points 5 and 6. An X15 has no id, so only its package's number shows that it is a repeat.
    it('is never repacked if it is an X15, unless that was taken from the mailbox', async () => {
      const hub = await start(home);
      const { wisla, odra } = hub;
      const sites = [await wisla.connect(), await odra.connect()];
      const line = async (operator: Operator) =>
        (await operator.get('/pl/lines')).lines.find(({ stream }) => stream === 'broadcast');
      for (const site of sites) site.mode = 'deaf';
      await hub.at('2026-03-03 03:00');
      await until(async () => (await line(wisla))?.failure && (await line(odra))?.failure);
      await odra.receive();
      await hub.at('2026-03-04 03:00');
      for (const site of sites) site.mode = 'up';
      await Promise.all([retry(wisla), retry(odra)]);
      await until(async () => !(await line(wisla)).waiting && !(await line(odra)).waiting);
      const first = { date: '2026-03-03', package: '1' };
      expect(sites.map(({ calls }) => calls.map(({ attributes }) => attributes))).toEqual([[first, first], [first]]);
    });

    // Exx section 2.3: a number that is sent again has the same messages, so its receiver does not read it.
    it("keeps its number when its operator's sites are taken away and given back", async () => {
      const hub = await start(home);
      const { wisla, odra } = hub;
      const site = await wisla.connect();
      site.mode = 'deaf';
      await odra.accepted(hub.request(odra, NUMBER));
      await until(async () => (await lineOf(wisla))?.failure);
      await odra.accepted(hub.request(odra, '601000002'));
      await wisla.change({ sites: [] });
      await until(async () => !(await lineOf(wisla)).failure);
      site.mode = 'up';
      await wisla.change({ sites: [site.url] });
      await until(async () => (await lineOf(wisla)).accepted && (await wisla.get('/pl/mailbox')).messages.length === 0);
      expect(site.messages.map(({ dirnum }) => dirnum)).toEqual([NUMBER, '601000002']);
    });

    it('is still an incident through the night, and may then be answered by a site that had stored it', async () => {
      const hub = await start(home);
      const { wisla, odra } = hub;
      await hub.set({ retrySeconds: 1 });
      const site = await wisla.connect();
      site.mode = 'deaf';
      const e03 = await odra.accepted(hub.request(odra, NUMBER));
      await until(async () => (await lineOf(wisla))?.failure);
      await hub.at('2026-03-02 10:15');
      await until(async () => (await lineOf(wisla)).failure.isIncident);
      await hub.at('2026-03-03 06:00');
      // No Exx message goes before 07:00, so the tries pause.
      await until(async () => (await lineOf(wisla)).failure?.retryAt === undefined);
      expect((await lineOf(wisla)).failure).toMatchObject({ since: '2026-03-02T10:00:00+01:00', isIncident: true });
      expect(await wisla.verdict(hub.reply(wisla, 'E06', e03))).toBe('accepted');
      site.mode = 'up';
      await hub.at('2026-03-03 07:00');
      await until(async () => !(await lineOf(wisla)).failure);
      expect((await lineOf(wisla)).accepted).toEqual({ date: '2026-03-03', number: 1 });
    });

    it('may be answered before its own receipt is', async () => {
      const hub = await start(home);
      const { wisla, odra } = hub;
      const site = await wisla.connect();
      let verdict;
      site.meanwhile = async ({ messages }) => (verdict ??= await wisla.verdict(hub.reply(wisla, 'E06', messages[0])));
      const e03 = await odra.accepted(hub.request(odra, NUMBER));
      await until(async () => (await lineOf(wisla))?.accepted);
      await hub.at();
      expect([verdict, await hub.state(e03)]).toEqual(['accepted', 'SENT_E06']);
    });

    it('keeps to the timetable, and to the order of a number across it', async () => {
      const hub = await start(home, '2026-03-02T20:00:30+01:00');
      const { wisla, odra } = hub;
      const site = await wisla.connect();
      const withdrawn = await hub.answer(await odra.accepted(hub.request(odra, NUMBER)), 'E18');
      await odra.accepted(hub.request(odra, NUMBER));
      await odra.accepted(hub.request(odra, '601000002'));
      await hub.at('2026-03-02 20:00:59');
      expect(await hub.state(withdrawn)).toBe('RECEIVED_E18');
      await hub.at('2026-03-02 20:01');
      await until(async () => (await lineOf(wisla))?.accepted);
      // An E18 goes until 20:00, and the number's next request may not pass it.
      expect(site.messages.map(({ type, dirnum }) => `${type} ${dirnum}`)).toEqual([`E03 ${NUMBER}`, 'E03 601000002']);
      await hub.at('2026-03-03 07:00');
      await until(() => exxOf(site).length === 3);
      expect(exxOf(site).map(({ type }) => type)).toEqual(['E03', 'E18', 'E03']);
    });

    it('counts as delivered when its operator takes it from the mailbox, and keeps its sites from the directory', async () => {
      const hub = await start(home, '2026-03-02T10:00:30+01:00');
      const { wisla, odra } = hub;
      const site = await wisla.connect();
      const e03 = await odra.accepted(hub.request(odra, NUMBER));
      expect(await hub.codes()).toEqual({ '00011': 'E03' });
      await hub.at();
      expect(await hub.state(e03)).toBe('SENT_E03');
      expect(JSON.stringify(await odra.get('/pl/participants/directory'))).not.toContain(site.url);
    });

    it("goes to no site whose certificate is from another authority, until that is the operator's own", async () => {
      const hub = await start(home);
      const foreign = await start(home);
      const identity = await foreign.wisla.certified();
      const site = await OperatorSite.open(
        { ...identity, ca: await hub.admin.get('/pl/ca.pem') },
        await hub.admin.get('/pl/hub.pem'),
      );
      hub.sites.push(site);
      await hub.wisla.change({ sites: [site.url] });
      await hub.odra.accepted(hub.request(hub.odra, NUMBER));
      await until(async () => (await lineOf(hub.wisla))?.failure);
      expect(site.calls).toEqual([]);
      await hub.wisla.change({ ca: identity.ca });
      await until(() => site.packages.length > 0);
    });
  });
