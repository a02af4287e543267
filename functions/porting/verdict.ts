import * as z from 'zod';
import type { Verdict } from '../../shared/porting/profile.ts';
import type { CountryDefinition } from './definition.ts';

/** What a JSON route answers about a message. */
export const verdictSchema = z.object({
  verdict: z.enum(['accepted', 'refused']),
  portId: z.string().meta({ description: 'A refused message opens no case under it' }),
  state: z.string().optional(),
  reasonCode: z.string().optional(),
  reason: z.string().optional(),
  detail: z.string().optional(),
  field: z.string().optional().meta({ description: "The message's field that is at fault" }),
});

export function verdictOf(
  { messages }: CountryDefinition,
  { caseId, state, refusal }: Verdict & { readonly caseId: string },
): z.output<typeof verdictSchema> {
  if (!refusal) return { verdict: 'accepted', portId: caseId, state };
  const { code, detail } = messages.explain(refusal);
  const { reason, field } = refusal;
  return { verdict: 'refused', portId: caseId, state, reasonCode: code, reason, detail, field };
}
