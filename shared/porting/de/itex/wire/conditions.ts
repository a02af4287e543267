import { Fault } from './faults.ts';
import { classesFor, datesInRemark, gives, reasonsIn, reasonsOf } from './reasons.ts';
import { slotFor, type RecordType } from './record-types.ts';
import type { Content, ValuesOf } from './segments.ts';

const wrong = (field: string, cause: string): Fault => new Fault(200, field, cause);
const missing = (field: string, when: string): Fault => new Fault(250, field, `is required ${when}`);

/** The first and last extensions, of one length. B003 has only their leading digits. */
export function extensionsOf({ extensionsFrom = '', extensionsTo = '' }: ValuesOf<'numbers'>): [string, string] {
  const length = Math.max(extensionsFrom.length, extensionsTo.length);
  return [extensionsFrom.padEnd(length, '0'), extensionsTo.padEnd(length, '9')];
}

function* ofNumbers({ numbers = [] }: Content): Generator<Fault> {
  for (const [at, number] of numbers.entries()) {
    if (number.areaCode !== numbers[0]!.areaCode) yield wrong(`numbers[${at}].areaCode`, "must be the first number's");
    const empty = (['switchboard', 'extensionsFrom', 'extensionsTo'] as const).filter((field) => !number[field]);
    if (empty.length % 3 !== 0) yield missing(`numbers[${at}].${empty[0]}`, 'for a PBX');
    const [first, last] = extensionsOf(number);
    if (first > last) yield wrong(`numbers[${at}].extensionsTo`, 'must not be below the first extension');
  }
}

function* ofLoops({ copper = [], fibre = [], cca = [], lines = [], reply }: Content): Generator<Fault> {
  for (const [at, { highBitRate, method, wires, pair2 }] of copper.entries()) {
    if (highBitRate === 'J' && !method) yield missing(`copper[${at}].method`, 'with a high bit rate');
    if (wires === '4' && !pair2) yield missing(`copper[${at}].pair2`, 'with four wires');
  }
  for (const [at, { fibres, fibre2 }] of fibre.entries())
    if (fibres === '2' && !fibre2) yield missing(`fibre[${at}].fibre2`, 'with two fibres');
  for (const [at, { variant, repeater }] of cca.entries())
    if (repeater === 'J' && variant !== 'CCA-B') yield wrong(`cca[${at}].repeater`, 'may be J only with CCA-B');
  for (const [at, { appointment }] of lines.entries())
    if (appointment === 'J' && reply?.class !== 'B1' && reply?.class !== 'B2')
      yield wrong(`lines[${at}].appointment`, 'may be J only in a reply of class B1 or B2');
}

function* ofReply(type: RecordType, content: Content): Generator<Fault> {
  const { kind, message } = type;
  const { reply, remark, contractDates, alternatives } = content;
  if (!reply || (message !== 'AUR' && message !== 'STR')) return;
  const { reason } = reply;
  const classes = classesFor(kind, message, reason);
  if (classes.length === 0)
    yield wrong('reply.reason', `must be one of ${Object.keys(reasonsOf(kind, message)).join(', ')}`);
  if (!classes.includes(reply.class)) yield wrong('reply.class', `must be ${classes.join(' or ')} with this reason`);
  if (type.classes && !type.classes.includes(reply.class))
    yield wrong('reply.class', `must be ${type.classes.join(' or ')} in a ${type.type}`);
  if (gives(reason, 'SON') && !remark) yield missing('remark', 'with the reason SON');
  if (contractDates && !gives(reason, 'AVB')) yield wrong('contractDates', 'may go only with the reason AVB');
  if (reply.class === 'B4' && slotFor(type, 'alternatives') && !alternatives?.length)
    yield missing('alternatives', 'with the class B4');
  const hasTwoDates = reasonsIn(reason).join() === 'NATO,NAT' && datesInRemark(content).length > 0;
  if (reply.class === 'A2') {
    if (reply.date && kind === 'PREG') yield wrong('reply.date', 'must be empty when PREG is refused');
  } else if (hasTwoDates && reply.date) yield wrong('reply.date', 'must be empty when the remark has two dates');
  else if (gives(reason, 'NAT') && !hasTwoDates && !reply.date) yield missing('reply.date', 'with the reason NAT');
}

/** What the tables' remarks demand, of a record whose fields are each in order. Only the first fault is sure. */
export function* conditionFaults(type: RecordType, content: Content): Generator<Fault, undefined> {
  const { order, porting, bracket } = content;
  if (order?.kind !== type.kind) yield wrong('order.kind', `must be ${type.kind} in a ${type.type}`);
  if (order?.message !== type.message) yield wrong('order.message', `must be ${type.message} in a ${type.type}`);
  if (porting && porting.window.slice(0, 4) > porting.window.slice(4))
    yield wrong('porting.window', 'must not end before it begins');
  if (bracket && (Number(bracket.orders) < 2 || Number(bracket.orders) > 998))
    yield wrong('bracket.orders', 'must be from 2 to 998');
  yield* ofNumbers(content);
  yield* ofReply(type, content);
  yield* ofLoops(content);
}
