import { badField, Problem } from '../../../platform/http/problem.ts';
import { recordWrite } from '../publishing/queue.ts';
import { zone } from '../service.ts';
import type { Desk } from './desk.ts';
import { orderKey, ordersOfWork, saveOrder } from './orders.ts';
import { flush, ourEntry, queueRecords, sent } from './outbox.ts';
import { contactFor, demand, demandNotPast } from './placing.ts';
import { demandPeer } from './profiles.ts';
import { pastDateIn } from './rules/deadlines.ts';
import { compose } from './rules/drafts.ts';
import { cancellationVerdict } from './rules/incoming.ts';
import { answersTo, canBeWithdrawn, objectionTo, type Move } from './rules/moves.ts';
import { idOf, messageOf, placedOf, standingOf, type Entry, type Order } from './rules/order.ts';
import { portingRecordsOf } from './rules/ports.ts';
import { demandNotResent } from './sending.ts';
import { Fault } from './wire/faults.ts';
import { writeRecord, type DataRecord } from './wire/records.ts';
import type { Draft, Message } from './wire/segments.ts';

interface Act {
  readonly desk: Desk;
  readonly order: Order;
  readonly given: Draft;
  readonly by?: string;
}

const SENDS: Partial<Record<Move, Message>> = { reply: 'AUR', answer: 'ANT', cancellation: 'STO' };

const composed = async (
  { desk, order, given }: Act,
  message: Message,
  placed = placedOf(order),
): Promise<DataRecord | Fault> => compose(message, placed, given, await contactFor(desk, order.peer));

async function send(act: Act, message: Message): Promise<Order> {
  const { desk, order, by } = act;
  const record = demand(await composed(act, message));
  demandNotPast(desk, record);
  flush(desk, order.peer);
  return sent(desk, order, await ourEntry(desk, order.peer, record, by));
}

/** A cancellation that a remark held back gets its reply now, as of the day that it came. */
async function review(act: Act): Promise<Order> {
  const order = { ...act.order, needsPerson: false, reviewed: { at: act.desk.now, by: act.by } };
  const { cancellation } = standingOf(order);
  if (!cancellation || order.role === 'orderer') return order;
  return send({ ...act, order, given: { reply: { reason: cancellationVerdict(order, cancellation) } } }, 'STR');
}

async function answer(act: Act): Promise<Order> {
  const classes = answersTo(act.order);
  if (!classes.includes(act.given.answer?.class ?? ''))
    throw badField('answer.class', `must be ${classes.join(' or ')} after this reply`);
  return send(act, 'ANT');
}

/** Section 6.3: the first undelivered record goes in a new file, as it was or as it is given. A bracket goes whole. */
async function resend(act: Act): Promise<Order> {
  const { desk, order, given, by } = act;
  const at = order.dialogue.findIndex(({ undelivered }) => undelivered);
  const old = order.dialogue[at]!;
  const basis = at === 0 || old.isAside ? old.content : placedOf(order);
  const record = Object.keys(given).length > 0 ? demand(await composed(act, messageOf(old), basis)) : old;
  // Its date may have passed while it was undelivered.
  if (!pastDateIn(old.content, desk.now)) demandNotPast(desk, record);
  const all: [Order, DataRecord][] = [];
  const { bracket } = old.content;
  for (const id of bracket ? await ordersOfWork(desk, order) : [idOf(old.content.order)]) {
    const other = (await desk.get(orderKey(desk.operator, id)))!;
    if (id === idOf(old.content.order)) all.unshift([order, record]);
    else if (canBeWithdrawn(other)) all.push([other, other.dialogue[0]!]);
  }
  // Some of it may have been withdrawn.
  const left = bracket && all.length > 1 ? { ...bracket, orders: String(all.length) } : undefined;
  const [orders, entries]: [Order[], Entry[]] = [[], []];
  for (const [one, { type, content }] of all) {
    const entry = await ourEntry(desk, order.peer, { type, content: { ...content, bracket: left } }, by);
    orders.push({ ...one, dialogue: one.dialogue.with(at, { ...entry, isAside: old.isAside }) });
    entries.push(entry);
  }
  for (const other of orders.slice(1)) await saveOrder(desk, other);
  queueRecords(
    desk,
    order.peer,
    entries.map((entry) => [entry, at]),
  );
  flush(desk, order.peer);
  return orders[0]!;
}

/** ITEX has no message for it. A port's records join the operator's porting data, in the same transaction. */
async function execute({ desk, order }: Act): Promise<Order> {
  const records = portingRecordsOf(order);
  if (records instanceof Fault) throw new Problem(409, `The port cannot be published: ${records.sentence}`);
  desk.add(...records.map(recordWrite));
  return { ...order, executedAt: desk.now };
}

const MOVES: Record<Move, (act: Act) => Promise<Order>> = {
  review,
  reply: (act) => send(act, 'AUR'),
  answer,
  cancellation: async (act) =>
    canBeWithdrawn(act.order) ? { ...act.order, withdrawnAt: act.desk.now } : send(act, 'STO'),
  resend,
  execution: execute,
};

/** A caller whose answer was lost asks again. */
async function isRepeat(move: Move, act: Act): Promise<boolean> {
  const [{ order }, message] = [act, SENDS[move]];
  if (move === 'execution') return order.executedAt !== undefined;
  if (move === 'review') return order.reviewed !== undefined;
  if (move === 'cancellation' && order.withdrawnAt !== undefined) return true;
  const last = order.dialogue.findLast(({ isOurs, isAside }) => isOurs && !isAside);
  const record = message && (await composed(act, message));
  if (!last || last.undelivered || !record || record instanceof Fault) return false;
  return writeRecord(record) === writeRecord(last);
}

export async function demandOrder(desk: Desk, id: string): Promise<Order> {
  const order = await desk.get(orderKey(desk.operator, id));
  if (!order) throw new Problem(404, `${desk.operator} has no order ${id}.`);
  return order;
}

/** Makes a hosted operator's move in an order's dialogue. */
export async function makeMove(desk: Desk, id: string, move: Move, given: Draft, by?: string): Promise<Order> {
  const act = { desk, order: await demandOrder(desk, id), given, by };
  const objection = objectionTo(move, act.order, zone.dayOf(desk.now));
  if (objection && (await isRepeat(move, act))) return act.order;
  if (objection) throw new Problem(409, objection);
  const isWithdrawal = move === 'cancellation' && canBeWithdrawn(act.order);
  if (isWithdrawal || move === 'resend') await demandNotResent(desk, act.order);
  if (!isWithdrawal && (SENDS[move] || move === 'resend'))
    await demandPeer(desk.platform.store, { operator: desk.operator, peer: act.order.peer });
  const order = await MOVES[move](act);
  await saveOrder(desk, order);
  return order;
}
