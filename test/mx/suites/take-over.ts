import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { list, Mexico } from '../../support/mexico.ts';
import { command, lookUps, saved } from './files.ts';

const PORTED = '202202602251200000001';
const HOME = '505202602251200000002';
const SCHEDULED = '303202603021200000003';
const CANCELLED = '303202603021200000004';

const elements = (fields: object) =>
  Object.entries(fields)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('');

const record = (number: string, fields = {}) =>
  elements({
    PortData: elements({
      ...{ PortID: PORTED, PortType: '6', Action: 'Port' },
      Numbers: elements({ Number: elements({ Number: number, isMPP: 'N' }) }),
      ...{ RIDA: '202', RCR: '202', DIDA: '061', DCR: '061', ActionDate: '20260227020000', ...fields },
    }),
  });

/** Its first record is on line 2. */
const download = (...records: string[]) =>
  `<NPCData><NumberOfMessages>${records.length}</NumberOfMessages><PortDataList>\n${records.join('\n')}\n</PortDataList></NPCData>`;

const ports = (...rows: string[]) =>
  `PortID,FolioID,State,PortType,SubscriberType,RecoveryFlagType,RIDA,RCR,DIDA,DCR,PortExecDate,NumberFrom,NumberTo\n${rows.join('\n')}\n`;

const PORTS = ports(
  `${PORTED},202260225120000001,PORTED,6,1,N,202,202,61,61,20260227,5510000000,5510000001`,
  `${HOME},505260225120000002,PORTED,6,0,N,505,061,202,202,20260227020000,5510000005,`,
  `${SCHEDULED},303260302120000003,PORT SCHEDULED,6,1,N,303,303,061,061,2026-03-05,5510000010,5510000011`,
  `${SCHEDULED},303260302120000003,PORT SCHEDULED,6,1,N,303,303,061,061,2026-03-05,5510000020,`,
  `${CANCELLED},303260302120000004,PORT_SCHEDULED,6,0,N,303,303,061,061,20260305,5510000030,`,
);

async function run(hub: Mexico, name: string, content: string | Uint8Array, ...options: string[]) {
  const path = await saved('file', content);
  const { stdout, ...rest } = await command(hub, name, path, ...options);
  return { ...rest, stdout: stdout.replaceAll(path, 'FILE') };
}

const servers = async (hub: Mexico, ...numbers: string[]) =>
  (await lookUps(hub, numbers)).map(({ ida, cr }) => `${ida}/${cr}`);

/** Short enough for the AWS home. */
export function takeOverInBrief(home: Home) {
  it('cuts, cancels and reverses ports that it took over, like its own', async () => {
    const hub = await Mexico.start(home);
    const { ajolote, quetzal, jaguar, colibri } = hub;
    await run(hub, 'import-ported', download(record('5510000000'), record('5510000001')));
    expect(await run(hub, 'take-over', PORTS)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(
        'Read 4 ports: 4 imported, 0 already here, 0 refused.\n' +
          '  PORTED for 2026-02-27: 2 (numbers: 3)\n  PORT_SCHEDULED for 2026-03-05: 2 (numbers: 4)\n',
      ),
    });
    expect(await hub.mail()).toEqual({});
    expect(await servers(hub, '5510000005')).toEqual(['505/061']);
    const reason = async (...request) => (await jaguar.send('1001', hub.companyRequest(jaguar, ...request))).reason;
    expect(await reason(['5510000020'])).toBe('NUMBER_IN_PROCESS');
    expect(await reason(['5510000099'], { FolioID: '303260302120000003' })).toBe('FOLIO_IN_USE');
    await jaguar.receive();

    await hub.accepted(jaguar, '3001', { PortID: CANCELLED });
    await hub.accepted(ajolote, '4001', { PortID: PORTED, OriginOfReq: '1001', ...list('5510000001') });
    await hub.accepted(quetzal, '4003', { PortID: PORTED, RIDAResponse: 'Y' });
    await hub.accepted(quetzal, '4001', { PortID: HOME, OriginOfReq: '1001' });
    await hub.accepted(colibri, '4003', { PortID: HOME, RIDAResponse: 'Y' });
    expect(await jaguar.receiveTypes()).toEqual(['3002']);
    await hub.at('2026-03-05 02:00');
    const after = ['202/202', '061/061', '202/202', '303/303', '061/061'];
    const numbers = ['5510000000', '5510000001', '5510000005', '5510000020', '5510000030'];
    expect(await servers(hub, ...numbers)).toEqual(after);
    expect((await hub.dailyFile('NumbersPorted-20260304')).records).toMatchObject([
      { PortID: SCHEDULED, FolioID: '303260302120000003', RIDA: '303', DIDA: '061', ActionDate: '20260305020000' },
    ]);
    expect((await run(hub, 'take-over', PORTS)).stdout).toContain('0 imported, 4 already here, 0 refused');
    expect(await servers(hub, ...numbers)).toEqual(after);
  }, 400_000);
}

