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

const ZERO = '0'.charCodeAt(0);

/** Reads fields one after another, which is quicker than splitting. */
class Fields {
  readonly #text: string;
  #at: number;

  constructor(text: string, at: number) {
    this.#text = text;
    this.#at = at;
  }

  get isEnded(): boolean {
    return this.#at > this.#text.length;
  }

  text(): string {
    const start = this.#at;
    const found = this.#text.indexOf('>', start);
    this.#at = (found < 0 ? this.#text.length : found) + 1;
    return this.#text.slice(start, this.#at - 1);
  }

  number(): number {
    let value = 0;
    for (let digit; this.#at++ < this.#text.length && (digit = this.#text.charCodeAt(this.#at - 1) - ZERO) <= 9;)
      value = value * 10 + digit;
    return value;
  }
}

function entryIn(fields: Fields): Entry {
  const batch = fields.number();
  const at = fields.number() * SECOND;
  const codes = fields.text();
  return {
    batch,
    at,
    check: codes[0]!,
    list: codes[1] as List,
    action: codes[2] as Action,
    reason: codes.slice(3),
    organisation: fields.text(),
    clarify: fields.text(),
    source: fields.text(),
    comments: fields.text(),
    origin: fields.text(),
    line: fields.number(),
    device: fields.isEnded ? undefined : { maker: fields.text(), model: fields.text() },
  };
}

/** The entry from a place in a text to its end. */
export const entryOf = (text: string, at = 0): Entry => entryIn(new Fields(text, at));

export const changeText = ({ subject, entry, insert, tallies }: Change): string =>
  `${subject}>${insert.batch}>${insert.reason}>${tallies[7]}>${tallies[5]}>${entryText(entry)}`;

export function changeOf(text: string): Change {
  const fields = new Fields(text, 0);
  const tally = (): string => `${fields.text()}>${fields.text()}`;
  return {
    subject: fields.text(),
    insert: { batch: fields.number(), reason: fields.text() },
    tallies: { 7: tally(), 5: tally() },
    entry: entryIn(fields),
  };
}
