import { describe, expect, it } from 'vitest';
import { until } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { pl, PLAN } from '../../support/poland.ts';
import {
  agreed,
  answerTo,
  broadcastsTo,
  caseOf,
  chainOf,
  changesTo,
  exchanges,
  hostedBy,
  implementing,
  lineOf,
  sharing,
  xmlOf,
} from '../ranges-parties.ts';
import { start } from './start.ts';

const DECISION = 'D 601000000-601099999 11/11/11';
const THOUSAND = '601001000-601001999';

/** Short enough for the AWS home. */
export function rangesInShort(home: Home) {
  describe('sharing of ranges', () => {
    it('takes an X01 that all have confirmed into force on its date, into X15, and into who is a valid donor', async () => {
      const hub = await start(home);
      const { wisla, odra, warta, bug } = hub;
      const request = sharing(hub, odra, THOUSAND, { 'network-operator': warta.code, 'effective-date': '2026-03-03' });
      expect(await wisla.send(request)).toMatchObject({ portId: `X${request['reference-id']}`, state: 'AWAITING_X02' });
      expect([await odra.receive(), await warta.receive()]).toEqual([[request], [request]]);
      expect((await warta.send(answerTo(request, warta))).state).toBe('AWAITING_X02');
      expect((await odra.send(answerTo(request, odra))).state).toBe('AGREED');
      expect(await exchanges(hub)).toEqual({ 11: 'X02:13:0 X02:12:0', 12: 'X02:13:0', 13: 'X02:12:0' });
      expect(await chainOf(hub, '601001000')).toEqual([DECISION]);
      expect(await bug.verdict(hub.request(bug, '601001500', { donor: odra.code }))).toBe('105');

      await hub.at('2026-03-03 10:00');
      expect(await caseOf(hub, request)).toMatchObject({ state: 'IN_FORCE', executionDate: pl('2026-03-03 00:00') });
      const shared = `U ${THOUSAND} 12/11/13`;
      expect(await chainOf(hub, '601001999', pl('2026-03-03 00:00'))).toEqual([DECISION, shared]);
      expect(await chainOf(hub, '601001999', pl('2026-03-02 23:59:59'))).toEqual([DECISION]);
      expect(await chainOf(hub, '601002000')).toEqual([DECISION]);
      for (const operator of hub.operators) {
        expect(await changesTo(operator)).toEqual([
          'INS D 224100000-224109999 11/11/11',
          `INS ${DECISION}`,
          'INS D 602000000-602099999 12/12/12',
          'INS D 603000000-603099999 13/13/13',
          'INS D 690000000-690009999 11/11/11',
          `INS ${shared}`,
        ]);
      }
      expect(await bug.verdict(hub.request(bug, '601001500', { donor: wisla.code }))).toBe('105');
      expect(await bug.verdict(hub.request(bug, '601001500', { donor: odra.code }))).toBe('accepted');
    });

    it('commits an X01 of 1,000 items, and lets only one of several rivals have a number', async () => {
      const hub = await start(home);
      const { wisla, odra, warta } = hub;
      const tens = Array.from({ length: 1000 }, (_, at) => `${601000000 + at * 100}-${601000009 + at * 100}`);
      const rivals = [tens, ...Array.from({ length: 4 }, () => ['601099909-601099910'])].map((items) =>
        sharing(hub, warta, items),
      );
      const verdicts = await Promise.all(rivals.map((request) => wisla.verdict(request)));
      expect(verdicts.toSorted()).toEqual(['111', '111', '111', '111', 'accepted']);
      await wisla.accepted(answerTo(rivals[verdicts.indexOf('accepted')], wisla, 203));

      // Agreements that are made at once all find a place in the provider's book.
      const requests = [tens, '601000010-601000019', '601000020-601000029'].map((items) => sharing(hub, odra, items));
      await Promise.all(requests.map((request) => agreed(hub, request)));
      await hub.at('2026-03-03 03:00');
      const letters = await broadcastsTo(warta);
      expect(letters.map((rows) => rows.length)).toEqual([1000, 7]);
      expect(letters.flat().slice(5).map(lineOf)).toEqual(
        [...tens, '601000010-601000019', '601000020-601000029'].sort().map((range) => `U ${range} 12/11/11`),
      );
    });
  });
}

