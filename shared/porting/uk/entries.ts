import { continues, differences, eachKey, pageText, runsIn, valuesIn, type Run } from '../register-pages.ts';
import type { VersionedRegister } from '../versioned-register.ts';
import { lineOf } from './ecc.ts';

/** Pages' texts, in order. */
export type Pages = AsyncIterable<string>;

/** What a replica at one version lacks of a later one: the net change, each key once. */
export async function* changedPages(
  register: VersionedRegister,
  section: string,
  versions: readonly [number, number],
): Pages {
  const names = await register.pagesChanged(section, ...versions);
  for await (const [earlier, later] of register.pagePairs(section, names, versions))
    yield earlier === '' ? later : pageText(differences(valuesIn(earlier), valuesIn(later)));
}

/** Joins the runs that pages' ends have cut. Keys of each length run on by themselves. */
export class Ranges {
  readonly #open: (Run | undefined)[] = [];

  /** Takes the next page's runs, and gives the entries that are now complete. */
  add(runs: readonly Run[]): Run[] {
    const complete: Run[] = [];
    for (const run of runs) {
      const open = this.#open[run.first.length];
      const isJoined = open !== undefined && continues(open, run);
      if (open && !isJoined) complete.push(open);
      this.#open[run.first.length] = isJoined ? { ...open, count: open.count + run.count } : run;
    }
    return complete;
  }

  rest(): Run[] {
    return this.#open.filter((run) => run !== undefined);
  }
}

/** Stops once it has found `enough`. */
export async function countEntries(pages: Pages, enough = Infinity): Promise<number> {
  const ranges = new Ranges();
  let count = 0;
  for await (const text of pages) if ((count += ranges.add(runsIn(text)).length) >= enough) break;
  return count + ranges.rest().length;
}

/** One page's canonical lines, in order (section 9.2.1). */
export function linesOf(section: string, runs: readonly Run[]): string {
  const lines: string[] = [];
  eachKey(runs, (key, fields) => lines.push(lineOf(section, key, fields)));
  // Keys of one length are in order already.
  return (runs[0]?.first.length === runs.at(-1)?.first.length ? lines : lines.sort()).join('');
}
