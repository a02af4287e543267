import type { Change, Entry } from '../entry.ts';
import type { Edition, List } from '../service.ts';
import { FRAUD, isKnownTo } from '../sg18/reasons.ts';

/** The part of a download profile that chooses records. All but `lists` is about IMEIs, and not TACs. */
export interface Selection {
  /** The reader's organisation ID. */
  readonly reader: string;
  readonly edition: Edition;
  readonly lists: readonly List[];
  readonly reasons?: readonly string[];
  /** Mobile country codes. With `organisations`, a record may match either. */
  readonly countries?: readonly string[];
  readonly organisations?: readonly string[];
  readonly ownRecords: boolean;
}

/** A selection that chose downloads, or a full one, up to a batch of the ledger. */
export interface PastSelection {
  readonly selection: Selection;
  readonly through: number;
}

// The countries with several codes in ITU-T E.212: the UK, the USA, India, the Emirates, Japan and China.
const CODES_OF_ONE_COUNTRY = [/^23[45]/, /^31[0-6]/, /^40[4-6]/, /^(424|43[01])/, /^44[01]/, /^46[01]/];

const isSameCountry = (a: string, b: string): boolean =>
  a.startsWith(b.slice(0, 3)) || CODES_OF_ONE_COUNTRY.some((codes) => codes.test(a) && codes.test(b));

/** @param reason that of the insert */
export function selects(selection: Selection, { list, organisation }: Entry, reason: string): boolean {
  const { reader, edition, lists, reasons, countries, organisations } = selection;
  if (!lists.includes(list) || (list === 'G' && edition === 7)) return false;
  if (list === 'W') return true;
  if (organisation === reader && !selection.ownRecords) return false;
  const isFromChosen =
    organisations?.includes(organisation) || countries?.some((code) => isSameCountry(organisation, code));
  if ((countries || organisations) && !isFromChosen) return false;
  if (reasons) return reasons.includes(reason);
  // Countries define fraud differently (section 9.1, footnote 1).
  return isKnownTo(edition, reason) && (reason !== FRAUD || isSameCountry(organisation, reader));
}

/** A removal follows its insert, even if the profile has been narrowed since. */
export function isDownloaded({ entry, insert }: Change, current: Selection, past: readonly PastSelection[]): boolean {
  if (entry.action === 'X') return false;
  if (selects(current, entry, insert.reason)) return true;
  return (
    entry.action !== 'I' &&
    past.some(({ selection, through }) => insert.batch <= through && selects(selection, entry, insert.reason))
  );
}
