import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { HUB, Order, PORTING, se, stamp, SUBSCRIBER, typesIn } from '../../support/sweden.ts';
import { openSweden } from './open.ts';

const NUMBER = '46701000001';

export function wholePort(home: Home) {
  describe(`a Swedish port, ${home.name}`, () => {
    it.each(['K1 K2', 'K2 K1'])(
      '4, 5: is matched from %s, broadcast, and active at the porting time',
      async (reports) => {
        const hub = await openSweden(home);
        const order = hub.order(NUMBER, { recipientNetwork: 'ALFAM' });
        const b1 = order.build('B1');
        await hub.alfa.post(b1);
        expect(await hub.deliver()).toEqual({ BETA: [b1] });
        await order.send('B2', { oppositeMessageId: b1.messageId });
        expect(typesIn(await hub.deliver())).toEqual({ ALFA: 'B2' });
        expect(await hub.server(NUMBER, PORTING)).toBe('BETA');

        for (const type of reports.split(' ')) await order.send(type);
        const mail = await hub.deliver();
        expect(typesIn(mail)).toEqual({ ALFA: 'L2 K3', BETA: 'L2 K3', GAMMA: 'K3', NPA: 'K3', ESE: 'K6' });
        const { portingId } = order.terms;
        const routing = { sender: HUB, firstNumber: NUMBER, lastNumber: NUMBER, portingId, version: '1' };
        Object.assign(routing, { portingTime: stamp(PORTING), donorNetwork: 'BETA', recipientNetwork: 'ALFAM' });
        expect(mail.BETA[0]).toMatchObject({ receiver: 'BETA', portingId });
        expect(mail.NPA[0]).toMatchObject({ ...routing, receiver: 'NPA' });
        const { subscriberName, subscriberAddress } = SUBSCRIBER;
        expect(mail.ESE[0]).toMatchObject({ ...routing, receiver: 'ESE', subscriberName, subscriberAddress });

        await hub.at('2026-03-10 09:59');
        expect([await hub.server(NUMBER), (await hub.case(order)).state]).toEqual(['BETA', 'ACTIVE_PENDING']);
        await hub.at(PORTING);
        expect(await hub.gamma.get(`/se/numbers/${NUMBER}`)).toMatchObject({
          ida: 'ALFA',
          cr: 'ALFAM',
          ported: true,
          kind: 'mobile',
        });
        const { history, flags } = await hub.case(order);
        expect([...new Set(history.map(({ state }) => state))].join(' ')).toBe(
          'ORDER_SENT ACCEPTED_ORDER PENDING MATCH BROADCAST ACTIVE_PENDING ACTIVE',
        );
        expect(flags).toBeUndefined();
        expect(await hub.deliver()).toEqual({});
        expect((await hub.gamma.get(`/se/numbers/${NUMBER}/history`)).moves).toMatchObject([
          { since: se(PORTING), ida: 'ALFA', portId: order.portId },
        ]);
      },
    );
  });
}

