import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { until } from '../../support/client.ts';
import { fault, returning, startGateway } from '../../support/gateway.ts';
import type { Home } from '../../support/home.ts';
import { Mexico, mx } from '../../support/mexico.ts';

export const at = (url: string, more = {}) => ({ url, userId: 'abd', password: 'contraseña', ...more });
export const giveGateways = (hub: Mexico, gateways?: object) =>
  hub.admin.ok('PUT', '/mx/participants/061', { name: 'Ajolote Móvil', kind: 'intermodal', gateways });
const undelivered = async (hub: Mexico) => (await hub.ajolote.get('/mx/deliveries')).undelivered;

export const delivery = (home: Home) =>
  describe('delivery', () => {
    it('refuses a gateway whose authority cannot be read', async () => {
      const ca = '-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n';
      const saving = giveGateways(await Mexico.start(home), { default: at('https://127.0.0.1/', { ca }) });
      await expect(saving).rejects.toThrow('gateways.default.ca');
    });

    it('calls the mobile, fixed or default gateway, with documents, and a call that succeeds acknowledges', async () => {
      const hub = await Mexico.start(home);
      const { ajolote, quetzal, colibri } = hub;
      const gateway = await startGateway();
      gateway.answer = async () => returning('éxito');
      const saved = await giveGateways(hub, {
        default: at(`${gateway.url}/default`),
        mobile: at(`${gateway.url}/mobile`),
        fixed: at(`${gateway.url}/fixed`),
      });
      expect(
        JSON.stringify([saved, await hub.admin.get('/mx/participants'), await hub.admin.get('/mx/journal/staff')]),
      ).not.toContain('contraseña');

      const mobile = await hub.accepted(quetzal, '1001', hub.companyRequest(quetzal, ['5510000001']));
      await hub.accepted(ajolote, '1001', hub.companyRequest(ajolote, ['5540000001'], { PortType: '8' }));
      await hub.accepted(ajolote, '1001', hub.companyRequest(ajolote, ['8001000001'], { PortType: '9' }));
      await hub.accepted(colibri, '8101', { PortID: hub.newPortId(colibri), IDA: '505', CR: '061' });
      const calls = await gateway.taken(4);
      expect(calls.map(({ type, path }) => type + path).sort()).toEqual([
        '1002/default',
        '1002/fixed',
        '1003/mobile',
        '8102/default',
      ]);
      const request = calls.find(({ type }) => type === '1003');
      expect(request).toMatchObject({ userId: 'abd', password: Buffer.from('contraseña').toString('base64') });
      expect(request.attachments.map(String)).toEqual([...'SIP'].map((letter) => `%PDF ${mobile}1001-${letter}.pdf`));
      await until(async () => (await undelivered(hub)).length === 0);
      expect((await ajolote.get(`/mx/ports/${mobile}/journal`)).entries.at(-1)).toMatchObject({
        event: 'delivered',
        detail: { gateway: 'mobile' },
      });
    });

    it('keeps messages for a gateway that is down for a day, says why, and sends them in order', async () => {
      const hub = await Mexico.start(home);
      const { ajolote, quetzal } = hub;
      const gateway = await startGateway();
      await gateway.stop();
      await giveGateways(hub, { default: at(gateway.url) });
      const ids = [];
      for (let index = 0; index < 6; index++)
        ids.push(await hub.accepted(quetzal, '1001', hub.companyRequest(quetzal, [`551000000${index}`])));
      await hub.at('2026-03-04 12:00');
      for (const PortID of ids) await hub.accepted(quetzal, '3001', { PortID });

      const [first, second] = await until(async () => {
        const waiting = await undelivered(hub);
        return waiting[0].attempts > 0 && waiting;
      });
      expect(first).toMatchObject({
        messageId: '1003',
        gateway: 'default',
        why: expect.stringContaining('ECONNREFUSED'),
      });
      expect(second).toMatchObject({ messageId: '1005', attempts: 0, why: expect.stringContaining(first.id) });
      expect(await ajolote.ok('POST', '/mx/deliveries/retry', { id: second.id })).toMatchObject({
        id: first.id,
        outcome: 'network',
      });

      await gateway.resume();
      const calls = await gateway.taken(18);
      for (const id of ids)
        expect(calls.filter(({ PortID }) => PortID === id).map(({ type }) => type)).toEqual(['1003', '1005', '3002']);
    });

    it("replays a party's messages from a date", async () => {
      const hub = await Mexico.start(home);
      const { ajolote, quetzal, jaguar } = hub;
      const PortID = await hub.companyRequested(['5510000001']);
      await hub.at('2026-03-03 15:00');
      await hub.accepted(quetzal, '3001', { PortID });
      const before = (await ajolote.get('/mx/mailbox')).messages;
      await hub.mail();

      const from = mx('2026-03-03 14:00');
      const { headers } = await ajolote.call('POST', '/mx/deliveries/replays', { from });
      await hub.at();
      expect(await ajolote.get(headers.get('location'))).toMatchObject({ state: 'done', result: { messages: 2 } });
      expect((await quetzal.call('GET', headers.get('location'))).status).toBe(404);
      expect((await ajolote.get('/mx/mailbox')).messages).toEqual(before);
      expect(await hub.mail()).toEqual({ '061': ['1005', '3002'] });

      const page = await quetzal.get(`/mx/journal?from=${mx('2026-03-03 00:00')}&limit=2`);
      const rest = await quetzal.get(
        `/mx/journal?from=${mx('2026-03-03 00:00')}&after=${encodeURIComponent(page.next)}`,
      );
      expect(
        [...page.entries, ...rest.entries].map(({ event, sent }) =>
          [event, ...sent.map(({ messageId }) => messageId)].join(),
        ),
      ).toEqual(['1001,1002', 'T1,1005', '3001,3002']);
      expect((await jaguar.get(`/mx/journal?from=${from}`)).entries).toEqual([]);
    });
  });

