import type { Caller } from '../../../shared/platform/credentials.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Store } from '../../../shared/platform/store/store.ts';
import { Zone } from '../../../shared/platform/time/zone.ts';
import { selects } from '../../../shared/porting/uk/numbers.ts';
import { findProvider } from '../../../shared/porting/uk/providers.ts';
import { UK, UK_ZONE } from '../../../shared/porting/uk/service.ts';
import { partyOrAdmin } from '../../porting/routes/audience.ts';

export const READERS = { who: partyOrAdmin(UK), also: ['regulator'] } as const;

export const zone = new Zone(UK_ZONE);

/** A provider reads by JSON just what it may download. */
export async function selectionOf(store: Store, caller: Caller): Promise<readonly string[]> {
  return caller.role === 'admin' ? ['0'] : ((await findProvider(store, caller.id))?.sections ?? []);
}

export async function demandReadable(store: Store, caller: Caller, sections: readonly string[]): Promise<void> {
  const selection = await selectionOf(store, caller);
  const barred = sections.find((section) => !selects(selection, section));
  if (barred) throw new Problem(403, `You may not read the Section ${barred}.`);
}
