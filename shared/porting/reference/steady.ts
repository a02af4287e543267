import type { Row, Store } from '../../platform/store/store.ts';

/** Reads a partition that seldom changes every time, and builds from its rows, by sort key, only when they have changed. */
export function builtFrom<T>(pk: string, build: (rows: Record<string, unknown>) => T): (store: Store) => Promise<T> {
  let last: { rows: readonly Row<unknown>[]; built: T } | undefined;
  const isKept = ({ key, revision }: Row<unknown>, index: number): boolean =>
    key.sk === last?.rows[index]?.key.sk && revision === last.rows[index].revision;
  return async (store) => {
    let { rows, next } = await store.query({ pk, steady: true });
    while (next !== undefined) {
      const page = await store.query({ pk, after: next });
      [rows, next] = [[...rows, ...page.rows], page.next];
    }
    if (last?.rows.length !== rows.length || !rows.every(isKept))
      last = { rows, built: build(Object.fromEntries(rows.map(({ key, data }) => [key.sk, data]))) };
    return last.built;
  };
}
