import type { NumberRange } from '../../../number-ranges.ts';
import { isOperatorId, Malformed, readNumbers } from '../../wire/fields.ts';
import type { PortingRecord } from '../../wire/records.ts';
import { extensionsOf } from '../wire/conditions.ts';
import { Fault } from '../wire/faults.ts';
import type { DataRecord } from '../wire/records.ts';
import { placedOf, standingOf, type Order } from './order.ts';

const PORTS = ['RNRM', 'TALM', 'KRNR', 'KTLM'];

/** What an order ports, as the porting data has it: without the leading 0, and a PBX as a range. */
export function portedBy({ order, numbers = [] }: DataRecord['content']): NumberRange[] | Fault {
  const ranges = new Map<string, NumberRange>();
  for (const [at, number] of (PORTS.includes(order.kind) ? numbers : []).entries()) {
    const [stem, [first, last]] = [number.areaCode.slice(1) + number.number, extensionsOf(number)];
    const range = readNumbers(stem + first, stem + last);
    if (range instanceof Malformed)
      return new Fault(200, `numbers[${at}].number`, 'must have at most 11 digits with its area code and extension');
    ranges.set(`${range.from} ${range.to}`, range);
  }
  return [...ranges.values()];
}

/**
 * The records that the hosted operator publishes for an executed order. The gaining network is B002's, for which a
 * provider may have ordered. There are none unless both networks have a porting id, and the operator is one of them.
 */
export function portingRecordsOf(order: Order): PortingRecord[] | Fault {
  const placed = placedOf(order);
  const [gaining, losing] = [placed.request!.operator.slice(0, 4), placed.order.contractor.slice(0, 4)];
  const isNetwork = order.role === 'contractor' || placed.order.orderer.startsWith(gaining);
  if (!isNetwork || !isOperatorId(gaining) || !isOperatorId(losing) || gaining === losing) return [];
  const [ranges, { date }] = [portedBy(placed), standingOf(order)];
  const status = order.role === 'orderer' ? 'P' : 'L';
  return ranges instanceof Fault ? ranges : ranges.map((range) => ({ ...range, date, gaining, losing, status }));
}
