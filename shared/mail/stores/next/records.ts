import { DELETED, FLAGGED, flagsOf, hasFlag, SEEN, type Flags } from '../../flags.ts';
import { fieldOf } from '../fields.ts';
import { openingAt } from '../mbox/split.ts';
import type { Window } from '../mbox/window.ts';
import { noteLostFlags } from '../losses.ts';
import { StoreError, type Extras, type Mail, type Note } from '../record.ts';
import type { Index, IndexRecord } from './index-file.ts';

const MAX_STRING = 2000;

/** Only `*` is unread. Mail also writes `+` and `D`, which the description of the format lacks. */
const flagsOfStatus = (status: string): Flags =>
  flagsOf(status === '*' ? [] : [SEEN, ...(/d/i.test(status) ? [DELETED] : status === '+' ? [FLAGGED] : [])]);

const statusOf = (flags: Flags): string =>
  hasFlag(flags, DELETED) ? 'd' : !hasFlag(flags, SEEN) ? '*' : hasFlag(flags, FLAGGED) ? '+' : ' ';

/** The directory that a rich message names, such as `Hello.attach` in `Next-Reference: Hello.attach, 1/1`. */
export const referenceOf = (bytes: Buffer): string =>
  fieldOf(bytes, 'next-reference')?.split(',', 1)[0]!.trim().slice(0, MAX_STRING) ?? '';

type Values = Required<NonNullable<Extras['next']>>;

function usualValues({ bytes, flags, receivedAt }: Mail, directory: string): Values {
  const day = new Date(receivedAt);
  const text = (name: string): string => fieldOf(bytes, name)?.trim().slice(0, MAX_STRING) ?? '';
  return {
    date: (day.getUTCFullYear() << 9) | ((day.getUTCMonth() + 1) << 5) | day.getUTCDate(),
    status: statusOf(flags),
    type: directory ? 'r' : ' ',
    spare: '  ',
    from: text('from'),
    subject: text('subject'),
  };
}

/** A message with what its record says of it. */
export function withRecord(found: Mail, record: IndexRecord): Mail {
  const mail = { ...found, flags: flagsOfStatus(record.status) };
  // Some writers count years from 1900.
  const given = { ...record, date: record.date >>> 9 < 200 ? record.date + (1900 << 9) : record.date };
  const unusual = Object.entries(usualValues(mail, record.directory)).flatMap(([name, usual]) => {
    const value = given[name as keyof Values];
    return value === usual ? [] : [[name, typeof value === 'string' ? value.slice(0, MAX_STRING) : value] as const];
  });
  return unusual.length === 0 ? mail : { ...mail, extras: { next: Object.fromEntries(unusual) } };
}

export function recordOf(
  mail: Mail,
  place: Pick<IndexRecord, 'offset' | 'length' | 'directory'>,
  note: Note,
): IndexRecord {
  const usual = usualValues(mail, place.directory);
  const kept = mail.extras.next ?? {};
  // A status such as `>` lasts only while the flags are those that it gave.
  const status = kept.status && statusOf(flagsOfStatus(kept.status)) === usual.status ? kept.status : usual.status;
  noteLostFlags(mail.flags, (flag) => hasFlag(flagsOfStatus(status), flag), note);
  if (status !== '*' && !hasFlag(mail.flags, SEEN)) note('That it is unread was lost, since it is deleted.');
  return { ...usual, ...kept, status, ...place };
}

/**
 * Holds an index to its mbox.
 * @returns the first record that the end of the file cuts off, if all before it are sound
 * @throws StoreError for the index
 */
export async function checkIndex({ records }: Index, mbox: Window): Promise<IndexRecord | undefined> {
  let end = 0;
  for (const record of records.toSorted((a, b) => a.offset - b.offset)) {
    const { at, offset, length } = record;
    if (offset < end) throw new StoreError(at, 'This record overlaps the message before it.');
    if (offset >= mbox.size && offset <= end + 2) return record;
    if (!(await openingAt(mbox, offset, false)))
      throw new StoreError(at, `This record's offset, ${offset}, meets no separator.`);
    end = offset + length;
    if (end <= mbox.size) continue;
    if (records.some((other) => other.offset > offset && other.offset < end))
      throw new StoreError(at, 'This record overlaps the message after it.');
    return record;
  }
  return undefined;
}
