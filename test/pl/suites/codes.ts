import { describe, expect, it } from 'vitest';
import { until } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { typesOf, type Message, type Operator, type Poland } from '../../support/poland.ts';
import { start } from './start.ts';

// Exx section 1.5, row by row: the code, the message that gets it, and what becomes of its case.

const [NUMBER, PORTED] = ['601000001', '601000002'];
const START = 'case-pending-activation-date';

/** `none`: no case is made. `open`: the case is as it was. */
type Effect = 'none' | 'open' | 'closed';
type Make = (hub: Poland) => Promise<readonly [Operator, Message]>;

const e03 =
  (more = {}, before = async (_: Poland): Promise<unknown> => undefined): Make =>
  async (hub) => {
    await before(hub);
    return [hub.odra, hub.request(hub.odra, NUMBER, more)];
  };
const ofPorted =
  (make: 'giveBack' | 'reroute') =>
  (more = {}, before = async (_: Poland): Promise<unknown> => undefined): Make =>
  async (hub) => {
    await hub.ported(hub.odra, PORTED);
    await before(hub);
    return [hub.odra, hub[make](hub.odra, PORTED, more)];
  };
const [e14, e23] = [ofPorted('giveBack'), ofPorted('reroute')];

const PATH = { E06: [], E12: ['E06'], E13: ['E06', 'E12'], E17: [], E18: [] };
/** A message in its proper place in a port, with some fault. */
const inPort =
  (
    type: string,
    more = {},
    { path = PATH[type], before = async (_: Poland): Promise<unknown> => undefined } = {},
  ): Make =>
  async (hub) => {
    const request = await hub.answer(await hub.odra.accepted(hub.request(hub.odra, NUMBER)), ...path);
    await before(hub);
    return hub.next(type, request, more);
  };

const requested =
  (name: string, number: string, more = {}) =>
  (hub: Poland) =>
    hub[name].accepted(hub.request(hub[name], number, more));
const usedIds = { 'event-id': '000129000000000001', 'case-id': '000129000000000002' };
const useIds = requested('odra', '601000009', usedIds);
const setting = (settings) => (hub: Poland) => hub.set(settings);
const withPlan = (rows: string) => (hub: Poland) => hub.importPlan(`from,to,holder,kind\n${rows}\n`);
const disconnect = (name: string) => (hub: Poland) => hub[name].change({ status: 'disconnected' });

