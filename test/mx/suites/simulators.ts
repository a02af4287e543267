import { describe, expect, it, onTestFinished } from 'vitest';
import { Client } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { Mexico } from '../../support/mexico.ts';

const simulate = (hub: Mexico, code: string, behaviour = {}) =>
  hub.admin.ok('PUT', `/sandbox/mx/simulators/${code}`, behaviour);
const reviewer = (hub: Mexico, verdict: string) => hub.admin.ok('PUT', '/sandbox/mx/reviewer', { verdict });

/** Gives an order, and lets every counterpart finish. */
async function order(hub: Mexico, code: string, what: string, body: object) {
  const verdict = await hub.admin.ok('POST', `/sandbox/mx/participants/${code}/${what}`, body);
  expect(verdict.detail).toBeUndefined();
  await hub.at();
  return verdict.portId;
}

const events = async (hub: Mexico, portId: string) =>
  (await hub.admin.get(`/mx/ports/${portId}/journal`)).entries.map(({ event, outcome }) =>
    outcome === 'accepted' ? event : `${event} ${outcome}`,
  );

function simulatedStory(home: Home) {
  it('simulated counterparts play a rejection, a review, a port and an association by themselves', async () => {
    const hub = await Mexico.start(home);
    await simulate(hub, '061', { donor: 'reject' });
    await simulate(hub, '202');
    await reviewer(hub, 'overturn');
    const { numbers } = await hub.admin.get('/sandbox/mx/numbers?ida=061');

    const port = await order(hub, '202', 'ports', { numbers });
    const association = await order(hub, '505', 'associations', { cr: '202' });

    expect(await events(hub, port)).toEqual(['1001', '1202', '1004', 'review', '1006']);
    expect(await hub.state(association)).toBe('ASSOCIATION_COMPLETED');
    expect(await hub.mail()).toEqual({ 505: ['8104'] });
  });
}

