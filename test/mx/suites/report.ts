import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { documents, list, Mexico } from '../../support/mexico.ts';

const none = { ports: 0, numbers: 0 };
const row = (carrier: string, name: string, from: string, to: string, figures: object) => ({
  ...{ from: `2026-03-${from}`, to: `2026-03-${to}`, carrier, name },
  ...{ won: none, lost: none, executedOnTime: 0, regainedByReversal: none, returnedByReversal: none },
  answers: { count: 0, meanSeconds: null, longestSeconds: null },
  ...{ wonFrom: {}, lostTo: {}, rejections: {}, rejectionsUpheld: {}, refusals: {}, missedDeadlines: {} },
  ...figures,
});

/** Tuesday 3 March, up to the night's cut. */
async function playTuesday(hub: Mexico) {
  const { admin, ajolote, quetzal, jaguar } = hub;
  const person = await hub.requested('5510000001');
  await hub.requested('5510000002', { to: jaguar });
  const partly = await hub.companyRequested(['5510000100-5510000109']);
  const wholly = await hub.companyRequested(['5520000100'], { to: ajolote });
  const noPin = hub.request(jaguar, '5510000003');
  await jaguar.send('1001', noPin);
  await jaguar.send('1001', noPin);

  await hub.at('2026-03-03 12:03');
  await hub.accepted(ajolote, '1202', { PortID: person, DIDAResponse: 'Y' });
  await hub.accepted(quetzal, '1006', { PortID: person, PortExecDate: '20260304020000' });

  await hub.at('2026-03-03 12:30');
  const [first, second] = list('5510000100-5510000101', '5510000102').Numbers.NumberRange;
  const NumberRange = [
    { ...first, ReasonCode: '=1+1' },
    { ...second, ReasonCode: 'R2' },
  ];
  await hub.accepted(ajolote, '1004', { PortID: partly, Numbers: { NumberRange }, ...documents(partly, '1004', 'F') });
  const ranges = [{ from: '5510000102', to: '5510000102', uphold: false }];
  await admin.ok('POST', `/mx/reviews/${partly}`, { uphold: true, ranges });
  await hub.accepted(quetzal, '1006', { PortID: partly, PortExecDate: '20260305020000' });
  const rejection = { PortID: wholly, DIDAResponse: 'N', ReasonCode: 'R2', ...documents(wholly, '1004', 'F') };
  await hub.accepted(quetzal, '1004', rejection);

  await hub.at('2026-03-03 16:30');
  const overnight = await hub.companyRequested(['5510000200']);
  await hub.at('2026-03-03 23:59:59');
  await jaguar.send('1001', hub.request(jaguar, '5510000004'));
  return { person, overnight };
}

const TUESDAY_ROWS = [
  row('061', 'Ajolote Móvil', '03', '03', {
    lost: { ports: 1, numbers: 1 },
    lostTo: { '202': 1 },
    answers: { count: 2, meanSeconds: (180 + 1800) / 2, longestSeconds: 1800 },
    rejections: { '=1+1': 1, R2: 1 },
    rejectionsUpheld: { '=1+1': 1 },
    missedDeadlines: { T12: 1 },
  }),
  row('202', 'Quetzal Telecom', '03', '03', {
    won: { ports: 1, numbers: 1 },
    wonFrom: { '061': 1 },
    executedOnTime: 1,
    answers: { count: 1, meanSeconds: 1800, longestSeconds: 1800 },
    rejections: { R2: 1 },
    rejectionsUpheld: { R2: 1 },
  }),
  row('303', 'Jaguar Celular', '03', '03', { refusals: { PIN_MISSING: 1 } }),
  row('reviewer', '', '03', '03', { missedDeadlines: { T2: 1 } }),
];

