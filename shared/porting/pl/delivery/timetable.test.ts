import fc from 'fast-check';
import { expect, it } from 'vitest';
import { nextTick, packing } from './timetable.ts';

const at = (wall: string) => Date.parse(`2026-03-${wall}+01:00`);
const NOON = at('02T12:00:00');

it("makes 7 packages of the minute in section 4's footnote 22", () => {
  const queue = Object.entries({ E03: 120, E06: 95, E12: 1070, E13: 2500 })
    .flatMap(([type, count]) =>
      Array.from({ length: count }, (_, place) => ({ type, at: NOON, place, thread: type + place })),
    )
    .sort((a, b) => a.place - b.place);
  const sizes = packing(queue, NOON).packages.map((messages) => `${messages[0].type} ${messages.length}`);
  expect(sizes.sort()).toEqual(['E03 120', 'E06 95', 'E12 1000', 'E12 70', 'E13 1000', 'E13 1000', 'E13 500']);
});

it.each([
  ['E03', '02T12:00:01', '02T12:01:00'],
  ['E03', '02T05:50:00', '02T07:00:00'],
  ['E03', '02T23:00:01', '03T07:00:00'],
  ['E06', '02T22:00:01', '03T07:00:00'],
  ['E12', '02T20:29:59', '02T20:30:00'],
  ['E13', '02T22:59:30', '02T23:00:00'],
  ['E14', '02T12:00:01', '02T13:00:00'],
  ['E17', '02T21:00:01', '03T07:00:00'],
  ['E18', '02T20:00:01', '03T07:00:00'],
  ['E40', '02T20:10:00', '02T20:30:00'],
  ['X01', '02T12:00:01', '02T12:00:01'],
  ['X02', '02T00:00:00', '02T06:00:00'],
])('sends an %s of %s at %s', (type, queued, sent) => expect(nextTick(type, at(queued))).toBe(at(sent)));

it("sends each thread's messages in order, and all of them but those behind one that must wait", () => {
  const message = fc.record({
    type: fc.constantFrom('E03', 'E13', 'E16', 'E18'),
    thread: fc.constantFrom('a', 'b', 'c', 'd'),
  });
  const evening = at('02T21:00:00');
  const holds = (drawn) => {
    const queue = drawn.map((one, place) => ({ ...one, place, at: NOON }));
    const { packages, later } = packing(queue, evening);
    for (const one of packages) {
      expect(new Set(one.map(({ type }) => type)).size).toBe(1);
      expect(new Set(one.map(({ thread }) => thread)).size).toBe(one.length);
    }
    for (const name of 'abcd') {
      const own = queue.filter(({ thread }) => thread === name);
      const barred = own.findIndex(({ type }) => type === 'E18');
      expect(packages.flat().filter(({ thread }) => thread === name)).toEqual(barred < 0 ? own : own.slice(0, barred));
    }
    expect(later).toBe(queue.some(({ type }) => type === 'E18') ? at('03T07:00:00') : undefined);
  };
  fc.assert(fc.property(fc.array(message, { maxLength: 30 }), holds), { seed: 1 });
});
