import type { Key } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { sorted, within, without, type NumberRange } from '../../number-ranges.ts';
import type { Assignment } from '../../plan/block-list.ts';
import type { Plan } from '../../plan/plan.ts';
import { referenceKey } from '../../reference/reference.ts';
import type { SeReference } from '../reference.ts';
import { SE } from '../service.ts';
import type { NumberKind } from '../settings.ts';

/** The numbering authority's decision that a range passes to another operator (section 6.9.2). */
export interface Transfer extends NumberRange {
  readonly oldHolder: string;
  readonly newHolder: string;
  readonly at: Instant;
}

export type Block = NumberRange & Assignment<NumberKind>;
export type SePlan = Plan<Assignment<NumberKind>>;

export const transfersKey: Key<readonly Transfer[]> = referenceKey(SE, 'transfers');

/** The earliest first. */
export const transfersIn = ({ rows }: SeReference): readonly Transfer[] => (rows.transfers ?? []) as Transfer[];

/** Who holds each part of a range at an instant. A transfer counts only while the plan still names the old holder. */
export function blocksOver(plan: SePlan, reference: SeReference, range: NumberRange, instant: Instant): Block[] {
  let blocks = plan.over(range).map(({ from, to, assignment }): Block => ({ from, to, ...assignment }));
  for (const transfer of transfersIn(reference).filter(({ at }) => at <= instant)) {
    blocks = blocks.flatMap((block) =>
      block.holder === transfer.oldHolder
        ? sorted([
            ...within([block], [transfer]).map((part) => ({ ...block, ...part, holder: transfer.newHolder })),
            ...without([block], [transfer]).map((part) => ({ ...block, ...part })),
          ])
        : [block],
    );
  }
  return blocks;
}

/** Undefined unless one operator holds the whole range. */
export function rangeHolderOf(blocks: readonly Block[], range: NumberRange): string | undefined {
  const holder = blocks[0]?.holder;
  return without([range], blocks).length === 0 && blocks.every((block) => block.holder === holder) ? holder : undefined;
}
