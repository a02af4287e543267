import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readSubscribers } from './read-subscribers.ts';

// TS 35.207, test set 1.
const K = '465b5ce8b199b49faa5f0a2ee238a6bc';
const OPC = 'cd63cb71954a9f4e48a5994e37a02baf';
const IMSI = '214070000000001';

async function read(content: string | Uint8Array, options = {}) {
  const rows = [];
  const summary = await readSubscribers(Buffer.from(content), async (batch) => void rows.push(...batch), options);
  return { rows, summary };
}

const BASE = { imsi: IMSI, k: K, opc: OPC };
const fileOf = (cells: Record<string, string>) =>
  `${Object.keys(cells).join(';')}\n${Object.values(cells).join(';')}\n`;
const rowOf = async (cells, options?) => (await read(fileOf({ ...BASE, ...cells }), options)).rows[0];
const refusalOf = (content) =>
  read(content).then(
    () => 'accepted',
    ({ message }) => message,
  );

describe('a cell', () => {
  it.each([
    ['2.14070000000001E+14', IMSI],
    ['214,070,000,000,001', IMSI],
    ['214070000000001.0', IMSI],
    ['214 07 0000000001', IMSI],
    ['imsi-214070000000001', IMSI],
    ['="001010000000001"', '001010000000001'],
    ['1010000000001', '001010000000001'],
    ['21407000000001', '21407000000001'],
  ])('gives %s as the IMSI %s', async (imsi, id) => expect((await rowOf({ imsi })).id).toBe(id));

  it.each([
    '+34600000001',
    '34600000001',
    '0034 600 00 00 01',
    '+34 (0) 600–000–001',
    '+34.600.000.001',
    'tel:+34-600000001',
    '=+34600000001',
    '34600000001.0',
    '+34600000001.00',
    '34,600,000,001',
    '34.600.000.001,00',
    '3.4600000001E+10',
  ])('gives the number in %s', async (msisdn) => expect((await rowOf({ msisdn })).change.msisdn).toBe('34600000001'));

  it('gives a short number that has its + or is vouched for', async () => {
    expect((await rowOf({ msisdn: '+4520123456' })).change.msisdn).toBe('4520123456');
    expect((await rowOf({ msisdn: '4520123456' }, { international: true })).change.msisdn).toBe('4520123456');
  });

  it.each([
    [{ k: `0x${K.toUpperCase()}` }, { k: K, amf: '8000', sqn: 0 }],
    [{ k: K.replace(/..(?!$)/g, '$& ') }, { k: K }],
    [{ opc: 'NULL', op: OPC }, { op: OPC }],
    [{ amf: '0' }, { amf: '0000' }],
    [{ amf: '8,000' }, { amf: '8000' }],
    [{ amf: '0xB9B9' }, { amf: 'b9b9' }],
    [{ sqn: '32' }, { sqn: 32 }],
    [{ sqn: '000000000020' }, { sqn: 32 }],
    [{ sqn: '0x20' }, { sqn: 32 }],
    [{ sqn: '0000000001e0' }, { sqn: 480 }],
    [{ sqn: '1,024.0' }, { sqn: 1024 }],
  ])('gives the SIM in %j', async (cells, sim) => expect((await rowOf(cells)).change.sim).toMatchObject(sim));

  it('leaves a field alone if it is empty, and clears it if it says so', async () => {
    const cells = {
      msisdn: 'N/A',
      impi: '(clear)',
      k: '(Clear)',
      'values.a': '',
      'values.b': '-',
      'values.c': '(clear)',
    };
    expect((await rowOf(cells)).change).toEqual({ impi: null, sim: null, values: { b: '-', c: null } });
  });

  it.each([
    [{ imsi: '2.1407E+14' }, 'imsi was rounded by a spreadsheet'],
    [{ imsi: '2140700001' }, 'imsi has 10 digits'],
    [{ imsi: '21407000000000O' }, 'imsi is not a whole number'],
    [{ imsi: '', id: '100000000000007' }, 'imsi is empty'],
    [{ imsi: '', id: 'two words' }, 'id must be an IMSI, or a name'],
    [{ msisdn: '3.46E+10' }, 'msisdn was rounded'],
    [{ msisdn: '07700 900123' }, 'msisdn is in national form'],
    [{ msisdn: '5510000001' }, 'msisdn has no + and only 10 digits'],
    [{ msisdn: '-599999967' }, 'msisdn was taken for a subtraction'],
    [{ msisdn: '+3460000000x' }, 'msisdn must be a number in E.164'],
    [{ sip_uri: 'ana' }, 'sip_uri must be a SIP URI'],
    [{ state: 'asleep' }, 'state must be one of active, reset, dormant, off, barred'],
    [{ k: K.slice(1) }, 'k has 31 hexadecimal digits'],
    [{ k: K.replace('b', 'g') }, 'k has a character that is not hexadecimal'],
    [{ k: '1.23457E+31' }, 'k was rounded'],
    [{ k: '12345678901234500000000000000000' }, 'k was rounded'],
    [{ k: '' }, 'k is empty, and opc is not'],
    [{ opc: '' }, 'k needs one of opc and op, and the row has neither'],
    [{ op: OPC }, 'k needs one of opc and op, and the row has both'],
    [{ amf: '80000' }, 'amf must be 4 hexadecimal digits'],
    [{ sqn: '281474976710656' }, 'sqn must be at most'],
    [{ 'values.pin': '1.23457E+17' }, 'values.pin was rounded'],
    [{ 'values.note': 'x'.repeat(1001) }, 'values.note must have at most 1000'],
  ])('is refused (%#)', (cells, cause) => expect(rowOf(cells)).rejects.toThrow(`Line 2: ${cause}`));
});

