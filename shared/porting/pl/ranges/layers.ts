import type { Instant } from '../../../platform/time/instant.ts';
import { firstReaching, offset, type NumberRange } from '../../number-ranges.ts';
import type { NumberType } from '../service.ts';

// Every number here has nine digits, so numbers compare as text.

export type AllocationType = 'D' | 'I' | 'U';

/** What one contract says of all its ranges. */
export interface Terms {
  /** The X01's reference-id. */
  readonly id: string;
  readonly layer: 'I' | 'U';
  readonly numberType: NumberType;
  readonly using: string;
  readonly services: string;
  readonly network: string;
  readonly since: Instant;
}

export type Item = readonly [operation: 'INS' | 'DEL', from: string, to: string];

/** An X01 that every party has accepted. */
export interface Agreement {
  readonly terms: Terms;
  readonly items: readonly Item[];
}

export interface Share extends NumberRange {
  readonly terms: Terms;
}

/** One provider's implementations and sharings. Each layer is in order, and does not overlap itself. */
export type Layers = Readonly<Record<Terms['layer'], readonly Share[]>>;

export const rangeOf = ([, from, to]: Item): NumberRange => ({ from, to });

/** The parts of ranges, in order and apart, that lie within another. */
export function partsIn<R extends NumberRange>(ranges: readonly R[], { from, to }: NumberRange): R[] {
  const parts: R[] = [];
  for (let index = firstReaching(ranges, from); index < ranges.length && ranges[index]!.from <= to; index++) {
    const range = ranges[index]!;
    parts.push({ ...range, from: range.from > from ? range.from : from, to: range.to < to ? range.to : to });
  }
  return parts;
}

/** Changes the layer in place. A share that the item covers in part is cut, and neighbours are never joined. */
export function applyItem(layer: Share[], [operation, from, to]: Item, terms: Terms): void {
  const start = firstReaching(layer, from);
  let end = start;
  while (end < layer.length && layer[end]!.from <= to) end++;
  const [first, last] = end > start ? [layer[start], layer[end - 1]] : [];
  layer.splice(
    start,
    end - start,
    ...(first && first.from < from ? [{ ...first, to: offset(from, -1) }] : []),
    ...(operation === 'INS' ? [{ from, to, terms }] : []),
    ...(last && last.to > to ? [{ ...last, from: offset(to, 1) }] : []),
  );
}

export function layersOf(agreements: readonly Agreement[]): Layers {
  const layers = { I: [] as Share[], U: [] as Share[] };
  for (const { terms, items } of agreements) for (const item of items) applyItem(layers[terms.layer], item, terms);
  return layers;
}
