import type { Day } from '../../../platform/time/zone.ts';
import type { BusinessCalendar } from '../../calendar.ts';
import type { NumberRange } from '../../number-ranges.ts';
import type { OperatorId } from '../wire/fields.ts';
import type { FileKind } from '../wire/file-names.ts';

/** A line of a whole file. The register is derived from these alone, so their order and repeats make no difference. */
export interface Entry {
  /** Nothing is signed: this is the operator from whose directory it was fetched. */
  readonly author: OperatorId;
  readonly source: Exclude<FileKind, 'request'>;
  /** The day in its file's name. For a response, which bears the request's name, the day on which it came. */
  readonly day: Day;
  readonly text: string;
  /** Its file's name, for people. */
  readonly file?: string;
}

export interface Facts {
  readonly calendar: BusinessCalendar;
  /** Who owns all of these numbers' blocks, or on a record's date owned one that has since been returned. */
  readonly ownerOf: (numbers: NumberRange & { readonly date?: Day }) => OperatorId | undefined;
}

/** The exchange has no way to refuse a record, so what is wrong is shown to the node's own staff. */
export interface Finding {
  /** Ignored; half of a pair; stopped by code 25; or in effect, but doubtful. */
  readonly kind: 'set-aside' | 'lone' | 'contested' | 'warning';
  readonly entry: Entry;
  readonly reason: string;
}

// A response tells the state of its time, and a correction may have overtaken it. So all responses come first.
const placeOf = ({ source, day, author, text }: Entry): string =>
  [
    source === 'response' ? 0 : 1,
    day,
    source === 'correction' || source === 'block-errors' ? 1 : 0,
    author,
    text,
  ].join();

/** The entries of those sources, once each, in the one order in which every node reads them. */
export function inOrder(entries: Iterable<Entry>, ...sources: Entry['source'][]): Entry[] {
  const placed = new Map<string, Entry>();
  for (const entry of entries) if (sources.includes(entry.source)) placed.set(placeOf(entry), entry);
  return [...placed.keys()].sort().map((place) => placed.get(place)!);
}