describe('a file', () => {
  const clean = `imsi,msisdn,k,opc,values.Plan\n${IMSI},+34600000001,${K},${OPC},Más\n`;

  it.each([
    [
      'with a title',
      `Subscribers;;\r\n\r\nIMSI;Phone Number;Ki;OPc;Values.Plan\r\n${IMSI};34600000001;${K};${OPC};Más`,
    ],
    ['in UTF-16', Buffer.from(`\ufeff${clean.replaceAll(',', '\t')}`, 'utf16le')],
    ['in Windows-1252', Buffer.from(clean, 'latin1')],
    ['misread once', Buffer.from(clean).toString('latin1')],
    ['in a ZIP', zipSync({ 'subscribers.csv': Buffer.from(clean) })],
    ["with a database's ids", clean.replace('imsi', 'id,imsi').replace(IMSI, `7,${IMSI}`)],
    ['with id for imsi', clean.replace('imsi', 'id')],
  ])('reads the same %s', async (_, content) =>
    expect((await read(content)).rows).toMatchObject([
      { id: IMSI, change: { msisdn: '34600000001', sim: { k: K, opc: OPC }, values: { Plan: 'Más' } } },
    ]),
  );

  it('names the columns that it passes over, and counts a repeated row once', async () => {
    const { rows, summary } = await read(`id,ICCID,sip uri\nDesk-1,1,Ana@example.com\ndesk-1,2,sip:ana@example.com\n`);
    expect(rows).toMatchObject([{ id: 'desk-1', change: { sipUri: 'sip:ana@example.com' } }]);
    expect(summary).toMatchObject({
      subscribers: 1,
      repeated: 1,
      columns: ['id', 'sip_uri'],
      ignoredColumns: ['ICCID'],
    });
  });

  it('shows no key that has run into the header', async () => {
    const { summary } = await read(`imsi,msisdn,${K}\n${IMSI},+34600000001,1\n`);
    expect(summary.ignoredColumns).toEqual(['…']);
  });

  it('is refused for rows that differ about a subscriber or share a name, however far apart', async () => {
    const rows = Array.from({ length: 5000 }, (_, at) => `${Number(IMSI) + at},+${34_600_000_000 + at},u${at}@ims`);
    const late = [`${IMSI},+34611111111,`, '214079999999998,0034600000007,', '214079999999999,,U9@IMS'];
    expect((await refusalOf(['imsi,msisdn,impi', ...rows, ...late, ''].join('\n'))).split('\n')).toEqual([
      `Line 5002: Line 2 says otherwise of this subscriber. Remove one.`,
      'Line 5003: msisdn is also on line 9, for another subscriber.',
      'Line 5004: impi is also on line 11, for another subscriber.',
    ]);
  });

  it.each([
    [`imsi,values.2nd\n${IMSI},x\n`, 'In the heading "values.2nd"'],
    [`imsi,${Array.from({ length: 51 }, (_, at) => `values.v${at}`)}\n${IMSI}\n`, '51 columns of values'],
    ['imsi,msisdn\n', 'no rows'],
  ])('is refused as a whole (%#)', async (content, cause) => expect(await refusalOf(content)).toContain(cause));

  it.each([
    ['no header', `${IMSI},${K},${OPC}\n`, 'No known header'],
    ['a cell too many', `imsi,msisdn\n${IMSI},,${K}\n`, 'beyond the header'],
    ['two columns of keys', `imsi,k,ki,opc\n${IMSI},${K},${OPC},${OPC}\n`, 'Two columns'],
    ...['imsi', 'msisdn', 'impi', 'sip_uri', 'state', 'amf', 'sqn'].map((column) => [
      `a key under ${column}`,
      fileOf({ ...BASE, [column]: K }),
      `Line 2: ${column}`,
    ]),
  ])('with %s is refused without quoting a key', async (_, content, cause) => {
    const message = await refusalOf(content);
    expect(message).toContain(cause);
    expect(message).not.toMatch(/465b5c|cd63cb/);
  });
});
