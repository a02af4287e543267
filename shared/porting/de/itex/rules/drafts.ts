import { Fault } from '../wire/faults.ts';
import { classesFor, gives } from '../wire/reasons.ts';
import { recordTypeOf, slotFor } from '../wire/record-types.ts';
import { makeRecord, type DataRecord } from '../wire/records.ts';
import type { Content, Draft, Kind, Message, ValuesOf } from '../wire/segments.ts';
import { tenDigits } from './order.ts';

/** Whom the peer may call. The customer number is the orderer's, at the contractor. */
export type Contact = Partial<ValuesOf<'contact'>>;

/** A reply to a change of use must name its lines, which the order has in another segment. */
const linesOf = ({ lines, changes }: Content): Draft['lines'] =>
  lines ??
  changes?.map(({ contract, line, change, pair1, pair2 }) => ({
    ...{ contract, line, pair1, pair2, appointment: 'N' },
    product: String((pair2 ? 3 : 1) + (change === '2' ? 0 : 1)),
  }));

/**
 * The record that says what the operator gave. What that leaves out and the record needs comes from the order, and
 * a reply's class from its reason.
 * @param placed the order. For an AUF it has only B001
 */
export function compose(
  message: Message,
  placed: DataRecord['content'],
  given: Draft,
  contact: Contact,
): DataRecord | Fault {
  const kind = placed.order.kind as Kind;
  const isReply = message === 'AUR' || message === 'STR';
  const classes = isReply ? classesFor(kind, message, given.reply?.reason ?? '') : [];
  const usual = given.alternatives?.length ? classes.at(-1) : classes[0];
  // With no class at all, the fault to name is the reason's.
  const reply = given.reply && { ...given.reply, class: given.reply.class ?? usual ?? 'B3' };
  const type = recordTypeOf(kind, message, reply?.class);
  if (!type) return new Fault(200, `An order of the kind ${kind}`, `has no ${message}`);
  // Table 19. The record's table has them as optional, so a peer may leave them out.
  if (gives(reply?.reason ?? '', 'AVB') && slotFor(type, 'contractDates') && !given.contractDates)
    return new Fault(250, 'contractDates', 'is required with the reason AVB');
  // B005 has a date only for a new one. Beside AEA a peer would overlook it, and the two would port on different days.
  if (reply?.date && classes.some((one) => one === 'A1' || one === 'B1'))
    return new Fault(200, 'reply.date', 'must be empty with this reason, since a new date needs NAT');
  const { numbers, addresses, site } = placed;
  const repeated = Object.entries(isReply ? { numbers, addresses, site, lines: linesOf(placed) } : {});
  const customerNumber = placed.contact?.customerNumber ?? contact.customerNumber;
  const hasContact = given.contact !== undefined || slotFor(type, 'contact')?.least === 1;
  return makeRecord(type, {
    ...Object.fromEntries(repeated.filter(([name, values]) => values && slotFor(type, name))),
    ...given,
    order: { ...placed.order, number: tenDigits(placed.order.number), message },
    ...(message === 'AUF' && { request: { operator: placed.order.orderer, ...given.request } }),
    ...(reply && { reply }),
    ...(hasContact && { contact: { ...(!given.contact?.name && contact), customerNumber, ...given.contact } }),
  });
}
