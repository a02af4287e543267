import { describe, expect, it } from 'vitest';
import { firstFileOf } from '../../../shared/porting/de/itex/rules/bundles.ts';
import { judgeRecords } from '../../../shared/porting/de/itex/rules/incoming.ts';
import { Fault } from '../../../shared/porting/de/itex/wire/faults.ts';
import { readName } from '../../../shared/porting/de/itex/wire/file-names.ts';
import { readGefs, writeGefs } from '../../../shared/porting/de/itex/wire/gefs.ts';
import { readNotification, writeNotification } from '../../../shared/porting/de/itex/wire/notifications.ts';
import { generateKeys, seal, unseal } from '../../../shared/porting/de/itex/wire/pgp.ts';
import { RECORD_TYPES, recordTypeOf } from '../../../shared/porting/de/itex/wire/record-types.ts';
import { makeRecord, readRecord, writeRecord } from '../../../shared/porting/de/itex/wire/records.ts';
import { SEGMENTS } from '../../../shared/porting/de/itex/wire/segments.ts';
import { unwrap, wrap } from '../../../shared/porting/de/itex/wire/wrapper.ts';
import { Random } from '../../model/random.ts';
import { anyContent } from './any-record.ts';
import { b001, gefs, nameOf, portRecord } from './samples.ts';

const blanks = (count: number) => ' '.repeat(count);
const codeOf = (result) => (result instanceof Fault ? result.code : 'read');

describe('the tables', () => {
  it('have the field counts of section 6.5.2.1', () =>
    expect(
      SEGMENTS.map(({ tag, fields }) => `${Number(tag.slice(1))}:${Object.keys(fields).length + 1}`).join(' '),
    ).toBe(
      '1:7 2:5 3:6 4:9 5:6 6:3 7:2 8:4 9:13 10:8 11:4 12:6 13:2 14:7 15:9 16:3 17:2 18:3 19:2 20:3 21:3 22:2 23:10',
    ));

  it.each(
    Object.entries({
      ...{ PRES: '01 03 03 02 04 -', PREO: '29 31 31 30 32 -', PREW: '33 35 35 34 36 -', PREG: '37 39 39 38 40 -' },
      ...{ RNRM: '07 15 15 11 22 -', TALN: '08 16 17 12 23 26', TALO: '09 18 19 13 24 27', TALM: '10 20 21 14 25 28' },
      ...{ TALK: '41 42 42 - - -', KRNR: '43 46 46 - - 51', KTLO: '44 47 48 - - 52', KTLM: '45 49 50 - - 53' },
      NTAL: '54 56 56 55 57 58',
    }),
  )('give %s the types of table 15', (kind, types) => {
    const asked = [['AUF'], ['AUR', 'B2'], ['AUR', 'B4'], ['STO'], ['STR'], ['ANT']];
    expect(asked.map(([message, of]) => recordTypeOf(kind, message, of)?.type.slice(1) ?? '-').join(' ')).toBe(types);
  });

  it('write and read back any record of the 56 types, in all 23 segments', () => {
    const [random, tags] = [new Random(2003), new Set()];
    expect(RECORD_TYPES).toHaveLength(56);
    for (let round = 0; round < 12; round++) {
      const records = RECORD_TYPES.map((type) => ({ type: type.type, content: anyContent(random, type) }));
      expect(records.map(({ content }, at) => makeRecord(RECORD_TYPES[at], content))).toEqual(records);
      const header = {
        type: 'EOD',
        sequence: round,
        made: '20260302090000',
        sender: 'XXXX-031',
        recipient: 'P102-XXX',
      };
      const bytes = Buffer.from(writeGefs({ header, records: records.map(writeRecord) }), 'latin1');
      const file = readGefs(bytes.toString('latin1'));
      expect([file.header, file.records.map(readRecord)]).toEqual([header, records]);
      for (const { content } of records) for (const name of Object.keys(content)) tags.add(name);
    }
    expect(tags.size).toBe(23);
  });

  it('give a fault or a record that reads back the same, whatever is damaged', () => {
    const [random, seen] = [new Random(9), new Set()];
    for (let round = 0; round < 2000; round++) {
      const type = random.pick(RECORD_TYPES);
      const words = writeRecord({ type: type.type, content: anyContent(random, type) }).split(';');
      const put = random.pick([[], [''], ['', ''], ['B017'], ['constructor'], ['\t'], [random.pick(words)]]);
      const read = readRecord(words.toSpliced(random.between(0, words.length), random.between(0, 3), ...put).join(';'));
      seen.add(codeOf(read));
      if (!(read instanceof Fault)) expect(readRecord(writeRecord(read))).toEqual(read);
    }
    expect([...seen].sort()).toEqual([200, 201, 250, 'read']);
  });
});

