import { mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { scan, sortable } from '../../../platform/store/scan.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { rangeHolding } from '../../number-ranges.ts';
import type { Plan } from '../../plan/plan.ts';
import { planArea, versionAt, type PlanVersion } from '../../plan/versions.ts';
import { PL, WARSAW, type NumberType } from '../service.ts';
import type { X15 } from '../wire/messages.ts';
import { loadPlan, planAt, type Block } from './blocks.ts';
import type { Book } from './book.ts';
import { allHeads, bookOf, booksAt } from './book-rows.ts';
import type { Layers } from './layers.ts';
import { chainOf, fieldsOf, tableOf, type Right } from './table.ts';

/** Who may sell a number, and who hosts it. */
export interface RetailRight {
  readonly holder: string;
  readonly servicesOperator: string;
  readonly networkOperator: string;
  readonly numberType: NumberType;
}

/** Each number's rights, from UKE's decision up, in the order asked. It reads one row for each holder. */
export async function chainsOf(platform: Platform, numbers: readonly string[], at: Instant): Promise<Right[][]> {
  const plan = await planAt(platform, at);
  const holders = numbers.map((number) => plan.assignmentOf(number)?.holder);
  const layers = new Map(
    await mapInParallel(
      [...new Set(holders)].filter((holder) => holder !== undefined),
      32,
      async (holder) => [holder, (await bookOf(platform.store, holder)).layersAt(at)] as const,
    ),
  );
  return numbers.map((number, index) => (holders[index] ? chainOf(plan, layers.get(holders[index])!, number) : []));
}

/** The top of each number's chain. Undefined for a number that UKE has not assigned. */
export async function retailRight(
  platform: Platform,
  numbers: readonly string[],
  at: Instant,
): Promise<(RetailRight | undefined)[]> {
  return (await chainsOf(platform, numbers, at)).map((chain) => {
    const top = chain.at(-1);
    return (
      top && {
        holder: top.using,
        servicesOperator: top.services,
        networkOperator: top.network,
        numberType: top.numberType,
      }
    );
  });
}

export const tableAt = (plan: Plan<Block>, books: ReadonlyMap<string, Book>, at: Instant): Right[] =>
  tableOf(plan, new Map<string, Layers>([...books].map(([provider, book]) => [provider, book.layersAt(at)])));

/** Every row of the table at an instant, in order of number, with the day on which it came into force. */
export async function* allRights(
  platform: Platform,
  at: Instant,
): AsyncGenerator<Omit<X15, 'operation-type'> & { since: Day }> {
  const { store } = platform;
  const version = await versionAt(store, planArea(PL), at);
  if (!version) return;
  const plan = await loadPlan(platform, version.file);
  const [books, dates] = [await booksAt(store, await allHeads(store)), await datesOf(platform, version, plan)];
  for (const right of tableAt(plan, books, at))
    yield { ...fieldsOf(right), since: WARSAW.dayOf(right.since ?? dates.get(right.from)!) };
}

/** By first number: the import since which each block has been in the plan as it is. It reads back through the versions. */
async function datesOf(platform: Platform, version: PlanVersion, plan: Plan<Block>): Promise<Map<string, Instant>> {
  const dates = new Map(plan.ranges.map(({ from }) => [from, version.since]));
  const earlier = { pk: planArea(PL), to: `${sortable(version.since)}$`, descending: true };
  let standing = plan.ranges;
  for await (const { data } of scan<PlanVersion>(platform.store, earlier)) {
    const { ranges } = await loadPlan(platform, data.file);
    standing = standing.filter(({ from, to, assignment: { holder, kind } }) => {
      const old = rangeHolding(ranges, from);
      return old?.from === from && old.to === to && old.assignment.holder === holder && old.assignment.kind === kind;
    });
    if (standing.length === 0) break;
    for (const { from } of standing) dates.set(from, data.since);
  }
  return dates;
}
