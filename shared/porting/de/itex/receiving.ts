import type { Desk } from './desk.ts';
import { changeFile, type ItexFile, type Step } from './files.ts';
import { orderKey, saveOrder } from './orders.ts';
import { ourEntry, queueNotification, queueRecords, sent } from './outbox.ts';
import { agreementOf, findProfile } from './profiles.ts';
import { replyDueAt } from './rules/deadlines.ts';
import { compose } from './rules/drafts.ts';
import { bracketOf, judgeRecords, receive } from './rules/incoming.ts';
import { idOf } from './rules/order.ts';
import { Fault } from './wire/faults.ts';
import { sixDigits } from './wire/file-names.ts';
import type { Gefs } from './wire/gefs.ts';
import type { DataRecord } from './wire/records.ts';

async function take(desk: Desk, { id: fileId, peer, at }: ItexFile, record: DataRecord): Promise<Fault | undefined> {
  const [{ operator }, { store }, { content }] = [desk, desk.platform, record];
  const [id, bracket] = [idOf(content.order), bracketOf(record)];
  const dueAt = content.reply ? undefined : replyDueAt(at, (await agreementOf(store, operator, peer)).replyDays);
  const fresh = { peer, work: bracket ? `file-${fileId}-${bracket}` : id };
  const reception = receive(await desk.get(orderKey(operator, id)), { ...record, at, isOurs: false, dueAt }, fresh);
  if (reception instanceof Fault) return reception;
  let { order } = reception;
  if (reception.reply) {
    const { message, reason, isAside } = reception.reply;
    const { contact = {} } = (await findProfile(store, operator))!;
    const reply = compose(message, content, { reply: { reason } }, contact);
    // It repeats the order, and with our contact may be longer than a record can be.
    if (reply instanceof Fault)
      return new Fault(200, `The reply ${reason}`, `cannot be made: ${reply.sentence.slice(0, -1)}`);
    if (order) order = sent(desk, order, { ...(await ourEntry(desk, peer, reply)), isAside });
    else queueRecords(desk, peer, [[reply]]);
  }
  if (order) await saveOrder(desk, order);
  return undefined;
}

/** A step for each record of a data file. Section 6.5.2.3.2: a faulty one goes back, and the others count. */
export const recordSteps = (file: ItexFile, gefs: Gefs): Step[] =>
  judgeRecords(gefs).map((record, at) => async (desk) => {
    const fault = record instanceof Fault ? record : await take(desk, file, record);
    if (!fault) return;
    const { code, sentence: cause } = fault;
    queueNotification(desk, file.peer, { code, file: file.name, record: sixDigits(at + 1) + gefs.records[at] });
    await changeFile(desk, file.id, ({ refusals }) => ({ refusals: [...refusals, { record: at + 1, code, cause }] }));
  });
