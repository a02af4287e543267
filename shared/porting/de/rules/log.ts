import { compareText } from '../../../platform/compare-text.ts';
import type { Day } from '../../../platform/time/zone.ts';
import type { BusinessCalendar } from '../../calendar.ts';
import type { NumberRange } from '../../number-ranges.ts';
import type { OperatorId } from '../wire/fields.ts';
import type { FileKind } from '../wire/file-names.ts';
import type { PortingRecord } from '../wire/records.ts';

/** A line of a whole file. The register is derived from these alone, so their order and repeats make no difference. */
export interface Entry {
  /** Nothing is signed: this is the operator from whose directory it was fetched. */
  readonly author: OperatorId;
  readonly source: Exclude<FileKind, 'request'>;
  /** The day in its file's name. For a response, which bears the request's name, the day on which it came. */
  readonly day: Day;
  readonly text: string;
  /** The day in a response's name, before which it cannot have been made. */
  readonly asked?: Day;
  /** Its file's name, for people. */
  readonly file?: string;
}

export interface Facts {
  readonly calendar: BusinessCalendar;
  /** Who owns all of these numbers' blocks. For a record it may be who did on its date, and is its gaining operator if that can be. */
  readonly ownerOf: (numbers: NumberRange & Partial<Pick<PortingRecord, 'date' | 'gaining'>>) => OperatorId | undefined;
}

/** The exchange has no way to refuse a record, so what is wrong is shown to the node's own staff. */
export interface Finding {
  /** Ignored; half of a pair; stopped by code 25; or in effect, but doubtful. */
  readonly kind: 'set-aside' | 'lone' | 'contested' | 'warning';
  readonly entry: Entry;
  readonly reason: string;
}

const isResponse = ({ source }: Entry): number => Number(source === 'response');
const isRepair = ({ source }: Entry): number => Number(source === 'correction' || source === 'block-errors');

// A response tells the state of its time, and a correction may have overtaken it. So all responses come first.
const byPlace = (a: Entry, b: Entry): number =>
  isResponse(b) - isResponse(a) ||
  compareText(a.day, b.day) ||
  isRepair(a) - isRepair(b) ||
  compareText(a.author, b.author) ||
  compareText(a.text, b.text) ||
  compareText(a.asked ?? '', b.asked ?? '');

/** The entries of those sources, once each, in the one order in which every node reads them. */
export const inOrder = (entries: Iterable<Entry>, ...sources: Entry['source'][]): Entry[] =>
  [...entries]
    .filter(({ source }) => sources.includes(source))
    .sort(byPlace)
    .filter((entry, at, all) => at === all.length - 1 || byPlace(entry, all[at + 1]!) !== 0);
