import fc from 'fast-check';
import { expect, it } from 'vitest';
import { importedMoves } from './move.ts';

const code = fc.stringMatching(/^\d{3}$/);
const maybe = (value) => fc.option(value, { nil: undefined });

it('reads a stored move as docs/storage.md spells it', () => {
  expect(importedMoves.read('505061202---76A-1', 9)).toEqual({
    ...{ ida: '505', cr: '061', dida: '202', portType: '7', portId: 'A-1' },
    ...{ ported: false, mpp: true, withAssignee: true, imported: 9 },
  });
});

it('keeps every field of an imported move', () => {
  const move = fc.record({
    ...{ ida: code, cr: code, dida: maybe(code), dcr: maybe(code), portId: fc.stringMatching(/^[\w-]{1,40}$/) },
    ...{ portType: fc.constantFrom(...'56789'), ported: fc.boolean(), mpp: fc.boolean() },
    ...{ withAssignee: maybe(fc.constant(true)), imported: fc.nat() },
  });
  fc.assert(
    fc.property(move, (one) => void expect(importedMoves.read(importedMoves.write(one), one.imported)).toEqual(one)),
    { seed: 2026 },
  );
});