const ROWS: [code: number, cause: string, effect: Effect, make: Make][] = [
  [100, 'an E03 from the future', 'none', e03({ 'event-date': '2026-03-02T10:06:00' })],
  [100, 'an E03 dated in UTC', 'none', e03({ 'event-date': '2026-03-02T08:00:00Z' })],
  [100, 'an E23 for 30 February', 'none', e23({ 'porting-date': '2026-02-30T00:00:00' })],
  [100, 'an E06 with a day and no time', 'open', inPort('E06', { 'case-termination-date': '2026-03-03' })],
  [101, "an E03 with another's case-id", 'none', e03({ 'case-id': '000130000000000001' })],
  [102, 'an E03 with a used case-id', 'open', e03({ 'case-id': usedIds['case-id'] }, useIds)],
  [103, 'an E03 for another recipient', 'closed', e03({ recipient: '00013' })],
  [103, 'an E12 for another recipient', 'open', inPort('E12', { recipient: '00013' })],
  [104, 'an E03 for an unassigned number', 'closed', e03({ dirnum: '699999999' })],
  [104, 'an E03 for a number that begins with 0', 'closed', e03({ dirnum: '060100000' })],
  [
    104,
    'an E12 after the range was withdrawn',
    'open',
    inPort('E12', {}, { before: withPlan('602000000,602000999,00012,7') }),
  ],
  [105, 'an E03 to the wrong donor', 'closed', e03({ donor: '00013' })],
  [
    105,
    'an E12 after the range was reassigned',
    'open',
    inPort('E12', {}, { before: withPlan('601000000,601000999,00013,7') }),
  ],
  [107, 'an E03 to an exempt donor', 'closed', e03({}, (hub) => hub.wisla.change({ isExempt: true }))],
  [108, 'an E03 for an excluded number', 'closed', e03({}, setting({ excludedPrefixes: [NUMBER] }))],
  [109, 'a second E03 of one recipient', 'closed', e03({}, requested('odra', NUMBER))],
  [109, 'an E23 beside another', 'closed', e23({}, (hub) => hub.odra.accepted(hub.reroute(hub.odra, PORTED)))],
  [110, "an E03 beside another's", 'closed', e03({}, requested('warta', NUMBER))],
  [110, 'an E14 during a port', 'closed', e14({}, requested('warta', PORTED, { donor: '00012' }))],
  [113, 'an E03 for yesterday', 'closed', e03({ [START]: '2026-03-01T00:00:00' })],
  [
    113,
    'an E03 in mode END for 15 days ahead',
    'closed',
    e03({ 'porting-mode': 'END', [START]: '2026-03-17T00:00:00' }),
  ],
  [114, 'an E06 for no case', 'none', inPort('E06', { 'case-id': '000129000000000009' })],
  [115, 'an E03 for the hub to verify', 'closed', e03({ 'verification-type': '2' })],
  [115, 'an E03 with an unknown network', 'closed', e03({ 'network-operator': '00099' })],
  [115, 'an E03 to oneself', 'closed', e03({ dirnum: '602000001', donor: '00012' })],
  [115, 'an E06 for another number', 'open', inPort('E06', { dirnum: PORTED })],
  [115, 'an E13 with another routing number', 'open', inPort('E13', { 'routing-number': 'C0122' })],
  [116, "an E03 with another's event-id", 'none', e03({ 'event-id': '000130000000000001' })],
  [116, "an E06 with the recipient's event-id", 'open', inPort('E06', { 'event-id': '000120000000000001' })],
  [117, 'an intervention on a withdrawn case', 'open', inPort('E06', { operation: 'INTERVENTION' }, { path: ['E18'] })],
  [119, 'prepaid with no attorney', 'closed', e03({ 'process-type': '2', attorney: 'false' })],
  [119, 'prepaid in mode END', 'closed', e03({ 'process-type': '2', 'porting-mode': 'END' })],
  [119, 'mode DAY with no attorney', 'closed', e03({ attorney: 'false' })],
  [120, 'an E03 with an unknown routing number', 'closed', e03({ 'routing-number': 'C0999' })],
  [120, 'an E23 with an unknown routing number', 'closed', e23({ 'routing-number': 'C0999' })],
  [122, 'an E06 for yesterday', 'open', inPort('E06', { 'case-termination-date': '2026-03-01T00:00:00' })],
  [122, 'an E12 for today', 'open', inPort('E12', { [START]: '2026-03-02T00:00:00' })],
  [122, 'an E12 for the day after tomorrow', 'open', inPort('E12', { [START]: '2026-03-04T00:00:00' })],
  [122, "an E13 for another day than its E12's", 'open', inPort('E13', { 'porting-date': '2026-03-04T00:00:00' })],
  [122, 'an ordinary E23 for today', 'closed', e23({ 'porting-date': '2026-03-03T12:00:00' })],
  [122, 'an urgent E23 for tomorrow', 'closed', e23({ operation: 'INTERVENTION' })],
  [123, 'an E14 for another donor', 'closed', e14({ donor: '00013' })],
  [123, 'an E17 for another donor', 'open', inPort('E17', { donor: '00013' })],
  [124, 'an E03 with a used event-id', 'none', e03({ 'event-id': usedIds['event-id'] }, useIds)],
  [124, 'an E12 with a used event-id', 'open', inPort('E12', { 'event-id': usedIds['event-id'] }, { before: useIds })],
  [127, "an E14 for one's own range", 'closed', e14({ dirnum: '602000001' })],
  [127, "an E23 for another's number", 'closed', e23({ dirnum: NUMBER })],
  [129, 'an E17 with reason 5', 'open', inPort('E17', { reason: '5' })],
  [129, "an E18 with a donor's reason", 'open', inPort('E18', { reason: '1' })],
  [130, 'an E03 for an excluded type', 'closed', e03({ dirnum: '690000001' }, setting({ excludedTypes: ['9'] }))],
  [135, 'an E17 after the E12', 'open', inPort('E17', {}, { path: ['E06', 'E12'] })],
  [135, 'an E18 after the E13', 'open', inPort('E18', {}, { path: ['E06', 'E12', 'E13'] })],
  // 30 June is the 120th day.
  [141, 'an E03 for the 121st day', 'closed', e03({ [START]: '2026-07-01T00:00:00' })],
  [141, 'an E06 for the 121st day', 'open', inPort('E06', { 'case-termination-date': '2026-07-01T00:00:00' })],
  [142, 'an E14 to the wrong recipient', 'closed', e14({ recipient: '00013' })],
  [143, 'a fixed number in an MNP package', 'closed', e03({ dirnum: '224100001' })],
  [146, 'an E12 at 20:30', 'open', inPort('E12', {}, { before: (hub) => hub.at('2026-03-02 20:30') })],
  [146, 'an E12 at 05:59', 'open', inPort('E12', {}, { before: (hub) => hub.at('2026-03-03 05:59') })],
  [147, 'an E03 with a disconnected host', 'closed', e03({ 'services-operator': '00014' }, disconnect('bug'))],
  [147, 'an E14 to a disconnected holder', 'closed', e14({}, disconnect('wisla'))],
  [154, 'an E14 to the reserve, of an assigned number', 'closed', e14({ recipient: '99999' })],
];

