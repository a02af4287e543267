import * as z from 'zod';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Store } from '../../../shared/platform/store/store.ts';
import { isHosted } from '../../../shared/porting/de/operators.ts';
import { DE, operatorCode } from '../../../shared/porting/de/service.ts';
import { partyOrAdmin, whose } from '../../porting/routes/audience.ts';

export const ACTORS = { who: partyOrAdmin(DE) } as const;
export const READERS = { ...ACTORS, also: ['regulator'] } as const;

export const whoseQuery = z.object({
  participant: operatorCode.optional().meta({ description: 'The hosted operator, for the administrator' }),
});

/** The hosted operator that a request acts for. */
export async function actingFor(store: Store, caller: Caller, participant: string | undefined): Promise<string> {
  const code = whose(caller, participant);
  if (!(await isHosted(store, code))) throw new Problem(404, `This node does not host ${code}.`);
  return code;
}

/** As `actingFor`, where the hub's own side may also ask about all of them. */
export const narrowedTo = async (store: Store, caller: Caller, participant?: string): Promise<string | undefined> =>
  caller.role === 'admin' && !participant ? undefined : actingFor(store, caller, participant);
