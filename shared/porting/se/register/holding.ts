import { isDeepStrictEqual } from 'node:util';
import type { Platform } from '../../../platform/platform.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { without, type NumberRange } from '../../number-ranges.ts';
import type { Assignment } from '../../plan/block-list.ts';
import { plansOf } from '../../plan/versions.ts';
import type { SeReference } from '../reference.ts';
import { SE } from '../service.ts';
import type { NumberKind } from '../settings.ts';
import { registerOf, type ReferenceRecord } from './records.ts';
import { blocksOver, rangeHolderOf } from './transfers.ts';

export const { planAt } = plansOf<Assignment<NumberKind>>(SE);

/** How a range stands. An operator or a record is named only if it has the whole of it. */
export interface Holding {
  readonly kind: NumberKind;
  /** The operator that serves it. */
  readonly holder?: string;
  readonly record?: ReferenceRecord;
  readonly isAnyPorted: boolean;
  readonly rangeHolderAt: (instant: Instant) => string | undefined;
}

/** A Q1 splits a record by its vacancy alone. The parts of a coherent order share their id, but may route differently. */
function asOne([first, ...others]: readonly ReferenceRecord[]): ReferenceRecord | undefined {
  if (!first || others.every((other) => isDeepStrictEqual(other, first))) return first;
  const common = { ...first, vacancyEndTime: undefined };
  return others.every((other) => isDeepStrictEqual({ ...other, vacancyEndTime: undefined }, common))
    ? common
    : undefined;
}

export async function holdingOf(
  { platform, reference, now }: { platform: Platform; reference: SeReference; now: Instant },
  range: NumberRange,
): Promise<Holding> {
  const [plan, entries] = await Promise.all([planAt(platform, now), registerOf(platform.store).over([range], now)]);
  const blocks = blocksOver(plan, reference, range, now);
  const ported = entries.filter(({ serving }) => serving.record);
  const records = ported.map(({ serving }) => serving.record!);
  const unported = without([range], ported);
  const holders = new Set([
    ...records.map(({ operator }) => operator),
    ...unported.map((part) => rangeHolderOf(blocksOver(plan, reference, part, now), part)),
  ]);
  return {
    kind: blocks[0]?.kind ?? 'fixed',
    holder: holders.size === 1 ? [...holders][0] : undefined,
    record: unported.length === 0 ? asOne(records) : undefined,
    isAnyPorted: records.length > 0,
    rangeHolderAt: (instant) => rangeHolderOf(blocksOver(plan, reference, range, instant), range),
  };
}