export function agreements(home: Home) {
  describe('X01 and X02', () => {
    it("builds the chain D, I, U, cuts it as the specification's example does, and takes it down again", async () => {
      const hub = await start(home);
      const { odra, warta } = hub;
      await agreed(hub, implementing(hub, warta, '601000000-601009999'));
      const first = await agreed(
        hub,
        sharing(hub, odra, ['601000000-601001999', '601002000-601002999'], hostedBy(warta)),
      );
      const { rights } = await odra.get('/pl/ranges?number=601001000');
      expect(rights.map(lineOf)).toEqual([
        DECISION,
        'I 601000000-601009999 11/13/13',
        'U 601000000-601001999 12/13/13',
      ]);
      expect(rights[2]).toMatchObject({ since: hub.now, portId: `X${first['reference-id']}`, 'number-type': '7' });
      await hub.at('2026-03-03 10:00');
      await odra.receive();

      await agreed(hub, sharing(hub, odra, ['DEL 601000000-601001999', '601000000-601000999'], hostedBy(warta)));
      await agreed(hub, implementing(hub, warta, 'DEL 601005000-601005999'));
      await hub.at('2026-03-04 10:00');
      expect(await changesTo(odra)).toEqual([
        'DEL U 601000000-601001999 12/13/13',
        'DEL I 601000000-601009999 11/13/13',
        'INS I 601000000-601004999 11/13/13',
        'INS I 601006000-601009999 11/13/13',
        'INS U 601000000-601000999 12/13/13',
      ]);
      expect(await hub.admin.get('/pl/numbers/601001000')).toMatchObject({ ida: '00011', networkOperator: '00013' });
      expect(await chainOf(hub, '601001000', pl('2026-03-03 09:59'))).toHaveLength(3);
      expect((await odra.call('GET', '/pl/ranges?number=699000000')).status).toBe(404);
    });

    it('hands a range from one user to another with no gap, and sends nothing for a change undone the same day', async () => {
      const hub = await start(home);
      const { wisla, odra, warta, bug } = hub;
      await agreed(hub, sharing(hub, odra, THOUSAND));
      const friday = { 'effective-date': '2026-03-06' };
      await agreed(hub, sharing(hub, odra, `DEL ${THOUSAND}`, friday));
      expect(await wisla.verdict(sharing(hub, warta, THOUSAND, { 'effective-date': '2026-03-05' }))).toBe('111');
      await agreed(hub, sharing(hub, warta, THOUSAND, friday));
      await hub.at('2026-03-03 10:00');
      await bug.receive();

      await agreed(hub, sharing(hub, odra, '601005000-601005999'));
      await agreed(hub, sharing(hub, odra, 'DEL 601005000-601005999'));
      await hub.at('2026-03-06 02:59');
      expect(await bug.receive()).toEqual([]);
      await hub.at('2026-03-06 03:00');
      expect(await changesTo(bug)).toEqual([`DEL U ${THOUSAND} 12/11/11`, `INS U ${THOUSAND} 13/11/11`]);
    });

    it('needs no X02 when the provider names only itself, and never reaches back for a late one', async () => {
      const hub = await start(home);
      const { wisla, odra } = hub;
      expect((await wisla.send(implementing(hub, wisla, '601009000-601009999'))).state).toBe('IN_FORCE');
      expect(await exchanges(hub)).toEqual({});

      const request = await wisla.accepted(sharing(hub, odra, THOUSAND));
      await hub.at('2026-03-05 12:00');
      await odra.accepted(answerTo(request, odra));
      expect(await caseOf(hub, request)).toMatchObject({
        executionDate: hub.now,
        flags: [expect.stringContaining('after')],
      });
      expect(await chainOf(hub, '601001000', pl('2026-03-05 11:59'))).toEqual([DECISION]);
      expect(await chainOf(hub, '601001000')).toHaveLength(2);
    });

    it('closes an X01 at one rejection, tells the other parties, and frees its numbers', async () => {
      const hub = await start(home);
      const { wisla, odra, warta } = hub;
      for (const [sender, reason, told] of [
        [warta, 200, { 11: 'X02:13:200', 12: 'X02:13:200' }],
        [warta, 201, { 11: 'X02:13:201', 12: 'X02:13:201' }],
        // It may think again until the last party has accepted.
        [odra, 202, { 11: 'X02:12:202', 13: 'X02:12:202' }],
        [wisla, 203, { 12: 'X02:11:203', 13: 'X02:11:203' }],
      ] as const) {
        const request = await wisla.accepted(sharing(hub, odra, THOUSAND, hostedBy(warta)));
        await odra.accepted(answerTo(request, odra));
        expect((await caseOf(hub, request)).awaits).toBe(warta.code);
        await exchanges(hub);
        await sender.accepted(answerTo(request, sender, reason));
        expect(await exchanges(hub)).toEqual(told);
        expect(await caseOf(hub, request)).toMatchObject({ state: 'NOT_AGREED', rejection: { code: String(reason) } });
      }
      expect(await chainOf(hub, '601001000')).toEqual([DECISION]);
    });

    it('answers a resend as it did the first copy, in either form, and forwards nothing again', async () => {
      const hub = await start(home);
      const { wisla, odra, warta } = hub;
      const request = sharing(hub, odra, THOUSAND, hostedBy(warta));
      const accepted = { 'reference-id': request['reference-id'], status: 'ACCEPT', reason: '0' };
      expect(await wisla.exchange(xmlOf(request))).toMatchObject(accepted);
      await wisla.accepted(request);
      await odra.accepted(answerTo(request, odra));
      await odra.accepted(answerTo(request, odra, 0, { description: 'Jeszcze raz' }));
      await warta.accepted(answerTo(request, warta));
      expect(await warta.exchange(xmlOf(answerTo(request, warta)))).toMatchObject(accepted);
      expect(await exchanges(hub)).toEqual({ 11: 'X02:12:0 X02:13:0', 12: 'X01 X02:13:0', 13: 'X01 X02:12:0' });
    });

    it("brings an X01, an X02 and the X15s to an operator's own site, signed", async () => {
      const hub = await start(home);
      const { wisla, odra, warta } = hub;
      const site = await odra.connect();
      const delivered = async (count: number) => (await hub.at(), until(() => site.packages[count - 1], 'the package'));
      const request = sharing(hub, odra, THOUSAND, hostedBy(warta));
      await wisla.exchange(xmlOf(request));
      const { type, item, ...attributes } = request;
      expect(await delivered(1)).toMatchObject({ operation: 'ExchangePackage', type, attributes, messages: item });
      await warta.exchange(xmlOf(answerTo(request, warta)));
      expect(await delivered(2)).toMatchObject({ type: 'X02', attributes: { 'response-operator': warta.code } });
      await odra.exchange(xmlOf(answerTo(request, odra)));

      await hub.at('2026-03-03 03:00');
      const broadcast = await delivered(3);
      expect(broadcast).toMatchObject({
        operation: 'BroadcastPackage',
        attributes: { date: '2026-03-03', package: '1' },
      });
      expect(lineOf(broadcast.messages.at(-1))).toBe(`U ${THOUSAND} 12/13/13`);
    });

    it('sends 204 when the last day for an X02 ends, also across the change to summer time', async () => {
      const hub = await start(home, pl('2026-03-20 10:00'));
      const { wisla, odra, warta } = hub;
      const request = await wisla.accepted(sharing(hub, odra, THOUSAND, hostedBy(warta)));
      await odra.accepted(answerTo(request, odra));
      await exchanges(hub);
      await hub.at('2026-04-03 23:59:59');
      expect(await exchanges(hub)).toEqual({});
      await hub.at('2026-04-04 00:00');
      expect(await exchanges(hub)).toEqual({ 11: 'X02:99999:204', 12: 'X02:99999:204', 13: 'X02:99999:204' });
      expect(await warta.verdict(answerTo(request, warta))).toBe('120');
      await wisla.accepted(sharing(hub, odra, THOUSAND));
      const { rows } = await hub.admin.get('/pl/report?from=2026-04-04&to=2026-04-04');
      expect(rows.filter((row) => row.missedDeadlines.X02_DUE).map((row) => row.carrier)).toEqual([warta.code]);
    });

    it('closes the X01s of a removed operator with the lowest of 205 to 208', async () => {
      const hub = await start(home);
      const { wisla, odra, warta, bug } = hub;
      const theirs = { 'providing-operator': odra.code, ...hostedBy(odra) };
      const requests = [
        await odra.accepted(sharing(hub, bug, '602000000-602000999', theirs)),
        await wisla.accepted(sharing(hub, odra, '601001000-601001999', hostedBy(odra))),
        await wisla.accepted(sharing(hub, bug, '601002000-601002999', hostedBy(odra))),
        await wisla.accepted(sharing(hub, bug, '601003000-601003999', { 'network-operator': odra.code })),
        await wisla.accepted(sharing(hub, warta, '601004000-601004999')),
      ];
      await agreed(hub, sharing(hub, odra, '601005000-601005999'));
      const reasons = () =>
        Promise.all(requests.map(async (one) => (await caseOf(hub, one)).rejection?.code ?? 'open'));
      await odra.change({ status: 'disconnected' });
      await hub.at();
      expect(await reasons()).toEqual(['open', 'open', 'open', 'open', 'open']);

      await exchanges(hub);
      await odra.change({ status: 'removed' });
      await hub.at();
      expect(await reasons()).toEqual(['205', '206', '207', '208', 'open']);
      expect(await exchanges(hub)).toEqual({
        11: 'X02:99999:206 X02:99999:207 X02:99999:208',
        14: 'X02:99999:205 X02:99999:207 X02:99999:208',
      });

      // What is in force stands until its provider ends it, which it can now do alone.
      expect(await chainOf(hub, '601005000')).toHaveLength(2);
      expect(await wisla.verdict(sharing(hub, odra, '601006000-601006999'))).toBe('114');
      expect((await wisla.send(sharing(hub, odra, 'DEL 601005000-601005999'))).state).toBe('IN_FORCE');
      expect(await chainOf(hub, '601005000')).toEqual([DECISION]);
    });

    it('shows what the items add up to, since they apply in order', async () => {
      const hub = await start(home);
      await agreed(hub, sharing(hub, hub.odra, THOUSAND));
      const items = ['601005000-601005999', 'DEL 601005500-601005999', `DEL ${THOUSAND}`, '601001000-601001099'];
      const { request } = await caseOf(hub, await agreed(hub, sharing(hub, hub.odra, items)));
      expect(request).toMatchObject({ DEL: THOUSAND, INS: '601001000-601001099, 601005000-601005499' });
      expect((await chainOf(hub, '601005499'))[1]).toBe('U 601005000-601005499 12/11/11');
    });

    it('drafts an X01 and an X02 that are accepted as they are', async () => {
      const hub = await start(home);
      const { wisla, odra, warta } = hub;
      await agreed(hub, implementing(hub, warta, '601000000-601009999'));
      const { values } = await wisla.get('/pl/messages/X01/draft?number=601001000');
      const { item } = sharing(hub, odra, THOUSAND);
      const { portId } = await wisla.send({ type: 'X01', ...values, 'using-operator': odra.code, item });
      const { request, confirmations } = await odra.get(`/pl/ports/${portId}`);
      expect(request).toMatchObject({ 'allocation-type': 'U', INS: THOUSAND });
      expect(confirmations).toEqual({ X02: [{ party: odra.code }, { party: warta.code }] });
      expect((await wisla.get('/pl/ports?number=601001234')).cases.map((one) => one.portId)).toContain(portId);
      for (const [sender, state] of [
        [odra, 'AWAITING_X02'],
        [wisla, 'NOT_AGREED'],
      ] as const) {
        const draft = await sender.get(`/pl/messages/X02/draft?portId=${portId}`);
        expect(await sender.send({ type: 'X02', ...draft.values })).toMatchObject({ verdict: 'accepted', state });
      }
    });
  });
}