// Section 6.6. Example 1's header gets its full length, 2 its reason, 3 its code and a blank, and 7 and 8 their trailers.
describe("the specification's examples", () => {
  const [THERE, BACK] = ['P102-018;D001-033', 'D001-033;P102-018'];
  function example(start: string, type: string, time: string, way: string, ...records: string[]) {
    const header = `${start}H00;${type};ISO8859-1${blanks(11)};V;0128;${time};${way};${blanks(49)}046`;
    const trailer = `${start}T00;${type};00000${records.length + 2};E${blanks(105)}`;
    const file = readGefs([header, ...records, trailer, ''].join('\n'));
    const [sender, recipient] = way.split(';');
    expect(file.header).toEqual({ type, sequence: Number(start), made: time, sender, recipient });
    return type === 'CON' ? file.records.map(readNotification) : judgeRecords(file).map(({ content }) => content);
  }
  const order = (message: string, number: string) => ({
    message,
    orderer: 'P102-018',
    number,
    kind: 'PRES',
    contractor: 'D001-033',
  });
  const MUELLER = 'B004;Müller;Erika;Mustergasse;3-4a;57134;Beispielhausen;CA;DE;';
  const addresses = [
    {
      ...{ name: 'Müller', firstName: 'Erika', street: 'Mustergasse', houseNumber: '3-4a' },
      ...{ postcode: '57134', city: 'Beispielhausen', role: 'CA', country: 'DE' },
    },
  ];
  const numbers = (...all: string[]) => all.map((number) => ({ areaCode: '0371', number }));

  it('1, an order', () => {
    const record = `000001D01;B001;AUF;P102-018;12;;PRES;D001-033;B002;P102-018;19990623;19990701;J;B003;0371;46937;;;${MUELLER}`;
    const request = { operator: 'P102-018', signedOn: '1999-06-23', date: '1999-07-01', paysFee: 'J' };
    const contents = example('000321', 'EOD', '19990623132800', THERE, record);
    expect(contents).toEqual([{ order: order('AUF', '12'), request, numbers: numbers('46937'), addresses }]);

    const header = { type: 'EOD', sequence: 321, made: '19990623132800', sender: 'P102-018', recipient: 'D001-033' };
    const lines = writeGefs({ header, records: [writeRecord({ type: 'D01', content: contents[0] })] }).split(/(?<=\n)/);
    expect(lines).toEqual([
      `000321H00;EOD;ISO 8859-1 VATM1    ;V;8192;19990623132800;${THERE};${blanks(49)}300\n`,
      `${record.replace('46937;;;', '46937;;;;')}\n`,
      `000321T00;EOD;000003;E${blanks(105)}\n`,
    ]);
    expect([lines[0].length, lines[2].length]).toEqual([128, 128]);
  });

  it('2, a reply with a new date', () => {
    const record = `000001D03;B001;AUR;P102-018;0000000012;;PRES;D001-033;B005;A3;NAT;19990801;;;;B003;0371;46937;;;;B003;0371;46915;;;;B003;0371;46916;;;;${MUELLER}`;
    const reply = { class: 'A3', reason: 'NAT', date: '1999-08-01' };
    expect(example('000127', 'EOD', '19990625103000', BACK, record)).toEqual([
      { order: order('AUR', '0000000012'), reply, numbers: numbers('46937', '46915', '46916'), addresses },
    ]);
    expect(readRecord(record.slice(6).replace('NAT', ''))).toMatchObject({ code: 250, field: 'reply.reason' });
  });

  it('3 and 6, the notifications', () => {
    const [first, second] = [
      'EOD_199906231328_000321_00_P102-018_D001-033.DAT',
      'EOD_199906231400_000349_00_P102-018_D001-033.DAT',
    ];
    const record = '000001D02;B001;STO;P102-018;;;PRES;D001-033;';
    const lines = [`000001D01;100;${first};${blanks(64)}`, `000001D02;250;EOD;${second};${record}`];
    const read = [
      ...example('000128', 'CON', '19990625103000', BACK, lines[0]),
      ...example('000130', 'CON', '19990625104500', BACK, lines[1]),
    ];
    expect(read).toEqual([
      { code: 100, file: first },
      { code: 250, file: second, record },
    ]);
    expect(read.map((one) => `000001${writeNotification(one)}`)).toEqual(lines);
    expect(readRecord(record.slice(6))).toMatchObject({ code: 250, field: 'order.number' });
  });

  it('4 and 5, a cancellation and its reply', () => {
    const cancel = '000001D02;B001;STO;P102-018;0000000012;;PRES;D001-033;';
    expect(example('000322', 'EOD', '19990624100000', THERE, cancel)).toEqual([{ order: order('STO', '0000000012') }]);
    const reply = '000001D04;B001;STR;P102-018;0000000012;;PRES;D001-033;B005;A2;ANB;;;;;';
    expect(example('000129', 'EOD', '19990625104500', BACK, reply)).toEqual([
      { order: order('STR', '0000000012'), reply: { class: 'A2', reason: 'ANB' } },
    ]);
  });

  it.each([
    [7, 'P102-018'],
    [8, 'D008-088'],
  ])('%i, two orders for %s', (_, operator) => {
    const contents = example(
      ...['000340', 'EOD', '19990626113000', THERE],
      `000001D01;B001;AUF;P102-018;0000000021;;PRES;D001-033;B002;${operator};19990624;19990801;J;B003;0371;46135;;;B004;Meyer;Erwin;Mustergasse;2;57134;Beispielhausen;CA;DE;`,
      `000002D01;B001;AUF;P102-018;0000000022;;PRES;D001-033;B002;${operator};19990625;19990801;J;B003;0371;37812;;;B004;Schmidt;Gabi;Musterstraße;56;57134;Beispielhausen;CA;DE;`,
    );
    expect(contents).toMatchObject([
      {
        order: order('AUF', '0000000021'),
        request: { operator },
        numbers: numbers('46135'),
        addresses: [{ name: 'Meyer' }],
      },
      {
        order: order('AUF', '0000000022'),
        request: { operator },
        numbers: numbers('37812'),
        addresses: [{ street: 'Musterstraße' }],
      },
    ]);
  });

  it("section 4.2's wrapper, even with UNZ in its armour or a longer id", () => {
    const armour = '-----BEGIN PGP MESSAGE-----\n\nhI+UNZ+1:x\n-----END PGP MESSAGE-----\n';
    const id = 'EOD_199909171129_000022_00_P102-018_D001-033.DAT';
    const file = `UNA:+.? 'UNB+UNOC:1+P102-018+D001-033+990917:1129+000022'\nID: ${id}\n${armour}'UNZ+1+000022'\n`;
    const name = {
      type: 'EOD',
      made: '199909171129',
      sequence: 22,
      version: 0,
      sender: 'P102-018',
      recipient: 'D001-033',
    };
    expect(unwrap(file.replace('+P102-018+', '+P102-018-TEST+'))).toEqual({ name, armour });
    expect(wrap({ name, armour })).toBe(file);
  });
});

