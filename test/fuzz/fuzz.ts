import fc from 'fast-check';
import { expect } from 'vitest';

// CI always runs the same cases. A longer search sets FUZZ_SEED, and FUZZ_TIMES to multiply the runs.
const SEED = Number(process.env.FUZZ_SEED ?? 2026);
const TIMES = Number(process.env.FUZZ_TIMES ?? 1);

/** Gives how often each outcome came, so that a test can show that it reached both results and refusals. */
export async function fuzz<T>(
  inputs: fc.Arbitrary<T>,
  runs: number,
  check: (input: T) => string | Promise<string>,
): Promise<Record<string, number>> {
  const outcomes = {};
  const count = (outcome: string) => void (outcomes[outcome] = (outcomes[outcome] ?? 0) + 1);
  await fc.assert(
    fc.asyncProperty(inputs, async (input) => count(await check(input))),
    { seed: SEED, numRuns: runs * TIMES, includeErrorInReport: true },
  );
  return outcomes;
}

export const BOTH = { read: expect.any(Number), refused: expect.any(Number) };

/** A parser may give a result, or its own error with a cause that a person can read. Anything else is thrown. */
export async function outcomeOf(parse: () => unknown, ...own: (new (...args: never[]) => Error)[]) {
  try {
    await parse();
    return 'read';
  } catch (error) {
    if (!own.some((kind) => error instanceof kind)) throw error;
    expect(error.message).toMatch(/^.{8}[^]{0,20000}$/);
    return 'refused';
  }
}

/** One of the samples, with up to three pieces of it cut, doubled, or replaced by a byte or by one of the words. */
export function damaged(samples: readonly (string | Uint8Array)[], words: readonly string[]): fc.Arbitrary<Buffer> {
  const insert = fc.oneof(
    fc.constantFrom(...words).map((word) => () => Buffer.from(word)),
    fc.constantFrom(...words).map((word) => () => Buffer.from(word)),
    fc.nat(255).map((byte) => () => Buffer.of(byte)),
    fc.constantFrom(0, 2).map((times) => (piece: Buffer) => Buffer.concat(Array(times).fill(piece))),
  );
  const edit = fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(0, 0, 1, 1, 1, 2, 4, 12, 60, Infinity), insert);
  return fc.tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 3 })).map(([sample, edits]) =>
    edits.reduce((bytes, [place, length, replace]) => {
      const at = place % (bytes.length + 1);
      const piece = bytes.subarray(at, at + length);
      return Buffer.concat([bytes.subarray(0, at), replace(piece), bytes.subarray(at + piece.length)]);
    }, Buffer.from(sample)),
  );
}

export const damagedText = (samples: readonly string[], words: readonly string[]) =>
  damaged(samples, words).map(String);

export const ODD_TEXTS = [
  ...['', ' ', '0', '-1', '1e9', 'NaN', '\0', '\n', '#', '..', '%', '<', '(', '\ud800', '\u{10FFFF}', '٣٣٣'],
  ...['__proto__', 'constructor', 'x'.repeat(2000), '9'.repeat(400), '000', '999', '0000000000', '9999999999'],
  ...['00000101000000', '99991231235959', '20260230120000', '0000-01-01', '9999-12-31', '2026-02-30'],
  ...['0000-01-01T00:00:00+23:59', '1969-12-31T23:59:59Z', '9999-12-31T23:59:59-23:59'],
];

const oddValue = fc.oneof(
  { arbitrary: fc.constantFrom(...ODD_TEXTS), weight: 2 },
  fc.constantFrom(undefined, null, true, 0, -1, 0.5, 2 ** 53, 1e308, [], [null], [[]], {}, [{}], { toString: 1 }),
);

function* pathsIn(value: unknown): Generator<string[]> {
  if (typeof value !== 'object' || value === null) return;
  for (const [name, inner] of Object.entries(value)) {
    yield [name];
    for (const path of pathsIn(inner)) yield [name, ...path];
  }
}

/** Gives a function that puts odd values in up to two places of a copy of any JSON value. */
export const alteration = fc
  .array(fc.tuple(fc.noBias(fc.nat()), oddValue), { maxLength: 2 })
  .map((edits) =>
    Object.assign((value: unknown) => edits.reduce(altered, value), { toString: () => fc.stringify(edits) }),
  );

function altered(value: unknown, [place, odd]: [number, unknown]) {
  const top = { value: structuredClone(value) };
  const paths = [...pathsIn(top)];
  const path = paths[place % paths.length];
  path.slice(0, -1).reduce((inner, name) => inner[name], top)[path.at(-1)] = odd;
  return top.value;
}
