import type { Platform } from '../../../platform/platform.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { numbersIn, normalised, rangeHolding, single, type NumberRange } from '../../number-ranges.ts';
import { loadReference } from '../reference.ts';
import { planAt } from './holding.ts';
import { recordsIn, registerOf, type ReferenceRecord } from './records.ts';
import { blocksOver, type Block } from './transfers.ts';

interface Serving {
  readonly ida: string;
  readonly cr: string;
  readonly ported: boolean;
  readonly kind?: string;
  readonly rangeHolder?: string;
  readonly portingId?: string;
}

function servingOf(record: ReferenceRecord | undefined, block: Block | undefined): Serving | undefined {
  const assignment = { kind: block?.kind, rangeHolder: block?.holder };
  if (!record) return block && { ida: block.holder, cr: block.holder, ported: false, ...assignment };
  const { recipientServiceProvider: ida, recipientNetwork: cr, portingId } = record;
  return { ida, cr, ported: true, ...assignment, portingId };
}

export async function lookUp(
  platform: Platform,
  numbers: readonly string[],
  at: Instant,
): Promise<(Serving | undefined)[]> {
  const [reference, plan, entries] = await Promise.all([
    loadReference(platform),
    planAt(platform, at),
    registerOf(platform.store).over(numbers.map(single), at),
  ]);
  return numbers.map((number) =>
    servingOf(rangeHolding(entries, number)?.serving.record, blocksOver(plan, reference, single(number), at)[0]),
  );
}

export async function history(
  platform: Platform,
  number: string,
): Promise<(Serving & { since: Instant; portId: string })[]> {
  const range = single(number);
  const [reference, entries] = await Promise.all([
    loadReference(platform),
    registerOf(platform.store).history([range]),
  ]);
  const moves = [];
  for (const { since, caseId, serving: entry } of entries.filter(({ serving }) => !serving.amends)) {
    const serving = servingOf(entry.record, blocksOver(await planAt(platform, since), reference, range, since)[0]);
    if (serving) moves.push({ ...serving, since, portId: caseId });
  }
  return moves;
}

export async function portedIn({ store, clock }: Platform, ranges: readonly NumberRange[]): Promise<Iterable<string>> {
  return numbersIn(normalised(recordsIn(await registerOf(store).history(ranges), await clock.now())));
}
