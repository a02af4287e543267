import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { Order, PORTING, se, stamp, typesIn, type Sweden } from '../../support/sweden.ts';
import { openSweden } from './open.ts';

const RANGE = { firstNumber: '4681000100', lastNumber: '4681000109' };
const END = '2026-03-20 10:00';

/** ALFA serves ten of BETA's fixed numbers. */
async function withPortedRange(home: Home) {
  const hub = await openSweden(home);
  const order = await hub.order(RANGE.firstNumber, RANGE).agree();
  await hub.deliver();
  await hub.at(PORTING);
  return { hub, portingId: order.terms.portingId };
}

const serversOf = (hub: Sweden, numbers: string, wall?: string) =>
  Promise.all(numbers.split(' ').map((number) => hub.server(number, wall))).then((servers) => servers.join(' '));

async function recordsOf({ npa }: Sweden, query: object) {
  await npa.read();
  await npa.send('P3', query);
  return npa.read();
}

export function databaseScenarios(home: Home) {
  describe(`Sweden's reference database, ${home.name}`, () => {
    it('11: keeps a disconnected number, or returns it when the vacancy ends', async () => {
      const { hub, portingId } = await withPortedRange(home);
      const vacancy = { disconnectTime: stamp(PORTING), vacancyEndTime: stamp(END) };
      await hub.alfa.send('Q1', { firstNumber: '4681000100', ...vacancy, retainNumber: 'Yes' });
      const returned = { firstNumber: '4681000104', lastNumber: '4681000105' };
      const q2 = await hub.alfa.send('Q2', { ...returned, terminationTime: stamp(END), cause: 'Uppsagt' });
      const q1 = { ...hub.alfa.build('Q1', { ...returned, ...vacancy, retainNumber: 'No' }), receiver: 'BETA' };
      await hub.alfa.post(q1);
      await hub.alfa.send('K9', { ...returned, receiver: 'DSP', portingTime: stamp(PORTING) });
      const mail = await hub.deliver();
      expect(typesIn(mail)).toEqual({ ALFA: 'Q3', BETA: 'Q1', DSP: 'K9' });
      expect([mail.ALFA[0].oppositeMessageId, mail.BETA[0]]).toEqual([q2.messageId, q1]);
      const records = await recordsOf(hub, RANGE);
      expect(records.map((p4) => [p4.firstNumber, p4.lastNumber, p4.vacancyEndTime, p4.terminationTime])).toEqual([
        ['4681000100', '4681000100', stamp(END), undefined],
        ['4681000101', '4681000103', undefined, undefined],
        ['4681000104', '4681000105', stamp(END), stamp(END)],
        ['4681000106', '4681000109', undefined, undefined],
      ]);

      await hub.at('2026-03-20 09:59');
      expect([await hub.server('4681000104'), await hub.deliver()]).toEqual(['ALFA*', {}]);
      await hub.at(END);
      const removed = await hub.deliver();
      expect(typesIn(removed)).toEqual({ ALFA: 'Q4', BETA: 'Q4', GAMMA: 'Q4', NPA: 'Q4', ESE: 'Q4' });
      expect(removed.ESE[0]).toMatchObject({ ...returned, portingId });
      expect(await serversOf(hub, '4681000100 4681000103 4681000104 4681000105 4681000106')).toBe(
        'ALFA* ALFA* BETA BETA ALFA*',
      );
      expect((await hub.case(q2)).deadlines).toEqual({});
    });

    it('11: does not bring a record back when Q1 and an immediate Q2 come together', async () => {
      const { hub } = await withPortedRange(home);
      const now = stamp(PORTING);
      const numbers = Array.from({ length: 6 }, (_, index) => `468100010${index}`);
      await Promise.all(
        numbers.flatMap((firstNumber) => [
          hub.alfa.send('Q2', { firstNumber, terminationTime: now, cause: 'Uppsagt' }),
          hub.alfa.refusal('Q1', { firstNumber, disconnectTime: now, vacancyEndTime: now, retainNumber: 'No' }),
        ]),
      );
      expect(await serversOf(hub, numbers.join(' '))).toBe('BETA BETA BETA BETA BETA BETA');
    });

    it('12: has both records during the overlap of a renumbering', async () => {
      const { hub, portingId } = await withPortedRange(home);
      const change = {
        ...RANGE,
        firstNewNumber: '46851000200',
        lastNewNumber: '46851000209',
        enableTime: stamp('2026-03-16 00:00'),
        disableTime: stamp(END),
      };
      expect(await hub.beta.refusal('P5', change)).toBe('NOT_HOLDER');
      expect(await hub.alfa.refusal('P5', { ...change, lastNewNumber: '46851000208' })).toBe('BAD_PARAMETER');
      expect(
        await hub.alfa.refusal('P5', { ...change, firstNewNumber: '46703000000', lastNewNumber: '46703000009' }),
      ).toBe('OTHER_RANGE_HOLDER');
      await hub.deliver();
      const p5 = await hub.alfa.send('P5', change);
      const mail = await hub.deliver();
      expect(typesIn(mail)).toEqual({ ALFA: 'P2', BETA: 'K3', GAMMA: 'K3', NPA: 'K3', ESE: 'K6' });
      const renumbered = {
        portingId: 'ALFA2026031046851000200',
        firstNumber: '46851000200',
        lastNumber: '46851000209',
      };
      expect(mail.ALFA[0].portingId).toBe(renumbered.portingId);
      expect(mail.GAMMA[0]).toMatchObject({ ...renumbered, portingTime: change.enableTime, recipientNetwork: 'ALFA' });

      const expected = {
        '2026-03-15 23:59': 'ALFA* BETA',
        '2026-03-16 00:00': 'ALFA* ALFA*',
        '2026-03-20 09:59': 'ALFA* ALFA*',
        [END]: 'BETA ALFA*',
      };
      for (const [wall, servers] of Object.entries(expected)) {
        await hub.at(wall);
        expect(await serversOf(hub, '4681000109 46851000209'), wall).toBe(servers);
      }
      expect((await hub.deliver()).GAMMA).toMatchObject([{ type: 'Q4', ...RANGE, portingId }]);
      expect(await recordsOf(hub, { portingId: renumbered.portingId })).toMatchObject([renumbered]);
      expect((await hub.case(p5)).state).toBe('RENUMBERED');
    });

    const atOnce = {
      ...RANGE,
      firstNewNumber: '46851000200',
      lastNewNumber: '46851000209',
      enableTime: stamp(PORTING),
      disableTime: stamp(PORTING),
    };

    it('12: goes on repeating the K3 of new numbers after the Q4 of the old has gone out', async () => {
      const { hub } = await withPortedRange(home);
      const { gamma, npa } = hub;
      const p5 = await hub.alfa.send('P5', atOnce);
      const { GAMMA, NPA } = await hub.deliver(gamma, npa);
      await gamma.post(gamma.acknowledgement(GAMMA.find(({ type }) => type === 'Q4')));
      await npa.post(npa.acknowledgement(NPA.find(({ type }) => type === 'K3')));
      await hub.at('2026-03-10 12:00');
      expect(await hub.deliver(gamma)).toMatchObject({
        GAMMA: [{ type: 'K3', firstNumber: atOnce.firstNewNumber, version: '2' }],
        NPA: [{ type: 'Q4', ...RANGE, version: '2' }],
      });
      await hub.at('2026-03-10 14:00');
      expect(typesIn(await hub.deliver(gamma))).toEqual({ GAMMA: 'K3' });
      expect((await hub.case(p5)).flags).toEqual(['Escalated: no acknowledgement of K3 from GAMMA']);
    });

    it('12: relays a P5 to the NPA (table 9.1), before or after the one that changes the register', async () => {
      const { hub } = await withPortedRange(home);
      const forNpa = (user) => ({ ...user.build('P5', atOnce), receiver: 'NPA' });
      expect(await hub.gamma.post(forNpa(hub.gamma))).toMatchObject([{ reason: 'NOT_HOLDER' }]);
      const first = forNpa(hub.alfa);
      await hub.alfa.post(first);
      expect([(await hub.deliver()).NPA, await hub.server('46851000200')]).toEqual([[first], 'BETA']);
      await hub.alfa.send('P5', atOnce);
      expect(await hub.alfa.post(forNpa(hub.alfa))).toMatchObject([{ state: 'RELAYED' }]);
    });

    it("12: does not give one number's vacancy to all of a renumbered range", async () => {
      const { hub } = await withPortedRange(home);
      const vacancy = { disconnectTime: stamp(PORTING), vacancyEndTime: stamp(END), retainNumber: 'Yes' };
      await hub.alfa.send('Q1', { firstNumber: RANGE.firstNumber, ...vacancy });
      await hub.alfa.send('P5', atOnce);
      await hub.deliver();
      const records = await recordsOf(hub, { firstNumber: '46851000205' });
      expect(records.map(({ type, vacancyEndTime }) => [type, vacancyEndTime])).toEqual([['P4', undefined]]);
    });

    it("11: never gives a coherent order's part the routing of its neighbour", async () => {
      const hub = await openSweden(home);
      const set = { portingId: 'ALFA202603024681000100', totalOrderNumber: '2' };
      await hub.order('4681000100', { ...set, sequenceOrderNumber: '1' }).agree();
      await hub.order('4681000101', { ...set, sequenceOrderNumber: '2', recipientNetwork: 'ALFAM' }).agree();
      await hub.at(PORTING);
      const both = {
        ...atOnce,
        lastNumber: '4681000101',
        lastNewNumber: '46851000201',
        disconnectTime: stamp(PORTING),
        vacancyEndTime: stamp(END),
        retainNumber: 'Yes',
      };
      for (const type of ['Q1', 'P5']) expect(await hub.alfa.refusal(type, both), type).toBe('NOT_ONE_RECORD');
      expect(await hub.gamma.get('/se/numbers/4681000101')).toMatchObject({ cr: 'ALFAM' });
    });

    it("takes a K9 or a Q1 again, corrected, after its receiver's Z1 (section 6.11)", async () => {
      const { hub } = await withPortedRange(home);
      const { alfa } = hub;
      const k9 = alfa.build('K9', { ...RANGE, receiver: 'DSP', portingTime: stamp(PORTING) });
      const times = { disconnectTime: stamp(PORTING), vacancyEndTime: stamp(PORTING) };
      const q1 = { ...alfa.build('Q1', { ...RANGE, ...times, retainNumber: 'No' }), receiver: 'BETA' };
      await alfa.post(k9, q1);
      await hub.deliver();
      const corrected = [
        { ...k9, version: '2', subscriberCity: 'Trosa' },
        { ...q1, version: '2', vacancyEndTime: stamp(END) },
      ];
      await alfa.post(...corrected);
      expect(await hub.deliver()).toEqual({ DSP: [corrected[0]], BETA: [corrected[1]] });
      expect(await recordsOf(hub, RANGE)).toMatchObject([{ ...RANGE, vacancyEndTime: stamp(END) }]);
      expect(await alfa.post({ ...q1, lastNumber: '4681000101' })).toMatchObject([{ reason: 'ID_IN_USE' }]);
    });
  });
}

