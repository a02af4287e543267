import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { documents, list, Mexico, mx, PLAN } from '../../support/mexico.ts';

const deadlinesOf = async (hub: Mexico, id: string) => (await hub.admin.get(`/mx/ports/${id}`)).deadlines;
const declare = (hub: Mexico, from: string, until: string, more = {}) =>
  hub.admin.ok('POST', '/mx/outages', { from: mx(from), until: mx(until), reason: 'Fibre cut', ...more });

export const remedies = (home: Home) =>
  describe('remedies', () => {
    it('an outage gives a donor its time back, and lists the timers that it came too late for', async () => {
      const hub = await Mexico.start(home);
      const lapsed = await hub.requested('5510000001');
      const company = await hub.companyRequested(['5510000002']);
      const otherDonor = await hub.companyRequested(['5540000001'], { PortType: '8' });
      await hub.at('2026-03-03 13:00');
      await hub.mail();
      const declared = await declare(hub, '2026-03-03 12:05', '2026-03-03 16:00', { participants: ['061'] });
      expect(declared.lapsed).toEqual([{ portId: lapsed, timer: 'T12' }]);
      // Five minutes were used. An hour of the rest falls today, and 55 minutes tomorrow.
      expect(await deadlinesOf(hub, company)).toEqual({ T1: mx('2026-03-04 11:55') });
      await hub.at('2026-03-03 15:00');
      expect(await hub.state(otherDonor)).toBe('READY_TO_BE_SCHEDULED');
      // Half of this one is the time that was already given back.
      await declare(hub, '2026-03-03 15:30', '2026-03-03 16:30');
      await hub.mail();

      await hub.at('2026-03-04 12:24:59');
      expect(await hub.mail()).toEqual({});
      await hub.at('2026-03-04 12:25');
      expect(await hub.quetzal.receive()).toMatchObject([
        { type: '1005', PortID: company, DeadlineToExecutePort: '20260310020000' },
      ]);
      const { entries } = await hub.admin.get('/mx/journal/staff');
      expect(entries.at(-1)).toMatchObject({ event: 'outage', detail: { reason: 'Fibre cut' } });
    });

    it('an outage gives T3 and T9 a business day for each one that it touched', async () => {
      const hub = await Mexico.start(home);
      const PortID = await hub.ready('5510000001');
      await declare(hub, '2026-03-05 20:00', '2026-03-06 11:01');
      // Nobody works at night, so this one gives nothing.
      await declare(hub, '2026-03-06 22:00', '2026-03-07 11:00');
      await hub.at('2026-03-09 12:00');
      expect(await deadlinesOf(hub, PortID)).toEqual({ T3: mx('2026-03-10 21:59'), T9: mx('2026-03-11 02:00') });
      expect(await hub.quetzal.send('1006', { PortID, PortExecDate: '20260311020000' })).toMatchObject({
        verdict: 'accepted',
      });
    });

    it('a stuck case is ended with a reason, until its files are cut', async () => {
      const hub = await Mexico.start(home);
      const end = (id) => hub.admin.call('POST', `/mx/ports/${id}/end`, { reason: 'Fraud report' });
      const [waiting, scheduled, ported] = [
        await hub.companyRequested(['5510000001']),
        await hub.companyScheduled(['5510000002'], '20260304'),
        await hub.companyScheduled(['5510000003'], '20260304'),
      ];
      expect((await hub.admin.call('POST', `/mx/ports/${waiting}/end`, {})).json.field).toBe('reason');
      await end(waiting);
      await hub.at('2026-03-03 21:00');
      expect((await end(scheduled)).json).toMatchObject({ state: 'TERMINATED' });
      expect(await hub.ajolote.receive()).toMatchObject(
        Array(2).fill({ type: '1092', ReasonCode: 'V005', Comments: expect.stringContaining('Fraud report') }),
      );
      expect((await hub.admin.get(`/mx/ports/${scheduled}/journal`)).entries.at(-1)).toMatchObject({
        by: 'admin',
        event: 'end',
        detail: { reason: 'Fraud report' },
      });

      await hub.at('2026-03-04 12:00');
      expect((await hub.dailyFile('NumbersPorted-20260303')).records.map(({ PortID }) => PortID)).toEqual([ported]);
      expect((await end(ported)).status).toBe(409);
      await hub.accepted(hub.ajolote, '4001', {
        PortID: ported,
        OriginOfReq: '1002',
        ...documents(ported, '4001', 'M'),
      });
      await hub.admin.ok('POST', `/mx/reviews/${ported}`, { uphold: true });
      const deletion = await hub.quetzal.send('5001', {
        PortID: hub.newPortId(hub.quetzal),
        IDA: '202',
        ...list('5510000003'),
      });
      expect(deletion).toMatchObject({ reason: 'NUMBER_IN_PROCESS' });
      expect((await end(ported)).json).toMatchObject({ state: 'PORTED' });
      await end(
        await hub.accepted(hub.quetzal, '5001', {
          PortID: hub.newPortId(hub.quetzal),
          IDA: '202',
          ...list('5510000003'),
        }),
      );
      await hub.at('2026-03-05 02:00');
      expect(await hub.jaguar.get('/mx/numbers/5510000003')).toMatchObject({ ida: '202' });
    });

    it('a suspended participant starts nothing, but its subscribers can leave', async () => {
      const hub = await Mexico.start(home);
      const { ajolote, quetzal } = hub;
      const suspend = (suspended) =>
        hub.admin.ok('PUT', '/mx/participants/061/suspension', { suspended, reason: 'Order 12' });
      const PortID = await hub.ready('5520000009', { from: quetzal, to: ajolote });
      await suspend(true);
      expect(await ajolote.send('1006', { PortID, PortExecDate: '20260304020000' })).toMatchObject({
        reason: 'SUSPENDED',
      });
      expect(await ajolote.send('1001', hub.companyRequest(ajolote, ['5520000001']))).toMatchObject({
        reason: 'SUSPENDED',
      });
      expect(await ajolote.send('2001', hub.pinRequest('5520000001'))).toMatchObject({ reason: 'SUSPENDED' });
      await hub.associate(hub.colibri, ajolote);
      expect(
        await hub.colibri.send('1001', hub.companyRequest(hub.colibri, ['5520000001'], { RCR: '061' })),
      ).toMatchObject({ reason: 'SUSPENDED' });
      expect(await hub.state(await hub.ready('5510000001', { to: quetzal }))).toBe('READY_TO_BE_SCHEDULED');
      await suspend(false);
      expect(await ajolote.send('1001', hub.companyRequest(ajolote, ['5520000001']))).toMatchObject({
        verdict: 'accepted',
      });
    });

    it('a change of plan first shows the cases and ported numbers that it affects', async () => {
      const hub = await Mexico.start(home);
      await hub.companyScheduled(['5510049998-5510050001'], '20260304');
      await hub.at('2026-03-04 12:00');
      const open = await hub.companyRequested(['5510099999']);
      const scheduled = await hub.companyScheduled(['5540000001'], '20260306', { PortType: '8', from: hub.nopal });
      await hub.companyRequested(['5510000001']);
      const next = PLAN.replace('5510099999', '5510049999').replace('"404","404"', '"202","202"');
      const { result } = await hub.importPlan(next, false, true);
      expect(result.effects).toEqual({
        changedNumbers: 150_000,
        cases: { count: 2, first: expect.arrayContaining([open, scheduled]) },
        ported: { count: 2, first: ['5510050000', '5510050001'] },
      });
      expect(await hub.jaguar.get('/mx/numbers/5540000000')).toMatchObject({ ida: '404' });
    });
  });

