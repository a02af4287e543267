import { compareText } from '../../../platform/compare-text.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { sameNumbers, without } from '../../number-ranges.ts';
import { readCorrection, type Correction } from '../wire/corrections.ts';
import { Malformed, type OperatorId } from '../wire/fields.ts';
import { publisherOf, readRecord, writeRecord, type PortingRecord } from '../wire/records.ts';
import { inOrder, type Entry, type Facts, type Finding } from './log.ts';

// Sections 4.6.2 and 4.7.2, in working days.
const RETURN_CORRECTION_DAYS = 20;
export const SINGLE_MESSAGE_DAYS = 10;

/** A record that stands, after all corrections. */
export interface Claim {
  readonly record: PortingRecord;
  readonly entry: Entry;
  /** When it was first published. A response does not say, so its records count from their own date. */
  readonly since: Day;
  /** By a single message, in the other side's place. */
  readonly isSupplied: boolean;
}

/** What both halves of a port have in common. */
export const portOf = ({ from, to, date, gaining, losing }: PortingRecord): string =>
  `${from},${to},${date},${gaining},${losing}`;

/** A port, whatever its numbers. A stock has what is left of a range in pieces, which have this in common with the whole. */
export const moveOf = ({ date, gaining, losing }: PortingRecord): string => `${date},${gaining},${losing}`;

/** Whether it is the same half of the same port, for all or some of the numbers. */
const isPieceOf = (record: PortingRecord, whole: PortingRecord): boolean =>
  record.status === whole.status && moveOf(record) === moveOf(whole) && without([record], [whole]).length === 0;

/** What both halves of a return have in common. */
export const returnOf = ({ from, to, losing }: PortingRecord): string => `${from},${to},${losing}`;

/** Spaces and case do not tell two lines apart. */
function keyOf(author: OperatorId, line: string | PortingRecord): string {
  const record = typeof line === 'string' ? readRecord(line) : line;
  return `${author} ${record instanceof Malformed ? (line as string).trim() : writeRecord(record)}`;
}

/** Each operator's records with its corrections applied, and the objections to them. */
export class Claims {
  readonly findings: Finding[] = [];
  /** The first objection to each port, by `portOf`. */
  readonly objections = new Map<string, Entry>();
  readonly #standing = new Map<string, Claim>();
  /** Lines that were set aside, which their author may yet put right. */
  readonly #faulty = new Map<string, Finding>();
  /** The earliest date of a Z, by `returnOf`. */
  readonly #givenBack = new Map<string, Day>();
  /** The latest default file's line that repeats a record of an earlier day. */
  readonly #repeats = new Map<string, Entry>();
  /** The single messages, each with the record that it answers, by `moveOf` the record that it supplies. */
  readonly #supplied = new Map<string, { readonly own: Claim; readonly missing: PortingRecord }[]>();
  readonly #facts: Facts;

