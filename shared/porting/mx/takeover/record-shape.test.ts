import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { DownloadError, DownloadReader } from './download-reader.ts';
import { readRecord } from './read-record.ts';
import { RecordShape } from './record-shape.ts';

const LAYOUTS = [
  (a, b, c) => `\n  <PortData>\n    <PortID>${a}</PortID>\n    <RCR>${b}</RCR><Number>${c}</Number>\n  </PortData>`,
  (a, b, c) =>
    `\r\n<PortData><RCR>${a}</RCR>\r\n<Numbers><NumberRange><NumberFrom>${b}</NumberFrom>\r\n` +
    `<NumberTo>${c}</NumberTo><isMPP>${a}</isMPP></NumberRange></Numbers><DCR/></PortData>`,
  (a, b, c) => `<n:Row id="1"><n:RCR>${a}</n:RCR><n:Number>${b}</n:Number><n:Number>${c}</n:Number></n:Row>`,
  (a, b) => `<Group><PortData><RCR>${a}</RCR><Number>${b}</Number></PortData></Group>`,
  (a, b) => `<!-- </PortData> --><PortData>${a}<RCR>${b}</RCR><NumberOfMessages>7</NumberOfMessages></PortData>`,
];
const plain = fc.constantFrom('061', '5510000000', ' 202 ', '', 'Ñ', '@1@', 'a.b');
const tricky = fc.constantFrom('&amp;', '&#49;', '\n1\n', '\r', '<![CDATA[</PortData>]]>', '<!--x-->', '>', '€', '&');
const text = fc.oneof({ arbitrary: plain, weight: 40 }, { arbitrary: tricky, weight: 1 });
const download = fc.subarray(LAYOUTS, { minLength: 1, maxLength: 3 }).chain((layouts) =>
  fc
    .array(fc.tuple(fc.constantFrom(...layouts), text, text, text), { maxLength: 30, size: 'max' })
    .map((records) => records.map(([layout, ...texts]) => layout(...texts)).join(''))
    .map((records) => Buffer.from(`<NPCData><List>${records}</List></NPCData>`)),
);

// For each field, what the hub takes as it is, and then what needs more reading or is refused.
const FIELDS = {
  PortID: ['A1', '', ' A1', 'A,1', 'A'.repeat(41)],
  PortType: ['6', '', 'MÓVIL', '4', '6,'],
  Action: ['Port', '', 'Delete', ' rev'],
  NumberFrom: ['5510000000', '0510000000', ' 5510000000', '5510000000,202'],
  NumberTo: ['5510000000', '', '5510000002', '5509999999'],
  isMPP: ['N', 'Y', '', 'S', 'n', 'X'],
  RIDA: ['505', '', '5', 'null'],
  RCR: ['202', '', '2020'],
  DIDA: ['061', '', '61'],
  DCR: ['303', '', 'NULL'],
  ActionDate: ['20200229020000', '', '20210229020000', '2020-02-29'],
};
const fullRecord = fc
  .tuple(
    ...Object.entries(FIELDS).map(([name, texts]) =>
      fc
        .oneof({ arbitrary: fc.constant(texts[0]), weight: 8 }, { arbitrary: fc.constantFrom(...texts), weight: 1 })
        .map((value) => `\n<${name}>${value}</${name}>`),
    ),
  )
  .map(
    (fields) =>
      `<PortData>${fields.slice(0, 3).join('')}<Range>${fields.slice(3, 6).join('')}</Range>${fields.slice(6).join('')}</PortData>`,
  );
const fullDownload = fc
  .array(fullRecord, { maxLength: 30, size: 'max' })
  .map((records) => Buffer.from(`<NPCData><List>${records.join('')}</List></NPCData>`));

function read(reader: DownloadReader, bytes: Buffer, chunk: number) {
  try {
    for (let at = 0; at < bytes.length; at += chunk) reader.write(bytes.subarray(at, at + chunk));
    reader.end();
    return { records: reader.take(), declared: reader.declared };
  } catch (error) {
    if (!(error instanceof DownloadError)) throw error;
    return { records: reader.take(), line: error.line, message: error.message };
  }
}

it('reads by shapes the records, lines and faults that the XML parser alone reads', () => {
  const byShape = vi.spyOn(RecordShape.prototype, 'read');
  onTestFinished(() => byShape.mockRestore());
  fc.assert(
    fc.property(
      download,
      fc.integer({ min: 2, max: 900 }),
      fc.option(fc.nat(3000), { freq: 2 }),
      (whole, chunk, cut) => {
        const bytes = whole.subarray(0, cut ?? undefined);
        expect(read(new DownloadReader(), bytes, chunk)).toEqual(read(new DownloadReader(0), bytes, Infinity));
      },
    ),
    { seed: 2026, numRuns: 400 },
  );
  expect(byShape.mock.results.filter(({ value }) => value).length).toBeGreaterThan(500);
});

it('makes of a plain record the row that a full reading makes', () => {
  const readings = (records) => records.flatMap((record) => [...readRecord(record)]);
  let plainRecords = 0;
  fc.assert(
    fc.property(fullDownload, (bytes) => {
      const { records } = read(new DownloadReader(), bytes, Infinity);
      plainRecords += records.filter((record) => 'row' in record).length;
      expect(readings(records)).toEqual(readings(read(new DownloadReader(0), bytes, Infinity).records));
    }),
    { seed: 2026, numRuns: 300 },
  );
  expect(plainRecords).toBeGreaterThan(500);
});
