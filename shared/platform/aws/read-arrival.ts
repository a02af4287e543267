import * as z from 'zod';
import type { Arrival } from '../files.ts';

const eventSchema = z.object({
  detail: z.object({ object: z.object({ key: z.string(), size: z.number(), 'version-id': z.string() }) }),
});

/** From EventBridge's "Object Created". Throws for anything else, so that it ends in the dead-letter queue. */
export function readArrival(body: string): Arrival {
  const { key, size, 'version-id': version } = eventSchema.parse(JSON.parse(body)).detail.object;
  return { path: key, size, version };
}
