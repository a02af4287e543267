import { hash } from 'node:crypto';
import { badField, Problem } from '../../../platform/http/problem.ts';
import { deskKey, type Desk, type Sealed } from './desk.ts';
import { orderKey, saveOrder } from './orders.ts';
import { flush, ourEntry, queueRecords } from './outbox.ts';
import { agreementOf, findProfile, peersByOperator } from './profiles.ts';
import { pastDateIn } from './rules/deadlines.ts';
import { compose, type Contact } from './rules/drafts.ts';
import { idOf, tenDigits, type Entry } from './rules/order.ts';
import { portedBy } from './rules/ports.ts';
import { Fault } from './wire/faults.ts';
import type { DataRecord } from './wire/records.ts';
import type { Draft, Kind } from './wire/segments.ts';

/** A bracket is placed in one transaction. A peer's may have all 998. */
export const MAX_BRACKET = 25;

export interface Placing extends Omit<Draft, 'order' | 'bracket'> {
  readonly kind: Kind;
  /** By default the next that is free. */
  readonly number?: string;
  readonly reference?: string;
}

export async function contactFor({ platform: { store }, operator }: Desk, peer: string): Promise<Contact> {
  const [profile, { customerNumber }] = [await findProfile(store, operator), await agreementOf(store, operator, peer)];
  return { ...profile?.contact, customerNumber };
}

/** Turns a record's fault into a refusal of the request. @param path where the record is in the request */
export function demand(record: DataRecord | Fault, path = ''): DataRecord {
  const ported = record instanceof Fault || record.content.order.message !== 'AUF' ? record : portedBy(record.content);
  if (!(ported instanceof Fault)) return record as DataRecord;
  throw badField(
    /^[a-z]/.test(ported.field) ? path + ported.field.replace(/^order\./, '') : ported.field,
    ported.cause,
  );
}

/** A mistyped date would reach the peer, and then the porting data. */
export function demandNotPast({ now }: Desk, { content }: DataRecord, path = ''): void {
  const field = pastDateIn(content, now);
  if (field) throw badField(path + field, 'must not name a day that has passed');
}

async function numberFor(desk: Desk, orderer: string, wanted: string | undefined, path: string): Promise<string> {
  for (;;) {
    const number = tenDigits(wanted ?? desk.next('order'));
    if (!(await desk.get(orderKey(desk.operator, idOf({ orderer, number }))))) return number;
    if (wanted !== undefined) throw badField(`${path}number`, 'is that of an earlier order', 409);
  }
}

interface Request {
  readonly to: string;
  /** Several make a bracket. */
  readonly orders: readonly Placing[];
  readonly idempotencyKey?: string;
  readonly by?: string;
}

/** @returns the orders' ids */
export async function place(desk: Desk, { to, orders, idempotencyKey, by }: Request): Promise<readonly string[]> {
  const [{ operator }, { store }] = [desk, desk.platform];
  const digest = hash('sha256', JSON.stringify([to, orders]));
  const receiptKey =
    idempotencyKey && deskKey<Sealed<{ digest: string; ids: string[] }>>(operator, 'receipt', idempotencyKey);
  const receipt = receiptKey && (await desk.get(receiptKey));
  if (receipt && receipt.digest !== digest) throw badField('Idempotency-Key', 'was used for another request', 409);
  if (receipt) return receipt.ids;

  const peers = (await peersByOperator(store)).get(operator);
  if (!peers) throw new Problem(409, `${operator} has no ITEX id. PUT /de/itex/operators/${operator} gives it one.`);
  const peer = peers.find(({ code, id }) => to === code || to === id);
  if (!peer) throw badField('to', `must be a peer of ${operator} that has an ITEX id and a key`);
  const [orderer, contact] = [(await findProfile(store, operator))!.id, await contactFor(desk, peer.code)];
  const bracket = orders.length > 1 && { number: tenDigits(desk.next('bracket')), orders: String(orders.length) };
  const entries: Entry[] = [];
  for (const [at, { kind, number: wanted, reference, ...given }] of orders.entries()) {
    const path = bracket ? `orders[${at}].` : '';
    const number = await numberFor(desk, orderer, wanted, path);
    const order = { message: 'AUF', orderer, number, reference, kind, contractor: peer.id };
    const record = demand(compose('AUF', { order }, { ...given, ...(bracket && { bracket }) }, contact), path);
    demandNotPast(desk, record, path);
    const [entry, work] = [
      await ourEntry(desk, peer.code, record, by),
      bracket ? `own-${bracket.number}` : idOf(order),
    ];
    await saveOrder(desk, { role: 'orderer', peer: peer.code, work, dialogue: [entry] });
    entries.push(entry);
  }
  queueRecords(
    desk,
    peer.code,
    entries.map((entry) => [entry, 0]),
  );
  flush(desk, peer.code);
  const ids = entries.map(({ content }) => idOf(content.order));
  if (receiptKey) desk.set(receiptKey, { digest, ids });
  return ids;
}