export function portScenarios(home: Home) {
  describe(`the ways of a Swedish order, ${home.name}`, () => {
    it('3: relays an inquiry and its answer, and reserves nothing', async () => {
      const hub = await openSweden(home);
      const a1 = hub.gamma.build('A1', { receiver: 'BETA', firstNumber: NUMBER, portingTime: stamp(PORTING) });
      const [inquiry] = await hub.gamma.post(a1);
      expect(await hub.deliver()).toEqual({ BETA: [a1] });
      await hub.order(NUMBER).agree();
      await hub.deliver();

      const no = {
        receiver: 'GAMMA',
        firstNumber: NUMBER,
        result: 'Not OK',
        rejectCauses: [{ code: '1', explanation: 'ALFA' }, { code: '10' }],
      };
      expect(await hub.alfa.refusal('A2', { ...no, oppositeMessageId: a1.messageId })).toBe('UNKNOWN_CASE');
      const a2 = hub.beta.build('A2', { ...no, oppositeMessageId: a1.messageId });
      await hub.beta.post(a2);
      expect((await hub.deliver()).GAMMA).toEqual([a2]);
      expect(await hub.case(inquiry)).toMatchObject({ state: 'ANSWERED', rejection: { code: '1' } });
    });

    it('6: sends L3 to both for a mismatch, forgets both reports, and matches a fresh pair', async () => {
      const hub = await openSweden(home);
      const order = hub.order(NUMBER);
      await order.exchange('B1');
      const differences = {
        portingTime: stamp('2026-03-10 11:00'),
        lastNumber: '46701000002',
        result: 'Not OK',
        donorNetwork: 'BETAM',
        recipientNetwork: 'ALFAM',
        recipientServiceProvider: 'ALFAM',
      };
      await hub.deliver();
      for (const [field, value] of Object.entries(differences)) {
        // Were the last round's K2 still there, this K1 would be judged at once.
        expect((await order.send('K1')).state).toBe('PENDING');
        expect((await order.send('K2', { [field]: value })).state).toBe('UNMATCHED');
        const l3 = [{ type: 'L3', cause: `MISMATCH: K1 and K2 differ: ${field}` }];
        expect(await hub.deliver()).toMatchObject({ ALFA: l3, BETA: l3 });
      }
      expect(await hub.server(NUMBER, '2026-03-11 10:00')).toBe('BETA');

      await order.send('K1', { portingTime: differences.portingTime });
      await order.send('K1');
      await order.send('K2', { subscriberName: 'Annat Namn', geographicalInformation: 'Kiruna' });
      expect(typesIn(await hub.deliver()).ALFA).toBe('L2 K3');
      expect(await hub.server(NUMBER, PORTING)).toBe('ALFA*');
    });

    it('7: chases a missing report twice, then rejects the pair and frees the number', async () => {
      const hub = await openSweden(home);
      const order = hub.order(NUMBER);
      await order.exchange('B1');
      await order.send('K1');
      const rival = new Order(hub.gamma, hub.beta, NUMBER);
      await rival.send('B1');
      expect(await rival.refusal('K1')).toBe('NUMBERS_BUSY');
      await hub.deliver();

      const expected = {
        '12:59': {},
        '13:00': { BETA: 'L4' },
        '17:00': { BETA: 'L4' },
        '20:59': {},
        '21:00': { ALFA: 'L3', BETA: 'L3' },
      };
      for (const [time, mail] of Object.entries(expected)) {
        await hub.at(`2026-03-02 ${time}`);
        expect(typesIn(await hub.deliver()), time).toEqual(mail);
      }
      expect((await hub.case(order)).state).toBe('UNMATCHED');
      expect((await rival.send('K1')).state).toBe('PENDING');
      await hub.at('2026-03-11 10:00');
      expect((await hub.case(order)).state).toBe('TERMINATED');
    });

    it('7: repeats K3 and K6 twice to those who are silent, escalates, and ports all the same', async () => {
      const hub = await openSweden(home);
      const order = await hub.order(NUMBER).agree();
      const first = await hub.deliver(hub.gamma, hub.ese);
      await hub.at('2026-03-02 10:59');
      expect(await hub.deliver()).toEqual({});
      await hub.at('2026-03-02 11:00');
      const again = { timestamp: '20260302110000', version: '2', previousTimestamp: '20260302090000' };
      expect(await hub.deliver(hub.gamma)).toEqual({
        GAMMA: [{ ...first.GAMMA[0], ...again }],
        ESE: [{ ...first.ESE[0], ...again }],
      });
      await hub.at('2026-03-02 12:00');
      const last = { timestamp: '20260302120000', version: '3', previousTimestamp: '20260302110000' };
      expect(await hub.deliver(hub.gamma)).toEqual({ GAMMA: [{ ...first.GAMMA[0], ...last }] });
      expect((await hub.case(order)).state).toBe('BROADCAST');

      await hub.at('2026-03-02 13:00');
      expect(await hub.case(order)).toMatchObject({
        state: 'ACTIVE_PENDING',
        flags: [expect.stringMatching(/^Escalated.* GAMMA$/)],
      });
      await hub.at(PORTING);
      expect([await hub.deliver(), await hub.server(NUMBER)]).toEqual([{}, 'ALFA*']);
    });

    it('relays or answers a reminder again, and does nothing for a copy', async () => {
      const hub = await openSweden(home);
      const order = hub.order(NUMBER);
      const b1 = order.build('B1');
      const reminder = { timestamp: '20260302090500', version: '2' };
      await hub.alfa.post(b1, b1, { ...b1, ...reminder }, { ...b1, ...reminder });
      expect(await hub.deliver()).toEqual({ BETA: [b1, { ...b1, ...reminder }] });
      await order.send('B2', { oppositeMessageId: b1.messageId });
      await order.send('K1');
      const k2 = await order.send('K2');
      const [, l2] = (await hub.deliver()).ALFA;
      const before = await hub.case(order);
      await hub.beta.post(k2, { ...k2, ...reminder });
      expect(await hub.deliver()).toEqual({ BETA: [{ ...l2, receiver: 'BETA' }] });
      expect(await hub.case(order)).toEqual(before);
    });

    it('ends a refused order, and takes a new one under the same Porting ID', async () => {
      const hub = await openSweden(home);
      const order = hub.order(NUMBER);
      const refused = await order.exchange('B1', {}, { result: 'Not OK', rejectCauses: [{ code: '3' }] });
      expect(refused.state).toBe('TERMINATED');
      expect(await order.refusal('K1')).toBe('WRONG_STATE');
      await order.agree();
      expect(await hub.server(NUMBER, PORTING)).toBe('ALFA*');
    });

    it('keeps the timers of fixed and mobile numbers apart, and flags what is late', async () => {
      const hub = await openSweden(home);
      await hub.admin.ok('PUT', '/se/settings', { fixed: { K1K2WAIT: 30 } });
      const [fixed, mobile] = [hub.order('4681000001'), hub.order(NUMBER, { portingTime: stamp('2026-03-03 08:00') })];
      for (const order of [fixed, mobile]) {
        await order.exchange('B1');
        await order.send('K2');
      }
      expect((await hub.case(fixed)).deadlines.K1K2WAIT).toBe(se('2026-03-02 09:30'));
      expect((await hub.case(mobile)).deadlines.K1K2WAIT).toBe(se('2026-03-02 13:00'));
      await mobile.send('K1');
      expect((await hub.case(mobile)).flags.join().match(/PORTTIME\d|REFDATA\d/g)).toEqual([
        'PORTTIME1',
        'REFDATA3',
        'REFDATA1',
        'REFDATA2',
      ]);
      expect(await hub.server(NUMBER, '2026-03-03 08:00')).toBe('ALFA*');
    });
  });
}