export function simulators(home: Home) {
  describe('simulated counterparts', () => {
    simulatedStory(home);

    it("answer a real recipient as each kind of donor, under the operator's own codes", async () => {
      const hub = await Mexico.start(home);
      await hub.admin.ok('PUT', '/mx/reason-codes', { rejections: [{ code: 'X9', es: 'No', en: 'No' }] });
      await reviewer(hub, 'uphold');
      const heard = {};
      for (const [index, donor] of ['accept', 'reject', 'reject-part', 'silent'].entries()) {
        await simulate(hub, '061', { donor });
        await hub.accepted(
          hub.quetzal,
          '1001',
          hub.companyRequest(hub.quetzal, [`55100000${index}0-55100000${index}2`]),
        );
        await hub.at();
        heard[donor] = await hub.quetzal.receive();
      }
      expect(heard).toMatchObject({
        accept: [{ type: '1002' }, { type: '1005', DIDAResponse: 'Y' }],
        reject: [{ type: '1002' }, { type: '1091', ReasonCode: 'X9' }],
        'reject-part': [
          { type: '1002' },
          { type: '1093' },
          { type: '1005', Numbers: { NumberRange: [{ NumberFrom: '5510000021', NumberTo: '5510000022' }] } },
        ],
        silent: [{ type: '1002' }],
      });
      expect(await hub.mail()).toEqual({});
    });

    it.each([
      ['person', '5510100001', '061', 'schedule', 'PORT_SCHEDULED'],
      ['person', '5540000001', '404', 'schedule', 'PORT_SCHEDULED'],
      ['company', '5540000001', '404', 'cancel', 'CANCELLED'],
      ['recovery', '5510000001', '061', 'schedule-then-cancel', 'CANCELLED'],
      ['non-geographic', '8001000001', '606', 'silent', 'READY_TO_BE_SCHEDULED'],
    ])('start a port of the kind %s for %s', async (kind, number, donor, recipient, state) => {
      const hub = await Mexico.start(home);
      await simulate(hub, donor);
      await simulate(hub, '202', { recipient });
      expect(await hub.state(await order(hub, '202', 'ports', { kind, numbers: [number] }))).toBe(state);
    });

    it('take up a queued request when hours begin, and play both sides of repeated reversals', async () => {
      const hub = await Mexico.start(home);
      await simulate(hub, '061');
      await simulate(hub, '202', { reversal: 'refuse' });
      await hub.at('2026-03-03 18:00');
      const numbers = [{ from: '5510000001', to: '5510000002' }];
      const portId = await order(hub, '202', 'ports', { kind: 'company', numbers });
      await hub.at('2026-03-05 12:00');

      await order(hub, '061', 'reversals', { portId });
      await order(hub, '061', 'reversals', { portId });
      await reviewer(hub, 'overturn');
      await order(hub, '061', 'reversals', { portId, origin: 'donor' });
      await order(hub, '061', 'reversals', { portId, origin: 'order' });
      await simulate(hub, '202');
      await order(hub, '061', 'reversals', { portId, numbers: ['5510000002'] });
      await hub.at('2026-03-06 12:00');

      expect((await events(hub, portId)).join(' ')).toBe(
        '1001 opening 1004 1006 cut 4001 4003 4001 4003 4001 review 4001 review 4001 4003 cut',
      );
      expect(await hub.admin.get('/mx/numbers/5510000001')).toMatchObject({ ida: '202' });
      expect(await hub.admin.get('/mx/numbers/5510000002')).toMatchObject({ ida: '061' });
    });

    it('refuse or ignore an association, and stop when told to', async () => {
      const hub = await Mexico.start(home);
      await simulate(hub, '202', { network: 'refuse' });
      await simulate(hub, '303', { network: 'silent' });
      expect(await hub.state(await order(hub, '505', 'associations', { cr: '202' }))).toBe('ASSOCIATION_REJECTED');
      expect(await hub.state(await order(hub, '505', 'associations', { cr: '303' }))).toBe('ASSOC_REQUESTED');
      await hub.admin.ok('DELETE', '/sandbox/mx/simulators/202');
      await order(hub, '505', 'associations', { cr: '202' });
      expect(await hub.mail()).toEqual({ 202: ['8102'], 505: ['8104'] });
    });

    it('give each of several orders at one instant a PortID of its own', async () => {
      const hub = await Mexico.start(home);
      const verdicts = await Promise.all(
        [1, 2, 3, 4].map((last) =>
          hub.admin.ok('POST', '/sandbox/mx/participants/202/ports', {
            kind: 'company',
            numbers: [`551000000${last}`],
          }),
        ),
      );
      expect(verdicts.map(({ verdict, portId }) => `${verdict} ${portId.slice(-4)}`).sort()).toEqual(
        [9996, 9997, 9998, 9999].map((serial) => `accepted ${serial}`),
      );
    });

    it('do not send a refused message again', async () => {
      const hub = await Mexico.start(home);
      await simulate(hub, '202', { recipient: 'schedule-then-cancel' });
      await hub.admin.ok('PUT', '/mx/settings', { T4: { at: '11:00' } });
      await simulate(hub, '061');
      const portId = await order(hub, '202', 'ports', { numbers: ['5510000001'] });
      expect(await events(hub, portId)).toEqual(['1001', '1202', '1006', '3001 refused']);
    });

    it('offer only numbers that are in no case', async () => {
      const hub = await Mexico.start(home);
      await hub.companyRequested(['5540099999'], { PortType: '8' });
      expect(await hub.admin.get('/sandbox/mx/numbers?service=fixed&count=2')).toEqual({
        numbers: ['5540099997', '5540099998'],
      });
    });

    it('name what is wrong with an order, and are for the administrator of a sandbox', async () => {
      const hub = await Mexico.start(home);
      const ports = (body) => hub.admin.call('POST', '/sandbox/mx/participants/202/ports', body);
      expect((await ports({ numbers: ['9990000000'] })).json).toMatchObject({ status: 400, field: 'numbers' });
      expect((await ports({ numbers: ['5510000001', '5510000002'] })).json).toMatchObject({ field: 'numbers' });
      expect((await ports({ numbers: ['5520000001'] })).json).toMatchObject({ reason: 'ALREADY_SERVED' });
      expect((await hub.admin.call('PUT', '/sandbox/mx/simulators/999', {})).status).toBe(404);
      expect((await hub.admin.call('PUT', '/sandbox/mx/simulators/061', { donor: 'no' })).json.field).toBe('donor');
      expect((await hub.quetzal.call('PUT', '/sandbox/mx/simulators/061', {})).status).toBe(403);

      const live = await home.startHub();
      onTestFinished(() => live.close());
      expect((await new Client(live.url, live.adminToken).call('GET', '/sandbox/mx/simulators')).status).toBe(404);
    });
  });
}
