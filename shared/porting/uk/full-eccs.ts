import { shared, type Platform } from '../../platform/platform.ts';
import { sortable } from '../../platform/store/scan.ts';
import { ConflictError, put, type Key } from '../../platform/store/store.ts';
import { pageOf, runsIn } from '../register-pages.ts';
import { VersionedRegister } from '../versioned-register.ts';
import { sectionRow } from './checkpoints.ts';
import { Ecc, levelOf, xor, type Algorithm } from './ecc.ts';
import { changedPages, linesOf, type Pages } from './entries.ts';
import { UK } from './service.ts';

const eccKey = (section: string, version: number, algorithm: Algorithm): Key<string> =>
  sectionRow(section, `ecc#${sortable(version)}#${algorithm}`);

async function eccsOf(section: string, pages: Pages, algorithms: readonly Algorithm[]): Promise<string[]> {
  const eccs = algorithms.map((algorithm) => new Ecc(algorithm));
  for await (const text of pages) {
    const lines = linesOf(section, runsIn(text));
    for (const ecc of eccs) ecc.add(lines);
  }
  return eccs.map((ecc) => ecc.value());
}

export async function keepFullEccs(
  { store }: Platform,
  section: string,
  version: number,
  values: ReadonlyMap<Algorithm, string>,
): Promise<void> {
  if (version === 0 || values.size === 0) return;
  // Whoever else writes these rows writes the same, so nothing is lost if this loses to them.
  await store
    .write([...values].map(([algorithm, value]) => put(eccKey(section, version, algorithm), value)))
    .catch((error: unknown) => {
      if (!(error instanceof ConflictError)) throw error;
    });
}

/** What a change does to the ECC, from the changed batches alone (Annex C). Undefined if it takes the whole Section. */
async function eccOfChange(
  register: VersionedRegister,
  section: string,
  versions: readonly [number, number],
  algorithm: Algorithm,
): Promise<string | undefined> {
  const level = levelOf(algorithm);
  if (level === 0) return undefined;
  const starts = new Set<string>();
  for await (const text of changedPages(register, section, versions)) {
    // The shortest key comes first. The batch of short keys has lines all over the Section.
    const [shortest] = runsIn(text);
    if (shortest && shortest.first.length < level) return undefined;
    if (shortest) starts.add(pageOf(shortest.first).slice(0, level));
  }
  // Short keys among these pages are the same in both versions, and cancel out.
  async function* pagesAt(version: number): Pages {
    for (const start of starts) yield* register.pages(section, version, start);
  }
  const both = await Promise.all(versions.map((version) => eccsOf(section, pagesAt(version), [algorithm])));
  return xor(...both.flat());
}

/**
 * The ECCs of a whole Section at a version. Each is computed once, and kept.
 * @param earlier a version whose ECCs may be known already
 */
export function fullEccs(
  platform: Platform,
  section: string,
  version: number,
  algorithms: readonly Algorithm[],
  earlier: number,
): Promise<ReadonlyMap<Algorithm, string>> {
  const register = new VersionedRegister(platform, UK);
  // One notification brings every subscriber at once.
  return shared(platform.host, `${UK}.ecc#${section}#${version}#${algorithms.join()}`, async () => {
    const [kept, computed] = [new Map<Algorithm, string>(), new Map<Algorithm, string>()];
    for (const algorithm of algorithms) {
      const [own, base] = await Promise.all(
        [version, earlier].map((one) => platform.store.get(eccKey(section, one, algorithm))),
      );
      const change = !own && base && (await eccOfChange(register, section, [earlier, version], algorithm));
      if (own) kept.set(algorithm, own.data);
      else if (change) computed.set(algorithm, xor(base.data, change));
    }
    const others = algorithms.filter((algorithm) => !kept.has(algorithm) && !computed.has(algorithm));
    const values = others.length > 0 ? await eccsOf(section, register.pages(section, version), others) : [];
    values.forEach((value, index) => computed.set(others[index]!, value));
    await keepFullEccs(platform, section, version, computed);
    return new Map([...kept, ...computed]);
  });
}
