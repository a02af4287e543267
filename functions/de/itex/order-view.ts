import * as z from 'zod';
import type { Instant } from '../../../shared/platform/time/instant.ts';
import { answersTo, MOVES, objectionTo } from '../../../shared/porting/de/itex/rules/moves.ts';
import {
  idOf,
  isBackdated,
  isWaiting,
  kindOf,
  messageOf,
  placedOf,
  standingOf,
  STATES,
  type Order,
} from '../../../shared/porting/de/itex/rules/order.ts';
import { portingRecordsOf } from '../../../shared/porting/de/itex/rules/ports.ts';
import { Fault, meaningOf } from '../../../shared/porting/de/itex/wire/faults.ts';
import { KINDS, MESSAGES } from '../../../shared/porting/de/itex/wire/segments.ts';
import { zone } from '../../../shared/porting/de/service.ts';
import { writeRecord } from '../../../shared/porting/de/wire/records.ts';
import { contentSchema } from './schemas.ts';

export const summarySchema = z.object({
  id: z.string(),
  kind: z.enum(KINDS),
  role: z.enum(['orderer', 'contractor']).meta({ description: "The hosted operator's" }),
  peer: z.string(),
  state: z.enum(STATES),
  date: z.iso.date().meta({ description: 'Of execution, as asked for or agreed' }),
  numbers: z.array(z.string()),
  bracket: z.string().optional(),
  reason: z.string().optional().meta({ description: "The last reply's" }),
  waiting: z.boolean().meta({ description: 'Whether the hosted operator has something to do' }),
  needsPerson: z.boolean().meta({ description: 'A remark has come. Nothing else can be done before a review' }),
  long: z.boolean().meta({ description: 'It has six records or more, and is best settled by telephone' }),
  backdated: z
    .boolean()
    .meta({ description: 'Its date had passed when its last order, reply or answer was sent or came' }),
  dueAt: z.string().optional().meta({ description: "When the contractor's reply is overdue" }),
});

export const orderSchema = summarySchema.extend({
  moves: z.array(z.enum(MOVES)).meta({ description: 'What the hosted operator may do now' }),
  answers: z.array(z.string()).meta({ description: 'The classes that an answer may have' }),
  dialogue: z.array(
    z.object({
      type: z.string(),
      message: z.enum(MESSAGES),
      direction: z.enum(['in', 'out']),
      at: z.string(),
      by: z.string().optional(),
      aside: z.boolean().optional().meta({ description: 'A second order under this number, or its refusal' }),
      undelivered: z.object({ code: z.int(), meaning: z.string(), file: z.string() }).optional(),
      content: contentSchema,
    }),
  ),
  reviewed: z.object({ at: z.string(), by: z.string().optional() }).optional(),
  executedAt: z.string().optional(),
  portingRecords: z.array(z.string()).optional().meta({ description: 'What its execution queued for publishing' }),
});

const iso = (at?: Instant): string | undefined => (at === undefined ? undefined : zone.iso(at));

export function summaryOf(order: Order): z.input<typeof summarySchema> {
  const [placed, standing] = [placedOf(order), standingOf(order)];
  const { state, date, reply, isLong, dueAt } = standing;
  return {
    ...{ id: idOf(placed.order), kind: kindOf(order), role: order.role, peer: order.peer, state, date },
    numbers: (placed.numbers ?? []).map(({ areaCode, number }) => areaCode + number),
    ...{ bracket: placed.bracket?.number, reason: reply?.reason, long: isLong, dueAt: iso(dueAt) },
    ...{ waiting: isWaiting(order), needsPerson: order.needsPerson === true, backdated: isBackdated(standing) },
  };
}

export function viewOf(order: Order, now: Instant): z.input<typeof orderSchema> {
  const records = order.executedAt === undefined ? undefined : portingRecordsOf(order);
  const moves = MOVES.filter((move) => !objectionTo(move, order, zone.dayOf(now)));
  return {
    ...summaryOf(order),
    moves,
    answers: moves.includes('answer') ? answersTo(order) : [],
    dialogue: order.dialogue.map((entry) => ({
      ...{ type: entry.type, message: messageOf(entry), direction: entry.isOurs ? 'out' : 'in' },
      ...{ at: zone.iso(entry.at), by: entry.by, aside: entry.isAside, content: entry.content },
      undelivered: entry.undelivered && { ...entry.undelivered, meaning: meaningOf(entry.undelivered.code) },
    })),
    reviewed: order.reviewed && { ...order.reviewed, at: zone.iso(order.reviewed.at) },
    executedAt: iso(order.executedAt),
    portingRecords: records instanceof Fault ? undefined : records?.map(writeRecord),
  };
}
