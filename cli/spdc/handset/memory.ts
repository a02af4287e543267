import * as z from 'zod';

const serverSchema = z.object({
  version: z.int(),
  token: z.string().optional(),
  /** Faults in a row. */
  faults: z.int().optional(),
});

/** What a handset keeps from one request to the next. */
export const memorySchema = z.object({
  /** Whose it is. Another SIM starts afresh (section 4.3). */
  owner: z.string().optional(),
  /** The highest SQN that the SIM has accepted. */
  sqn: z
    .int()
    .min(0)
    .max(2 ** 48 - 1),
  /** By host name. */
  servers: z.record(z.string(), serverSchema),
});

export type Memory = z.infer<typeof memorySchema>;
export type ServerMemory = z.infer<typeof serverSchema>;

export const NOTHING_HELD: ServerMemory = { version: 0 };
const MAX_FAULTS = 5;

export const emptyMemory = (): Memory => ({ sqn: 0, servers: {} });

/** What is left after a server has answered with this status and no document (section 2.4.3). */
export function afterRefusal(held: ServerMemory, status: number): ServerMemory {
  const faults = (held.faults ?? 0) + 1;
  if ([403, 406, 511].includes(status)) return NOTHING_HELD;
  if ([409, 503].includes(status)) return held;
  return faults < MAX_FAULTS ? { ...held, faults } : NOTHING_HELD;
}
