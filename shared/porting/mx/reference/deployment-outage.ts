import type { Access } from '../../../platform/access.ts';
import { journalArea } from '../../../platform/journal.ts';
import type { Platform } from '../../../platform/platform.ts';
import { sortable } from '../../../platform/store/scan.ts';
import { put, type Key } from '../../../platform/store/store.ts';
import { DAY, MINUTE, type Instant } from '../../../platform/time/instant.ts';
import { MX } from '../service.ts';
import { declareOutage, LONGEST_DAYS } from './outages.ts';
import { REFERENCE_AREA } from './reference.ts';

// The list of outages forgets old ones, and the option may stay in place for good.
const DECLARED_AREA = `${MX}.outage-since`;
// The routes are deployed after the setup, and no carrier can answer until they are.
const REST_OF_DEPLOYMENT = 15 * MINUTE;

export const DEPLOYMENT_OUTAGE_ACCESS: Access = { writes: [REFERENCE_AREA, DECLARED_AREA], appends: [journalArea(MX)] };

/** Declares that the hub was down from an instant until this deployment. A later one with that instant does nothing. */
export async function declareDeploymentOutage(platform: Platform, from: Instant): Promise<void> {
  const declared: Key<Instant> = { pk: DECLARED_AREA, sk: sortable(from) };
  if (await platform.store.get(declared)) return;
  const now = await platform.clock.now();
  const longest = from + LONGEST_DAYS * DAY;
  if (from > now || now > longest)
    throw new Error(`The context option outageSince must be in the past, by ${LONGEST_DAYS} days at most.`);
  const until = Math.min(now + REST_OF_DEPLOYMENT, longest);
  await declareOutage(platform, { from, until }, { actor: 'admin' }, 'The hub was down.', [put(declared, until)]);
}
