import * as z from 'zod';
import { idempotencyKeyOf } from '../../../shared/platform/http/idempotency-key.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import { scan, sortable } from '../../../shared/platform/store/scan.ts';
import { demandOrder, makeMove } from '../../../shared/porting/de/itex/acting.ts';
import { Desk, readSealed } from '../../../shared/porting/de/itex/desk.ts';
import { listedKey, orderKey, ordersOfWork, type Work } from '../../../shared/porting/de/itex/orders.ts';
import { MAX_BRACKET, place } from '../../../shared/porting/de/itex/placing.ts';
import type { Move } from '../../../shared/porting/de/itex/rules/moves.ts';
import { idOf } from '../../../shared/porting/de/itex/rules/order.ts';
import { ID, text } from '../../../shared/porting/de/itex/wire/fields.ts';
import { KINDS, MESSAGES, type Message } from '../../../shared/porting/de/itex/wire/segments.ts';
import { mapInParallel } from '../../../shared/platform/batches.ts';
import { actingFor, ACTORS, whoseQuery } from '../routes/callers.ts';
import { orderSchema, summaryOf, summarySchema, viewOf } from './order-view.ts';
import { fieldSchema, givenShape } from './schemas.ts';

const params = z.object({
  id: z
    .string()
    .regex(new RegExp(`^${ID}\\.\\d{1,10}$`), "must be the orderer's id, a dot and the order's number")
    .transform((id) => idOf({ orderer: id.slice(0, 8), number: id.slice(9) })),
});

const to = z.string().meta({ description: "The contractor's code or ITEX id" });
const placing = z.strictObject({
  kind: z.enum(KINDS),
  number: z
    .string()
    .regex(/^\d{1,10}$/, 'must be 1 to 10 digits')
    .optional()
    .meta({ description: 'By default the next that is free' }),
  reference: fieldSchema(text(35)).optional(),
  ...givenShape('AUF'),
});

const placeOne = jsonRoute(
  {
    key: 'POST /de/itex/orders',
    summary: 'Places an order (AUF). With an Idempotency-Key, the same request again places no other',
    ...ACTORS,
    query: whoseQuery,
    body: placing.extend({ to }),
    answer: orderSchema,
  },
  (platform) =>
    async ({ caller, query, body: { to, ...order }, event }) =>
      Desk.transact(platform, await actingFor(platform.store, caller, query.participant), async (desk) => {
        const request = { to, orders: [order], idempotencyKey: idempotencyKeyOf(event), by: caller.staff?.login };
        const [id] = await place(desk, request);
        return viewOf(await demandOrder(desk, id!), desk.now);
      }),
);

const placeBracket = jsonRoute(
  {
    key: 'POST /de/itex/brackets',
    summary: 'Places orders that are to be handled together, all or none. They leave in one file',
    ...ACTORS,
    query: whoseQuery,
    body: z.strictObject({ to, orders: z.array(placing).min(2).max(MAX_BRACKET) }),
    answer: z.object({ orders: z.array(summarySchema) }),
  },
  (platform) =>
    async ({ caller, query, body, event }) =>
      Desk.transact(platform, await actingFor(platform.store, caller, query.participant), async (desk) => {
        const ids = await place(desk, { ...body, idempotencyKey: idempotencyKeyOf(event), by: caller.staff?.login });
        return { orders: await Promise.all(ids.map(async (id) => summaryOf(await demandOrder(desk, id)))) };
      }),
);

export const cursorSchema = z.string().regex(/^\d{1,15}$/, 'must be a number that this route gave');
/** A page ends with the piece of work that takes it past this. */
const PAGE_ORDERS = 50;

const list = jsonRoute(
  {
    key: 'GET /de/itex/orders',
    summary: "A hosted operator's work, last changed first. A piece is one order, or all of a bracket's",
    ...ACTORS,
    query: whoseQuery.extend({
      waiting: z.enum(['true']).optional().meta({ description: 'Only what the operator has to act on' }),
      since: cursorSchema.optional().meta({ description: 'Only what has changed after this change, oldest first' }),
      after: cursorSchema.optional(),
    }),
    answer: z.object({
      work: z.array(z.object({ change: z.string(), bracket: z.string().optional(), orders: z.array(summarySchema) })),
      next: z.string().optional(),
    }),
  },
  (platform) =>
    async ({ caller, query: { participant, waiting, since, after } }) => {
      const operator = await actingFor(platform.store, caller, participant);
      const cursor = after ?? since;
      const rows = scan<Work>(platform.store, {
        pk: listedKey(operator, waiting ? 'waiting' : 'all', 0).pk,
        ...{ descending: since === undefined, after: cursor && sortable(Number(cursor)), limit: PAGE_ORDERS + 1 },
      });
      const work = [];
      let count = 0;
      for await (const { data } of rows) {
        if (count >= PAGE_ORDERS) return { work, next: work.at(-1)!.change };
        const orders = await mapInParallel(data.orders, platform.host.width, async (id) =>
          summaryOf((await readSealed(platform, orderKey(operator, id)))!),
        );
        work.push({ change: String(data.change), bracket: orders.find((one) => one.bracket)?.bracket, orders });
        count += orders.length;
      }
      return { work };
    },
);

const show = jsonRoute(
  {
    key: 'GET /de/itex/orders/{id}',
    summary: 'An order, with every record of its dialogue and the rest of its bracket',
    ...ACTORS,
    params,
    query: whoseQuery,
    answer: orderSchema.extend({ bracketed: z.array(z.string()) }),
  },
  (platform) =>
    async ({ caller, params: { id }, query }) =>
      Desk.transact(platform, await actingFor(platform.store, caller, query.participant), async (desk) => {
        const order = await demandOrder(desk, id);
        const bracketed = (await ordersOfWork(desk, order)).filter((other) => other !== id);
        return { ...viewOf(order, desk.now), bracketed };
      }),
);

const moveRoute = (move: Move, summary: string, ...messages: Message[]): Route =>
  jsonRoute(
    {
      key: `POST /de/itex/orders/{id}/${move}`,
      summary,
      ...ACTORS,
      params,
      query: whoseQuery,
      body: z.strictObject(givenShape(...messages)),
      answer: orderSchema,
    },
    (platform) =>
      async ({ caller, params: { id }, query, body }) =>
        Desk.transact(platform, await actingFor(platform.store, caller, query.participant), async (desk) =>
          viewOf(await makeMove(desk, id, move, body, caller.staff?.login), desk.now),
        ),
  );

export const orderRoutes = [
  ...[placeOne, placeBracket, list, show],
  moveRoute('reply', "The contractor's reply (AUR). What it leaves out is repeated from the order", 'AUR'),
  moveRoute('answer', "The orderer's answer to a reply (ANT)", 'ANT'),
  moveRoute('cancellation', "The orderer's cancellation (STO)", 'STO'),
  moveRoute('review', 'Says that a person has read the remark. A cancellation that it held gets its reply'),
  moveRoute('resend', 'Sends an undelivered record in a new file, as it was or as the body has it', ...MESSAGES),
  moveRoute('execution', "Marks a confirmed order as executed, from its date on. A port's records are queued"),
];
