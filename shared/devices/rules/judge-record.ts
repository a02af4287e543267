import type { Change, Entry } from '../entry.ts';
import { IMEI_DIGITS } from '../service.ts';
import { error, notice, type Finding } from '../sg18/findings.ts';
import { DUPLICATED, removersOf } from '../sg18/reasons.ts';
import { imeisOf, type Sender, type UploadRecord } from '../sg18/upload-record.ts';
import { enter, instanceOf, isSeenBy, type Holdings, type Instance, type Stamp } from './instances.ts';

/** So that an IMEI's row always fits in the store. It is far above the real registry's count of contributors. */
const MOST_INSTANCES = 300;

export interface Verdict {
  /** An error, or a notice that goes with the changes. */
  readonly finding?: Finding;
  readonly changes: readonly Change[];
}

function faultOf(record: UploadRecord, sender: Sender, instances: readonly Instance[]): Finding | undefined {
  const { list, action, reason } = record;
  const own = instanceOf(instances, { list, organisation: sender.id });
  if (action === 'I')
    // The downloads have unblocked an aged IMEI, so a new report of it must reach them.
    return own && !own.ageing
      ? error.exists
      : instances.length < MOST_INSTANCES
        ? undefined
        : error.invalid('IMEI from');
  if (own) return removersOf(own.insert.reason, list).includes(reason) ? undefined : error.mismatch(reason);
  return instances.some(({ insert }) => insert.list === list) ? error.notOwn(sender.edition) : error.notFound;
}

function noticeOf(sender: Sender, instances: readonly Instance[]): Finding | undefined {
  const others = instances.filter((one) => one.insert.organisation !== sender.id && isSeenBy(sender.edition, one));
  if (others.length === 0) return undefined;
  return others.some(({ insert }) => insert.reason === DUPLICATED) ? notice.known : notice.suspected;
}

/** Applies a record to the holdings: to all of its IMEIs, or at the first fault to none (section 8). */
export function judgeRecord(
  holdings: Holdings,
  record: UploadRecord,
  sender: Sender,
  { batch, at, origin, line }: Stamp & Pick<Entry, 'origin' | 'line'>,
): Verdict {
  const imeis = imeisOf(record);
  let finding: Finding | undefined;
  for (const imei of imeis) {
    const instances = holdings.get(imei) ?? [];
    const fault = faultOf(record, sender, instances);
    if (fault) return { finding: fault, changes: [] };
    if (record.action === 'I' && finding !== notice.known) finding = noticeOf(sender, instances) ?? finding;
  }
  const { from, to, list, reason, clarify, source, comments } = record;
  const organisation = sender.id;
  const changes = imeis.map((imei, index) => {
    const check = (index === 0 && from[IMEI_DIGITS]) || (index === imeis.length - 1 && to[IMEI_DIGITS]) || '0';
    const isAged = record.action === 'R' && instanceOf(holdings.get(imei)!, { list, organisation })!.ageing;
    const action = isAged ? 'X' : record.action;
    const entry = {
      batch,
      at,
      check,
      list,
      action,
      reason,
      clarify,
      organisation,
      source,
      comments,
      origin,
      line,
    } as const;
    return enter(holdings, imei, entry);
  });
  return { finding, changes };
}
