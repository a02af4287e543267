import { hash } from 'node:crypto';
import type { Platform } from '../../../platform/platform.ts';
import { scan, take } from '../../../platform/store/scan.ts';
import type { Assignment } from '../../plan/block-list.ts';
import { Plan } from '../../plan/plan.ts';
import { planArea, planFileOf, planFolder, plansOf, versionAt, type PlanVersion } from '../../plan/versions.ts';
import type { Former, Holding } from '../rules/owners.ts';
import { DE, zone } from '../service.ts';

// A return pairs only with the P of the block's owner, so an owner that a new list drops must not be forgotten.
// What each list took away is kept beside it, since reading every list again would take too long.

const { loadPlan } = plansOf<Assignment>(DE);

const asHolding = ({ from, to, assignment }: Plan<Assignment>['ranges'][number]): Holding => ({
  from,
  to,
  owner: assignment.holder,
});

export const holdingsIn = (list: Plan<Assignment>): Holding[] => list.ranges.map(asHolding);

const takenAway = (before: Plan<Assignment>, after: Plan<Assignment>): Holding[] =>
  before.changedBy(after).flatMap((range) => before.over(range).map(asHolding));

const changesFile = (before: string, after: string): string =>
  `${planFolder(DE)}changes-${hash('sha256', before + after)}.json`;

/** For a list that is about to replace the one in force. */
export async function noteChanges(platform: Platform, content: Buffer): Promise<void> {
  const before = await versionAt(platform.store, planArea(DE), await platform.clock.now());
  if (!before) return;
  const changes = takenAway(await loadPlan(platform, before.file), Plan.fromBytes(content));
  await platform.files.write(changesFile(before.file, planFileOf(DE, content)), Buffer.from(JSON.stringify(changes)));
}

export async function formerlyListed(platform: Platform): Promise<Former[]> {
  const versions = (await take(scan<PlanVersion>(platform.store, { pk: planArea(DE) }))).map(({ data }) => data);
  const former: Former[] = [];
  for (const [at, { file, since }] of versions.slice(1).entries()) {
    const before = versions[at]!.file;
    const noted = await platform.files.read(changesFile(before, file));
    // Of two imports at once, the second has not seen the first.
    const holdings = noted
      ? (JSON.parse(noted.toString()) as Holding[])
      : takenAway(await loadPlan(platform, before), await loadPlan(platform, file));
    former.push({ holdings, until: zone.dayOf(since) });
  }
  return former;
}