export function transfersAndCopies(home: Home) {
  describe(`Sweden's range transfers and copies, ${home.name}`, () => {
    it('12: passes a range on, but for the numbers that its old holder keeps', async () => {
      const { hub } = await withPortedRange(home);
      const { admin, alfa, beta, gamma } = hub;
      const kept = {
        firstNumber: '4681000500',
        lastNumber: '4681000509',
        portingId: 'BETA202603104681000500',
        portingTime: stamp(END),
        donorNetwork: 'ALFA',
        recipientNetwork: 'BETA',
      };
      expect(await beta.refusal('K3', kept)).toBe('NO_TRANSFER');
      const transfer = { from: '4681000000', to: '4681000999', newHolder: 'ALFA', at: se(END) };
      expect((await beta.call('POST', '/se/range-transfers', transfer)).status).toBe(403);
      await admin.ok('POST', '/se/range-transfers', transfer);
      expect((await admin.call('POST', '/se/range-transfers', transfer)).status).toBe(409);
      expect(await gamma.get('/se/range-transfers')).toEqual({ transfers: [{ ...transfer, oldHolder: 'BETA' }] });
      expect(await gamma.refusal('K3', { ...kept, recipientNetwork: 'GAMMA' })).toBe('NO_TRANSFER');
      expect(await beta.refusal('K3', { ...kept, ...RANGE })).toBe('ALREADY_PORTED');
      await hub.deliver();

      const k3 = await beta.send('K3', kept);
      const mail = await hub.deliver();
      expect(typesIn(mail)).toEqual({ ALFA: 'K3', BETA: 'K4', GAMMA: 'K3', NPA: 'K3' });
      expect([mail.BETA[0], mail.ALFA[0]]).toMatchObject([{ oppositeMessageId: k3.messageId }, kept]);
      await alfa.send('Q2', { ...RANGE, terminationTime: stamp(END), cause: 'Serien överlåts' });
      await hub.deliver();
      const numbers = '4681000000 4681000100 4681000500 4681001000';
      expect(await serversOf(hub, numbers)).toBe('BETA ALFA* BETA BETA');
      await hub.at(END);
      expect(typesIn(await hub.deliver())).toEqual({ ALFA: 'Q4', BETA: 'Q4', GAMMA: 'Q4', NPA: 'Q4' });
      expect(await serversOf(hub, numbers)).toBe('ALFA ALFA BETA* BETA');
      expect(await serversOf(hub, numbers, '2026-03-20 09:59')).toBe('BETA ALFA* BETA BETA');

      await new Order(gamma, alfa, '4681000000', { portingTime: stamp('2026-03-27 10:00') }).agree();
      expect(await hub.server('4681000000', '2026-03-27 10:00')).toBe('GAMMA*');
    });

    it('13: answers P3 by number and by Porting ID, with one P4 for each record', async () => {
      const hub = await openSweden(home);
      const portingId = 'ALFA202603024681000000';
      for (const [index, firstNumber] of ['4681000000', '46701000000'].entries())
        await hub
          .order(firstNumber, { portingId, totalOrderNumber: '2', sequenceOrderNumber: String(index + 1) })
          .agree();
      await hub.order('4681000001').agree();
      await hub.deliver();
      const p4 = { type: 'P4', portingId, portingTime: stamp(PORTING), donorNetwork: 'BETA', recipientNetwork: 'ALFA' };
      expect(await recordsOf(hub, { firstNumber: '46701000000' })).toMatchObject([
        { ...p4, firstNumber: '46701000000' },
      ]);
      expect(await recordsOf(hub, { portingId })).toMatchObject([
        { ...p4, firstNumber: '4681000000' },
        { ...p4, firstNumber: '46701000000' },
      ]);
      expect(await hub.npa.refusal('P3', { portingId: 'ALFA1' })).toBe('NO_RECORD');
      expect(await hub.npa.read()).toMatchObject([{ type: 'Z1', cause: expect.stringMatching(/^NO_RECORD/) }]);
      expect((await hub.beta.get(`/se/ports?folio=${portingId}`)).cases).toHaveLength(2);
    });

    it("13: gives a copy from which an empty operator's database agrees with the hub, now and later", async () => {
      const { hub } = await withPortedRange(home);
      const { alfa, gamma } = hub;
      await new Order(gamma, alfa, '4681000103', { portingTime: stamp('2026-03-17 10:00') }).agree();
      await hub
        .order('46701009998', {
          lastNumber: '46701010001',
          portingTime: stamp('2026-03-18 10:00'),
          geographicalInformation: '=1+1',
        })
        .agree();
      await alfa.send('Q2', { firstNumber: '4681000108', terminationTime: stamp(END), cause: 'Uppsagt' });
      await hub.deliver();

      const newcomer = await hub.enrol('DELTA');
      const p10 = await newcomer.send('P10', { startTime: stamp('2026-03-10 22:00') });
      expect(await hub.deliver()).toMatchObject({ DELTA: [{ type: 'P11', startTime: p10.startTime }] });
      const path = `/se/files/refdata-${p10.messageId}.csv`;
      expect((await newcomer.call('GET', path)).status).toBe(404);
      await hub.at('2026-03-10 22:00');
      expect((await gamma.call('GET', path)).status).toBe(404);
      const [header, ...lines] = (await newcomer.get(path))
        .trim()
        .split('\r\n')
        .map((line) => line.split(','));
      const rows = lines.map((cells) => Object.fromEntries(header.map((name, index) => [name, cells[index]])));
      expect(rows.at(-1).geographicalInformation).toBe("'=1+1");

      const numbers = [4681000099, 46701009997].flatMap((first) =>
        Array.from({ length: 12 }, (_, index) => String(first + index)),
      );
      const counts = [];
      for (const wall of ['2026-03-10 22:00', '2026-03-17 10:00', '2026-03-18 10:00', END]) {
        const inForce = rows.filter(
          (row) => row.portingTime <= stamp(wall) && stamp(wall) < (row.terminationTime || '9'),
        );
        const own = numbers.map((number) =>
          inForce
            .filter((row) => +row.firstNumber <= +number && +number <= +row.lastNumber)
            .map((row) => row.recipientNetwork),
        );
        const found = await gamma.ok('POST', '/se/numbers/lookups', { numbers, at: se(wall) });
        expect(own, wall).toEqual(found.numbers.map(({ ported, cr }) => (ported ? [cr] : [])));
        counts.push(own.flat().length);
      }
      expect(counts).toEqual([10, 10, 14, 13]);
    });
  });
}
