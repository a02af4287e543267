import { joinAccess, type Access } from '../../../platform/access.ts';
import type { Platform } from '../../../platform/platform.ts';
import { lastRow, scan, take } from '../../../platform/store/scan.ts';
import type { Store } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { addDays } from '../../../platform/time/zone.ts';
import type { Assignment } from '../../plan/block-list.ts';
import { planArea, planReading, plansOf } from '../../plan/versions.ts';
import { referenceArea } from '../../reference/reference.ts';
import { CALENDAR } from '../calendar.ts';
import type { Entry, Facts } from '../rules/log.ts';
import { ownerFinder, ownersOn, type Holding, type Owners } from '../rules/owners.ts';
import { DE, zone } from '../service.ts';
import { formerlyListed, holdingsIn } from './former-lists.ts';
import { BLOCKS_HEAD, BLOCKS_PARTITION, entriesIn, LOG_AREA, OPEN_AREA, type LogRow } from './rows.ts';

/** All that it takes to derive the register. */
export const DERIVING: Access = joinAccess(planReading(DE), { reads: [LOG_AREA, OPEN_AREA, referenceArea(DE)] });

/** Section 6.1.4.1. */
const BLOCKS_CHANGE_AT = '12:00';
/** No file's name can hold a later year. */
const LAST_INSTANT = Date.parse('2097-01-01');
const KEPT_DAYS = 2;

export interface Blocks extends Facts {
  /** The regulator's list. */
  readonly listed: readonly Holding[];
  /** The lines of every block file and block error file. */
  readonly entries: readonly Entry[];
  readonly owners: Owners;
}

// By the list's version, which is one object for as long as it is in use.
const derived = new WeakMap<object, Map<string, Blocks>>();

const blockEntries = async (store: Store): Promise<Entry[]> =>
  entriesIn((await take(scan<LogRow>(store, { pk: BLOCKS_PARTITION }))).map(({ data }) => data));

/** Who owns which blocks, now or at an instant: the regulator's list, with what has been announced. */
export async function blocksAt(platform: Platform, instant?: Instant): Promise<Blocks> {
  const at = Math.min(Math.max(instant ?? (await platform.clock.now()), 0), LAST_INSTANT);
  const [plan, latest, head] = await Promise.all([
    plansOf<Assignment>(DE).planAt(platform, at),
    lastRow(platform.store, { pk: planArea(DE), steady: true }),
    platform.store.get(BLOCKS_HEAD),
  ]);
  const day = addDays(zone.dayOf(at), at < zone.at(zone.dayOf(at), BLOCKS_CHANGE_AT) ? -1 : 0);
  const [kept, key] = [derived.get(plan) ?? new Map<string, Blocks>(), `${latest?.revision} ${head?.revision} ${day}`];
  const known = kept.get(key);
  if (known) return known;

  const listed = holdingsIn(plan);
  const entries = head ? await blockEntries(platform.store) : [];
  const owners = ownersOn(day, listed, entries, CALENDAR);
  const ownerOf = ownerFinder(owners.holdings, [...owners.former, ...(await formerlyListed(platform))]);
  const blocks = { listed, entries, owners, calendar: CALENDAR, ownerOf };
  if (kept.size >= KEPT_DAYS) kept.delete(kept.keys().next().value!);
  derived.set(plan, kept.set(key, blocks));
  return blocks;
}
