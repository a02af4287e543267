import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { MONDAY, Poland } from '../../support/poland.ts';
import {
  agreed,
  answerTo,
  caseOf,
  chainOf,
  exchanges,
  hostedBy,
  implementing,
  sharing,
  xmlOf,
} from '../ranges-parties.ts';

const FREE = '601000000-601000999';
const SHARED = '601001000-601001999';
const IMPLEMENTED = '601002000-601002999';
const BOTH = '601003000-601003999';
const PENDING = '601004000-601004999';
const AHEAD = '601005000-601005999';

/** Xnn section 1.3, through the web service. Each faulty X01 begins with a sound item where it can, to show that it is atomic. */
export function exchangeCodes(home: Home) {
  describe('the codes of X01 and X02', () => {
    let hub: Poland;
    let shared, pending, before;

    const standing = async () => ({
      chains: await Promise.all(
        [FREE, SHARED, IMPLEMENTED, BOTH, PENDING].map((range) => chainOf(hub, range.slice(0, 9))),
      ),
      cases: (await hub.admin.get('/pl/ports')).cases,
      pending: await caseOf(hub, pending),
    });

    beforeAll(async () => {
      hub = await new Poland(await home.startHub({ clock: MONDAY })).populate();
      const { wisla, odra, warta, bug } = hub;
      shared = await agreed(hub, sharing(hub, odra, SHARED));
      await agreed(hub, implementing(hub, warta, [IMPLEMENTED, BOTH]));
      await agreed(hub, sharing(hub, odra, BOTH, hostedBy(warta)));
      await agreed(hub, sharing(hub, odra, AHEAD, { 'effective-date': '2026-03-10' }));
      pending = await wisla.accepted(sharing(hub, odra, PENDING, { 'services-operator': bug.code }));
      await bug.change({ sharesByPortal: true });
      await hub.set({ checksBlocks: true });
      await exchanges(hub);
      before = await standing();
    });
    afterAll(() => hub.running.close());

    const send = (message, sender = hub.wisla) => sender.exchange(xmlOf(message));
    const share = (items: string[], more = {}) => send(sharing(hub, hub.odra, [FREE, ...items], more));
    const implement = (items: string[], more = {}) => send(implementing(hub, hub.warta, [FREE, ...items], more));
    const answer = (sender: string, reason = 0, more = {}) =>
      send(answerTo(pending, hub[sender], reason, more), hub[sender]);
    const call = async (sender: string, signer: string, recipientId: string) => {
      const packageBody = await hub[signer].sign(xmlOf(sharing(hub, hub.odra, FREE)));
      return hub[sender].soap('ExchangePackage', { recipientId, packageBody });
    };

    const CASES: [code: number, when: string, attempt: () => Promise<Record<string, string>>][] = [
      [101, 'M2M numbers', () => send(sharing(hub, hub.odra, '690000000-690000999', { 'number-type': '9' }))],
      [101, 'more than 1,000 items', () => share(Array(1000).fill(FREE))],
      [102, "another's signature", () => call('wisla', 'odra', '99999')],
      [103, 'an X01 of tomorrow', () => share([], { 'create-date': '2026-03-03' })],
      [103, 'an X02 of tomorrow', () => answer('odra', 0, { 'response-date': '2026-03-03' })],
      [104, 'effect yesterday', () => share([], { 'effective-date': '2026-03-01' })],
      [105, 'effect in a year and a day', () => share([], { 'effective-date': '2027-03-03' })],
      [106, "another's reference-id", () => share([], { 'reference-id': '000120000000009999' })],
      [107, 'a reference-id in use', () => share([], { 'reference-id': shared['reference-id'] })],
      [108, 'no such X01', () => answer('odra', 0, { 'reference-id': '000110000000009999' })],
      [108, "a stranger's X01", () => answer('warta', 200)],
      [109, "another's X01", () => send(sharing(hub, hub.odra, FREE), hub.odra)],
      [109, "another's X02", () => send(answerTo(pending, hub.odra))],
      [110, "another's numbers", () => share(['602000000-602000999'])],
      [110, 'a range that runs past its own', () => share(['601099000-601100999'])],
      [110, 'numbers that begin with 0', () => share(['001000000-001000999'])],
      [
        110,
        'a user who shares onward',
        () => send(sharing(hub, hub.warta, SHARED, { 'providing-operator': '00012' }), hub.odra),
      ],
      [111, 'numbers that await an X02', () => implement([PENDING])],
      [111, 'numbers with a later change agreed', () => share([AHEAD], { 'effective-date': '2026-03-09' })],
      [112, 'an implementation of shared numbers', () => implement([SHARED])],
      [113, 'the end of what is not shared', () => share(['DEL 601001000-601002000'])],
      [113, 'the end of what is not implemented', () => implement([`DEL ${SHARED}`])],
      [113, "the end of another user's contract", () => send(sharing(hub, hub.warta, `DEL ${SHARED}`))],
      [113, 'an end that leaves out the host', () => share([`DEL ${BOTH}`])],
      [113, 'the same end twice', () => share([`DEL ${SHARED}`, `DEL ${SHARED}`])],
      [114, 'no such user', () => share([], { 'using-operator': '00099' })],
      [115, 'no such services operator', () => share([], { 'services-operator': '00099' })],
      [116, 'the hub as network operator', () => share([], { 'network-operator': '99999' })],
      [117, 'geographic numbers as mobile', () => share(['224100000-224100999'])],
      [117, 'M2M numbers as mobile', () => share(['690000000-690000999'])],
      [118, 'a call meant for an operator', () => call('wisla', 'wisla', '12')],
      [119, 'a hundred mobile numbers', () => share(['601009000-601009099'])],
      [
        119,
        'part of a geographic hundred',
        () => send(sharing(hub, hub.odra, '224100010-224100099', { 'number-type': '1' })),
      ],
      [119, 'a range that runs backwards', () => share(['601009000-601008999'])],
      [120, 'an answer to what is agreed', () => send(answerTo(shared, hub.odra, 201), hub.odra)],
      [121, 'an ACCEPT with a reason', () => answer('odra', 201, { status: 'ACCEPT' })],
      [121, 'a REJECT with none', () => answer('odra', 0, { status: 'REJECT' })],
      [121, 'a reason of no list', () => answer('odra', 209)],
      [121, "the provider's reason from a user", () => answer('odra', 203)],
      [121, "a user's reason from the provider", () => answer('wisla', 201)],
      [121, "the provider's ACCEPT", () => answer('wisla')],
      ...[204, 205, 206, 207, 208].map((reason) => [121, `the hub's ${reason}`, () => answer('odra', reason)] as never),
      [122, 'an X02 of an operator that uses the portal', () => answer('bug')],
      [123, 'a sharing on a full chain', () => share([BOTH])],
      [123, 'an implementation on a full chain', () => implement([BOTH])],
      [124, 'a second sharing', () => share([SHARED])],
      [124, 'a second implementation', () => implement([IMPLEMENTED])],
      [124, 'the same item twice', () => share([FREE])],
      [124, 'numbers that will be shared by then', () => share([AHEAD], { 'effective-date': '2026-03-10' })],
      [125, 'the end of an implementation under a sharing', () => implement([`DEL ${BOTH}`])],
      [126, 'an implementation for another user', () => implement([], { 'using-operator': '00012' })],
      [127, 'another services operator', () => share([IMPLEMENTED], { 'network-operator': '00013' })],
      [127, 'another network operator', () => share([IMPLEMENTED], { 'services-operator': '00013' })],
    ];

    it('has a case for each code from 101 to 127', () =>
      expect([...new Set(CASES.map(([code]) => code))]).toEqual(Array.from({ length: 27 }, (_, at) => 101 + at)));

    it.each(CASES)('gives %i for %s, and changes nothing', async (code, _, attempt) => {
      expect(await attempt()).toMatchObject({ status: 'REJECT', reason: String(code) });
      expect(await standing()).toEqual(before);
      expect(await exchanges(hub)).toEqual({});
    });

    it('takes what lies just within those limits, and the reference-id of a refused X01', async () => {
      const { wisla, odra, bug } = hub;
      const refused = sharing(hub, odra, [FREE, SHARED]);
      expect(await wisla.send(refused)).toMatchObject({
        reasonCode: '124',
        detail: expect.stringContaining(`item 2, ${SHARED}`),
      });
      await wisla.accepted({ ...refused, item: refused.item.slice(0, 1), 'effective-date': '2027-03-02' });
      await wisla.accepted(
        sharing(hub, odra, '224100100-224100199', { 'number-type': '1', 'create-date': '2026-02-01' }),
      );
      await wisla.accepted(sharing(hub, odra, 'DEL 601001005-601001006'));
      await bug.accepted(answerTo(pending, bug));
      await hub.set({ checksBlocks: false });
      await wisla.accepted(sharing(hub, odra, '601009001-601009001'));
    });
  });
}
