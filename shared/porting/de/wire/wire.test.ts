import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readBlock, readWithdrawal, writeBlock, writeWithdrawal } from './blocks.ts';
import { readCorrection, writeCorrection } from './corrections.ts';
import { Malformed } from './fields.ts';
import { readFileName, writeFileName } from './file-names.ts';
import { readLines, UnreadableFile, writeLines } from './files.ts';
import { readRecord, writeRecord } from './records.ts';
import { readRequest, writeRequest } from './requests.ts';

const holds = (property) => fc.assert(property, { seed: 2027, numRuns: 300 });
const all = async (stream) => {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
};
const written = async (name, lines) => Buffer.concat(await all(writeLines([lines], readFileName(name))));
const read = async (name, ...chunks) =>
  (
    await all(
      readLines(
        chunks.map((chunk) => Buffer.from(chunk)),
        readFileName(name),
      ),
    )
  )
    .flat()
    .map(({ text }) => text);

const PORT = '12345678901,,03061998,D123,D456,P';
const RETURN = '1234567900,1234567959,04092000,,D987,Z';

describe('a porting record', () => {
  const port = { date: '1998-06-03', gaining: 'D123', losing: 'D456' };
  it.each([
    [PORT, { from: '12345678901', to: '12345678901', ...port, status: 'P' }],
    ['12345679000,12345679599,03061998,D123,D456,L', { from: '12345679000', to: '12345679599', ...port, status: 'L' }],
    [RETURN, { from: '1234567900', to: '1234567959', date: '2000-09-04', gaining: '', losing: 'D987', status: 'Z' }],
  ])('is as in section 4.4.4: %s', (line, record) => {
    expect(readRecord(line)).toEqual(record);
    expect(writeRecord(record)).toBe(line);
  });

  it('is the same with spaces and in lower case', () => {
    expect(readRecord(' 12345678901, ,03061998, d123,d456, p ')).toEqual(readRecord(PORT));
  });

  it.each([
    ['03012345,,03061998,D123,D456,P', /leading 0/],
    ['123456789012,,03061998,D123,D456,P', /11 digits/],
    ['1.23457E+10,,03061998,D123,D456,P', /not a number/],
    ['3012345,30123459,03061998,D123,D456,P', /differ in length/],
    ['3012349,3012340,03061998,D123,D456,P', /backwards/],
    ['3012345,,29021999,D123,D456,P', /"29021999" is not a date/],
    ['3012345,,3061998,D123,D456,P', /not a date/],
    ['3012345,,03061998,,D456,L', /gaining operator/],
    ['3012345,,03061998,D123,D456,Z', /Z has no gaining/],
    ['3012345,,03061998,D123,456,P', /losing operator/],
    ['3012345,,03061998,D123,D123,P', /both gains and loses/],
    ['3012345,,03061998,D123,D456,X', /status/],
    ['3012345;;03061998;D123;D456;P', /6 fields with commas/],
  ])('is refused with its cause: %s', (line, cause) => expect(readRecord(line).reason).toMatch(cause));
});

describe('a correction', () => {
  it('is as in section 4.6.7', () => {
    const original = '3012345000,3012345999,12022002,D009,D001,P';
    const line = `05U:${original},K:3012345000,3012345999,12022002,D001,D009,L`;
    const record = { gaining: 'D001', losing: 'D009', status: 'L', date: '2002-02-12' };
    expect(readCorrection(line)).toMatchObject({ code: '05', kind: 'replacement', original, record });
    expect(writeCorrection(readCorrection(line))).toBe(line);
  });

  it('has an empty part as five commas, or as nothing', () => {
    expect(writeCorrection(readCorrection(`20U:${PORT},K:`))).toBe(`20U:${PORT},K:,,,,,`);
    expect(writeCorrection(readCorrection(`62U:,K:${RETURN}`))).toBe(`62U:,,,,,,K:${RETURN}`);
    expect(readCorrection(`62U:,,,,,,K:,${RETURN}`)).toEqual(readCorrection(`62U:K:${RETURN}`));
  });

  it.each([
    [`07U:${PORT},K:${PORT}`, /no correction code 07/],
    [`21U:${PORT},K:`, /for the status L/],
    [`60U:,K:${PORT}`, /for the status L/],
    [`20U:${PORT},K:${PORT}`, /empty K part/],
    [`61U:${PORT},K:${PORT}`, /empty U part/],
    [`03U:${PORT},K:`, /needs a K part/],
    [`03U:${PORT},K:0${PORT}`, /In its K part/],
    [PORT, /code of two digits/],
  ])('is refused with its cause: %s', (line, cause) => expect(readCorrection(line).reason).toMatch(cause));
});

it.each([
  ['D456,,', { kind: 'query', asker: 'D456' }],
  ['D987,01041998,', { kind: 'query', asker: 'D987', since: '1998-04-01' }],
  ['RNB-File-Error:FB010326.txt', { kind: 'unreadable-blocks', file: 'FB010326.txt' }],
  [
    'Datensatzfehler_in_File:1B010325.txt,Datensatznummer:1,2',
    { kind: 'faulty-blocks', file: '1B010325.txt', records: [1, 2] },
  ],
])('a request is as in sections 4.4.1, 6.4 and 6.5: %s', async (line, request) => {
  expect(readRequest((await read('1Q010327.txt', `${line}\r`))[0])).toEqual(request);
  expect(String(await written('1Q010327.txt', [writeRequest(request)]))).toBe(`${line}\r`);
});

