import type { Instant } from '../../../platform/time/instant.ts';
import { normalised, rangeHolding, type NumberRange } from '../../number-ranges.ts';
import type { Plan, PlanRange } from '../../plan/plan.ts';
import type { NumberType } from '../service.ts';
import type { X15 } from '../wire/messages.ts';
import type { Block } from './blocks.ts';
import type { AllocationType, Layers, Share } from './layers.ts';

// The plan and the books together. A share counts only where the plan gives its provider those numbers, with its type.

/** One row of the numbering table. */
export interface Right extends NumberRange {
  readonly layer: AllocationType;
  readonly numberType: NumberType;
  readonly using: string;
  readonly services: string;
  readonly network: string;
  /** The X01 that gave it, and when that took effect. A decision of UKE's has neither. */
  readonly id?: string;
  readonly since?: Instant;
}

const LAYERS: readonly AllocationType[] = ['D', 'I', 'U'];

const decided = ({ from, to, assignment: { holder, kind } }: PlanRange<Block>): Right => ({
  from,
  to,
  layer: 'D',
  numberType: kind,
  using: holder,
  services: holder,
  network: holder,
});

function inForce(plan: Plan<Block>, provider: string, share: Share): Right[] {
  const held = plan
    .over(share)
    .filter(({ assignment }) => assignment.holder === provider && assignment.kind === share.terms.numberType);
  return normalised(held).map((range) => ({ ...range, ...share.terms }));
}

/** Every right, in order of its first number and then of its layer. */
export function tableOf(plan: Plan<Block>, layers: ReadonlyMap<string, Layers>): Right[] {
  const shared = [...layers].flatMap(([provider, { I, U }]) =>
    [...I, ...U].flatMap((share) => inForce(plan, provider, share)),
  );
  return [...plan.ranges.map(decided), ...shared].sort(
    (a, b) => Number(a.from) - Number(b.from) || LAYERS.indexOf(a.layer) - LAYERS.indexOf(b.layer),
  );
}

/**
 * The rows of the table that have a number, from UKE's decision up.
 * @param layers those of the number's holder
 */
export function chainOf(plan: Plan<Block>, { I, U }: Layers, number: string): Right[] {
  const block = rangeHolding(plan.ranges, number);
  if (!block) return [];
  const above = [I, U].flatMap((layer) => {
    const share = rangeHolding(layer, number);
    return (share && rangeHolding(inForce(plan, block.assignment.holder, share), number)) ?? [];
  });
  return [decided(block), ...above];
}

export const fieldsOf = (right: Right): Omit<X15, 'operation-type'> => ({
  'number-from': right.from,
  'number-to': right.to,
  'using-operator': right.using,
  'services-operator': right.services,
  'network-operator': right.network,
  'number-type': right.numberType,
  'allocation-type': right.layer,
});

/**
 * The X15s that turn one table into another. They name whole rows, so they suit a copy that keeps rows as well as one
 * that keeps numbers. Rights end from the top of the chain down, and then begin from the bottom up.
 */
export function changesBetween(before: readonly Right[], after: readonly Right[]): X15[] {
  const placeOf = ({ from, to, layer, numberType }: Right): string => `${from} ${to} ${layer} ${numberType}`;
  const gone = new Map(before.map((right) => [placeOf(right), right]));
  const [exchanged, added]: [Right[], Right[]] = [[], []];
  for (const right of after) {
    const old = gone.get(placeOf(right));
    const isSame = old?.using === right.using && old.services === right.services && old.network === right.network;
    // Only UKE moves a right from one operator to another. A contract ends, and another begins.
    const isExchanged = old !== undefined && !isSame && right.layer === 'D';
    if (isSame || isExchanged) gone.delete(placeOf(right));
    if (!isSame) (isExchanged ? exchanged : added).push(right);
  }
  const rows = (operation: X15['operation-type'], rights: Right[], order = LAYERS): X15[] =>
    order.flatMap((layer) =>
      rights
        .filter((right) => right.layer === layer)
        .map((right) => ({ ...fieldsOf(right), 'operation-type': operation })),
    );
  return [...rows('DEL', [...gone.values()], LAYERS.toReversed()), ...rows('XHG', exchanged), ...rows('INS', added)];
}
