import { hash, randomBytes } from 'node:crypto';
import { keyedDigest } from '../../platform/secrets.ts';
import type { Instant } from '../../platform/time/instant.ts';
import type { HeldToken } from './subscriber.ts';

const MAX_TOKENS = 3;
const TOKEN_BYTES = 16;

/** 22 characters that need no escaping in a URL or a cookie. */
export const newSecret = (): string => randomBytes(TOKEN_BYTES).toString('base64url');

/** Needs no key or salt, since what it hides is random. */
export const hashOf = (secret: string): string => hash('sha256', secret, 'base64url');

export interface Grant {
  /** The one that the document carries. */
  readonly token: string;
  readonly held: readonly HeldToken[];
}

function adding(held: readonly HeldToken[], token: string, now: Instant, lifeMs: number): Grant {
  const added = { hash: hashOf(token), issuedAt: now, expiresAt: now + lifeMs };
  if (held.some((one) => one.hash === added.hash)) return { token, held };
  const live = held.filter(({ expiresAt }) => expiresAt > now);
  // The first is the one in use, so those after it give way.
  return { token, held: [...live.slice(0, 1), ...live.slice(1).slice(2 - MAX_TOKENS), added] };
}

/** After a proof. Older tokens work until this one is first used, since the answer may be lost. */
export const issueToken = (held: readonly HeldToken[], now: Instant, lifeMs: number): Grant =>
  adding(held, newSecret(), now, lifeMs);

/**
 * Using a token ends those before it. From half its life on it is answered with its successor, which is always the same,
 * so that parallel and repeated requests agree.
 */
export function useToken(
  held: readonly HeldToken[],
  used: { readonly token: string; readonly hash: string },
  now: Instant,
  lifeMs: number,
  dataKey: string,
): Grant {
  const kept = held.slice(held.findIndex((one) => one.hash === used.hash));
  const { issuedAt, expiresAt } = kept[0]!;
  if (now < (issuedAt + expiresAt) / 2) return { token: used.token, held: kept };
  const successor = Buffer.from(keyedDigest(dataKey, 'next-token', used.token), 'hex').subarray(0, TOKEN_BYTES);
  return adding(kept, successor.toString('base64url'), now, lifeMs);
}
