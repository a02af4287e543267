import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { chunksOf } from './batches.ts';
import { SortedLines } from './sorted-lines.ts';

async function sortedBy(sorter: SortedLines, lines: string[], atOnce: number) {
  const pieces = [];
  try {
    for (const some of chunksOf(lines, atOnce)) await sorter.add(some);
    for await (const piece of sorter.sorted()) pieces.push(piece);
  } finally {
    await sorter.close();
  }
  return pieces;
}

const stably = (lines: string[]) => lines.toSorted((a, b) => Number(a.slice(0, 10)) - Number(b.slice(0, 10)));

it('sorts as an array does, however short its runs', async () => {
  const key = fc.constantFrom('0000000000', '0000000001', '5510000000', '9999999998', '9999999999');
  const line = fc.tuple(key, fc.string({ maxLength: 4 })).map((parts) => parts.join(''));
  await fc.assert(
    fc.asyncProperty(
      fc.array(line, { maxLength: 60, size: 'max' }),
      fc.integer({ min: 50, max: 600 }),
      async (lines, run) => {
        expect((await sortedBy(new SortedLines(run), lines, 3)).flat()).toEqual(stably(lines));
      },
    ),
    { seed: 2026, numRuns: 100 },
  );
});

it.each([7, 50_000])(
  'reads long runs back a piece at a time, and keeps the order within each of %i keys',
  async (keys) => {
    const lineAt = (index) => `${String((index * 7919) % keys).padStart(10, '0')}${String(-index).padStart(50)}`;
    const lines = Array.from({ length: 50_000 }, (_, index) => lineAt(index));
    const pieces = await sortedBy(new SortedLines(700_000), lines, 1000);
    expect(pieces.flat()).toEqual(stably(lines));
    expect(Math.max(...pieces.map((piece) => piece.length))).toBeLessThan(10_000);
  },
);

it('says where it wanted its scratch file, and how to choose another place', async () => {
  const folder = join(import.meta.dirname, 'no-such-folder');
  vi.stubEnv('TMPDIR', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(sortedBy(new SortedLines(100), ['5510000000'], 1)).rejects.toMatchObject({
    code: 'ENOENT',
    message: expect.stringContaining(`a scratch file in ${folder}. Set TMPDIR`),
  });
});
