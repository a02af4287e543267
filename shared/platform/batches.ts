import { setImmediate as nextTurn } from 'node:timers/promises';

export function chunksOf<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** Maps with at most `width` calls under way. After a failure it starts no more, and waits for those that run. */
export async function mapInParallel<T, R>(
  items: readonly T[],
  width: number,
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results = new Array<R>(items.length);
  const queue = items.entries();
  let failure: { error: unknown } | undefined;
  const lane = async (): Promise<void> => {
    for (const [index, item] of queue) {
      if (failure) return;
      try {
        results[index] = await work(item);
      } catch (error) {
        failure ??= { error };
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(width, items.length) }, lane));
  if (failure) throw failure.error;
  return results;
}

/**
 * Lets `count` callers through in each turn of the event loop, in order. Work that starts all at once also waits for the
 * disk all at once. Let in by turns, some is prepared while the rest is being flushed.
 */
export function turnstile(count: number): () => Promise<void> {
  let [passed, turn] = [0, Promise.resolve()];
  return () => (passed++ % count === 0 ? (turn = turn.then(() => nextTurn())) : turn);
}
