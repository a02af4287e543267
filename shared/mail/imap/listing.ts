import { ancestorsOf } from '../folders/names.ts';

/** Whether a name fits LIST's pattern. It keeps a set of places, since backtracking can take years on `*%*%*%…`. */
export function fitsPattern(pattern: string, name: string): boolean {
  const letters = [...name];
  let reached = [true, ...letters.map(() => false)];
  for (const symbol of pattern.replace(/[*%]{2,}/g, (run) => (run.includes('*') ? '*' : '%'))) {
    const isWild = symbol === '*' || symbol === '%';
    const next = [isWild && reached[0]!];
    for (const [at, letter] of letters.entries())
      next.push(
        isWild
          ? reached[at + 1]! || (next[at]! && (symbol === '*' || letter !== '/'))
          : reached[at]! && letter === symbol,
      );
    if (!next.includes(true)) return false;
    reached = next;
  }
  return reached.at(-1)!;
}

export interface Listed {
  readonly name: string;
  /** It is listed only as the parent of others. */
  readonly isImplied: boolean;
  readonly hasChildren: boolean;
}

/** @param withParents whether a parent that is not itself among the names is listed */
export function listed(names: readonly string[], pattern: string, withParents: boolean): Listed[] {
  const [own, parents] = [new Set(names), new Set(names.flatMap(ancestorsOf))];
  return [...new Set([...own, ...(withParents ? parents : [])])]
    .filter((name) => fitsPattern(pattern, name))
    .sort((a, b) => Number(b === 'INBOX') - Number(a === 'INBOX') || (a < b ? -1 : 1))
    .map((name) => ({ name, isImplied: !own.has(name), hasChildren: parents.has(name) }));
}