export function takeOverScenarios(home: Home) {
  describe('import-ported', () => {
    it('reads other layouts, changes nothing in a dry run, and is harmless when run again', async () => {
      const hub = await Mexico.start(home);
      const odd =
        '\ufeff<?xml version="1.0"?>\r\n<n:Sync xmlns:n="urn:x"><Lista>' +
        '<Fila><Action>PORTACIÓN</Action><PortType>MÓVIL</PortType><RIDA>505</RIDA><RCR>202</RCR><DIDA/>' +
        '<Rangos><Rango><NumberFrom>5510000000</NumberFrom><NumberTo>5510006999</NumberTo></Rango></Rangos></Fila>' +
        '<Fila><Number><Number> 5510100000 </Number><isMPP>S</isMPP></Number><n:RCR>303</n:RCR>' +
        '<ActionDate>2019-05-02</ActionDate></Fila></Lista></n:Sync>';
      const numbers = ['5510000000', '5510006999', '5510007000', '5510100000'];
      expect(await run(hub, 'import-ported', odd, '--dry-run')).toMatchObject({
        code: 0,
        stdout: expect.stringContaining('Read 7,001 numbers: 7,001 to import'),
      });
      expect(await servers(hub, ...numbers)).toEqual(Array(4).fill('061/061'));
      expect((await run(hub, 'import-ported', odd)).stdout).toContain('  RCR 202: 7,000\n  RCR 303: 1\n');
      expect(await servers(hub, ...numbers)).toEqual(['505/202', '505/202', '061/061', '303/303']);
      expect(await run(hub, 'import-ported', Buffer.from(odd, 'utf16le'))).toMatchObject({
        code: 0,
        stdout: expect.stringContaining('0 imported, 7,001 already here'),
      });
    });

    it('reports each refused row, and leaves alone what this hub holds or has moved', async () => {
      const hub = await Mexico.start(home);
      await hub.companyScheduled(['5510000001-5510000002'], '20260304', { to: hub.jaguar });
      await hub.at('2026-03-05 12:00');
      await hub.companyRequested(['5510000003']);
      const { code, stdout } = await run(
        hub,
        'import-ported',
        download(
          record('5510000000'),
          record('5510000001'),
          record('5510000002', { ActionDate: '20260305020000' }),
          record('5510000003'),
          record('5510000000', { RIDA: '303', RCR: '303' }),
          record('551000'),
          record('5510000004', { RCR: '999' }),
          record('5510000005', { ActionDate: '20260231020000' }),
          record('5510000006', { Action: 'Delete' }),
          record('5510000007', { ActionDate: '20270101020000' }),
        ),
      );
      expect(code).toBe(1);
      for (const line of [
        'FILE:4: 5510000002: This hub has moved the number itself',
        'FILE:5: 5510000003: An open case on this hub holds',
        'FILE:6: 5510000000: Another row gave the number to IDA 202',
        'FILE:7: The number "551000" is not a national number',
        'FILE:8: 5510000004: RCR 999 is not a participant',
        'FILE:9: 5510000005: ActionDate "20260231020000" is not a date',
        'FILE:10: 5510000006: Action "Delete" is not a port',
        'FILE:11: 5510000007: ActionDate 20270101020000 is before 2000, or over 10 days ahead',
        'Read 10 numbers: 1 imported, 0 already here, 1 moved since, 8 refused.',
      ])
        expect(stdout).toContain(line);
      expect(await servers(hub, '5510000000', '5510000001', '5510000002', '5510000003')).toEqual([
        '202/202',
        '303/303',
        '303/303',
        '061/061',
      ]);
    });

    it('loads files in any order of number, and names the file and line of each refused row', async () => {
      const hub = await Mexico.start(home);
      const other = { RIDA: '303', RCR: '303' };
      const numbers = Array.from({ length: 6000 }, (_, index) => String(5_510_000_000 + ((index * 7919) % 6000)));
      const first = await saved('first', download(...numbers.slice(0, 3000).map((number) => record(number))));
      const second = await saved(
        'second',
        download(
          record(numbers[0], other),
          record(numbers[2000], other),
          record(numbers[2001], { ...other, ActionDate: '20260228020000' }),
          record(numbers[2002]),
          ...numbers.slice(3000).map((number) => record(number)),
        ),
      );
      const { stdout } = await command(hub, 'import-ported', first, second);
      expect(stdout).toContain(`${second}:2: ${numbers[0]}: Another row gave the number to IDA 202`);
      expect(stdout).toContain(`${second}:3: ${numbers[2000]}: Another row gave the number to IDA 202`);
      expect(stdout).toContain('Read 6,004 numbers: 6,001 imported, 1 already here, 0 moved since, 2 refused.');
      expect(await servers(hub, numbers[0], numbers[2000], numbers[2001], '5510005999', '5510006000')).toEqual([
        '202/202',
        '202/202',
        '303/303',
        '202/202',
        '061/061',
      ]);
    });

    it('refuses a held number among numbers that lie far apart', async () => {
      const hub = await Mexico.start(home);
      await hub.companyRequested(['5510000003-5510000004']);
      const { stdout } = await run(hub, 'import-ported', download(record('5510000003'), record('5510005000')));
      expect(stdout).toContain('FILE:2: 5510000003: An open case on this hub holds');
      expect(stdout).toContain('Read 2 numbers: 1 imported, 0 already here, 0 moved since, 1 refused.');
      expect((await run(hub, 'import-ported', download(record('5510005000')))).stdout).toContain('Read 1 number: 0');
    });

    it('takes batches over HTTP only in order of number', async () => {
      const hub = await Mexico.start(home);
      const send = (...rows) => hub.admin.call('POST', '/mx/take-over/numbers', { rows });
      const row = (number, date = '') => `${number},202,202,,,,,${date},`;
      expect(await send(row('5510000001'), row('5510000000'))).toMatchObject({
        status: 400,
        text: expect.stringContaining('rows.1'),
      });
      expect((await send('5510000000,202')).status).toBe(400);
      expect((await send(row('5510000000'), row('5510000001', '20260231020000'))).json.outcomes).toEqual([
        { outcome: 'imported' },
        { outcome: 'refused', cause: 'ActionDate 20260231020000 is no real date and time.' },
      ]);
      expect(await servers(hub, '5510000000', '5510000001')).toEqual(['202/202', '061/061']);
    });

    it('fails on a file that is not a whole download, and goes on once it is', async () => {
      const hub = await Mexico.start(home);
      const whole = download(record('5510000000'), record('5510000001'));
      for (const [content, cause] of [
        [`<!DOCTYPE NPCData>${whole}`, 'FILE:1: The file has a DOCTYPE'],
        ['', 'not well-formed'],
        ['<html><p>Log in</p></html>', 'It has no records'],
        [download(record('5510000000')).replace('>1<', '>5<'), 'NumberOfMessages is 5'],
        [whole.slice(0, -100), 'FILE:3: The file is not well-formed XML, or was cut short'],
      ])
        expect(await run(hub, 'import-ported', content)).toMatchObject({
          code: 1,
          stdout: expect.stringContaining(cause),
        });
      expect((await run(hub, 'import-ported', whole)).stdout).toContain('1 imported, 1 already here');
      expect((await hub.quetzal.call('POST', '/mx/take-over/numbers', { rows: [] })).status).toBe(403);
    });
  });

  describe('take-over', () => {
    it('brings participants with their codes, and associations', async () => {
      const hub = await Mexico.start(home);
      const participants = 'Code;Name;Kind\n77;Tucán Móvil;Reseller\n202;QUETZAL TELECOM;intermodal\n303;Otro;mobile\n';
      const listed = async () => (await hub.admin.get('/mx/participants')).participants;
      await run(hub, 'take-over', participants, '--dry-run');
      expect(await listed()).toHaveLength(6);
      const { code, stdout } = await run(hub, 'take-over', participants);
      expect(code).toBe(1);
      expect(stdout).toContain('FILE:4: 303: 303 is the code of Jaguar Celular');
      expect(stdout).toContain('1 imported, 1 already here, 1 refused');
      expect(await listed()).toContainEqual({ code: '077', name: 'Tucán Móvil', kind: 'reseller' });

      const associated = await run(hub, 'take-over', 'IDA,CR\n505,202\n202,077\n');
      expect(associated.stdout).toContain('FILE:3: 202 with 077: CR 077 is a reseller');
      const request = hub.companyRequest(hub.colibri, ['5510000000'], { RCR: '202' });
      expect(await hub.colibri.send('1001', request)).toMatchObject({ verdict: 'accepted' });
    });

    it('refuses ports that the register or the calendar contradicts, and opens none in a dry run', async () => {
      const hub = await Mexico.start(home);
      const own = await hub.companyRequested(['5510000030']);
      const dry = await run(hub, 'take-over', PORTS, '--dry-run');
      expect(dry.stdout).toContain(`FILE:2: ${PORTED}: 5510000000 is served by IDA 061, CR 061, and not by this port`);
      expect(dry.stdout).toContain(`FILE:6: ${CANCELLED}: Another case holds 5510000030`);
      expect(dry.stdout).toContain('2 to import');
      expect((await hub.admin.call('GET', `/mx/ports/${SCHEDULED}`)).status).toBe(404);

      await hub.at('2026-03-03 22:05');
      await hub.mail();
      const row = (serial, rest) =>
        `30320260302120000000${serial},30326030212000000${serial},${rest},551000005${serial},`;
      const { code, stdout } = await run(
        hub,
        'take-over',
        ports(
          row(1, 'PORT_SCHEDULED,6,0,N,303,303,061,061,20260304'),
          row(2, 'PORT_SCHEDULED,6,0,N,303,303,061,061,20260308'),
          row(3, 'PORT_SCHEDULED,6,0,N,303,303,202,202,20260305'),
          row(4, 'PORT_SCHEDULED,8,0,N,303,303,061,061,20260305'),
          row(5, 'PORTED,6,0,N,303,303,061,061,20260305'),
          `${own},202260302120000009,PORT_SCHEDULED,6,0,N,202,202,061,061,20260305,5510000059,`,
        ),
      );
      expect(code).toBe(1);
      const causes = [
        'can still cut is 2026-03-05',
        'not a business day',
        'not by the donor',
        'PortType 8',
        'yet to be cut',
        'another case',
      ];
      expect(stdout.split('\n').slice(0, 6)).toEqual(causes.map((cause) => expect.stringContaining(cause)));
      expect(await hub.mail()).toEqual({});

      const torn = await run(hub, 'take-over', PORTS.replace('2026-03-05', '2026-03-06'));
      expect(torn.stderr).toContain('Line 5: Line 4 has the same PortID, and differs');
    });
  });
}
