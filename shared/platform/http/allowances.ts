import { hash } from 'node:crypto';
import { isIP } from 'node:net';
import { lineOf } from '../line-of.ts';
import { retryOnConflict } from '../store/retry.ts';
import { put, unchanged, type Key, type Store } from '../store/store.ts';
import { SECOND, type Instant } from '../time/instant.ts';
import { Problem } from './problem.ts';
import type { HttpEvent } from './route.ts';

export const ALLOWANCE_AREA = 'platform.allowance';

/** How often a stranger may do something, in real time. It is counted in the store, so it holds across Lambdas. */
export interface Allowance {
  /** Whose it is and what for. Only a digest is stored. */
  readonly name: string;
  readonly most: number;
  readonly spanMs: number;
}

type Tallies = Record<string, { readonly count: number; readonly until: Instant }>;

// Anyone can make up names, so they share 65,536 rows, each of which forgets its lapsed ones when it is written.
const ROW_DIGITS = 4;
const MAX_IN_A_ROW = 500;

const digestOf = ({ name }: Allowance): string => hash('sha256', name).slice(0, 16);
const keyOf = (row: string): Key<Tallies> => ({ pk: `${ALLOWANCE_AREA}#${row}`, sk: 'tallies' });

const count = (store: Store, allowances: readonly Allowance[], change: 1 | -1): Promise<unknown> =>
  retryOnConflict(async () => {
    const names = [...new Set(allowances.map((one) => digestOf(one).slice(0, ROW_DIGITS)))];
    const [rows, now] = [await store.getMany(names.map(keyOf)), Date.now()];
    const live = rows.map((row) => new Map(Object.entries(row?.data ?? {}).filter(([, { until }]) => until > now)));
    for (const allowance of allowances) {
      const digest = digestOf(allowance);
      const tallies = live[names.indexOf(digest.slice(0, ROW_DIGITS))]!;
      const { count, until } = tallies.get(digest) ?? { count: 0, until: now + allowance.spanMs };
      if (change > 0 && (count >= allowance.most || tallies.size >= MAX_IN_A_ROW)) throw tooMany(until - now);
      if (count + change > 0) tallies.set(digest, { count: count + change, until });
      else tallies.delete(digest);
    }
    return store.write(names.map((name, at) => put(keyOf(name), Object.fromEntries(live[at]!), unchanged(rows[at]))));
  });

function tooMany(waitMs: number): Problem {
  const retryAfter = Math.ceil(waitMs / SECOND);
  return new Problem(429, `There have been too many tries. Try again in ${retryAfter} seconds.`, { retryAfter });
}

/** Takes one use of each, or throws a 429 and takes none. Spend before a guess is compared, so parallel ones all count. */
export const spend = (store: Store, allowances: readonly Allowance[]): Promise<unknown> => count(store, allowances, 1);

/** For a guess that was right. */
export const refund = (store: Store, allowances: readonly Allowance[]): Promise<unknown> =>
  count(store, allowances, -1);

/**
 * An allowance for each address. Behind CloudFront or another proxy, that is the one which it forwards for. Since anyone
 * can claim to be a proxy, the connection's own address has a larger allowance too.
 * @param clients how many clients' worth that is
 */
export function byAddress(
  { headers, requestContext }: HttpEvent,
  { name, most, spanMs }: Allowance,
  clients = 20,
): Allowance[] {
  const { sourceIp } = requestContext.http;
  const forwarded = (headers['x-forwarded-for'] ?? '').split(',').map((address) => address.trim());
  const client = forwarded.findLast((address) => address !== sourceIp && isIP(address));
  const peer = `${name} ${lineOf(sourceIp)}`;
  if (client === undefined) return [{ name: peer, most, spanMs }];
  return [
    { name: `${peer} for ${lineOf(client)}`, most, spanMs },
    { name: `${peer} for all`, most: most * clients, spanMs },
  ];
}
