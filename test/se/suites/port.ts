import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { HUB, openSweden, PORTING, se, stamp, SUBSCRIBER, typesIn } from '../../support/sweden.ts';

const NUMBER = '46701000001';

export function portScenarios(home: Home) {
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
