import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eccOf, Entries, fieldsIn, withChanges } from '../../cli/uk/replica/lines.ts';
import { take } from '../../shared/platform/store/scan.ts';
import { TableError } from '../../shared/platform/tabular/table-error.ts';
import { XmlError } from '../../shared/platform/xml/read-xml.ts';
import { readRecords } from '../../shared/porting/uk/import/read-records.ts';
import { readDownloadRequest } from '../../shared/porting/uk/wire/download-request.ts';
import { readNotification, writeReceipt } from '../../shared/porting/uk/wire/notifications.ts';
import { readResponse } from '../../shared/porting/uk/wire/read-response.ts';
import { damaged, damagedText, fuzz } from '../fuzz/fuzz.ts';
import { ALL_ALGORITHMS, bodyOf, Database, envelope } from './support.ts';

const response = (entries: string, attributes = '') =>
  envelope(
    `<downloadResponse ID="example-123457"><sectionData Section="01414" Type="incremental" Checkpoint="0805131250" ${attributes}>${entries}</sectionData></downloadResponse>`,
  );
const read = (xml: string | Buffer) =>
  take(readResponse([Buffer.from(xml)], 'example-123457', (one) => new Entries(one)));
const linesOf = async (xml: string) => (await read(xml))[0].entries.lines().toString().split('\r\n').slice(0, -1);

// Section 9.2.1.
const EXAMPLE = response(`
  <entry first="960224" last="960226" ttl="720"> <pstn>74016285</pstn> <ims>cs3.p28.dg.example</ims> </entry>
  <entry first="960227" ttl="720" />
  <entry first="9600" last="9603" ttl="720"> <send-n>12</send-n> </entry>
  <entry first="960223" ttl="720"> <pstn>73100244</pstn> </entry>`);

// Annex B.1 and B.3.
const NOTIFICATION = envelope(`<notificationRequest ID="example-123456">
  <notify Section="01414" Checkpoint="0805131241" /> <notify Section="02890" Checkpoint="0805131241" />
</notificationRequest>`);
const REQUEST = envelope(`<downloadRequest ID="example-123457">
  <download Section="01414" Type="incremental" Checkpoint="0805131241" /> <download Section="01632" Type="full" />
</downloadRequest>`);

describe("the specification's messages", () => {
  it('give the canonical lines of section 9.2.1', async () => {
    expect(await linesOf(EXAMPLE)).toEqual([
      ...['01414 9600 720   12', '01414 9601 720   12', '01414 9602 720   12', '01414 960223 720 73100244'],
      ...['4', '5', '6'].map((digit) => `01414 96022${digit} 720 74016285 cs3.p28.dg.example.uktel.org.uk`),
      ...['01414 960227 720', '01414 9603 720   12'],
    ]);
  });

  it('are read with their leading zeros, and answered as in Annex B.2', () => {
    expect(readDownloadRequest(REQUEST).downloads).toEqual([
      { section: '01414', since: 805131241 },
      { section: '01632' },
    ]);
    expect(bodyOf(writeReceipt(readNotification(NOTIFICATION))).notificationResponse).toEqual({
      ID: 'example-123456',
      Count: '2',
    });
  });

  it('may have either spelling of the suffix, no ttl, and a key twice, from another hub', async () => {
    const entries =
      '<entry first="1"><ims>a.b</ims></entry><entry first="2" ttl="1"/><entry first="2"><ims>C.d.</ims></entry>';
    for (const suffix of ['IMSsuffix=".example."', 'IMSSuffix=".example"'])
      expect(await linesOf(response(entries, suffix))).toEqual(['01414 1 0  a.b.example', '01414 2 0  c.d']);
  });

  it('are read or refused, whatever the damage', async () => {
    const pieces = [...'<>/"=&9 ', '<entry first="1">', '<ims>', '</entry>', '<ecc/>', '<e:Body>'];
    const refusing = (error) => (expect(error).toBeInstanceOf(XmlError), 'refused');
    const outcomes = await fuzz(damaged([EXAMPLE], pieces), 300, (bytes) => read(bytes).then(() => 'read', refusing));
    expect(Object.keys(outcomes).sort()).toEqual(['read', 'refused']);
    for (const [sample, reader] of [
      [REQUEST, readDownloadRequest],
      [NOTIFICATION, readNotification],
    ]) {
      const found = await fuzz(damagedText([sample], pieces), 200, (xml) =>
        Promise.resolve(xml)
          .then(reader)
          .then(() => 'read', refusing),
      );
      expect(found.refused).toBeGreaterThan(0);
    }
  });
});