export function regulatorsReport(home: Home) {
  describe("the regulator's report", () => {
    it('gives the same figures from the log and from the roll-up', async () => {
      const hub = await Mexico.start(home);
      const { admin, ajolote, quetzal, jaguar } = hub;
      const tuesday = () => admin.get('/mx/report?from=2026-03-03&to=2026-03-03');
      const { person, overnight } = await playTuesday(hub);
      const whole = { from: '2026-03-03', to: '2026-03-03', complete: true, rows: TUESDAY_ROWS };
      expect(await tuesday()).toEqual({ ...whole, rolledUpThrough: '2026-03-02' });

      // The outage moves T1 from 12:30 to 13:30, and the answer takes 30 business minutes on Tuesday and 120 today.
      const outage = { from: '2026-03-04T11:00-06:00', until: '2026-03-04T12:00-06:00', participants: ['061'] };
      await admin.ok('POST', '/mx/outages', { ...outage, reason: 'A cable was cut' });
      await hub.at('2026-03-04 13:00');
      await hub.accepted(ajolote, '1004', { PortID: overnight, DIDAResponse: 'Y' });
      await hub.accepted(quetzal, '3001', { PortID: overnight });
      await hub.accepted(ajolote, '4001', { PortID: person, OriginOfReq: '1001' });
      await hub.accepted(quetzal, '4003', { PortID: person, RIDAResponse: 'Y' });
      await hub.accepted(jaguar, '8101', { PortID: hub.newPortId(jaguar), IDA: '303', CR: '202' });
      expect(await tuesday()).toEqual({ ...whole, rolledUpThrough: '2026-03-03' });

      // Saturday's T3 is still only in the log.
      await hub.at('2026-03-07 23:00');
      const week = [
        row('061', 'Ajolote Móvil', '01', '07', {
          lost: { ports: 2, numbers: 9 },
          lostTo: { '202': 2 },
          regainedByReversal: { ports: 1, numbers: 1 },
          answers: { count: 3, meanSeconds: (180 + 1800 + 9000) / 3, longestSeconds: 9000 },
          rejections: { '=1+1': 1, R2: 1 },
          rejectionsUpheld: { '=1+1': 1 },
          missedDeadlines: { T12: 1 },
        }),
        row('202', 'Quetzal Telecom', '01', '07', {
          won: { ports: 2, numbers: 9 },
          wonFrom: { '061': 2 },
          executedOnTime: 1,
          returnedByReversal: { ports: 1, numbers: 1 },
          answers: { count: 1, meanSeconds: 1800, longestSeconds: 1800 },
          rejections: { R2: 1 },
          rejectionsUpheld: { R2: 1 },
          missedDeadlines: { T14: 1 },
        }),
        row('303', 'Jaguar Celular', '01', '07', { refusals: { PIN_MISSING: 2 }, missedDeadlines: { T3: 1 } }),
        row('reviewer', '', '01', '07', { missedDeadlines: { T2: 1 } }),
      ];
      expect((await admin.get('/mx/report')).rows).toEqual(week);
      await hub.at('2026-03-09 12:00');
      expect((await admin.get('/mx/report?from=2026-02-10&to=2026-03-07&by=month')).rows).toEqual(week);
      expect((await jaguar.get('/mx/report?by=day')).rows).toEqual([
        row('303', 'Jaguar Celular', '03', '03', { refusals: { PIN_MISSING: 1 } }),
        row('303', 'Jaguar Celular', '04', '04', { refusals: { PIN_MISSING: 1 } }),
        row('303', 'Jaguar Celular', '07', '07', { missedDeadlines: { T3: 1 } }),
      ]);

      await admin.ok('PUT', '/mx/participants/061', { name: '@Ajolote "Móvil", S.A.', kind: 'mobile' });
      const headers = { authorization: `Bearer ${ajolote.secret}`, accept: 'text/csv' };
      const response = await fetch(`${admin.url}/mx/report?to=2026-03-07`, { headers });
      const lines = Buffer.from(await response.arrayBuffer())
        .toString()
        .split('\r\n');
      const start = `2026-03-01,2026-03-07,061,"'@Ajolote ""Móvil"", S.A.",`;
      expect(lines[0]).toBe('\uFEFFfrom,to,carrier,name,measure,detail,value');
      expect(lines.slice(1, -1).filter((line) => !line.startsWith(start))).toEqual([]);
      for (const figure of ['lost,numbers,9', 'answers,meanSeconds,3660', "rejectionsUpheld,'=1+1,1"])
        expect(lines).toContain(start + figure);
    });

    it('names the fault in a query', async () => {
      const { admin, jaguar } = await Mexico.start(home);
      const refusal = async (client, query) => {
        const { status, json } = await client.call('GET', `/mx/report?${query}`);
        return `${status} ${json.detail}`;
      };
      expect(await refusal(admin, 'from=2026-02-30')).toBe('400 from must be a real day, as YYYY-MM-DD.');
      expect(await refusal(admin, 'from=2026-03-04')).toBe('400 from is after to, 2026-03-03.');
      expect(await refusal(admin, 'from=2020-01-01')).toBe('400 from makes a period of over 1100 days.');
      expect(await refusal(admin, 'to=9999-12-31')).toBe('400 to must be in the years 2000 to 2999.');
      expect(await refusal(admin, 'by=week')).toBe('400 by must be one of day, month.');
      expect(await refusal(jaguar, 'carrier=061')).toBe('403 carrier must be your own code.');
    });
  });
}
