import { chunksOf, mapInParallel } from '../../platform/batches.ts';
import type { Platform } from '../../platform/platform.ts';
import { take } from '../../platform/store/scan.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { loadDossier } from '../case.ts';
import { runningTimers } from '../commit.ts';
import { compareNumbers, countOf, firstReaching, type NumberRange } from '../number-ranges.ts';
import type { PlanEffects } from './plan-import.ts';

const LISTED = 100;
const RANGES_A_READ = 50;

export interface Exposure {
  readonly service: string;
  /** The open cases that have no timer. */
  readonly resting?: AsyncIterable<{ caseId: string }>;
  /** The numbers of these ranges that are ported, or are about to be. */
  readonly portedIn: (ranges: readonly NumberRange[]) => Promise<Iterable<string>>;
}

/** The open cases and ported numbers that lie in ranges which a new plan withdraws or reassigns. */
export async function effectsOf(
  platform: Platform,
  { service, resting, portedIn }: Exposure,
  changed: readonly NumberRange[],
  now: Instant,
): Promise<PlanEffects> {
  const effects = {
    changedNumbers: countOf(changed),
    cases: { count: 0, first: [] as string[] },
    ported: { count: 0, first: [] as string[] },
  };
  if (changed.length === 0) return effects;
  const note = (list: PlanEffects['cases'], id: string): void => {
    if (list.count++ < LISTED) list.first.push(id);
  };

  const open = [...(await take(runningTimers(platform.store, service))), ...(resting ? await take(resting) : [])];
  await mapInParallel([...new Set(open.map(({ caseId }) => caseId))], 32, async (caseId) => {
    const { claim } = (await loadDossier(platform, service, caseId)).case!;
    if (claim && (claim.until ?? Infinity) > now && touches(claim.numbers, changed)) note(effects.cases, caseId);
  });
  for (const ranges of chunksOf(changed, RANGES_A_READ))
    for (const number of await portedIn(ranges)) note(effects.ported, number);
  return effects;
}

/** `changed` is in order, and does not overlap. */
const touches = (ranges: readonly NumberRange[], changed: readonly NumberRange[]): boolean =>
  ranges.some(({ from, to }) => {
    const next = changed[firstReaching(changed, from)];
    return next !== undefined && compareNumbers(next.from, to) <= 0;
  });