  constructor(entries: Iterable<Entry>, facts: Facts) {
    this.#facts = facts;
    const ordered = inOrder(entries, 'response', 'default', 'correction');
    const isCorrected = ordered.some(({ source }) => source === 'correction');
    // A response that was asked for after a correction has the last word, so it counts a second time, on that day.
    const recounts = (isCorrected ? ordered : [])
      .filter(({ asked }) => asked)
      .sort((a, b) => compareText(b.asked!, a.asked!));
    const recountBy = (day?: Day): void => {
      while (recounts.length > 0 && recounts.at(-1)!.asked! <= (day ?? recounts[0]!.asked!)) {
        const entry = recounts.pop()!;
        this.#publish(entry, readRecord(entry.text));
      }
    };
    for (let at = 0; at < ordered.length;) {
      const [entry, start] = [ordered[at]!, at++];
      if (entry.source !== 'response') recountBy(entry.day);
      if (entry.source === 'correction') {
        while (ordered[at]?.source === 'correction' && ordered[at]!.day === entry.day) at++;
        this.#correctAll(ordered.slice(start, at));
        continue;
      }
      const reason = this.#publish(entry, readRecord(entry.text));
      if (reason) this.#faulty.set(keyOf(entry.author, entry.text), { kind: 'set-aside', entry, reason });
    }
    recountBy();
    for (const finding of this.#faulty.values()) this.findings.push(finding);
  }

  get standing(): Claim[] {
    return [...this.#standing.values()];
  }

  /** This and the others give the reason for which the entry is set aside. */
  #publish(entry: Entry, record: PortingRecord | Malformed): string | undefined {
    if (record instanceof Malformed) return record.reason;
    return faultOf(entry, record) ?? (this.#isEcho(entry, record) ? undefined : this.#add(entry, record, false));
  }

  /**
   * A stock has a single message's half, whole or in pieces, as if it were the operator's own, until there is an objection.
   * Taken for its own, it would make a pair that no objection can stop (section 4.6.8).
   */
  #isEcho({ source }: Entry, record: PortingRecord): boolean {
    if (source !== 'response' || this.#supplied.size === 0) return false;
    return (this.#supplied.get(moveOf(record)) ?? []).some(
      ({ own, missing }) =>
        isPieceOf(record, missing) &&
        this.#standing.has(keyOf(own.entry.author, missing)) &&
        [own.record, missing].every((half) => !this.objections.has(portOf(half))),
    );
  }

  #add(entry: Entry, record: PortingRecord, isSupplied: boolean): undefined {
    const key = keyOf(entry.author, record);
    const known = this.#standing.get(key);
    if (!known || (known.entry.source === 'response' && entry.source !== 'response'))
      this.#standing.set(key, {
        record,
        entry,
        since: entry.source === 'response' ? record.date : entry.day,
        isSupplied,
      });
    if (known && entry.source === 'default' && (known.entry.asked ?? known.entry.day) < entry.day)
      this.#repeats.set(key, entry);
    this.#faulty.delete(key);
    if (record.status !== 'Z') return undefined;
    const earliest = this.#givenBack.get(returnOf(record));
    if (!(earliest && earliest < record.date)) this.#givenBack.set(returnOf(record), record.date);
    return undefined;
  }

  /** One day's. One that corrects what another of them publishes waits for it, whatever the order of their lines. */
  #correctAll(entries: readonly Entry[]): void {
    let left = entries.map((entry) => ({ entry, correction: readCorrection(entry.text) }));
    for (let isStuck = false; left.length > 0;) {
      const waiting: typeof left = [];
      for (const one of left) {
        const { entry, correction } = one;
        if (!isStuck && this.#lacksOriginal(entry, correction)) waiting.push(one);
        else {
          const reason = correction instanceof Malformed ? correction.reason : this.#correct(entry, correction);
          if (reason) this.findings.push({ kind: 'set-aside', entry, reason });
        }
      }
      [isStuck, left] = [waiting.length === left.length, waiting];
    }
  }

  #lacksOriginal({ author }: Entry, correction: Correction | Malformed): boolean {
    if (correction instanceof Malformed || (correction.kind !== 'replacement' && correction.kind !== 'withdrawal'))
      return false;
    const key = keyOf(author, correction.original);
    return !this.#standing.has(key) && !this.#faulty.has(key);
  }

  #correct(entry: Entry, correction: Correction): string | undefined {
    switch (correction.kind) {
      case 'replacement':
        return faultOf(entry, correction.record) ?? this.#replace(entry, correction.original, correction.record);
      case 'withdrawal':
        return this.#replace(entry, correction.original, undefined);
      case 'objection':
        return this.#object(entry, readRecord(correction.original));
      case 'partial-return':
        return faultOf(entry, correction.record) ?? this.#returnPart(entry, correction);
      case 'single-message':
        return this.#supply(entry, correction.record);
    }
  }

  #replace(entry: Entry, original: string, record: PortingRecord | undefined): string | undefined {
    const key = keyOf(entry.author, original);
    const claim = this.#standing.get(key);
    // A Z that should have been an L is the correction of a port, which has no limit.
    if (claim && this.#isReturn(claim.record) && (!record || this.#isReturn(record)))
      if (entry.day > this.#facts.calendar.addBusinessDays(claim.since, RETURN_CORRECTION_DAYS))
        return `A return can be corrected for ${RETURN_CORRECTION_DAYS} working days, and this is of ${claim.since}.`;
    const hadPieces = this.#dropPieces(entry.author, readRecord(original));
    const isKnown = this.#standing.delete(key) || this.#faulty.delete(key) || hadPieces;
    // A correction comes at least a day after its record (section 4.6.2), so the same line on its own day is a new one.
    const repeat = this.#repeats.get(key);
    if (repeat?.day === entry.day) this.#publish(repeat, readRecord(repeat.text));
    const reason = `${entry.author} has no record that is its U part.`;
    if (!record) return isKnown ? undefined : reason;
    // The new record needs a partner like any other, so it is safe to keep.
    if (!isKnown) this.findings.push({ kind: 'warning', entry, reason });
    return this.#add(entry, record, false);
  }

  /** A response may have had what was left of a range, in pieces. They go with the whole. */
  #dropPieces(author: OperatorId, whole: PortingRecord | Malformed): boolean {
    if (whole instanceof Malformed || whole.from === whole.to) return false;
    const count = this.#standing.size;
    for (const [key, { entry, record }] of this.#standing)
      if (entry.source === 'response' && entry.author === author && isPieceOf(record, whole))
        this.#standing.delete(key);
    return this.#standing.size < count;
  }

  /** A Z, or an owner's P that answers one and has no L. */
  #isReturn(record: PortingRecord): boolean {
    if (record.status !== 'P') return record.status === 'Z';
    const givenBack = this.#givenBack.get(returnOf(record));
    if (!givenBack || givenBack > record.date || this.#facts.ownerOf(record) !== record.gaining) return false;
    return !this.#standing.has(keyOf(record.losing, { ...record, status: 'L' }));
  }

  #object(entry: Entry, record: PortingRecord | Malformed): string | undefined {
    if (record instanceof Malformed) return `In its U part: ${record.reason}`;
    if (entry.author !== record.losing && entry.author !== (record.gaining || this.#facts.ownerOf(record)))
      return `${entry.author} has no part in that port.`;
    if (this.objections.has(portOf(record))) return 'A port can be objected to only once.';
    this.objections.set(portOf(record), entry);
    return undefined;
  }

  #returnPart(entry: Entry, { original, record }: Correction & { kind: 'partial-return' }): string | undefined {
    const whole = readRecord(original);
    if (whole instanceof Malformed) return `In its U part: ${whole.reason}`;
    if (record.status === 'L') return 'The part that is returned needs a Z, or the P of its owner.';
    if (without([record], [whole]).length > 0 || sameNumbers([record], [whole]))
      return 'Its K part is not a part of the numbers in its U part.';
    // The port of the whole stands, and the return overlies it. Only a return of the whole was a mistake.
    if (this.#isReturn(whole)) this.#standing.delete(keyOf(entry.author, whole));
    return this.#add(entry, record, false);
  }

  /** Section 4.7.2. An objection counts whenever it comes, so that check is made with the pairs. */
  #supply(entry: Entry, missing: PortingRecord): string | undefined {
    const { calendar } = this.#facts;
    const isRipe = (day: Day): boolean => calendar.addBusinessDays(day, SINGLE_MESSAGE_DAYS) <= entry.day;
    const own = this.#answered(entry.author, missing);
    if (!own) return `${entry.author} has published no record that this would be the partner of.`;
    if (!isRipe(own.since)) return `Its own record, of ${own.since}, is not ${SINGLE_MESSAGE_DAYS} working days old.`;
    if (missing.status !== 'Z' && !isRipe(missing.date))
      return `The port is not ${SINGLE_MESSAGE_DAYS} working days old.`;
    this.#add(entry, missing, true);
    const move = moveOf(missing);
    this.#supplied.set(move, [...(this.#supplied.get(move) ?? []), { own, missing }]);
    // Responses are read first, so its echoes stand already.
    const key = keyOf(publisherOf(missing), missing);
    for (const one of missing.from === missing.to ? [key] : this.#standing.keys()) {
      const known = this.#standing.get(one);
      if (known && this.#isEcho(known.entry, known.record)) this.#standing.delete(one);
    }
    return undefined;
  }

  /** The author's own half, to which a single message gives the other. */
  #answered(author: OperatorId, missing: PortingRecord): Claim | undefined {
    const candidates =
      missing.status === 'Z'
        ? this.standing.filter(({ record }) => returnOf(record) === returnOf(missing) && record.status === 'P')
        : [this.#standing.get(keyOf(author, { ...missing, status: missing.status === 'P' ? 'L' : 'P' }))];
    return candidates.find(
      (claim) => claim && claim.entry.author === author && !claim.isSupplied && claim.record.date >= missing.date,
    );
  }
}

function faultOf({ author, day }: Entry, record: PortingRecord): string | undefined {
  if (publisherOf(record) !== author) return `Only ${publisherOf(record)} may publish it, and not ${author}.`;
  // The latest date wins, so a mistyped year would outlast every later port.
  return record.date > day ? `It is dated after its publication on ${day}.` : undefined;
}
