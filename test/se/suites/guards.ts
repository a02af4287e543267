import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { HUB, Order, PORTING, stamp, SUBSCRIBER, typesIn } from '../../support/sweden.ts';
import { openSweden } from './open.ts';
import { encode, framed, namesOf, TABLES } from '../frames.ts';

const NUMBER = '46701000001';
const CONTACT = { contactDepartment: 'Kundtjänst', contactPhone: '46846500400', contactFax: '46846500401' };

export function guardScenarios(home: Home) {
  describe(`Sweden's interfaces, ${home.name}`, () => {
    it('2: answers a damaged frame with Z1, and changes nothing', async () => {
      const hub = await openSweden(home);
      const order = hub.order(NUMBER);
      await order.exchange('B1');
      await order.send('K2');
      await hub.deliver();
      const before = await hub.case(order);
      const k1 = order.build('K1');
      const whole = encode(k1);
      const parameters = ['K1', ...namesOf('K1').map((name) => k1[name] ?? '')];
      const mandatory = TABLES.K1.filter((name) => !name.endsWith('?'));
      const damage = fc.oneof(
        fc.integer({ min: 1, max: whole.length - 1 }).map((length) => whole.subarray(0, length)),
        fc.nat(parameters.length - 1).map((at) => framed(parameters.toSpliced(at, 1))),
        fc.nat(parameters.length).map((at) => framed(parameters.toSpliced(at, 0, 'x'))),
        fc.constantFrom(...mandatory).map((name) => encode({ ...k1, [name]: '' })),
        fc.constantFrom(...namesOf('K1')).map((name) => encode({ ...k1, [name]: `${k1[name] ?? ''}\0` })),
        fc.uint8Array({ minLength: 1, maxLength: 300 }).map((bytes) => Buffer.from([255, ...bytes])),
      );
      const frames = fc.sample(damage, { seed: 636391, numRuns: home.name === 'aws' ? 12 : 120 });
      for (const frame of frames) {
        const verdicts = await hub.alfa.post(frame);
        expect(
          verdicts.map(({ reason }) => reason),
          frame.toString('hex'),
        ).toEqual([expect.stringMatching(/^BAD_/)]);
      }
      const mail = await hub.deliver();
      expect(typesIn(mail)).toEqual({ ALFA: frames.map(() => 'Z1').join(' ') });
      expect(mail.ALFA.map(({ oppositeMessageId }) => oppositeMessageId)).toContain(k1.messageId);
      expect(await hub.case(order)).toEqual(before);
      expect(await hub.alfa.post(k1), 'the same message, corrected').toMatchObject([{ state: 'MATCH' }]);
    });

    it('relays a Z1, and never answers one with another', async () => {
      const hub = await openSweden(home);
      const z1 = hub.beta.build('Z1', { receiver: 'ALFA', oppositeMessageId: '20261', cause: 'Adress saknas' });
      const verdicts = await hub.beta.post(
        z1,
        { ...z1, receiver: HUB },
        { ...z1, receiver: 'NOBODY' },
        { ...z1, cause: '' },
      );
      expect(verdicts.map(({ state, reason }) => state ?? reason)).toEqual([
        'RELAYED',
        'NOTED',
        'WRONG_RECEIVER',
        'BAD_PARAMETER',
      ]);
      expect(await hub.deliver()).toEqual({ ALFA: [z1] });
    });

    it('14: completes a port between an operator that fills in forms and one that sends frames', async () => {
      const hub = await openSweden(home);
      const { alfa, beta } = hub;
      const { forms } = await alfa.get('/se/profile');
      /** As the console does: what is typed, over the hub's draft. */
      async function submit(type: string, query: string, typed: object) {
        const { values } = await alfa.get(`/se/messages/${type}/draft?${query}`);
        const asked = forms[type].fields.filter(({ kind }) => kind !== 'derived');
        const body = Object.fromEntries(asked.map(({ name }) => [name, typed[name] ?? values[name]]));
        const verdict = await alfa.ok('POST', `/se/messages/${type}`, body);
        expect(verdict, type).toMatchObject({ verdict: 'accepted' });
        return `portId=${verdict.portId}`;
      }
      const retain = { retainSubscription: 'No', retainDirectoryInformation: 'Yes' };
      const port = await submit('B1', `number=${NUMBER}`, {
        ...SUBSCRIBER,
        ...CONTACT,
        ...retain,
        portingTime: stamp(PORTING),
      });
      const [b1] = await beta.read();
      expect(b1).toMatchObject({
        ...SUBSCRIBER,
        portingId: `ALFA20260302${NUMBER}`,
        lastNumber: NUMBER,
        totalOrderNumber: '0',
      });

      const order = hub.order(NUMBER, { portingTime: stamp('2026-03-11 10:00'), donorNetwork: 'BETAM' });
      await order.send('B2', { oppositeMessageId: b1.messageId });
      await order.send('K2');
      expect((await alfa.get(`/se/ports/${order.portId}`)).moves).toEqual(['K1', 'C1', 'C3']);
      await submit('K1', port, { ...SUBSCRIBER, geographicalInformation: 'Södermanland', result: 'OK' });
      expect(typesIn(await hub.deliver(alfa)).ALFA).toBe('B2 L2 K3');
      await submit('K4', port, {});
      await order.send('L1', { invoiceDate: stamp(PORTING), additionalChargingInformation: '1 nummer' });
      expect([(await hub.case(order)).state, await hub.server(NUMBER, '2026-03-11 10:00')]).toEqual([
        'ACTIVE_PENDING',
        'ALFA*',
      ]);
      expect((await alfa.get('/se/mailbox')).messages).toMatchObject([
        { messageId: 'L1', fields: { additionalChargingInformation: '1 nummer' } },
      ]);

      await submit('C3', port, {});
      expect(await beta.read()).toMatchObject([{ type: 'C3', portingId: b1.portingId }]);
    });

    it('names the field of a faulty JSON message, and takes one reject cause as two plain fields', async () => {
      const hub = await openSweden(home);
      const order = hub.order(NUMBER);
      const { type, ...b1 } = order.build('B1');
      const faulty = await hub.alfa.call('POST', `/se/messages/${type}`, { ...b1, subscriberName: 'Łukasz' });
      expect([faulty.status, faulty.json.field]).toEqual([400, 'subscriberName']);
      await hub.alfa.ok('POST', '/se/messages/B1', b1);
      const b2 = { ...order.build('B2', { oppositeMessageId: b1.messageId, result: 'Not OK' }), type: undefined };
      await hub.beta.ok('POST', '/se/messages/B2', { ...b2, rejectCode: '7', rejectExplanation: 'Helgdag' });
      expect((await hub.deliver()).ALFA).toMatchObject([{ rejectCauses: [{ code: '7', explanation: 'Helgdag' }] }]);
    });

    it("15: lets nobody send as another, or act on another's port", async () => {
      const hub = await openSweden(home);
      const { alfa, beta, gamma, dsp, ese } = hub;
      const order = hub.order(NUMBER);
      await order.exchange('B1');
      const { terms } = order;
      const foreign = new Order(alfa, gamma, '46701000002');
      await foreign.exchange('B1');
      await hub.deliver();
      const before = await hub.case(order);
      const refusals = [
        ['FALSE_SENDER', gamma.refusal('K2', { ...terms, sender: 'BETA' })],
        ['UNKNOWN_CASE', gamma.refusal('K2', terms)],
        ['UNKNOWN_CASE', gamma.refusal('C3', { ...terms, receiver: 'BETA' })],
        ['ID_IN_USE', gamma.refusal('B1', { ...terms, receiver: 'BETA' })],
        ['WRONG_SENDER', alfa.refusal('K2', terms)],
        ['WRONG_SENDER', beta.refusal('K1', terms)],
        ['WRONG_RECEIVER', order.refusal('C3', { receiver: 'GAMMA' })],
        ['NOT_OWN_IDENTITY', order.refusal('K1', { recipientServiceProvider: 'GAMMA' })],
        ['UNKNOWN_NETWORK', order.refusal('K1', { recipientNetwork: 'NOBODY' })],
        ['WRONG_TIME', order.refusal('K1', { portingTime: stamp('2026-03-02 09:00') })],
        ['UNKNOWN_MESSAGE', order.refusal('B2', { oppositeMessageId: '2026999' })],
        ['NOT_HOLDER', foreign.refusal('K2')],
        ['NOT_HOLDER', gamma.refusal('K9', { ...terms, receiver: 'DSP' })],
        ['HUB_MESSAGE', beta.refusal('L2', { ...terms, receiver: 'ALFA' })],
        ['NOT_AN_OPERATOR', ese.refusal('B1', { ...terms, portingId: 'ESE1', receiver: 'BETA' })],
      ];
      expect(await Promise.all(refusals.map(([, refusal]) => refusal))).toEqual(refusals.map(([reason]) => reason));
      expect(Object.values(await hub.deliver()).flatMap((frames) => frames.map(({ type }) => type))).toEqual(
        refusals.map(() => 'Z1'),
      );
      expect(await hub.case(order)).toEqual(before);
      expect((await gamma.call('GET', `/se/ports/${order.portId}`)).status).toBe(404);

      await order.report();
      const [k3] = (await hub.deliver(gamma)).GAMMA;
      expect(await dsp.post(dsp.acknowledgement(k3))).toMatchObject([{ reason: 'UNKNOWN_MESSAGE' }]);
      await hub.at(PORTING);
      expect(await beta.refusal('Q2', { firstNumber: NUMBER, terminationTime: stamp(PORTING), cause: 'Min' })).toBe(
        'NOT_HOLDER',
      );
      expect(
        (await hub.admin.call('PUT', '/se/participants/DELTA', { name: 'Delta', kind: 'PTO', identities: ['ALFAM'] }))
          .status,
      ).toBe(400);
    });

    it("16: masks the cause of a relayed Z1 and of a Q2, and keeps that of the hub's own Z1 or one for it", async () => {
      const hub = await openSweden(home);
      const { alfa, beta } = hub;
      const cause = `${SUBSCRIBER.subscriberName} har flyttat`;
      await beta.send('Z1', { receiver: 'ALFA', oppositeMessageId: '20261', cause });
      await beta.send('Z1', { receiver: HUB, oppositeMessageId: '20262', cause: 'Okänt nät' });
      await beta.refusal('Q2', { firstNumber: NUMBER, terminationTime: stamp(PORTING), cause });
      expect((await hub.deliver()).ALFA).toMatchObject([{ cause }]);
      const journals = await Promise.all([alfa, beta].map((user) => user.get('/se/journal?from=2026-03-01T00:00:00Z')));
      const text = JSON.stringify(journals);
      expect(text).not.toContain(SUBSCRIBER.subscriberName);
      expect(text).toContain('cause: Okänt nät');
      expect(text).toContain('cause: NO_RECORD');
    });

    it('16: logs and counts the traffic, with nothing of the subscriber', async () => {
      const hub = await openSweden(home);
      const refused = hub.order('46701000002');
      await refused.exchange(
        'B1',
        {},
        { result: 'Not OK', rejectCauses: [{ code: '99', explanation: SUBSCRIBER.subscriberName }] },
      );
      const order = hub.order(NUMBER);
      const b1 = await order.send('B1');
      await hub.at('2026-03-02 10:30');
      await order.send('B2', { oppositeMessageId: b1.messageId });
      const [damaged] = await hub.alfa.post(encode(order.build('K1')).subarray(0, -1));
      await order.report();
      await hub.deliver(hub.gamma);
      await hub.at(PORTING);

      const journal = await hub.admin.get(`/se/ports/${order.portId}/journal`);
      expect(journal.entries.map(({ event }) => event).slice(0, 5)).toEqual(['B1', 'B2', 'K1', 'K2', 'RELEASE']);
      expect(journal.entries[0].received.body).toContain(`portingId: ${order.terms.portingId}`);
      const report = await hub.admin.get('/se/report');
      const paths = [refused, order, damaged].map(({ portId }) => `/se/ports/${portId}/journal`);
      const seen = [
        report,
        await hub.case(order),
        await hub.case(refused),
        await hub.beta.get('/se/journal?from=2026-03-01T00:00:00Z'),
        ...(await Promise.all(paths.map((path) => hub.admin.get(path)))),
      ];
      const text = JSON.stringify(seen, (name, value) =>
        name === 'frame' ? Buffer.from(value, 'base64').toString('latin1') : value,
      );
      expect(Object.values(SUBSCRIBER).filter((value) => text.includes(value))).toEqual([]);
      expect(report.rows).toMatchObject([
        { carrier: 'ALFA', won: { ports: 1, numbers: 1 }, executedOnTime: 1, refusals: { BAD_FRAME: 1 } },
        {
          carrier: 'BETA',
          lostTo: { ALFA: 1 },
          answers: { count: 2, longestSeconds: 90 * 60 },
          rejections: { 99: 1 },
          missedDeadlines: { T1: 1 },
        },
        { carrier: 'GAMMA', missedDeadlines: { T3: 1 } },
      ]);
    });
  });
}