describe('a record', () => {
  const CONTACT = 'B015;Roth;Ute;030 1;;;4711;;;';
  const WHO = 'B003;030;1;;;;B004;Roth;;Weg;;1;Ort;CA;;';
  const LINE = (appointment = 'N') => `B009;V1;96U/28610/28610/271;1;;;;;;;${appointment};;;`;
  const SITE = 'B014;030;1;1;Ort;Weg;1;';
  const reply = (type: string, kind: string, b005: string, rest = '') =>
    `${type};${b001('AUR', 1, kind)}B005;${b005};;;${WHO}${rest}`;
  const loop = (segments: string) =>
    `D08;${b001('AUF', 1, 'TALN')}B002;D002-020;20260227;20260312;;B004;Roth;;Weg;;1;Ort;LA;;B007;Wie bisher;${segments}${SITE}${CONTACT}`;
  const TWO_DATES = 'B017;NATO 01.01.2003, NAT 01.02.2003;';

  it.each([
    ['a value that looks like a tag', portRecord(1).replace('Änne', 'B006'), 'read'],
    ['a type that disagrees with B001', portRecord(1).replace('D07', 'D43'), 200],
    ['no last semicolon', `D02;${b001('STO', 1, 'PRES')}B017;x`, 200],
    ['a date in our own form', portRecord(1, { date: '2026-03-12' }), 200],
    ['two area codes', portRecord(1).replace('B004', 'B003;040;1;;;;B004'), 200],
    ['a PBX with no switchboard', portRecord(1).replace('23125001;;;;', '23125;;00;29;'), 250],
    ['21 numbers', portRecord(1).replace('B004', `${'B003;030;1;;;;'.repeat(20)}B004`), 201],
    ['a segment out of order', portRecord(1).replace('B006;06000800;;B008;J;;;', 'B008;J;;;B006;06000800;;'), 201],
    ['two remarks', portRecord(1, { remark: 'B017;a;B017;b;' }), 201],
    ['H11', loop('B010;2;J;N;N;H11;1;;'), 'read'],
    ['H09', loop('B010;2;J;N;N;H09;1;;'), 200],
    ['a high bit rate with no method', loop('B010;2;J;N;N;;1;;'), 250],
    ['four wires with one pair', loop('B010;4;N;N;N;;1;;'), 250],
    ['two fibres with one coupling', loop('B011;2;1;;'), 250],
    ['a repeater on CCA-A', loop('B012;CCA-A;J;N;1;;'), 200],
    ['two kinds of loop', loop('B011;1;1;;B013;Pmx;'), 201],
    ['no kind of loop', loop(''), 201],
    ['B021 in a D34', `D34;${b001('STO', 1, 'PREW')}B021;a;b;`, 'read'],
    ['a D46 without B009', reply('D46', 'KRNR', 'B1;AEA;', CONTACT), 'read'],
    ['the class A5', reply('D03', 'PRES', 'A5;AEA;'), 200],
    ['NWE on a port', reply('D15', 'RNRM', 'B3;NWE;', CONTACT), 'read'],
    ["a loop's reason on a port", reply('D15', 'RNRM', 'B3;HNM;', CONTACT), 200],
    ['B100%', reply('D21', 'TALM', 'B3;B100%;', CONTACT), 'read'],
    ['a refusal in a D20', reply('D20', 'TALM', 'B3;RNG;', LINE() + SITE + CONTACT), 200],
    ['an appointment in a refusal', reply('D50', 'KTLM', 'B3;RNG;', LINE('J') + CONTACT), 200],
    ['NAT with no date', reply('D03', 'PRES', 'A3;NAT;'), 250],
    ['SON with no remark', reply('D15', 'RNRM', 'B3;SON;', CONTACT), 250],
    ['B020 with AVB', reply('D15', 'RNRM', 'B3;AVB;', `${CONTACT}B020;20260601;20260602;`), 'read'],
    ['B020 without AVB', reply('D15', 'RNRM', 'B3;RNG;', `${CONTACT}B020;20260601;20260602;`), 200],
    ['PREW in part', reply('D35', 'PREW', 'A4;NWEO, NAT;20260401'), 'read'],
    ['the local reason second', reply('D35', 'PREW', 'A4;AEA,NWEO;'), 200],
    ['PREG in part', reply('D39', 'PREG', 'A4;AEAO,NWE;'), 200],
    ['a refused PREG with a date', reply('D39', 'PREG', 'A2;NATO,NWE;20260401'), 200],
    ['two dates in the remark', reply('D35', 'PREW', 'A3;NATO,NAT;', TWO_DATES), 'read'],
    ['two dates and a third', reply('D35', 'PREW', 'A3;NATO,NAT;20030101', TWO_DATES), 200],
  ])('with %s', (_, text, code) => expect(codeOf(readRecord(text))).toBe(code));

  it('is not sent with B021 as a D34', () => {
    const { content } = readRecord(`D34;${b001('STO', 1, 'PREW')}B021;a;b;`);
    expect(makeRecord(recordTypeOf('PREW', 'STO'), content)).toMatchObject({ code: 201, field: 'parameters' });
  });
});

