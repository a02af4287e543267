import { sortable } from '../../../platform/store/scan.ts';
import { put, type Key, type Store } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import type { Platform } from '../../../platform/platform.ts';
import { DE } from '../service.ts';
import { Desk, deskKey, type Sealed } from './desk.ts';
import { idOf, isSettled, isWaiting, placedOf, standingOf, type Entry, type Order } from './rules/order.ts';
import { meaningOf } from './wire/faults.ts';

/** One piece of work: an order, or all of a bracket's. */
export interface Work {
  readonly orders: readonly string[];
  /** Those that wait for the hosted operator. */
  readonly waiting: readonly string[];
  /** Its place in the lists. Each change gives it the next. */
  readonly change: number;
}

export const orderKey = (operator: string, id: string): Key<Sealed<Order>> => deskKey(operator, 'order', id);
const workKey = (operator: string, work: string): Key<Sealed<Work>> => deskKey(operator, 'work', work);
export const listedKey = (operator: string, list: 'all' | 'waiting', change: number): Key<Work> =>
  deskKey(operator, list, sortable(change));
const unsettledKey = (operator: string, peer: string, id: string): Key<string> =>
  deskKey(operator, 'unsettled', `${peer}#${id}`);

/** The id of one of a hosted operator's orders that is not settled, with this peer or with any. */
export async function findUnsettled(store: Store, operator: string, peer?: string): Promise<string | undefined> {
  const { pk, sk } = unsettledKey(operator, peer ?? '', '');
  return (await store.query<string>({ pk, prefix: peer && sk, limit: 1 })).rows[0]?.data;
}

const OVERDUE = 'itex-overdue';
const UNDELIVERED = 'itex-undelivered';
export const FILE_REFUSED = 'itex-file-refused';

async function relist(desk: Desk, id: string, order: Order): Promise<void> {
  const { operator } = desk;
  const before = await desk.get(workKey(operator, order.work));
  const work = {
    orders: [...new Set([...(before?.orders ?? []), id])],
    waiting: [...(before?.waiting ?? []).filter((other) => other !== id), ...(isWaiting(order) ? [id] : [])],
    change: desk.nextChange(order.work),
  };
  desk.set(workKey(operator, order.work), work);
  if (before) desk.remove(listedKey(operator, 'all', before.change));
  if (before?.waiting.length) desk.remove(listedKey(operator, 'waiting', before.change));
  desk.add(put(listedKey(operator, 'all', work.change), work));
  if (work.waiting.length > 0) desk.add(put(listedKey(operator, 'waiting', work.change), work));
}

export const ordersOfWork = async (desk: Desk, { work }: Order): Promise<readonly string[]> =>
  (await desk.get(workKey(desk.operator, work)))!.orders;

const undeliveredIn = (order?: Order): NonNullable<Entry['undelivered']>[] =>
  order && order.withdrawnAt === undefined ? order.dialogue.flatMap(({ undelivered }) => undelivered ?? []) : [];

/** Stores an order, and keeps its lists, its timer and its alarms in step. */
export async function saveOrder(desk: Desk, order: Order): Promise<void> {
  const [{ operator, now }, id] = [desk, idOf(placedOf(order).order)];
  const before = await desk.get(orderKey(operator, id));
  desk.set(orderKey(operator, id), order);
  await relist(desk, id, order);
  const [wasSettled, mark] = [!before || isSettled(before), unsettledKey(operator, order.peer, id)];
  if (wasSettled && !isSettled(order)) desk.add(put(mark, id));
  if (!wasSettled && isSettled(order)) desk.remove(mark);

  const about = { peer: order.peer, subject: id };
  const [wasDue, dueAt] = [before && standingOf(before).dueAt, standingOf(order).dueAt];
  if (dueAt !== wasDue && wasDue !== undefined && wasDue <= now) await desk.alarm({ kind: OVERDUE, ...about });
  if (dueAt !== wasDue && dueAt !== undefined)
    desk.add(schedule({ service: DE, lane: 'hub', at: dueAt, kind: OVERDUE, id: `${id}#${operator}` }));
  const [were, are] = [undeliveredIn(before), undeliveredIn(order)];
  // Such a file can no longer go again as a whole, and each of its other orders has an alarm of its own.
  for (const { file } of were)
    if (!are.some((one) => one.file === file)) await desk.alarm({ kind: FILE_REFUSED, ...about, subject: file });
  const code = are[0]?.code;
  if (code === were[0]?.code) return;
  const text = `${order.peer} did not take a record of the order ${id}, with code ${code}: ${meaningOf(code ?? 0)}.`;
  await desk.alarm({ kind: UNDELIVERED, ...about }, code === undefined ? undefined : `${text} Send it again.`);
}

/** The specification gives the timer TA1 no consequence, so both sides get an alarm. */
export const overdueTask = (platform: Platform): Task => ({
  kind: OVERDUE,
  async run(_, due) {
    const [id = '', operator = ''] = due.id.split('#');
    await Desk.transact(platform, operator, async (desk) => {
      const order = await desk.get(orderKey(operator, id));
      if (!order || standingOf(order).dueAt !== due.at) return;
      const [debtor, creditor] = order.role === 'orderer' ? [order.peer, operator] : [operator, order.peer];
      const text = `The reply of ${debtor} to ${creditor} about the order ${id} is overdue.`;
      await desk.alarm({ kind: OVERDUE, peer: order.peer, subject: id }, text);
    });
  },
});