it.each([
  ['1D980301.txt', { kind: 'default', counter: 1, day: '1998-03-01', isGzip: false }],
  ['2Q980403.gz', { kind: 'request', counter: 2, day: '1998-04-03', isGzip: true }],
  ['3R020531.gz', { kind: 'response', counter: 3, day: '2002-05-31', isGzip: true }],
  ['K020212.txt', { kind: 'correction', day: '2002-02-12', isGzip: false }],
  ['2K970101.txt', { kind: 'correction', counter: 2, day: '1997-01-01', isGzip: false }],
  ['1B961231.txt', { kind: 'blocks', counter: 1, day: '2096-12-31', isGzip: false }],
  ['FB010326.txt', { kind: 'block-errors', day: '2001-03-26', isGzip: false }],
])('a name is as in section 5.4.1: %s', (name, meaning) => {
  expect(readFileName(name)).toEqual(meaning);
  expect(writeFileName(meaning)).toBe(name);
});

it.each(['test.txt', '0D980301.txt', 'D980301.txt', '1D980301.gz', '1D980230.txt', '1FB010326.txt', '../1D980301.txt'])(
  '%s is no name of the exchange',
  (name) => expect(readFileName(name)).toBeUndefined(),
);

it('block files are as in sections 6.2.4 and 6.3.4', async () => {
  const lines = ['3012345000,3012345999,24032001,21042001,D005', '3012346000,3012346999,24032001,21042001,D005'];
  expect(await read('1B010324.txt', `${lines.join('\r')}\rZeilenanzahl: 3\r`)).toEqual(lines);
  const block = {
    from: '3012345000',
    to: '3012345999',
    published: '2001-03-24',
    effective: '2001-04-21',
    owner: 'D005',
  };
  expect([readBlock(lines[0]), writeBlock(block)]).toEqual([block, lines[0]]);
  expect(String(await written('FB010326.txt', [writeWithdrawal(lines[0])]))).toBe(
    `RNB-Fehlerdatensatz:${lines[0]}\rZeilenanzahl:2\r`,
  );
  expect(readWithdrawal(`RNB-Fehlerdatensatz:${lines[0]}`)).toBe(lines[0]);
  expect(readBlock('3012340000,3012349999,24032001,21042001,D000')).toMatchObject({ owner: 'D000' });
  expect(readBlock('3012345000,3012346999,24032001,21042001,D005').reason).toMatch(/not a block/);
});

describe('a file', () => {
  const whole = `${PORT}\r${RETURN}\rZeilenanzahl:3,\r`;

  it('has CR after each line, and a trailer that counts itself', async () => {
    expect(String(await written('1D000905.txt', [PORT, RETURN]))).toBe(whole);
    expect(String(await written('1D000905.txt', []))).toBe('Zeilenanzahl:1,\r');
    expect(String(gunzipSync(await written('1R000905.gz', [PORT, RETURN])))).toBe(whole);
  });

  it.each([
    ['LF', whole.replaceAll('\r', '\n')],
    ['CRLF', whole.replaceAll('\r', '\r\n')],
    ['a byte order mark', `\ufeff${whole}`],
    ['no last line end', whole.slice(0, -1)],
    ['blank lines', whole.replaceAll('\r', '\r\r\n')],
    ['more after the trailer', `${whole}${PORT}\r${'x'.repeat(5000)}\0`],
  ])('is the same with %s, wherever its chunks end', async (_, text) => {
    const bytes = Buffer.from(text);
    for (let cut = 0; cut <= Math.min(bytes.length, 120); cut++)
      expect(await read('1D000905.txt', bytes.subarray(0, cut), bytes.subarray(cut))).toEqual([PORT, RETURN]);
  });

  it('is refused wherever it is cut short', async () => {
    for (let length = 0; length < whole.length - 2; length++)
      await expect(read('1D000905.txt', whole.slice(0, length))).rejects.toThrow(/cut short/);
    const packed = gzipSync(whole);
    for (let length = 0; length < packed.length; length++)
      await expect(read('1R000905.gz', packed.subarray(0, length))).rejects.toThrow(UnreadableFile);
  });

  it.each([
    ['1D000905.txt', `${PORT}\rZeilenanzahl:3,\r`, /counts 3 lines, but it has 2/],
    ['1D000905.txt', Buffer.from(`\ufeff${whole}`, 'utf16le'), /ISO 8859-1/],
    ['1D000905.txt', `${'1'.repeat(1001)}\r`, /Line 1 has more than 1000/],
    ['1R000905.gz', whole, /not packed by gzip/],
    ['1R000905.txt', 'Request-File Error\r', /request was faulty/],
  ])('is refused with its cause: %s, case %#', (name, content, cause) =>
    expect(read(name, content)).rejects.toThrow(cause),
  );
});

it('a damaged line is refused, or reads the same when it is written again', () => {
  const codecs = [
    [PORT, readRecord, writeRecord],
    [`03U:${PORT},K:${RETURN}`, readCorrection, writeCorrection],
    ['3012345000,3012345999,24032001,21042001,D005', readBlock, writeBlock],
    ['D987,01041998,', readRequest, writeRequest],
  ];
  const scraps = fc.string({ unit: fc.constantFrom(...'0139,DZL :'), maxLength: 2 });
  holds(
    fc.property(fc.constantFrom(...codecs), fc.nat(80), fc.nat(2), scraps, ([line, reader, writer], at, cut, put) => {
      const value = reader(line.slice(0, at % line.length) + put + line.slice((at % line.length) + cut));
      if (value instanceof Malformed) expect(value.reason).toMatch(/\.$/);
      else expect(reader(writer(value))).toEqual(value);
    }),
  );
});
