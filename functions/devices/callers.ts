import type { Caller } from '../../shared/platform/credentials.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import type { Store } from '../../shared/platform/store/store.ts';
import { actsFor, findOrganisation, type Organisation } from '../../shared/devices/organisations.ts';
import { DEVICES } from '../../shared/devices/service.ts';

export const ORGANISATION_OR_ADMIN = { parties: DEVICES, admin: true } as const;

/** Undefined for the administrator. */
export async function organisationOf(store: Store, caller: Caller): Promise<Organisation | undefined> {
  if (caller.role === 'admin') return undefined;
  const organisation = await findOrganisation(store, caller.id);
  if (!organisation) throw new Problem(401, 'The secret belongs to no organisation.');
  return organisation;
}

/** An organisation that the caller is, or acts for. Any other looks like none. */
export async function ownedBy(store: Store, caller: Caller, abbreviation: string): Promise<Organisation> {
  const [actor, owner] = [await organisationOf(store, caller), await findOrganisation(store, abbreviation)];
  if (owner && (!actor || actor.abbreviation === abbreviation || actsFor(actor, owner))) return owner;
  throw new Problem(404, `No organisation of yours is called ${abbreviation}.`);
}