export function decisions(home: Home) {
  describe("UKE's decisions", () => {
    it('sets shares aside where an import takes their numbers, and has them back when it is undone', async () => {
      const hub = await start(home);
      const { wisla, odra, warta, bug } = hub;
      await agreed(hub, sharing(hub, odra, '601040000-601059999'));
      const pending = await wisla.accepted(sharing(hub, warta, '601060000-601060999'));
      await hub.at('2026-03-03 10:00');
      await bug.receive();

      const changed = PLAN.replace('601099999', '601049999').replace('603099999,00013', '603099999,00014');
      const { result } = await hub.importPlan(changed);
      expect(result.effects.cases.first).toEqual([`X${pending['reference-id']}`]);
      expect(await warta.verdict(answerTo(pending, warta))).toBe('110');
      await hub.at('2026-03-04 10:00');
      expect(await changesTo(bug)).toEqual([
        'DEL U 601040000-601059999 12/11/11',
        `DEL ${DECISION}`,
        'XHG D 603000000-603099999 14/14/14',
        'INS D 601000000-601049999 11/11/11',
        'INS U 601040000-601049999 12/11/11',
      ]);

      await hub.importPlan(PLAN);
      expect(await chainOf(hub, '601059999')).toEqual([DECISION, 'U 601040000-601059999 12/11/11']);
      expect((await warta.send(answerTo(pending, warta))).state).toBe('IN_FORCE');
    });

    it('reads a list as a Polish spreadsheet saves it, and makes up codes of five digits', async () => {
      const hub = await start(home);
      await hub.enrol('00001', 'Sieć Jedynka');
      await hub.odra.change({ name: 'Łączność Spółka Śląska' });
      const lines = [
        'Początek zakresu;Koniec zakresu;Przedsiębiorca;Typ numeracji',
        '+48 601 000 000;0048601000999;1;komórkowa',
        '22 410-00-00;224109999;ŁĄCZNOŚĆ SPÓŁKA ŚLĄSKA;Stacjonarna geograficzna',
        '800100000;800100999;Lacznosc Spolka Slaska;Usługi sieci inteligentnej',
        '690000000;690000999;Żółw;M2M Transgraniczna',
      ];
      const page = new TextDecoder('windows-1250').decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
      const file = Buffer.from([...lines.join('\r\n')].map((character) => page.indexOf(character)));
      expect((await hub.importPlan(file as never, true)).result.created).toMatchObject([
        { code: '00601', name: 'Żółw' },
      ]);
      const { numbers } = await hub.admin.ok('POST', '/pl/numbers/lookups', {
        numbers: ['601000999', '224100000', '800100000', '690000000'],
      });
      expect(numbers.map(({ ida, kind }) => `${ida} ${kind}`)).toEqual(['00001 7', '00012 1', '00012 2', '00601 10']);
    });

    it("gives a range's new holder a clean start", async () => {
      const hub = await start(home);
      const { odra, warta, bug } = hub;
      await agreed(hub, sharing(hub, odra, THOUSAND));
      await hub.wisla.accepted(sharing(hub, odra, '601002000-601002999'));
      await hub.importPlan(PLAN.replace('601099999,00011', '601099999,00014'));
      expect(await chainOf(hub, '601001000')).toEqual(['D 601000000-601099999 14/14/14']);
      await agreed(
        hub,
        sharing(hub, warta, '601001000-601002999', { 'providing-operator': bug.code, ...hostedBy(bug) }),
      );
      expect((await chainOf(hub, '601001000'))[1]).toBe('U 601001000-601002999 13/14/14');
    });

    it('posts each letter once and in order to more operators than one write holds, and nothing on quiet days', async () => {
      const hub = await start(home);
      await Promise.all(Array.from({ length: 36 }, (_, at) => hub.enrol(`000${20 + at}`)));
      const blocks = Array.from(
        { length: 2500 },
        (_, at) => `${500000000 + at * 1000},${500000999 + at * 1000},00011,7`,
      );
      await hub.importPlan(['from,to,holder,kind', ...blocks].join('\n'));
      await hub.bug.change({ status: 'removed' });
      await hub.at('2026-04-02 10:00');
      for (const operator of [hub.operators[0], hub.operators[18], hub.operators[19], hub.operators.at(-1)]) {
        const letters = await broadcastsTo(operator);
        expect(letters.map((rows) => `${rows.length} from ${rows[0]['number-from']}`)).toEqual([
          '1000 from 500000000',
          '1000 from 501000000',
          '500 from 502000000',
        ]);
      }
      expect((await hub.admin.get(`/pl/mailbox?participant=${hub.bug.code}`)).messages).toEqual([]);
    });
  });
}
