import type { Store } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { overlap, compareNumbers, within, without, type NumberRange } from '../../number-ranges.ts';
import { inForce, RangeRegister, type Recorded } from '../../range-register.ts';
import { SE } from '../service.ts';
import { LABEL_NAMES, FIELD_NAMES, type Fields, type Label } from '../wire/messages.ts';
import { timestampOf, type Timestamp } from '../wire/timestamp.ts';

/** What a K3 says of a range. */
export type ReferenceData = Omit<Fields<'K3'>, keyof Label>;

/** Table 7.4. */
export interface ReferenceRecord extends ReferenceData {
  /** The participant that answers for the numbers. */
  readonly operator: string;
  readonly donorServiceProvider: string;
  readonly recipientServiceProvider: string;
  readonly vacancyEndTime?: Timestamp;
}

export interface Entry {
  /** Without one, the numbers are their range holder's again. */
  readonly record?: ReferenceRecord;
  /** It only adds a vacancy to the record that was in force. */
  readonly amends?: true;
}

export const registerOf = (store: Store): RangeRegister<Entry> => new RangeRegister(store, SE);

const REFERENCE_FIELDS = FIELD_NAMES.K3.filter((name) => !LABEL_NAMES.includes(name));

/** Picks K3's own fields, so that nothing of a subscriber comes along. */
export const referenceDataIn = (fields: ReferenceData): ReferenceData =>
  Object.fromEntries(Object.entries(fields).filter(([name]) => REFERENCE_FIELDS.includes(name))) as ReferenceData;

export interface Listed extends NumberRange, ReferenceRecord {
  readonly caseId: string;
  readonly terminationTime?: Timestamp;
}

/** The records in force and those that are agreed, in order of number. Each is split where a part of it will end. */
export function recordsIn(entries: readonly Recorded<Entry>[], now: Instant): Listed[] {
  const coming = entries.filter(({ since }) => since > now).sort((a, b) => a.since - b.since);
  const records: Listed[] = [];
  for (const entry of [...inForce(entries, now), ...coming]) {
    const { from, to, caseId, serving } = entry;
    if (!serving.record) continue;
    const record = { ...serving.record, caseId };
    let lasting = [{ from, to }];
    for (const next of coming.filter((next) => next.since > entry.since && overlap(entry, next))) {
      const terminationTime = timestampOf(next.since);
      records.push(...within(lasting, [next]).map((range) => ({ ...range, ...record, terminationTime })));
      lasting = without(lasting, [next]);
    }
    records.push(...lasting.map((range) => ({ ...range, ...record })));
  }
  return records.sort((a, b) => compareNumbers(a.from, b.from) || Number(a.portingTime) - Number(b.portingTime));
}
