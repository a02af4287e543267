import { cached } from '../../platform/cached.ts';
import { isoUtc, MINUTE, type Instant } from '../../platform/time/instant.ts';
import type { Entry } from '../entry.ts';
import { IMEI_DIGITS } from '../service.ts';
import { isNotice, type Finding } from './findings.ts';
import { isImei } from './upload-record.ts';

// The records that the System writes (section 4). Each comes with its LF. Dates and times are UTC.

export const SEPARATOR = '>';
export const [HEADER, TRAILER] = ['10', '90'];

/** A download's layout. Uploads and logs have the first. */
export type Format = 1 | 2;

export const dateOf = (instant: Instant): string => isoUtc(instant).slice(2, 10).replaceAll('-', '');

const recordOf = (...fields: (string | number)[]): string => `${fields.join(SEPARATOR)}\n`;

/** What a file's header says, and its trailer repeats. */
export interface Heading {
  readonly name: string;
  readonly system: string;
  readonly at: Instant;
  readonly format: Format;
}

const headingOf = ({ name, system, at, format }: Heading): string[] => [name, system, dateOf(at), `0${format}`];
export const headerOf = (heading: Heading): string => recordOf(HEADER, ...headingOf(heading));
export const trailerOf = (heading: Heading, count: number): string => recordOf(TRAILER, ...headingOf(heading), count);

export const fatalRecord = ({ code, message }: Finding, upload: string): string => recordOf(30, code, upload, message);

export const okRecord = (upload: string, version: string, { system, at }: Heading): string =>
  recordOf(40, upload, system, dateOf(at), version);

const received = (imei: string): string =>
  isImei(imei) ? imei.padEnd(IMEI_DIGITS + 1, '0') : imei.slice(0, IMEI_DIGITS + 1).replace(/[^ -~]/g, '?');

/** A record 60 or 70, about the record with these fields. */
export const findingRecord = (finding: Finding, [, from = '', to]: readonly string[], line: number): string =>
  recordOf(
    isNotice(finding) ? 70 : 60,
    finding.code,
    received(from),
    received(to || from),
    `${finding.message}, line ${line}`,
  );

export interface Device {
  readonly maker: string;
  readonly model: string;
}

export const UNKNOWN_DEVICE: Device = { maker: 'Unknown', model: 'Unknown' };

const minutes = new Map<number, string>();

function processedAt(instant: Instant): string {
  const minute = Math.floor(instant / MINUTE);
  return (
    minutes.get(minute) ??
    cached(minutes, minute, () => isoUtc(instant).replace(/(....)-(..)-(..)T(.....).*/, '$3$2$1>$4'))
  );
}

/** What both formats of record 15 begin with. A TAC's covers all of its serial numbers. */
function openingOf(subject: string, { check, list, action, reason, clarify, organisation }: Entry): string {
  const range = list === 'W' ? `${subject}0000000>${subject}9999990` : `${subject}${check}>${subject}${check}`;
  return `15>${range}>${list}>${action === 'I' ? 'I' : 'R'}>${reason}>${clarify}>${organisation}`;
}

/** Table 4. */
export function formatOneRecord(subject: string, entry: Entry): string {
  const { source, comments } = entry;
  return `${openingOf(subject, entry)}${comments ? `>${source}>${comments}` : source && `>${source}`}\n`;
}

/** Table 5. @param tally the fields `IMEI instances` and `duplicates`, which a TAC's record lacks */
export function formatTwoRecord(subject: string, entry: Entry, device: Device, tally: string): string {
  const { source, comments, at, list } = entry;
  const { maker, model } = entry.device ?? device;
  const end = list === 'W' ? '' : `>${tally}`;
  return `${openingOf(subject, entry)}>${source}>${comments}>${maker}>${model}>${processedAt(at)}${end}\n`;
}
