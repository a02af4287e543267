import { fatal, type Finding } from './findings.ts';
import { HEADER, SEPARATOR, TRAILER } from './layouts.ts';
import type { Sender } from './upload-record.ts';

/** A line of a file, a byte a character. The first is number 1. */
export interface NumberedLine {
  readonly number: number;
  readonly text: string;
}

/** A file whose header and trailer are in order. Its records have yet to be read. */
export interface UploadFile {
  readonly version: string;
  readonly records: readonly NumberedLine[];
}

/** `cause` says what a log has no room for. */
export interface FatalFault extends Finding {
  readonly cause: string;
}

// The longest record, in UTF-16 and with CRLF, is a little shorter.
const BYTES_A_RECORD = 400;

/** No file of lawful records is larger, so one that is need not be read. */
export const maxBytesOf = ({ maxRecords }: Pick<Sender, 'maxRecords'>): number => (maxRecords + 2) * BYTES_A_RECORD;

// Enough for a trailer, and for a record with a stray separator or two.
const MOST_FIELDS = 1000;
export const fieldsOf = ({ text }: NumberedLine): string[] => text.split(SEPARATOR, MOST_FIELDS);

/** Undoes what an editor or Windows does to a file. */
function asSaved(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' && 'utf-16be';
  const text = encoding
    ? new TextDecoder(encoding).decode(bytes)
    : bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  const whole = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return whole.includes('\n') ? whole : whole.replaceAll('\r', '\n');
}

/** Without the blanks at its end, unless they are in a field of free text. */
function trimmed(line: string): string {
  const hasFreeText = /^(?:[^>]*>){6}/.test(line);
  let end = line.length;
  while (line[end - 1] === '\r' || (!hasFreeText && (line[end - 1] === ' ' || line[end - 1] === '\t'))) end--;
  return line.slice(0, end);
}

/** Keeps only as many lines as a file may have, and its last. */
export function linesIn(
  bytes: Buffer,
  { strict, maxRecords }: Pick<Sender, 'strict' | 'maxRecords'>,
): { lines: NumberedLine[]; count: number } {
  const text = strict ? bytes.toString('latin1') : asSaved(bytes);
  const lines: NumberedLine[] = [];
  let count = 0;
  for (let [at, number] = [0, 1]; at < text.length; number++) {
    const found = text.indexOf('\n', at);
    const line = text.slice(at, found < 0 ? undefined : found);
    at += line.length + 1;
    const kept = strict ? line : trimmed(line);
    if (strict || kept !== '') lines[Math.min(count++, maxRecords + 1)] = { number, text: kept };
  }
  return { lines, count };
}

const OPENING = String.raw`>([ -=?-~]{1,12})>([ -=?-~]{15})>(\d{6})>(\d\d)`;
const HEADER_SHAPE = new RegExp(`^${HEADER}${OPENING}>*$`);
const TRAILER_SHAPE = new RegExp(String.raw`^${TRAILER}${OPENING}>(\d+)>*$`);
const LF = 0x0a;
// Of gzip and of ZIP.
const ARCHIVE = /^(1f8b08|504b0304)/;

function isDate(digits: string): boolean {
  const day = digits.replace(/(..)(..)(..)/, '20$1-$2-$3');
  return new Date(day).toJSON()?.startsWith(day) ?? false;
}

const fault = (finding: Finding, cause: string): FatalFault => ({ ...finding, cause });

/**
 * Checks a file as a whole, and gives its first fatal fault.
 * @param bytes undefined if the file is gone
 */
export function readUploadFile(bytes: Buffer | undefined, name: string, sender: Sender): UploadFile | FatalFault {
  if (!bytes) return fault(fatal.unopened(name), 'The file is gone.');
  if (ARCHIVE.test(bytes.toString('hex', 0, 4)))
    return fault(fatal.unopened(name), 'The file is compressed, or a spreadsheet. Send it as plain text.');
  const { strict } = sender;
  const { lines, count } = linesIn(bytes, sender);
  const [first, last] = [lines[0], lines.at(-1)];
  if (!first || !last || fieldsOf(first)[0] !== HEADER)
    return fault(fatal.noHeader, `The first line must begin with ${HEADER}>, with nothing before it.`);

  const [, ...header] = HEADER_SHAPE.exec(first.text) ?? [];
  const [named, organisation, date, version] = header;
  if (!named || !date || !version)
    return fault(fatal.headerSyntax, 'The header must be 10>NAME.UPD>ORGANISATION ID>YYMMDD>01, and end in LF alone.');
  if (strict ? named !== name : named.toUpperCase() !== name.toUpperCase())
    return fault(fatal.headerInvalid, `The header names the file ${named}, and it is called ${name}.`);
  if (!isDate(date)) return fault(fatal.headerInvalid, `The header's ${date} is no date, as YYMMDD.`);
  if (!/^0[12]$/.test(version)) return fault(fatal.headerInvalid, `The header's version is ${version}. Write 01.`);
  if (organisation !== sender.id)
    return fault(fatal.otherOrganisation, `The header has ${organisation}, and the sender is ${sender.id}.`);

  if (fieldsOf(last)[0] !== TRAILER || (strict && bytes.at(-1) !== LF))
    return fault(fatal.noTrailer, `The last line must begin with ${TRAILER}>, and end in LF. Was the file cut short?`);
  const records = count - 2;
  const expected = `The trailer must be ${[TRAILER, ...header, records].join(SEPARATOR)}.`;
  const [, ...trailer] = TRAILER_SHAPE.exec(last.text) ?? [];
  if (trailer.length === 0) return fault(fatal.trailerSyntax, expected);
  if (Number(trailer.pop()) !== records || trailer.some((field, index) => field !== header[index]))
    return fault(fatal.trailerInvalid, expected);
  if (records === 0) return fault(fatal.noRecords, 'There is no record between the header and the trailer.');
  if (records > sender.maxRecords)
    return fault(fatal.tooMany(sender.edition), `It has ${records} records, and may have ${sender.maxRecords}.`);
  return { version, records: lines.slice(1, -1) };
}
