import { describe, expect, it } from 'vitest';
import { Client } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { documents, list, Mexico, mx } from '../../support/mexico.ts';
import { partialRejection } from './company-port.ts';

const ask = (hub: Mexico, folio: string, number: string) =>
  new Client(hub.admin.url).call('POST', '/mx/status', { folio, number });

/** What a subscriber is told of a number, without the number itself. A refusal gives its status. */
async function subscriberOf(hub: Mexico, portId: string) {
  const { folioId } = await hub.admin.get(`/mx/ports/${portId}`);
  return async (asked: string) => {
    const { status, json } = await ask(hub, folioId, asked);
    const { number, reason, ...told } = json;
    return status === 200 ? { ...told, ...(reason && { reason: reason.code }) } : status;
  };
}

export const publicStatus = (home: Home) =>
  describe('the public status of a port (section 14)', () => {
    it("follows a company's numbers apart through a partial rejection and two reversals, for ten days each", async () => {
      const hub = await Mexico.start(home, mx('2026-03-03 10:00'));
      const { ajolote, quetzal, admin } = hub;
      const [rejected, kept, challenged, reversed] = ['5510000100', '5510000101', '5510000102', '5510000103'];
      const PortID = await hub.companyRequested(['5510000100-5510000103']);
      const told = await subscriberOf(hub, PortID);
      expect(await told(kept)).toEqual({ state: 'QUEUED', at: mx('2026-03-03 11:00') });
      await hub.at('2026-03-03 11:00');
      expect(await told(kept)).toEqual({ state: 'PORT_REQUESTED', at: mx('2026-03-03 13:00') });

      await hub.accepted(ajolote, '1004', { ...partialRejection(PortID, `${rejected} R001`), Comments: 'Private' });
      const pending = { state: 'REJECT_PENDING', at: mx('2026-03-03 13:00') };
      expect([await told(rejected), await told(kept)]).toEqual([{ ...pending, reason: 'R001' }, pending]);
      await admin.ok('POST', `/mx/reviews/${PortID}`, { uphold: true });
      expect(await told(rejected)).toEqual({ state: 'PORT_REJECTED', at: mx('2026-03-03 11:00'), reason: 'R001' });
      const { T3 } = (await admin.get(`/mx/ports/${PortID}`)).deadlines;
      expect(await told(kept)).toEqual({ state: 'READY_TO_BE_SCHEDULED', at: T3 });

      await hub.accepted(quetzal, '1006', { PortID, PortExecDate: '20260304020000' });
      await hub.at('2026-03-04 01:59');
      expect(await told(kept)).toEqual({ state: 'PORT_SCHEDULED', at: mx('2026-03-04 02:00') });
      await hub.at('2026-03-04 12:00');
      const ported = { state: 'PORTED', at: mx('2026-03-04 02:00'), provider: 'Quetzal Telecom' };
      expect(await told(kept)).toEqual(ported);

      await hub.accepted(ajolote, '4001', { PortID, OriginOfReq: '1001', ...list(challenged) });
      expect(await told(challenged)).toMatchObject({ state: 'REVERSAL_PENDING', provider: 'Quetzal Telecom' });
      await hub.accepted(quetzal, '4003', { PortID, ReasonCode: 'X9' });
      await hub.at('2026-03-05 12:00');
      const order = { PortID, OriginOfReq: '1002', ...list(reversed), ...documents(PortID, '4001', 'M') };
      await hub.accepted(ajolote, '4001', order);
      expect(await told(reversed)).toEqual({ state: 'REVERSAL_PENDING', at: expect.stringContaining('2026-03-05') });
      await hub.at('2026-03-05 16:00');
      expect(await told(reversed)).toMatchObject({ state: 'REVERSAL_PENDING', overdue: true });
      await admin.ok('POST', `/mx/reviews/${PortID}`, { uphold: true });
      await hub.at('2026-03-06 01:59');
      expect(await told(reversed)).toEqual({ state: 'REVERSAL_SCHEDULED', at: mx('2026-03-06 02:00') });

      await hub.at('2026-03-14 23:59');
      const back = { state: 'REVERSED', at: mx('2026-03-06 02:00'), provider: 'Ajolote Móvil' };
      const refused = { state: 'REVERSAL_REJECTED', at: mx('2026-03-04 12:00'), reason: 'X9' };
      const all = () => Promise.all([rejected, kept, challenged, reversed].map(told));
      expect(await all()).toEqual([404, ported, refused, back]);
      await hub.at('2026-03-15 00:00');
      expect(await all()).toEqual([404, 404, 404, back]);
    });

    it('names no carrier once the number has moved on', async () => {
      const hub = await Mexico.start(home);
      const told = await subscriberOf(hub, await hub.companyScheduled(['5510000100'], '20260304'));
      await hub.at('2026-03-04 12:00');
      await hub.companyScheduled(['5510000100'], '20260305', { from: hub.quetzal, to: hub.jaguar });
      expect((await told('5510000100')).provider).toBe('Quetzal Telecom');
      await hub.at('2026-03-05 02:00');
      expect(await told('5510000100')).toEqual({ state: 'PORTED', at: mx('2026-03-04 02:00') });
    });

    it('tells of a cancellation, a termination, and a request that was refused when hours began', async () => {
      const hub = await Mexico.start(home);
      const [cancelled, ended] = [await hub.requested('5510000001'), await hub.companyRequested(['5510000002'])];
      const told = await subscriberOf(hub, cancelled);
      expect(await told('5510000001')).toEqual({ state: 'PORT_INDVAL_REQUESTED', at: mx('2026-03-03 12:10') });
      await hub.accepted(hub.quetzal, '3001', { PortID: cancelled });
      await hub.admin.ok('POST', `/mx/ports/${ended}/end`, { reason: 'Private' });
      expect(await told('5510000001')).toEqual({ state: 'CANCELLED', at: hub.now });
      expect(await (await subscriberOf(hub, ended))('5510000002')).toEqual({ state: 'TERMINATED', at: hub.now });

      await hub.at('2026-03-03 18:00');
      const request = hub.request(hub.quetzal, '5510000003');
      await hub.accepted(hub.quetzal, '1001', request);
      await hub.at('2026-03-04 11:00');
      const { ReasonCode } = (await hub.quetzal.receive()).find(({ type }) => type === '9999');
      expect((await ask(hub, request.FolioID, '5510000003')).json).toMatchObject({
        state: 'PORT_REJECTED',
        reason: { code: ReasonCode, es: expect.stringContaining('NIP'), en: expect.stringContaining('PIN') },
      });
    });

    it('reads digits as people type them, and tells nothing to someone who lacks either', async () => {
      const hub = await Mexico.start(home);
      const folioOf = async (number: string) =>
        (await hub.admin.get(`/mx/ports/${await hub.companyRequested([number])}`)).folioId;
      const [folio, other] = [await folioOf('5510000001'), await folioOf('5510000002')];
      for (const number of ['55 1000 0001', '+52 (55) 1000-0001', '5215510000001'])
        expect((await ask(hub, ` ${folio.replace(/\d{6}/g, '$& ')}`, number)).json.number).toBe('5510000001');

      const unknown = '202260303120099999';
      const misses = [
        ask(hub, other, '5510000001'),
        ask(hub, unknown, '5510000001'),
        ask(hub, folio, '5510000009'),
        ask(hub, unknown, '5599999999'),
      ];
      const answers = new Set((await Promise.all(misses)).map(({ status, text }) => `${status} ${text}`));
      expect([...answers]).toEqual([expect.stringMatching(/^404 /)]);
      expect((await ask(hub, '', '5510000001')).json).toMatchObject({ status: 400, field: 'folio' });
    });

    it('takes ten guesses at a number or a folio, even all at once, and thirty questions a minute', async () => {
      const hub = await Mexico.start(home);
      const guess = async (count: number, ofIndex: (index: number) => [string, string]) =>
        (await Promise.all(Array.from({ length: count }, (_, index) => ask(hub, ...ofIndex(index + 10))))).filter(
          ({ status }) => status !== 429,
        ).length;
      expect(await guess(12, (index) => [`2022603031200000${index}`, '5510000001'])).toBe(10);
      expect(await guess(12, (index) => ['202260303120099999', `55100001${index}`])).toBe(10);
      expect(await guess(12, (index) => [`3032603031200000${index}`, `55100002${index}`])).toBe(10);
    });
  });
