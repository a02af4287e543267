import type { Platform } from '../../platform/platform.ts';
import type { Job } from '../../platform/tasks/jobs.ts';
import { draftOf, eachKey, runsIn, type Run } from '../register-pages.ts';
import { VersionedRegister } from '../versioned-register.ts';
import { announcement } from './announce.ts';
import type { Pages } from './entries.ts';
import { e164LengthOf, KEY_DIGITS, prefixesOf } from './numbers.ts';
import { fieldsOf, routingOf } from './records.ts';
import { UK } from './service.ts';

export const SEND_N = 'send-n';

export interface Derivation {
  readonly section: string;
  readonly ttl: number;
}

/**
 * Section 7.14, taking each key with a destination for a whole number. Such a key may really be a block's prefix, so
 * nothing is written on it or below it, where it would hide that destination.
 */
async function derive(pages: Pages, ttl: number): Promise<Run[]> {
  const [shortest, routed] = [new Map<string, number>(), new Set<string>()];
  for await (const text of pages) {
    const runs = runsIn(text).filter(({ value }) => routingOf(value).pstn ?? routingOf(value).ims);
    eachKey(runs, (key) => {
      if (key.length < KEY_DIGITS) routed.add(key);
      for (let end = key.length - 1; end > 0 && (shortest.get(key.slice(0, end)) ?? Infinity) > key.length; end--)
        shortest.set(key.slice(0, end), key.length);
    });
  }
  return [...shortest]
    .filter(([prefix]) => !prefixesOf(prefix).some((key) => routed.has(key)))
    .map(([first, length]) => ({ first, count: 1, value: fieldsOf({ ttl, sendN: e164LengthOf(length) }) }));
}

/** Writes a SEND-N record for each prefix of a Section's numbers, as an ordinary change. */
export const sendNJob = (platform: Platform): Job<Derivation> => ({
  kind: SEND_N,
  async step({ section, ttl }) {
    const register = new VersionedRegister(platform, UK);
    const runs = await derive(register.pages(section, (await register.head(section)).version), ttl);
    const changed = await register.write(section, draftOf(runs), SEND_N);
    return { result: { prefixes: runs.length, changed }, writes: [await announcement(platform, [section])] };
  },
});
