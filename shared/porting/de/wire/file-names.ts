import { isDate } from '../../../platform/tabular/read-date.ts';
import type { Day } from '../../../platform/time/zone.ts';

const LETTERS = { default: 'D', request: 'Q', response: 'R', correction: 'K', blocks: 'B', 'block-errors': 'FB' };

export type FileKind = keyof typeof LETTERS;

/** Sections 5.4.1, 6.2.1 and 6.3.1. */
export interface FileName {
  readonly kind: FileKind;
  /** From 1 to 9 within a day. A block error file has none, and a correction file needs none. */
  readonly counter?: number;
  readonly day: Day;
  readonly isGzip: boolean;
}

/** The last that a name can hold. */
export const LAST_DAY: Day = '2096-12-31';

const KINDS = new Map(Object.entries(LETTERS).map(([kind, letters]) => [letters, kind as FileKind]));
const NAME = /^([1-9])?(FB|[DQRKB])(\d\d)(\d\d)(\d\d)\.(TXT|GZ)$/;

/** Undefined for a name that the exchange does not have, such as that of the trial's `test.txt`. */
export function readFileName(name: string): FileName | undefined {
  const [, counter, letters = '', year, month, date, extension] = NAME.exec(name.toUpperCase()) ?? [];
  const kind = KINDS.get(letters);
  const [day, isGzip] = [`${Number(year) < 97 ? 20 : 19}${year}-${month}-${date}`, extension === 'GZ'];
  if (!kind || !isDate(day)) return undefined;
  if (isGzip && kind !== 'request' && kind !== 'response') return undefined;
  if (kind !== 'correction' && (counter === undefined) !== (kind === 'block-errors')) return undefined;
  return { kind, ...(counter && { counter: Number(counter) }), day, isGzip };
}

export const writeFileName = ({ kind, counter, day, isGzip }: FileName): string =>
  `${counter ?? ''}${LETTERS[kind]}${day.replaceAll('-', '').slice(2)}.${isGzip ? 'gz' : 'txt'}`;
