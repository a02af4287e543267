import { compareText } from '../../platform/compare-text.ts';
import { ancestorsOf } from '../folders/names.ts';

const [STAR, PERCENT, SLASH] = [42, 37, 47];

/** Which beginnings of a name fit LIST's pattern, by their length. Backtracking could take years on `*%*%*%…`. */
function fittingLengths(pattern: string, name: string): Uint8Array {
  let [reached, next] = [new Uint8Array(name.length + 1), new Uint8Array(name.length + 1)];
  reached[0] = 1;
  for (let place = 0, first = 0; place < pattern.length && first >= 0; place++, first = reached.indexOf(1)) {
    const symbol = pattern.charCodeAt(place);
    const isWild = symbol === STAR || symbol === PERCENT;
    next.fill(0)[first] = Number(isWild);
    for (let at = first; at < name.length; at++) {
      const letter = name.charCodeAt(at);
      if (!isWild) next[at + 1] = letter === symbol ? reached[at]! : 0;
      else next[at + 1] = reached[at + 1]! | (symbol === STAR || letter !== SLASH ? next[at]! : 0);
    }
    [reached, next] = [next, reached];
  }
  return reached;
}

export interface Listed {
  readonly name: string;
  /** It is listed only as the parent of others. */
  readonly isImplied: boolean;
  readonly hasChildren: boolean;
}

/**
 * @param withParents whether a parent that is not itself among the names is listed
 * @param pause is awaited after each name
 */
export async function listed(
  names: readonly string[],
  pattern: string,
  withParents: boolean,
  pause: () => Promise<void>,
): Promise<Listed[]> {
  const short = pattern.replace(/[*%]{2,}/g, (run) => (run.includes('*') ? '*' : '%'));
  const [own, parents] = [new Set<string>(), new Set<string>()];
  for (const name of names) {
    const fits = fittingLengths(short, name);
    if (fits[name.length]) own.add(name);
    for (const parent of ancestorsOf(name)) if (fits[parent.length]) parents.add(parent);
    await pause();
  }
  return [...new Set([...own, ...(withParents ? parents : [])])]
    .sort((a, b) => Number(b === 'INBOX') - Number(a === 'INBOX') || compareText(a, b))
    .map((name) => ({ name, isImplied: !own.has(name), hasChildren: parents.has(name) }));
}
