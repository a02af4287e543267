import { describe, expect, it } from 'vitest';
import type { Client } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { Mexico, mx } from '../../support/mexico.ts';
import { partialRejection } from './company-port.ts';

/** Reads every page. */
async function idsIn(reader: Client, query = '') {
  const ids = [];
  for (let after = ''; after !== undefined;) {
    const { cases, next } = await reader.get(`/mx/ports?limit=2&${query}${after}`);
    ids.push(...cases.map(({ portId }) => portId));
    after = next && `&after=${encodeURIComponent(next)}`;
  }
  return ids;
}

export const lists = (home: Home) =>
  describe('lists of cases', () => {
    it('put what awaits each party in the order of its deadlines, and follow every turn', async () => {
      const hub = await Mexico.start(home);
      const { ajolote, quetzal, admin } = hub;
      const first = await hub.companyRequested(['5510000100-5510000109']);
      await hub.at('2026-03-03 12:30');
      const [second, person] = [await hub.companyRequested(['5510000200']), await hub.requested('5510000001')];
      // A person's validation has 10 minutes, and a company's answer two hours.
      expect(await idsIn(ajolote, 'awaits=061')).toEqual([person, first, second]);
      expect((await ajolote.get('/mx/ports?awaits=061')).cases[1]).toMatchObject({
        state: 'PORT_REQUESTED',
        numberCount: 10,
        openedAt: mx('2026-03-03 12:00'),
        deadline: { timer: 'T1', at: mx('2026-03-03 14:00') },
      });

      await hub.accepted(ajolote, '1004', partialRejection(first, '5510000100 R001'));
      await hub.at('2026-03-03 13:00');
      const turns = () => Promise.all(['061', '202', 'reviewer'].map((who) => idsIn(admin, `awaits=${who}`)));
      expect(await turns()).toEqual([[second], [person], [first]]);
      await hub.accepted(quetzal, '3001', { PortID: second });
      await hub.accepted(quetzal, '1006', { PortID: person, PortExecDate: '20260304020000' });
      await admin.ok('POST', `/mx/reviews/${first}`, { uphold: true });
      expect(await turns()).toEqual([[], [first], []]);
    });

    it("give a party its own cases, newest first, and nobody a stranger's or one that is still queued", async () => {
      const hub = await Mexico.start(home);
      const { ajolote, quetzal, jaguar, admin } = hub;
      const cancelled = await hub.requested('5510000001');
      await hub.accepted(quetzal, '3001', { PortID: cancelled });
      await hub.at('2026-03-03 12:01');
      const rival = await hub.companyRequested(['5510000000-5510000002'], { to: jaguar });
      await hub.at('2026-03-03 18:00');
      const queued = await hub.companyRequested(['5510000300']);

      expect(await idsIn(admin)).toEqual([queued, rival, cancelled]);
      expect(await idsIn(quetzal)).toEqual([queued, cancelled]);
      expect(await idsIn(admin, 'participant=303')).toEqual([rival]);
      expect([await idsIn(ajolote), await idsIn(ajolote, 'number=5510000300')]).toEqual([[rival, cancelled], []]);
      expect(await idsIn(jaguar, 'number=5510000001')).toEqual([rival]);
      const withPin = (await admin.get('/mx/ports?number=5510000001')).cases;
      expect(withPin.map(({ process }) => process).sort()).toEqual(['pin', 'port', 'port']);
      const folio = `folio=${(await admin.get(`/mx/ports/${cancelled}`)).folioId}`;
      expect([await idsIn(quetzal, folio), await idsIn(jaguar, folio)]).toEqual([[cancelled], []]);
      for (const query of ['awaits=061', 'awaits=reviewer', 'participant=061'])
        expect((await jaguar.call('GET', `/mx/ports?${query}`)).status, query).toBe(403);
      expect((await admin.call('GET', `/mx/ports?awaits=061&${folio}`)).status).toBe(400);

      await hub.at('2026-03-04 11:00');
      expect(await idsIn(ajolote)).toEqual([queued, rival, cancelled]);
    });

    it('find a case by any of its numbers, over many blocks too, and by no neighbour', async () => {
      const hub = await Mexico.start(home);
      const spread = Array.from({ length: 8 }, (_, block) => `55100${block}5000`);
      const portId = await hub.companyRequested([...spread, '5510089998-5510090001']);
      for (const number of [spread[0], spread[7], '5510089999', '5510090001'])
        expect(await idsIn(hub.quetzal, `number=${number}`), number).toEqual([portId]);
      for (const number of ['5510005001', '5510089997', '5510090002'])
        expect(await idsIn(hub.quetzal, `number=${number}`), number).toEqual([]);
    });

    it("show a network that only carries the calls neither the providers' comments nor the rejection", async () => {
      const hub = await Mexico.start(home);
      const { ajolote, colibri, quetzal, admin } = hub;
      const PortID = await hub.companyRequested(['5510200000-5510200001'], { Comments: 'Private 1' });
      await hub.accepted(colibri, '1004', { ...partialRejection(PortID, '5510200000 R001'), Comments: 'Private 2' });
      await admin.ok('POST', `/mx/reviews/${PortID}`, { uphold: true });
      await hub.accepted(quetzal, '1006', { PortID, PortExecDate: '20260304020000' });
      await hub.at('2026-03-04 12:00');
      await hub.accepted(colibri, '4001', { PortID, OriginOfReq: '1001', Comments: 'Private 3' });
      const seenBy = async (party: Client) =>
        (await party.call('GET', `/mx/ports/${PortID}`)).text.match(/Private \d|R001|REVERSAL_REQUESTED/g).sort();
      expect(await seenBy(quetzal)).toEqual(expect.arrayContaining(['Private 1', 'Private 2', 'Private 3', 'R001']));
      expect(new Set(await seenBy(ajolote))).toEqual(new Set(['REVERSAL_REQUESTED']));
    });

    it('take a queued request whose ranges are absurd', async () => {
      const hub = await Mexico.start(home, mx('2026-03-03 18:00'));
      const ids = [
        await hub.companyRequested(['0000000000-9999999999']),
        await hub.companyRequested(['5510000009-5510000001']),
      ];
      expect(await idsIn(hub.quetzal)).toEqual(ids);
    });

    it("tell a sandbox's next deadline, and its latest text messages", async () => {
      const hub = await Mexico.start(home);
      expect((await hub.admin.get('/sandbox/clock')).nextDeadline).toBeUndefined();
      const caseId = await hub.companyRequested(['5510000100']);
      const pins = [await hub.pinFor('5510000001'), await hub.pinFor('5510000002')];
      const at = new Date(mx('2026-03-03 14:00')).toISOString();
      expect((await hub.admin.get('/sandbox/clock')).nextDeadline).toEqual({ at, service: 'mx', caseId, timer: 'T1' });
      expect((await hub.admin.get('/sandbox/sms/recent')).messages).toMatchObject([
        { to: '5510000002', text: expect.stringContaining(pins[1]) },
        { to: '5510000001', text: expect.stringContaining(pins[0]) },
      ]);
    });
  });
