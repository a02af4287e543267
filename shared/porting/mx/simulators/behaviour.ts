import * as z from 'zod';
import { REVIEWER } from '../../flow.ts';
import type { Reference } from '../reference/reference.ts';

/** What a simulated participant does when it is its turn, in each of its roles. */
export const behaviourSchema = z.strictObject({
  donor: z.enum(['accept', 'reject', 'reject-part', 'silent']).default('accept'),
  recipient: z.enum(['schedule', 'cancel', 'schedule-then-cancel', 'silent']).default('schedule'),
  network: z.enum(['accept', 'refuse', 'silent']).default('accept').meta({ description: 'Asked for an association' }),
  reversal: z.enum(['agree', 'refuse', 'silent']).default('agree').meta({ description: 'Asked, as recipient' }),
});
export type Behaviour = z.output<typeof behaviourSchema>;

export const reviewerSchema = z.enum(['uphold', 'overturn', 'silent']);
export type Reviewer = z.output<typeof reviewerSchema>;

/** A participant that has been given a gateway since speaks for itself. */
export const behaviourOf = ({ simulated, gateways }: Reference, code = ''): Behaviour | undefined =>
  code === REVIEWER || gateways.has(code) ? undefined : (simulated[code] as Behaviour | undefined);

export const reviewerOf = ({ simulated }: Reference): Reviewer =>
  (simulated[REVIEWER] as Reviewer | undefined) ?? 'silent';
