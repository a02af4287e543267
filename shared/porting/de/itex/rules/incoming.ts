import { grouped } from '../../../../platform/grouped.ts';
import { Fault } from '../wire/faults.ts';
import type { Gefs } from '../wire/gefs.ts';
import { readRecord, writeRecord, type DataRecord } from '../wire/records.ts';
import { isTooLateToCancel } from './deadlines.ts';
import { hasReply, idOf, kindOf, messageOf, placedOf, standingOf, tenDigits, type Entry, type Order } from './order.ts';

const isFromOrderer = (record: DataRecord): boolean => ['AUF', 'STO', 'ANT'].includes(messageOf(record));

const isAga = (reply?: { reason: string }): boolean => reply?.reason.trim() === 'AGA';

export const bracketOf = ({ content: { bracket } }: DataRecord): string | undefined =>
  bracket && tenDigits(bracket.number);

/** Each record of a data file, or why it is refused, as far as the file alone can tell. */
export function judgeRecords({ header, records }: Gefs): (DataRecord | Fault)[] {
  const read = records.map(readRecord).map((record) => {
    if (record instanceof Fault) return record;
    const [from, to] = isFromOrderer(record)
      ? (['orderer', 'contractor'] as const)
      : (['contractor', 'orderer'] as const);
    const { order } = record.content;
    if (order[from] !== header.sender) return new Fault(200, `order.${from}`, "must be the file's sender");
    return order[to] === header.recipient ? record : new Fault(200, `order.${to}`, "must be the file's recipient");
  });
  const orders = read.flatMap((record) => (record instanceof Fault || messageOf(record) !== 'AUF' ? [] : [record]));
  const placed = new Set(orders.map(({ content }) => idOf(content.order)));
  const broken = new Set(
    [...grouped(orders, bracketOf)]
      .filter(([number, all]) => number && all.some(({ content }) => Number(content.bracket!.orders) !== all.length))
      .map(([number]) => number),
  );
  return read.map((record) => {
    if (record instanceof Fault) return record;
    if (broken.has(bracketOf(record))) return new Fault(200, 'bracket', 'must have all of its orders in one file');
    const isBesideOrder = messageOf(record) === 'STO' && placed.has(idOf(record.content.order));
    return isBesideOrder ? new Fault(200, 'A cancellation', 'must not share a file with its order') : record;
  });
}

/** Table 22, as of when the cancellation came. */
export function cancellationVerdict(order: Order, { at }: Entry): string {
  const { stage, confirmedDate } = standingOf(order);
  if (stage === 'cancelled') return 'ABS';
  return stage === 'executed' || (confirmedDate && isTooLateToCancel(at, confirmedDate)) ? 'ABA' : 'SEA';
}

// An order is one row and one answer, so a peer that is caught in a loop must not make it grow for ever.
const MOST_ENTRIES = 100;
const MOST_ASIDES = 20;

/** The order as a record leaves it, and the reply that needs nobody's decision. */
export interface Reception {
  readonly order?: Order;
  readonly reply?: { readonly message: 'AUR' | 'STR'; readonly reason: string; readonly isAside?: true };
}

/** @param fresh what a new order starts as */
export function receive(
  known: Order | undefined,
  entry: Entry,
  fresh: Pick<Order, 'peer' | 'work'>,
): Reception | Fault {
  const message = messageOf(entry);
  const { order: named, remark, reply } = entry.content;
  function added(order: Order, isAside?: true): Order {
    const longer = { ...order, dialogue: [...order.dialogue, { ...entry, isAside }] };
    return {
      ...order,
      dialogue: longer.dialogue.map((one, at) =>
        one.undelivered && hasReply(longer, at) ? { ...one, undelivered: undefined } : one,
      ),
      // Section 6.5.2.1: a remark demands handling by hand, whatever the record.
      needsPerson: order.needsPerson || (remark !== undefined && !isAside),
    };
  }
  const { dialogue = [] } = known ?? {};
  if (dialogue.length >= MOST_ENTRIES) return new Fault(200, 'The order', `has had ${MOST_ENTRIES} records already`);
  if (message === 'AUF' && dialogue.filter(({ isAside }) => isAside).length >= MOST_ASIDES)
    return new Fault(200, 'order.number', 'has been refused with AGA ten times already');
  if (message === 'AUF')
    return known
      ? { order: added(known, true), reply: { message: 'AUR', reason: 'AGA', isAside: true } }
      : { order: added({ ...fresh, role: 'contractor', dialogue: [] }) };

  if (!known || kindOf(known) !== named.kind || placedOf(known).order.contractor !== named.contractor)
    return message === 'STO'
      ? { reply: { message: 'STR', reason: 'ANB' } }
      : new Fault(200, 'order.number', 'must be that of an order of this kind between the two operators');
  const { stage, cancellation, reply: last } = standingOf(known);
  switch (message) {
    case 'STO':
      if (remark) return { order: added(known) };
      return {
        order: added(known),
        reply: { message: 'STR', reason: cancellationVerdict(known, cancellation ?? entry) },
      };
    case 'STR':
      return cancellation ? { order: added(known) } : new Fault(200, 'An STR', 'must follow a cancellation');
    case 'ANT':
      if (stage === 'confirmed' || stage === 'alternative-offered') return { order: added(known) };
      return new Fault(200, 'An ANT', `cannot follow when the order is ${stage}`);
    case 'AUR':
      // Once the first order has had its reply, an AGA can only mean a second.
      if (isAga(reply) && stage !== 'open') return { order: added(known, true) };
      // Section 3.2.11: a refusal closes the order. An AGA may have been for a second copy of it.
      if (stage !== 'executed' && known.withdrawnAt === undefined && (stage !== 'refused' || isAga(last)))
        return { order: added(known) };
      if (dialogue.some((one) => writeRecord(one) === writeRecord(entry))) return {};
      return new Fault(200, 'An AUR', `cannot follow when the order is ${stage}`);
  }
}
