import { SECOND, type Instant } from '../platform/time/instant.ts';
import type { Edition, List } from './service.ts';
import type { Device } from './sg18/layouts.ts';

/**
 * An insert or a removal, as SG.18 has them. `A` is the System's ageing under version 7, which is a removal to the
 * downloads and leaves the IMEI blocked. `X` is the owner's removal of such an instance, which downloads leave out.
 */
export type Action = 'I' | 'R' | 'A' | 'X';

/** One thing that happened to an IMEI or a TAC. No text in it has a `>` or a line break. */
export interface Entry {
  /** Its batch of the ledger. */
  readonly batch: number;
  /** In whole seconds. */
  readonly at: Instant;
  /** The 15th digit, as it was sent. */
  readonly check: string;
  readonly list: List;
  readonly action: Action;
  readonly reason: string;
  readonly clarify: string;
  readonly organisation: string;
  readonly source: string;
  readonly comments: string;
  /** An upload's name, or a word for another way in. */
  readonly origin: string;
  /** In that file or request, or 0. */
  readonly line: number;
  /** A TAC's. */
  readonly device?: Device;
}

/** An entry, with what a download needs to know of the registry at that moment. */
export interface Change {
  /** The 14 digits of an IMEI, or the 8 of a TAC. */
  readonly subject: string;
  readonly entry: Entry;
  /** The insert that this is, or that it closes. */
  readonly insert: Pick<Entry, 'batch' | 'reason'>;
  /** The fields `IMEI instances` and `duplicates` after this change, as each edition counts them. */
  readonly tallies: Readonly<Record<Edition, string>>;
}

/** The most changes in a batch of the ledger. It is no fewer than a range may have. */
export const BATCH_CHANGES = 2000;

// These texts are part of the stored format. They take half the room of JSON, and are quicker to read.

export function entryText(entry: Entry): string {
  const { batch, at, check, list, action, reason, clarify, organisation, source, comments, origin, line, device } =
    entry;
  const text = `${batch}>${at / SECOND}>${check}${list}${action}${reason}>${organisation}>${clarify}>${source}>${comments}>${origin}>${line}`;
  return device ? `${text}>${device.maker}>${device.model}` : text;
}

function entryIn(fields: readonly string[], first: number): Entry {
  const [codes, maker] = [fields[first + 2]!, fields[first + 9]];
  return {
    batch: Number(fields[first]),
    at: Number(fields[first + 1]) * SECOND,
    check: codes[0]!,
    list: codes[1] as List,
    action: codes[2] as Action,
    reason: codes.slice(3),
    organisation: fields[first + 3]!,
    clarify: fields[first + 4]!,
    source: fields[first + 5]!,
    comments: fields[first + 6]!,
    origin: fields[first + 7]!,
    line: Number(fields[first + 8]),
    device: maker === undefined ? undefined : { maker, model: fields[first + 10]! },
  };
}

export const entryOf = (text: string): Entry => entryIn(text.split('>'), 0);

export const changeText = ({ subject, entry, insert, tallies }: Change): string =>
  `${subject}>${insert.batch}>${insert.reason}>${tallies[7]}>${tallies[5]}>${entryText(entry)}`;

export function changeOf(text: string): Change {
  const fields = text.split('>');
  return {
    subject: fields[0]!,
    insert: { batch: Number(fields[1]), reason: fields[2]! },
    tallies: { 7: `${fields[3]}>${fields[4]}`, 5: `${fields[5]}>${fields[6]}` },
    entry: entryIn(fields, 7),
  };
}
