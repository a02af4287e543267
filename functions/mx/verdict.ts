import * as z from 'zod';
import type { Platform } from '../../shared/platform/platform.ts';
import type { Outcome } from '../../shared/porting/mx/intake.ts';
import { explain } from '../../shared/porting/mx/reference/catalogue.ts';
import { loadReference } from '../../shared/porting/mx/reference/reference.ts';

/** What a JSON route answers about a message. */
export const verdictSchema = z.object({
  verdict: z.enum(['accepted', 'queued', 'refused']),
  portId: z.string(),
  state: z.string().optional(),
  reasonCode: z.string().optional(),
  reason: z.string().optional(),
  detail: z.string().optional(),
});

export async function verdictOf(
  platform: Platform,
  { portId, state, refusal }: Pick<Outcome, 'portId' | 'state' | 'refusal'>,
): Promise<z.output<typeof verdictSchema>> {
  if (!refusal) return { verdict: state === 'QUEUED' ? 'queued' : 'accepted', state, portId };
  const { ReasonCode, Comments } = explain(refusal, await loadReference(platform), 'en');
  return { verdict: 'refused', reasonCode: ReasonCode, reason: refusal.reason, detail: Comments, state, portId };
}
