import * as z from 'zod';
import type { Wakeup } from '../tasks/wakeups.ts';

const wakeupSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('task'),
    key: z.object({ pk: z.string(), sk: z.string() }),
    token: z.string().optional(),
  }),
  z.object({ type: z.literal('case-changed'), caseId: z.string() }),
  z.object({
    type: z.enum(['execution-waits', 'execution-timed-out']),
    caseId: z.string(),
    execution: z.string(),
    token: z.string(),
    version: z.number(),
    turn: z.number(),
  }),
]);

/** Throws for a message that is no wake-up, so that it ends in the dead-letter queue and changes nothing. */
export const readWakeup = (body: string): Wakeup => wakeupSchema.parse(JSON.parse(body));
