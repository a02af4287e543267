import { Fault } from './faults.ts';
import { ID } from './fields.ts';
import { isTime, sixDigits, type FileName, type FileType } from './file-names.ts';

const MAX_RECORDS = 998;
export const MAX_GEFS_BYTES = MAX_RECORDS * 8193 + 2 * 129;

/** Section 6.5.1. It is all of a file's addressing that is signed. */
export interface Header extends Omit<FileName, 'version'> {
  /** `YYYYMMDDHHMMSS` */
  readonly made: string;
}

export interface Gefs {
  readonly header: Header;
  /** Each from its type on. Its number is its place, from 1. */
  readonly records: readonly string[];
}

const HEADER = new RegExp(`^(\\d{6})H00;(EOD|CON);(.{20});[VF];\\d{4};(\\d{14});(${ID});(${ID});.{49}\\d{3}$`, 's');
const TRAILER = /^(\d{6})T00;(EOD|CON);(\d{6});E {0,105}$/;

/** Section 6.4, with a character for each byte. */
export function writeGefs({ header: { type, sequence, made, sender, recipient }, records }: Gefs): string {
  const head = [`${sixDigits(sequence)}H00`, type, 'ISO 8859-1 VATM1'.padEnd(20), 'V', '8192', made, sender, recipient];
  const lines = [
    `${`${head.join(';')};`.padEnd(124)}300`,
    ...records.map((record, at) => sixDigits(at + 1) + record),
    `${sixDigits(sequence)}T00;${type};${sixDigits(records.length + 2)};E`.padEnd(127),
  ];
  return `${lines.join('\n')}\n`;
}

function readHeader(line: string): Header | Fault {
  const [, sequence, type, characters = '', made = '', sender = '', recipient = ''] = HEADER.exec(line) ?? [];
  if (!type) return new Fault(104, 'The header', 'must be 128 bytes in the layout of an H00, the last a line feed');
  if (!/^(ISO ?8859-1( VATM1)?)? *$/.test(characters)) return new Fault(104, 'The character set', 'must be ISO 8859-1');
  if (!isTime(made)) return new Fault(104, "The header's time", 'must be a date and a time');
  return { type: type as FileType, sequence: Number(sequence), made, sender, recipient };
}

/** PGP's text mode may have turned line ends into CRLF, and dropped trailing blanks. @param name must agree with it */
export function readGefs(text: string, name?: FileName): Gefs | Fault {
  const [first = '', ...lines] = text.split(/\r?\n/, MAX_RECORDS + 4);
  const header = readHeader(first);
  if (header instanceof Fault) return header;
  const differing =
    name && (['sender', 'recipient', 'type', 'sequence'] as const).find((of) => header[of] !== name[of]);
  if (differing) return new Fault(104, `The header's ${differing}`, "must be that of the file's name");
  if (lines.length > MAX_RECORDS + 2) return new Fault(106, 'The file', `must have at most ${MAX_RECORDS} records`);
  const [, sequence, type, count] = (lines.pop() === '' && TRAILER.exec(lines.pop() ?? '')) || [];
  if (!type && TRAILER.test(text.slice(-1024).trimEnd().split('\n').at(-1)!))
    return new Fault(105, 'The trailer', 'must be followed by one line feed, and nothing else');
  if (!type) return new Fault(105, 'The file', 'must end with a T00 trailer, and may have been cut short');
  if (Number(sequence) !== header.sequence || type !== header.type)
    return new Fault(105, "The trailer's sequence and type", "must be the header's");
  const unnumbered = lines.findIndex((line) => !/^\d{6}[^;]{3};/.test(line));
  if (unnumbered >= 0) return new Fault(106, `Line ${unnumbered + 2}`, 'must begin with a record number and a type');
  if (lines.length === 0) return new Fault(106, 'The file', 'must have a record');
  if (Number(count) !== lines.length + 2)
    return new Fault(105, "The trailer's count", `must be ${lines.length + 2}, with the header and the trailer`);
  const misnumbered = lines.findIndex((line, at) => !line.startsWith(sixDigits(at + 1)));
  if (misnumbered >= 0) return new Fault(107, `Line ${misnumbered + 2}`, `must be record ${misnumbered + 1}`);
  return { header, records: lines.map((line) => line.slice(6)) };
}
