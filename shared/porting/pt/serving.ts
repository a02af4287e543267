import type { Platform } from '../../platform/platform.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { normalised, numbersIn, rangeHolding, single, type NumberRange } from '../number-ranges.ts';
import { registerIn } from './facts.ts';
import { planAt } from './reference.ts';
import type { Routing } from './rules/holding.ts';
import { isInvolved } from './rules/information.ts';
import { LISBON } from './wire/times.ts';

/** `cr` is the NRN of a ported number, and the donor's code for any other. */
interface Serving {
  readonly ida: string;
  readonly cr: string;
  readonly ported: boolean;
  readonly donor: string;
  readonly reservedUntil?: string;
}

function servingOf(donor: string, routing: Routing | undefined, at: Instant): Serving {
  const { IDreceptor, NRNnovo, reservedUntil = 0 } = routing ?? {};
  if (NRNnovo) return { ida: IDreceptor!, cr: NRNnovo, ported: true, donor };
  return {
    ida: donor,
    cr: donor,
    ported: false,
    donor,
    ...(reservedUntil > at && { reservedUntil: LISBON.iso(reservedUntil) }),
  };
}

export async function lookUp(
  platform: Platform,
  numbers: readonly string[],
  at: Instant,
): Promise<((Serving & { kind?: string }) | undefined)[]> {
  const [plan, entries] = await Promise.all([
    planAt(platform, at),
    registerIn(platform.store).over(normalised(numbers.map(single)), at),
  ]);
  return numbers.map((number) => {
    const [block, routing] = [plan.assignmentOf(number), rangeHolding(entries, number)?.serving];
    // A ported number stays in service when its block is withdrawn.
    const donor = block?.holder ?? (routing?.NRNnovo && routing.IDdoador);
    return donor ? { ...servingOf(donor, routing, at), kind: block?.kind } : undefined;
  });
}

/** Section 3.8: a provider sees only the moves that it was involved in. */
export async function historyOf(
  { store, clock }: Platform,
  number: string,
  provider?: string,
): Promise<(Serving & { since: Instant; portId: string })[]> {
  const [entries, now] = await Promise.all([registerIn(store).history([single(number)]), clock.now()]);
  return entries
    .filter(({ since, serving }) => since <= now && (provider === undefined || isInvolved(provider, serving)))
    .map(({ serving, since, caseId }) => ({ ...servingOf(serving.IDdoador!, serving, since), since, portId: caseId }));
}

export async function portedIn({ store, clock }: Platform, ranges: readonly NumberRange[]): Promise<Iterable<string>> {
  const entries = await registerIn(store).presentOrComing(ranges, await clock.now());
  return numbersIn(normalised(entries.filter(({ serving }) => serving.NRNnovo)));
}
