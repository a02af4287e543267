import { mapInParallel } from '../../platform/batches.ts';
import type { Platform } from '../../platform/platform.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { VersionedRegister } from '../versioned-register.ts';
import { e164LengthOf, keyOf, prefixesOf, sectionOf } from './numbers.ts';
import { routingOf, type Routing } from './records.ts';
import { UK } from './service.ts';

export interface Match extends Routing {
  /** Whose record it is: the number itself, or its longest prefix that has one. */
  readonly matched: string;
}

/**
 * A prefix's SEND-N asks for more digits (section 7.14). For a number that has them, it gives way to the record of a
 * block above it.
 */
export function matchOf(number: string, fieldsAt: (key: string) => string | undefined): Match | undefined {
  let outgrown: Match | undefined;
  for (const key of prefixesOf(keyOf(number))) {
    const fields = fieldsAt(key);
    if (fields === undefined) continue;
    const match = { matched: sectionOf(number) + key, ...routingOf(fields) };
    if (!match.sendN || match.matched === number || e164LengthOf(keyOf(number).length) < match.sendN) return match;
    outgrown ??= match;
  }
  return outgrown;
}

/** In the order asked. The numbers of one Section are read from one version. */
export async function lookUp(
  platform: Platform,
  numbers: readonly string[],
  at?: Instant,
): Promise<(Match | undefined)[]> {
  const register = new VersionedRegister(platform, UK);
  const found = new Map<string, string | undefined>();
  await mapInParallel([...new Set(numbers.map(sectionOf))], 32, async (section) => {
    const keys = numbers.filter((number) => number.startsWith(section)).flatMap((number) => prefixesOf(keyOf(number)));
    (await register.valuesAt(section, keys, at)).forEach((fields, index) => found.set(section + keys[index]!, fields));
  });
  return numbers.map((number) => matchOf(number, (key) => found.get(sectionOf(number) + key)));
}
