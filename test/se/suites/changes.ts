import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { Order, PORTING, stamp, typesIn } from '../../support/sweden.ts';
import { openSweden } from './open.ts';

const NUMBER = '46701000001';
const LATER = '2026-03-12 10:00';
const NO = { result: 'Not OK' };
const causes = { rejectCauses: [{ code: '10' }] };
const REMOVED = { ALFA: 'L2 Q4', BETA: 'L2 Q4', GAMMA: 'Q4', NPA: 'Q4', ESE: 'Q4' };

export function changeScenarios(home: Home) {
  describe(`changes to a Swedish port, ${home.name}`, () => {
    it('8: moves a port by a fresh pair, and keeps it while a pair fails', async () => {
      const hub = await openSweden(home);
      const order = await hub.order(NUMBER).agree();
      await hub.deliver();
      const moved = { portingTime: stamp(LATER) };
      await order.exchange('C1', moved);
      await order.send('K1', moved);
      await order.send('K2');
      expect(typesIn(await hub.deliver())).toEqual({ ALFA: 'C2 L3', BETA: 'C1 L3' });
      expect(await hub.server(NUMBER, PORTING)).toBe('ALFA*');

      await order.report(moved);
      const mail = await hub.deliver();
      expect(typesIn(mail)).toEqual({ ALFA: 'L2 K3', BETA: 'L2 K3', GAMMA: 'K3', NPA: 'K3', ESE: 'K6' });
      expect([mail.GAMMA[0], mail.ESE[0]]).toMatchObject([moved, moved]);
      await hub.at(PORTING);
      expect([await hub.server(NUMBER), (await hub.case(order)).state]).toEqual(['BETA', 'ACTIVE_PENDING']);
      await hub.at(LATER);
      expect([await hub.server(NUMBER), (await hub.case(order)).state]).toEqual(['ALFA*', 'ACTIVE']);
    });

    it.each([
      ['the recipient cancels', 'C3', {}, {}],
      ['the donor withdraws', 'D1', causes, {}],
      ['the donor refuses a change', 'C1', {}, { ...NO, ...causes }],
    ])('8: ends in Q4 when %s, and only after a negative pair', async (_, type, fields, answer) => {
      const hub = await openSweden(home);
      const order = await hub.order(NUMBER).agree();
      await order.exchange(type, fields, answer);
      await order.send('K2', NO);
      await hub.deliver();
      expect(await hub.server(NUMBER, PORTING)).toBe('ALFA*');
      await order.send('K1', NO);
      expect(typesIn(await hub.deliver(hub.npa))).toEqual(REMOVED);
      await hub.at('2026-03-02 11:00');
      expect(await hub.deliver()).toMatchObject({
        NPA: [{ type: 'Q4', version: '2', portingId: order.terms.portingId }],
      });
      await hub.at(LATER);
      expect([await hub.server(NUMBER), (await hub.case(order)).state, await hub.deliver()]).toEqual([
        'BETA',
        'CANCELLED',
        {},
      ]);
    });

    it('8: refuses a change and both cancels after REFDATA2, but finishes one that began in time', async () => {
      const hub = await openSweden(home);
      const [late, timely] = [await hub.order(NUMBER).agree(), await hub.order('46701000002').agree()];
      await hub.deliver();
      await hub.at('2026-03-09 10:00');
      await timely.exchange('C3');
      await hub.deliver();
      await hub.at('2026-03-09 10:01');
      for (const type of ['C1', 'C3', 'D1', 'K1', 'K2'])
        expect(await late.refusal(type, { ...causes, ...NO }), type).toBe('TOO_LATE');
      expect(typesIn(await hub.deliver())).toEqual({ ALFA: 'Z1 Z1 Z1', BETA: 'Z1 Z1' });
      await timely.report(NO);
      await hub.at(PORTING);
      expect([await hub.server(NUMBER), await hub.server('46701000002')]).toEqual(['ALFA*', 'BETA']);
    });

    it('sends no Q4 for what was never broadcast, and takes a withdrawn order up again by C1', async () => {
      const hub = await openSweden(home);
      const order = hub.order(NUMBER);
      await order.exchange('B1');
      await order.exchange('D1', causes);
      await order.report(NO);
      expect(typesIn(await hub.deliver())).toEqual({ ALFA: 'B2 D1 L2', BETA: 'B1 D2 L2' });
      expect((await order.exchange('C1')).state).toBe('ACCEPTED_ORDER');
      await order.report();
      expect(await hub.server(NUMBER, PORTING)).toBe('ALFA*');
    });

    it('relays the C3 that table 8.2 asks for after a withdrawal, and a corrected C1', async () => {
      const hub = await openSweden(home);
      const order = await hub.order(NUMBER).agree();
      await order.exchange('D1', causes);
      await order.report(NO);
      await hub.deliver();
      await hub.at('2026-03-09 12:00');
      expect((await order.exchange('C3')).state).toBe('CANCELLED');
      expect(typesIn(await hub.deliver())).toEqual({ ALFA: 'C4', BETA: 'C3' });

      const moved = { portingTime: stamp(LATER) };
      const { messageId } = await order.send('C1', moved);
      const corrected = { ...moved, messageId, version: '2', subscriberCity: 'Trosa' };
      await order.send('C1', corrected);
      expect((await hub.deliver()).BETA).toMatchObject([{ type: 'C1' }, corrected]);
      expect((await order.send('C2', { ...moved, oppositeMessageId: messageId })).state).toBe('ACCEPTED_ORDER');
    });

    it('answers the negative reports of section 6.5.1 for an order that C4 has already ended', async () => {
      const hub = await openSweden(home);
      const order = hub.order(NUMBER);
      await order.send('B1');
      expect(await order.refusal('C1'), 'a change of what is not accepted').toBe('WRONG_STATE');
      await order.exchange('C3');
      await hub.deliver();
      expect((await order.report(NO)).state).toBe('CANCELLED');
      expect(typesIn(await hub.deliver())).toEqual({ ALFA: 'L2', BETA: 'L2' });
      expect(await order.refusal('K1')).toBe('WRONG_STATE');
      expect((await hub.alfa.get(`/se/ports/${order.portId}`)).moves).toEqual(['B1', 'C1']);

      const refused = hub.order('46701000002');
      await refused.exchange('B1', {}, { ...NO, ...causes });
      expect(await refused.refusal('K2', NO), 'section 6.2, step 4').toBe('WRONG_STATE');
    });

    it('counts a request that is never answered as a missed T1, once', async () => {
      const hub = await openSweden(home);
      const ignored = new Order(hub.alfa, hub.gamma, '46703000001');
      const { messageId } = await ignored.send('B1');
      await (await hub.order(NUMBER).agree()).send('C3');
      await hub.deliver();
      const missed = async () =>
        (await hub.admin.get('/se/report')).rows.map(({ carrier, missedDeadlines }) => [carrier, missedDeadlines.T1]);
      const once = [
        ['ALFA', undefined],
        ['BETA', 1],
        ['GAMMA', 1],
      ];
      await hub.at(LATER);
      expect(await missed()).toEqual(once);
      await ignored.send('B2', { oppositeMessageId: messageId });
      await hub.at();
      expect(await missed()).toEqual(once);
    });

    const partsOf = (hub, total: number): Order[] =>
      Array.from({ length: total }, (_, index) =>
        hub.order(`4681000${index}00`, {
          lastNumber: `4681000${index}99`,
          portingId: 'ALFA202603024681000000',
          totalOrderNumber: String(total),
          sequenceOrderNumber: String(index + 1),
        }),
      );
    const statesOf = (hub, parts: Order[]) => Promise.all(parts.map(async (part) => (await hub.case(part)).state));

    it('9: keeps a coherent order through a partial reject that is corrected', async () => {
      const hub = await openSweden(home);
      const parts = partsOf(hub, 3);
      await parts[0].agree();
      await parts[1].exchange('B1', {}, { ...NO, rejectCauses: [{ code: '2' }] });
      await parts[2].exchange('B1');
      expect(await statesOf(hub, parts.slice(1))).toEqual(['PART_REJECTED', 'ACCEPTED_ORDER']);
      const fewer = { lastNumber: '4681000149' };
      await parts[1].exchange('C1', fewer);
      await parts[1].report(fewer);
      await parts[2].report();
      await hub.deliver();
      await hub.at(PORTING);
      expect(await statesOf(hub, parts)).toEqual(['ACTIVE', 'ACTIVE', 'ACTIVE']);
      const servers = ['4681000099', '4681000149', '4681000150', '4681000200'].map((number) => hub.server(number));
      expect(await Promise.all(servers)).toEqual(['ALFA*', 'ALFA*', 'BETA', 'ALFA*']);
      expect((await hub.case(parts[1])).flags).toBeUndefined();
    });

    it('9: flags every part when a rejected one is left past PORTTIME3', async () => {
      const hub = await openSweden(home);
      const parts = partsOf(hub, 2);
      await hub.at('2026-03-06 15:00');
      await parts[0].exchange('B1', { portingTime: stamp(LATER) });
      await parts[1].exchange('B1', { portingTime: stamp(LATER) }, { ...NO, ...causes });
      const flags = () => Promise.all(parts.map(async (part) => /PORTTIME3/.test((await hub.case(part)).flags)));
      await hub.at('2026-03-09 14:59');
      expect(await flags()).toEqual([false, false]);
      await hub.at('2026-03-09 15:00');
      expect(await flags()).toEqual([true, true]);
      expect((await parts[1].exchange('C3')).state).toBe('CANCELLED');
    });

    it.each([2, 0])('9: takes a new order of %i parts once every part of the old is cancelled', async (total) => {
      const hub = await openSweden(home);
      const parts = partsOf(hub, 3);
      for (const part of parts) await part.exchange('B1', {}, { ...NO, ...causes });
      for (const part of parts) await part.exchange('C3');
      const anew = total > 0 ? partsOf(hub, total) : [hub.order('4681000000')];
      for (const part of anew) expect((await part.exchange('B1')).state).toBe('ACCEPTED_ORDER');
    });

    it.each([
      ['a repeated sequence number', { sequenceOrderNumber: '2' }],
      ['a zero', { sequenceOrderNumber: '0' }],
      ['two zeros', { sequenceOrderNumber: '0', totalOrderNumber: '0' }],
    ])('9: answers %s with Z1, and ends the parts that are not matched', async (_, counters) => {
      const hub = await openSweden(home);
      const parts = partsOf(hub, 3);
      expect(await parts[1].refusal('B1'), 'a part with none before it').toBe('BAD_SEQUENCE');
      await parts[0].agree();
      await parts[1].exchange('B1');
      await hub.deliver();
      expect(await parts[2].refusal('B1', counters)).toBe('BAD_SEQUENCE');
      const mail = await hub.deliver();
      expect([mail.ALFA.map(({ type }) => type).sort(), typesIn(mail).BETA]).toEqual([['L3', 'Z1'], 'L3']);
      expect(await statesOf(hub, parts.slice(0, 2))).toEqual(['ACTIVE_PENDING', 'TERMINATED']);
      expect(await parts[2].refusal('B1')).toBe('BAD_SEQUENCE');
    });

    it('10: involves the initial donor in a later port, and ends the record on a port home', async () => {
      const hub = await openSweden(home);
      const { alfa, beta, gamma } = hub;
      await hub.order(NUMBER).agree();
      await hub.deliver();
      await hub.at(PORTING);

      const onward = new Order(gamma, alfa, NUMBER, { portingTime: stamp('2026-03-17 10:00') });
      const b1 = await onward.send('B1');
      const moved = { portingTime: stamp('2026-03-18 10:00') };
      const busy = { ...NO, ...moved, rejectCauses: [{ code: '7', explanation: 'En dag senare' }] };
      for (const [asked, answer] of [
        [{}, busy],
        [moved, moved],
      ]) {
        const { messageId } = await onward.donor.send('B1', { ...onward.terms, ...asked, receiver: 'BETA' });
        const { state } = await beta.send('B2', {
          ...onward.terms,
          ...answer,
          receiver: 'ALFA',
          oppositeMessageId: messageId,
        });
        expect(state).toBe('ORDER_SENT');
      }
      await onward.send('B2', { ...moved, oppositeMessageId: b1.messageId });
      expect(typesIn(await hub.deliver())).toEqual({ ALFA: 'B1 B2 B2', BETA: 'B1 B1', GAMMA: 'B2' });
      expect(await beta.refusal('K2', { ...onward.terms, ...moved })).toBe('WRONG_SENDER');
      await onward.report(moved);
      await onward.exchange('C3');
      await onward.report({ ...moved, ...NO });
      expect(await hub.server(NUMBER, '2026-03-18 10:00'), 'after a cancelled later port').toBe('ALFA*');
      Object.assign(onward.terms, moved);
      await onward.agree();
      await hub.deliver();
      await hub.at('2026-03-18 10:00');
      expect(await hub.server(NUMBER)).toBe('GAMMA*');

      const back = await new Order(beta, gamma, NUMBER, { portingTime: stamp('2026-03-25 10:00') }).agree();
      expect((await hub.deliver()).NPA).toMatchObject([{ type: 'K3', recipientNetwork: 'BETA' }]);
      expect((await hub.case(back)).parties).toEqual({ recipient: 'BETA', donor: 'GAMMA' });
      await hub.at('2026-03-25 10:00');
      expect([await hub.server(NUMBER), await alfa.refusal('P3', { firstNumber: NUMBER })]).toEqual([
        'BETA',
        'NO_RECORD',
      ]);
      const { moves } = await alfa.get(`/se/numbers/${NUMBER}/history`);
      expect(moves.map(({ ida, ported }) => [ida, ported])).toEqual([
        ['ALFA', true],
        ['GAMMA', true],
        ['BETA', false],
      ]);
    });
  });
}