it("a replica's lines merge, hash and look up as a plain map does", () => {
  const records = fc.array(fc.record({ key: fc.stringMatching(/^[019]{1,6}$/), ttl: fc.nat(20) }), { size: 'medium' });
  const property = fc.property(records, records, (base, changes) => {
    const [truth, [before, after]] = [new Database(), [new Entries('01414'), new Entries('01414')]];
    for (const [entries, its] of [
      [before, base],
      [after, changes],
    ])
      for (const { key, ttl } of its) {
        entries.add({ first: key, count: 1, value: `${ttl}` });
        truth.write({ number: `01414${key}`, ttl });
      }
    const lines = withChanges(before.lines(), after.lines());
    expect(lines.toString()).toBe(truth.linesOf('01414').join(''));
    for (const algorithm of ALL_ALGORITHMS) expect(eccOf(lines, algorithm)).toBe(truth.ecc('01414', algorithm));
    for (const key of ['0', '5', '999999', ...base.map(({ key }) => key)])
      expect(fieldsIn(lines, key)).toBe(truth.lines.get(`01414${key}`)?.trim().split(' ')[2]);
  });
  fc.assert(property, { seed: 1024 });
});

describe('a file of records', () => {
  const HEADER = 'number,last,ttl,pstn,ims,send-n\n';
  async function runsOf(text: string) {
    const { sections } = await readRecords(Buffer.from(text), false);
    return [...sections].flatMap(([section, rows]) =>
      [...rows.runs()].map(({ first, count, value }) => `${section} ${first} x${count}: ${value}`),
    );
  }

  it.each([
    ...['01414960223', '0141 496 0223', '(0141) 496-0223', '+44 (0)141 496 0223', '00441414960223'],
    ...['1414960223', '441414960223', '1414960223.0', '"1,414,960,223"', '1.414960223E+09'],
  ])('may write a number as %s', async (number) => {
    expect(await runsOf(`${HEADER}${number},,720,73100244,NULL,\n`)).toEqual(['01414 960223 x1: 720 73100244']);
  });

  it('may have other headings in another order, and say the same twice', async () => {
    const row = '12;1.200;014149603;014149600;Glasgow\r\n';
    expect(await runsOf(`\ufeffSend N;TTL;To;From;Note\r\n${row}${row}`)).toEqual(
      Array(2).fill('01414 9600 x4: 1200   12'),
    );
  });

  it.each([
    ['1.41496E+09,,1,,,', 'lost digits'],
    ['44149602,,1,,,', 'could be 044149602 or +44149602'],
    ['+33141496022,,1,,,', 'number "+33141496022"'],
    ['01414,,1,,,', 'not a UK number'],
    ['01414960223,01415000000,1,,,', 'same Section'],
    ['01414960223,,,,,', 'ttl "" is empty'],
    ['01414960223,,720.000,,,', 'thousands or decimals'],
    ['01414960223,,2147483648,,,', 'from 0 to 2147483647'],
    ['01414960223,,1,71000000,,', '72000000 to 79999999'],
    ['01414960223,,1,,cs3,', 'domain name'],
    ['01414960223,,1,72000000,,12', 'one or the other'],
    ['01414999999,,1,,,\n014141,,1,,,\n01414999990,01414999999,2,,,', 'Line 4: Line 2 says otherwise of 01414999999'],
  ])('is refused for %s', async (rows, cause) => {
    await expect(runsOf(`${HEADER}${rows}\n`)).rejects.toThrow(cause);
  });

  it('is refused if it would clear its numbers for want of a known heading, or has too many', async () => {
    await expect(runsOf('number,ttl,destination\n01414960223,1,72000000\n')).rejects.toThrow('none of pstn');
    await expect(runsOf(HEADER + '01414000000,01414999999,1,,,\n'.repeat(101))).rejects.toThrow('Split the file');
  });

  it('is read or refused, whatever the damage', async () => {
    const sample = `${HEADER}01414960224,01414960299,720,74016285,cs3.example,\n014149600,,720,,,12\n`;
    const outcomes = await fuzz(damaged([sample], [...',"+.09\n', 'E+', '44']), 200, (bytes) =>
      readRecords(bytes, false).then(
        () => 'read',
        (error) => (expect(error).toBeInstanceOf(TableError), 'refused'),
      ),
    );
    expect(Object.keys(outcomes).sort()).toEqual(['read', 'refused']);
  });
});