export const refusals = (home: Home) =>
  describe('E16', () => {
    it.each(ROWS)('%i answers %s, and the case is %s', async (code, _, effect, make) => {
      const hub = await start(home);
      const [sender, message] = await make(hub);
      await hub.mail();
      const before = await hub.state(message);
      // Only a package has a kind, and JSON needs no keys made.
      if (code === 143) await sender.deliver(message);
      else expect(await sender.verdict(message)).toBe(String(code));
      const e16 = { type: 'E16', 'case-id': message['case-id'], dirnum: message.dirnum, reason: String(code) };
      expect(await hub.mail()).toEqual({ [sender.code]: [expect.objectContaining(e16)] });
      expect(before !== undefined).toBe(effect === 'open');
      expect(await hub.state(message)).toBe(effect === 'closed' ? 'CLOSED' : before);
    });

    it('is not sent for what is just within each limit', async () => {
      const hub = await start(home);
      const { odra, wisla } = hub;
      await odra.accepted(hub.request(odra, '601000011', { 'porting-mode': 'EOP', [START]: '2026-03-16T00:00:00' }));
      await odra.accepted(hub.request(odra, '601000012', { [START]: '2026-06-30T00:00:00', 'process-type': '2' }));
      const request = await odra.accepted(hub.request(odra, NUMBER, { [START]: '2026-03-02T00:00:00' }));
      await wisla.accepted(hub.reply(wisla, 'E06', request, { 'case-termination-date': '2026-03-04T00:00:00' }));
      expect(await odra.verdict(hub.reply(odra, 'E12', request))).toBe('122');
      await hub.at('2026-03-03 20:29:59');
      await hub.answer(request, 'E12');
    });

    it('120 closes a port whose routing number was given up before its E13', async () => {
      const hub = await start(home);
      const [donor, e13] = await inPort('E13', {}, { before: (hub) => hub.odra.change({ routingNumbers: [] }) })(hub);
      await hub.mail();
      expect(await donor.verdict(e13)).toBe('120');
      expect(await hub.codes()).toEqual({ '00011': 'E16:120', '00012': 'E16:120' });
    });

    it('125 answers the second use of an event-id in a package, and 124 a message sent again in another', async () => {
      const hub = await start(home);
      const first = hub.request(hub.odra, NUMBER);
      const twin = hub.request(hub.odra, PORTED, { 'event-id': first['event-id'] });
      await hub.odra.deliver(first, twin);
      await hub.odra.deliver(first);
      const mail = await hub.codes();
      expect([mail['00011'], mail['00012'].split(' ').sort()]).toEqual(['E03', ['E16:124', 'E16:125']]);
      expect([await hub.state(first), await hub.state(twin)]).toEqual(['SENT_E03', undefined]);
    });

    it('126 closes a case with no power of attorney for one that has it, until its E12', async () => {
      const hub = await start(home);
      const { odra, warta } = hub;
      const without = { attorney: 'false', 'porting-mode': 'END' };
      const weak = await hub.answer(await requested('odra', NUMBER, without)(hub), 'E06');
      const ordered = await hub.answer(await requested('odra', PORTED, without)(hub), 'E06', 'E12');
      expect(await warta.verdict(hub.request(warta, NUMBER, without))).toBe('110');
      expect(await warta.verdict(hub.request(warta, PORTED))).toBe('110');
      await hub.mail();
      const strong = await requested('warta', NUMBER)(hub);
      const mail = await hub.mail();
      expect([typesOf(mail['00011']), typesOf(mail['00012'])]).toEqual(['E16:126 E03', 'E16:126']);
      expect(await Promise.all([weak, ordered, strong].map((one) => hub.state(one)))).toEqual([
        'CLOSED',
        'SENT_E12',
        'SENT_E03',
      ]);
      expect(await odra.verdict(hub.reply(odra, 'E12', weak))).toBe('222');
    });

    it('lets only one of an E12 and a displacing E03 have the number, whichever comes first', async () => {
      const hub = await start(home);
      const numbers = Array.from({ length: 20 }, (_, at) => String(601000100 + at));
      const races = numbers.map(async (number) => {
        const weak = await hub.answer(
          await requested('odra', number, { attorney: 'false', 'porting-mode': 'END' })(hub),
          'E06',
        );
        const strong = hub.request(hub.warta, number);
        await Promise.all([hub.warta.send(strong), hub.odra.send(hub.reply(hub.odra, 'E12', weak))]);
        return [weak, strong];
      });
      const pairs = await Promise.all(races);
      await hub.at();
      for (const pair of pairs)
        expect(['CLOSED SENT_E03', 'SENT_E12 CLOSED']).toContain(
          (await Promise.all(pair.map((one) => hub.state(one)))).join(' '),
        );
    });

    it("tells a stranger nothing of a case, and lets nobody act in the other's role", async () => {
      const hub = await start(home);
      const { odra, warta } = hub;
      const request = await requested('odra', NUMBER)(hub);
      expect(await warta.verdict(hub.reply(warta, 'E17', { ...request, donor: '00013' }))).toBe('114');
      expect(await warta.verdict(hub.reply(warta, 'E13', { ...request, donor: '00013' }))).toBe('114');
      expect(await odra.verdict(hub.reply(odra, 'E06', { ...request, donor: '00012' }))).toBe('115');
      expect(await hub.state(request)).toBe('SENT_E03');
    });

    it('gives 200 and the number of each of the 19 states', async () => {
      const hub = await start(home, '2026-03-02T10:00:30+01:00');
      const { wisla, odra } = hub;
      await hub.ported(odra, PORTED);
      const [donor] = [await wisla.connect(), await odra.connect()];
      const seen = [];
      const probe = async (about) => {
        const isReturn = about.type === 'E14';
        const [sender, named] = isReturn ? [odra, { ...about, recipient: '00011' }] : [odra, about];
        seen.push(Number(await sender.verdict(hub.reply(sender, isReturn ? 'E06' : 'E41', named))));
      };
      let minute = 0;
      /** Lets the queue go, waits for a state, and then stops the clock between two ticks. */
      const sent = async (about, state: string, step = 1) => {
        minute += step - (minute % step);
        await hub.at(`2026-03-03 ${10 + Math.floor(minute / 60)}:${String(minute % 60).padStart(2, '0')}:30`);
        await until(async () => (await hub.state(about)) === state, state);
        await probe(about);
      };
      const step = async (about, type: string, state: string) => {
        await probe(await hub.answer(about, type));
        await sent(about, state);
      };
      await hub.at('2026-03-03 10:00:30');

      const port = await requested('odra', NUMBER)(hub);
      // The donor cannot be answering what it has not been sent.
      expect(await wisla.verdict(hub.reply(wisla, 'E06', port))).toBe('201');
      await probe(port);
      await sent(port, 'SENT_E03');
      await step(port, 'E06', 'SENT_E06');
      await step(port, 'E12', 'SENT_E12');
      donor.mode = 'down';
      await step(port, 'E13', 'SENT_E13');
      donor.mode = 'up';
      await wisla.ok('POST', '/pl/lines/retry', {});
      await sent(port, 'AWAITING_UPDATE');

      const refused = hub.request(odra, NUMBER);
      await odra.send(refused);
      await probe(refused);
      await sent(refused, 'CLOSED');
      for (const [type, number] of [
        ['E17', '601000017'],
        ['E18', '601000018'],
      ]) {
        const request = await requested('odra', number)(hub);
        await sent(request, 'SENT_E03');
        await step(request, type, `SENT_${type}`);
      }

      await hub.set({ isTransition: true });
      const back = await odra.accepted(hub.giveBack(odra, PORTED));
      await probe(back);
      await sent(back, 'SENT_E40', 60);
      await probe(await hub.answer({ ...back, recipient: '00011' }, 'E41'));
      await sent(back, 'SENT_E14', 60);
      expect(seen.map((code) => code - 200)).toEqual([
        1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 22, 2, 12, 13, 2, 14, 15, 16, 35, 36, 17,
      ]);
    });
  });
