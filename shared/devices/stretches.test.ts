import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Stretches } from './stretches.ts';

it('holds what an array of each number would', () => {
  const span = fc.tuple(fc.nat(30), fc.nat(6)).map(([from, more]) => [from, from + more]);
  fc.assert(
    fc.property(fc.array(span, { maxLength: 12 }), span, (spans, [from, to]) => {
      const [stretches, each] = [new Stretches<number>(), Array(40).fill(undefined)];
      spans.forEach(([first, last], value) => (stretches.set(first, last, value), each.fill(value, first, last + 1)));
      const runs = each
        .slice(from, to + 1)
        .filter((value, index, all) => value !== undefined && value !== all[index - 1]);
      expect(stretches.within(from, to)).toEqual(runs);
    }),
    { seed: 2026, numRuns: 500 },
  );
});
