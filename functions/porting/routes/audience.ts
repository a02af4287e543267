import * as z from 'zod';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import type { LimitedRole } from '../../../shared/platform/staff/members.ts';
import type { Country } from '../../../shared/porting/country.ts';
import { REVIEWER } from '../../../shared/porting/flow.ts';

export const party = (service: string): { parties: string; admin: false } => ({ parties: service, admin: false });
export const partyOrAdmin = (service: string): { parties: string; admin: true } => ({ parties: service, admin: true });

/** The limited roles that may read a country's cases. A reviewer has no business where nothing is reviewed. */
export const overseersOf = ({ flows }: Pick<Country, 'flows'>): LimitedRole[] =>
  flows.some(({ states }) => Object.values(states).some(({ awaits }) => awaits === REVIEWER))
    ? ['reviewer', 'regulator']
    : ['regulator'];

/** Undefined for the hub's own side. */
export const partyOf = (caller: Caller): string | undefined => (caller.role === 'party' ? caller.id : undefined);

/** A party reads its own. The administrator says whose. */
export function whose(caller: Caller, participant: string | undefined): string {
  if (caller.role === 'party' && (participant ?? caller.id) !== caller.id)
    throw badField('participant', 'must be your own code', 403);
  const code = caller.role === 'party' ? caller.id : participant;
  if (code === undefined) throw badField('participant', "is required with the administrator's token");
  return code;
}

export const codeOrReviewer = ({ participant }: Country['ids']): z.ZodString =>
  z
    .string()
    .refine(
      (code) => code === REVIEWER || participant.safeParse(code).success,
      `must be a participant's code, or ${REVIEWER}`,
    );