export const calendarChanges = (home: Home) =>
  describe('a change of holidays', () => {
    const holidays = (hub, dates, more = {}) => hub.admin.call('PUT', '/mx/holidays', { dates, ...more });

    it('first shows the cases that it affects, and moves the opening of queued requests', async () => {
      const hub = await Mexico.start(home, mx('2026-03-11 12:00'));
      const ready = await hub.ready('5510000001');
      await hub.at('2026-03-14 18:00');
      const queued = await hub.companyRequested(['5510000002']);
      expect((await holidays(hub, ['2026-03-16'], { dryRun: true })).json.affected).toEqual([
        { effect: 'queued', portId: queued, date: '2026-03-17' },
        { effect: 'deadline', portId: ready, date: '2026-03-16', timer: 'T3' },
      ]);
      expect(await hub.admin.get('/mx/holidays')).toEqual({ dates: [] });
      await holidays(hub, ['2026-03-16']);
      await hub.at('2026-03-17 10:59:59');
      expect([await hub.state(ready), await hub.state(queued)]).toEqual(['TERMINATED', 'QUEUED']);
      await hub.at('2026-03-17 13:00');
      expect(await deadlinesOf(hub, queued)).toMatchObject({ T9: mx('2026-03-23 02:00') });
    });

    it('that gives a day back keeps the earlier request first', async () => {
      const hub = await Mexico.start(home, mx('2026-03-18 18:00'));
      await holidays(hub, ['2026-03-19']);
      const earlier = await hub.companyRequested(['5510000001']);
      await hub.at('2026-03-19 12:00');
      await holidays(hub, []);
      await hub.jaguar.send('1001', hub.companyRequest(hub.jaguar, ['5510000001']));
      expect(await hub.mail()).toEqual({ '061': ['1003'], 202: ['1002'], 303: ['9999'] });
      expect(await hub.state(earlier)).toBe('PORT_REQUESTED');
    });

    it('and a 1006 for the same day do not both succeed', async () => {
      const hub = await Mexico.start(home);
      for (let round = 0; round < 10; round++) {
        const PortID = await hub.ready(`551000000${round}`);
        const [verdict, { status }] = await Promise.all([
          hub.quetzal.send('1006', { PortID, PortExecDate: '20260306020000' }),
          holidays(hub, ['2026-03-06']),
        ]);
        expect([
          ['accepted', 409],
          ['refused', 200],
        ]).toContainEqual([verdict.verdict, status]);
        await hub.quetzal.send('3001', { PortID });
        await holidays(hub, []);
      }
    });
  });
