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

/** What is left of `under` beside `over`, together with `over`. Each is in order and apart, and neighbours are never joined. */
function overlaid<R extends NumberRange>(under: readonly R[], over: readonly R[]): R[] {
  const all: R[] = [];
  let index = 0;
  let next = under[0];
  for (const top of over) {
    for (; next && next.to < top.from; next = under[++index]) all.push(next);
    if (next && next.from < top.from) all.push({ ...next, to: offset(top.from, -1) });
    all.push(top);
    while (next && next.to <= top.to) next = under[++index];
    if (next && next.from <= top.to) next = { ...next, from: offset(top.to, 1) };
  }
  for (; next; next = under[++index]) all.push(next);
  return all;
}

/** In order of number, the parts of each range that no later one covers. Halving keeps a whole book's worth quick. */
export function uppermost<R extends NumberRange>(ranges: readonly R[]): readonly R[] {
  const half = ranges.length >> 1;
  return half === 0 ? ranges : overlaid(uppermost(ranges.slice(0, half)), uppermost(ranges.slice(half)));
}

/** A DEL leaves a hole, which has no terms. */
type Stroke = NumberRange & { readonly terms?: Terms };

const strokeOf = ([operation, from, to]: Item, terms: Terms): Stroke => ({
  from,
  to,
  terms: operation === 'INS' ? terms : undefined,
});
const isShare = (stroke: Stroke): stroke is Share => stroke.terms !== undefined;

/** Changes the layer in place. A share that the item covers in part is cut. */
export function applyItem(layer: Share[], item: Item, terms: Terms): void {
  const stroke = strokeOf(item, terms);
  const [start, count] = [firstReaching(layer, stroke.from), partsIn(layer, stroke).length];
  layer.splice(start, count, ...overlaid<Stroke>(layer.slice(start, start + count), [stroke]).filter(isShare));
}

export function layersOf(agreements: readonly Agreement[]): Layers {
  const layerOf = (name: Terms['layer']): Share[] =>
    uppermost(
      agreements.flatMap(({ terms, items }) =>
        terms.layer === name ? items.map((item) => strokeOf(item, terms)) : [],
      ),
    ).filter(isShare);
  return { I: layerOf('I'), U: layerOf('U') };
}