export const deliveryFaults = (home: Home) =>
  describe('a gateway', () => {
    it('that refuses one message holds up only its case, and a retry tells the result', async () => {
      const hub = await Mexico.start(home);
      const { ajolote, quetzal } = hub;
      const gateway = await startGateway();
      const ids = [];
      for (let index = 0; index < 20; index++)
        ids.push(await hub.accepted(quetzal, '1001', hub.companyRequest(quetzal, [String(5510000000 + index)])));
      await hub.at('2026-03-03 14:00');
      let answer = fault('No lo conozco');
      gateway.answer = async ({ PortID }) => (PortID === ids[0] ? answer : returning('success'));
      await giveGateways(hub, { default: at(gateway.url) });
      await gateway.taken(38);
      await until(async () => (await undelivered(hub)).length === 2);

      const retry = () => ajolote.ok('POST', '/mx/deliveries/retry');
      expect(await retry()).toMatchObject({ outcome: 'refused', status: 500, cause: 'SOAP fault: No lo conozco' });
      answer = returning('error');
      expect(await retry()).toMatchObject({ outcome: 'refused', cause: expect.stringContaining('"error"') });
      answer = [302, ''];
      expect(await retry()).toMatchObject({ outcome: 'http', status: 302 });
      answer = [200, 'x'.repeat(200_000)];
      expect(await retry()).toMatchObject({ outcome: 'network', cause: expect.stringContaining('longer than') });
      answer = returning('success');
      expect(await retry()).toMatchObject({ outcome: 'delivered', status: 200 });
      expect((await gateway.taken(40)).slice(-2).map(({ type }) => type)).toEqual(['1003', '1005']);
      expect(new Set(gateway.received.map(({ path }) => path))).toEqual(new Set(['/']));
    });

    it('that chokes on one message with a bare HTTP error still gets the others', async () => {
      const hub = await Mexico.start(home);
      const gateway = await startGateway();
      gateway.answer = async ({ attachments }) => (attachments.length > 0 ? [500, 'Oops'] : returning('success'));
      await giveGateways(hub, { default: at(gateway.url) });
      await hub.accepted(hub.quetzal, '1001', hub.companyRequest(hub.quetzal, ['5510000001']));
      // Enough failures for the longest back-off, which the others must not have to wait out.
      for (let tries = 0; tries < 8; tries++) await hub.ajolote.ok('POST', '/mx/deliveries/retry');
      for (let index = 0; index < 40; index++)
        await hub.accepted(hub.ajolote, '2001', hub.pinRequest(String(5510000100 + index)));
      await gateway.taken(120);
      expect(
        await until(async () => ((waiting) => waiting.length === 1 && waiting)(await undelivered(hub))),
      ).toMatchObject([{ messageId: '1003', why: 'HTTP 500' }]);
    });
  });

/** Not for the AWS home: with a hundred executions open, moto takes minutes over what must fit in one call's time. */
export const deliveryUnderLoad = (home: Home) =>
  describe('a gateway', () => {
    it('that hangs delays nobody else, and gets at most 16 calls at once', async () => {
      const hub = await Mexico.start(home);
      const [slow, quick] = [await startGateway(), await startGateway()];
      let release;
      const released = new Promise((resolve) => (release = resolve));
      slow.answer = () => released.then(() => returning('success'));
      await giveGateways(hub, { default: at(slow.url) });
      await hub.admin.ok('PUT', '/mx/participants/202', {
        name: 'Quetzal',
        kind: 'mobile',
        gateways: { default: at(quick.url) },
      });
      const numbers = Array.from({ length: 100 }, (_, index) => String(5510000000 + index));
      await Promise.all(
        numbers.map((number) => hub.accepted(hub.quetzal, '1001', hub.companyRequest(hub.quetzal, [number]))),
      );
      await quick.taken(100);
      expect(slow.received).toEqual([]);
      release();
      await slow.taken(100);
      await sleep(200);
      expect(slow.mostAtOnce).toBeLessThanOrEqual(16);
      expect(slow.received).toHaveLength(100);
    });

    it('that is failing is not called for each of its messages', async () => {
      const hub = await Mexico.start(home);
      const gateway = await startGateway();
      gateway.answer = async () => [503, 'Busy'];
      const numbers = Array.from({ length: 200 }, (_, index) => String(5510000000 + index));
      await Promise.all(numbers.map((number) => hub.accepted(hub.ajolote, '2001', hub.pinRequest(number))));
      await hub.at();
      await giveGateways(hub, { default: at(gateway.url) });
      await until(
        async () =>
          (await hub.ajolote.get('/mx/deliveries?limit=600')).undelivered.filter(({ why }) => why.endsWith('HTTP 503'))
            .length === 200,
      );
      expect(gateway.calls).toBeLessThan(100);

      await giveGateways(hub, undefined);
      expect(await hub.ajolote.receive()).toHaveLength(600);
    });
  });
