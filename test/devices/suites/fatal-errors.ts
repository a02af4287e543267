import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it, onTestFinished } from 'vitest';
import { fileOf, insert, plus, recordsOf, SYSTEM, textOf, type Registry } from '../../support/registry.ts';

const NAME = 'FATAL.UPD';
const NO_HEADER = ['0006', 'File header record not found'];
const NO_TRAILER = ['0007', 'File trailer record not found'];
const HEADER_SYNTAX = ['0004', 'Syntax error in file header record'];
const HEADER_INFORMATION = ['0004', 'Information in header record is invalid'];
const TRAILER_SYNTAX = ['0005', 'Syntax error in file trailer record'];
const TRAILER_INFORMATION = ['0005', 'Information in trailer record is invalid'];
const NOT_THE_OWNER = ['0014', 'Organisation ID in header record is invalid'];
const UNREADABLE = ['0008', `Unable to open file ${NAME}`];
const STRANGER = '001/PLMN/000900';

/** Each is a name, the error, and a file made from a good one's parts. A file with two faults tests their order. */
function casesFor(id: string, record: string) {
  const [header, trailer] = [`10>${NAME}>${id}>260303>01`, `90>${NAME}>${id}>260303>01>1`];
  const good = textOf([header, record, trailer]);
  const withHeader = (line) => textOf([line, record, trailer]);
  const withTrailer = (line) => textOf([header, record, line]);
  return [
    ['gzip', UNREADABLE, gzipSync(good)],
    ['ZIP', UNREADABLE, zipSync({ [NAME]: Buffer.from(good) })],
    ['an empty file', NO_HEADER, ''],
    ['no header', NO_HEADER, textOf([record, trailer])],
    ['neither header nor trailer', NO_HEADER, textOf([record])],
    ['a header on the second line', NO_HEADER, textOf([record, header, trailer])],
    ['a short header', HEADER_SYNTAX, withHeader(`10>${NAME}>${id}>260303`)],
    ['a long header', HEADER_SYNTAX, withHeader(`${header}>more`)],
    ['a date of eight digits', HEADER_SYNTAX, fileOf(NAME, id, '20260303', [record])],
    ['a date with letters', HEADER_SYNTAX, fileOf(NAME, id, '26MAR3', [record])],
    ['a version of one digit', HEADER_SYNTAX, fileOf(NAME, id, '260303', [record], '1')],
    ['29 February 2026', HEADER_INFORMATION, fileOf(NAME, id, '260229', [record])],
    ['month 13', HEADER_INFORMATION, fileOf(NAME, id, '261301', [record])],
    ['the edition as the version', HEADER_INFORMATION, fileOf(NAME, id, '260303', [record], '07')],
    ['another name', HEADER_INFORMATION, fileOf('OTHER.UPD', id, '260303', [record])],
    ['a bad date and a stranger', HEADER_INFORMATION, fileOf(NAME, STRANGER, '260230', [record])],
    ['a stranger', NOT_THE_OWNER, fileOf(NAME, STRANGER, '260303', [record])],
    ['the System', NOT_THE_OWNER, fileOf(NAME, SYSTEM, '260303', [record])],
    ['a stranger and no trailer', NOT_THE_OWNER, textOf([header.replace(id, STRANGER), record])],
    ['only a header', NO_TRAILER, textOf([header])],
    ['no trailer', NO_TRAILER, textOf([header, record])],
    ['a record after the trailer', NO_TRAILER, textOf([header, record, trailer, record])],
    ['no count', TRAILER_SYNTAX, withTrailer(trailer.slice(0, -2))],
    ['a count in words', TRAILER_SYNTAX, withTrailer(trailer.replace(/1$/, 'one'))],
    ['a wrong count', TRAILER_INFORMATION, withTrailer(trailer.replace(/1$/, '3'))],
    ["a trailer's other name", TRAILER_INFORMATION, withTrailer(trailer.replace(NAME, 'OTHER.UPD'))],
    ["a trailer's other ID", TRAILER_INFORMATION, withTrailer(trailer.replace(id, STRANGER))],
    ["a trailer's other date", TRAILER_INFORMATION, withTrailer(trailer.replace('260303', '260302'))],
    ["a trailer's other version", TRAILER_INFORMATION, withTrailer(trailer.replace('>01>', '>02>'))],
    ['no record and a count of 1', TRAILER_INFORMATION, textOf([header, trailer])],
    ['no record', ['0018', 'No information in transfer file'], fileOf(NAME, id, '260303', [])],
  ] as const;
}

const logOf = ([code, message]: readonly string[]) =>
  fileOf('FATAL.LOG', SYSTEM, '260303', [`30>${code}>${NAME}>${message}`]);

export function fatalErrors(hub: Registry) {
  describe('a fatal error', () => {
    it.each(['north', 'elder'])('is the only record of the log, and changes nothing (%s)', async (role) => {
      const [sender, imei] = [hub[role], hub.fresh()];
      for (const [what, error, content] of casesFor(sender.id, insert(imei)))
        expect.soft(await sender.send(NAME, content), what).toBe(logOf(error));
      expect(await sender.lookUp(imei)).toMatchObject({ blocked: false, history: [] });
      expect(await sender.names('UPLOAD')).not.toContain(NAME);
    });

    it('is not an old date, version 02, or an empty last field', async () => {
      const { north } = hub;
      const log = await north.send(NAME, fileOf(NAME, north.id, '240229', [insert(hub.fresh())], '02'));
      expect(log).toBe(fileOf('FATAL.LOG', SYSTEM, '260303', [`40>${NAME}>${SYSTEM}>260303>02`]));
      const padded = north.file(NAME, [`${insert(hub.fresh())}>>`]).replaceAll('\n', '>\n');
      expect(recordsOf(await north.send(NAME, padded))).toEqual([`40>${NAME}>${SYSTEM}>260303>01`]);
    });

    it("is 0020 for 30,001 records, in each edition's words, unless the trailer is wrong too", async () => {
      const { north, elder } = hub;
      const imei = hub.fresh();
      const records = Array(30_001).fill(insert(imei));
      expect(await north.send(NAME, north.file(NAME, records))).toBe(
        logOf(['0020', 'Too many records in Upload File']),
      );
      expect(await elder.send(NAME, elder.file(NAME, records))).toBe(logOf(['0020', 'Too many records in UPD file']));
      expect(await north.send(NAME, north.file(NAME, records).replace(/30001\n$/, '30002\n'))).toBe(
        logOf(TRAILER_INFORMATION),
      );
      expect(await north.lookUp(imei)).toMatchObject({ history: [] });
    });

    it('follows the limits that the administrator sets', async () => {
      const { north } = hub;
      const imei = hub.fresh();
      onTestFinished(() => hub.set({ maxRecords: 30_000, maxRange: 500 }));
      await hub.set({ maxRecords: 2, maxRange: 3 });
      const records = [`55>${imei}>${plus(imei, 3)}>B>I>0011`, `55>${imei}>${plus(imei, 2)}>B>I>0011`];
      expect((await north.upload(...records, insert(imei)))[0]).toMatch(/^30>0020>/);
      expect(await north.codes(...records)).toEqual(['0012', 'ok']);
      const tooLarge = await north.raw('PUT', north.path('UPLOAD', NAME), north.file(NAME, ['5'.repeat(3_000_000)]));
      expect(tooLarge.status).toBe(413);
    });
  });
}