describe('a file', () => {
  it("survives PGP's text mode", () => {
    const text = gefs(1, [portRecord(1)]);
    expect(readGefs(text.replace(/ *\n/g, '\r\n')).records).toEqual([portRecord(1)]);
    expect(readNotification(`D01;100;${nameOf(1)};`)).toEqual({ code: 100, file: nameOf(1) });
  });

  it('holds 1 to 998 records', () =>
    expect(
      [0, 998, 999, 2000].map((count) => codeOf(readGefs(gefs(0, Array(count).fill('D01;')), readName(nameOf(0))))),
    ).toEqual([...[106, 'read', 106, 106]]));

  it('is refused wherever it is cut', () => {
    const text = gefs(1, [portRecord(1)]);
    for (let length = 0; length < text.length; length++)
      expect([104, 105]).toContain(codeOf(readGefs(text.slice(0, length))));
  });

  it('holds one type, parts an order from its cancellation, and is split when it is large', () => {
    const data = (more = {}) => ({ type: 'EOD', records: ['x'], ...more });
    const [order, note, cancel] = [data({ places: ['1'] }), data({ type: 'CON' }), data({ cancels: ['1'] })];
    expect(firstFileOf([order, note, data({ cancels: ['2'] }), cancel, data()])).toEqual([
      order,
      data({ cancels: ['2'] }),
    ]);
    expect(firstFileOf(Array(30).fill(data({ records: ['x'.repeat(8000)] })))).toHaveLength(16);
  });

  it('never has UNZ in its armour', async () => {
    // One in two would.
    const [{ privateKey, publicKey }, bytes] = [await generateKeys('D001-033'), Buffer.alloc(130_000, 0xe4)];
    for (let round = 0; round < 12; round++) expect(await seal(bytes, privateKey, publicKey)).not.toContain('UNZ');
    expect(bytes.equals(await unseal(await seal(bytes, privateKey, publicKey), [privateKey], publicKey))).toBe(true);
  });
});
