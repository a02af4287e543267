import { isDate } from '../../../../platform/tabular/read-date.ts';
import { ID } from './fields.ts';

/** Data, or notifications. */
export type FileType = 'EOD' | 'CON';

/** Section 6.3. */
export interface FileName {
  readonly type: FileType;
  /** `YYYYMMDDHHMM` */
  readonly made: string;
  readonly sequence: number;
  /** Counts the attempts to send it, from 0. */
  readonly version: number;
  readonly sender: string;
  readonly recipient: string;
}

const EXTENSIONS = { EOD: 'DAT', CON: 'NOT' };
const NAME = new RegExp(`^(EOD|CON)_(\\d{12})_(\\d{6})_(\\d\\d)_(${ID})_(${ID})\\.(DAT|NOT)$`);

export const sixDigits = (value: number): string => String(value).padStart(6, '0');

/** Whether digits are a date and a time, with or without seconds. */
export const isTime = (digits: string): boolean =>
  /^\d{8}([01]\d|2[0-3])([0-5]\d){1,2}$/.test(digits) && isDate(digits.replace(/(....)(..)(..).*/, '$1-$2-$3'));

export const writeName = ({ type, made, sequence, version, sender, recipient }: FileName): string =>
  `${[type, made, sixDigits(sequence), String(version).padStart(2, '0'), sender, recipient].join('_')}.${EXTENSIONS[type]}`;

export function readName(name: string): FileName | undefined {
  const [, type, made = '', sequence, version, sender = '', recipient = '', extension] = NAME.exec(name) ?? [];
  if (!type || EXTENSIONS[type as FileType] !== extension || !isTime(made)) return undefined;
  return { type: type as FileType, made, sequence: Number(sequence), version: Number(version), sender, recipient };
}
