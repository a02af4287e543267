import { createContext, useSyncExternalStore } from 'react';
import { rememberCountry } from '../shell/chosen-country.ts';

export interface Credentials {
  /** Whom the pages act as. */
  readonly secret?: string;
  /** In a sandbox, the administrator's own, while they view as someone else. */
  readonly own?: string;
  readonly invitation?: string;
  /** The member whose pages are open, once the hub has said. */
  readonly login?: string;
  /** Goes up when the pages and the cache must be dropped. */
  readonly generation?: number;
  /** The hub stopped taking the last secret. If `secret` is still here, a member's pages wait for them to sign in. */
  readonly expired?: boolean;
  /** The user has changed under a page that may not be the new one's. */
  readonly switched?: boolean;
}

const KEY = 'portico.session';
const listeners = new Set<() => void>();
let current = JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Credentials;

/** True under the pages that wait, hidden, behind the sign-in. */
export const WaitingContext = createContext(false);

function amend(change: Credentials): void {
  current = { ...current, ...change };
  const { secret, own, invitation, expired } = current;
  sessionStorage.setItem(KEY, JSON.stringify({ secret: expired ? undefined : secret, own, invitation }));
  for (const listener of listeners) listener();
}

/** Starts afresh, with new pages and a new cache. */
function set(next: Credentials): void {
  current = { generation: (current.generation ?? 0) + 1 };
  amend(next);
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useCredentials = (): Credentials => useSyncExternalStore(subscribe, () => current);

/** The member whose pages wait goes on where they were. Anyone else starts afresh. */
export function signIn(secret: string, login?: string): void {
  if (current.expired && login !== undefined && login === current.login) amend({ secret, expired: false });
  else set({ secret, switched: current.login !== undefined });
}

export const identify = (login: string | undefined): void => amend({ login });
/** For a member whose role or party has changed. */
export const startAgain = (): void => set({ secret: current.secret, own: current.own, switched: true });
export const signOut = (): void => set({});
export const viewAs = (secret: string): void => set({ secret, own: current.own ?? current.secret, switched: true });
export const dropInvitation = (): void => amend({ invitation: undefined });

/** Stops using a secret. A late answer to an earlier user's call therefore signs nobody out. */
export function forget(secret: string | undefined, why?: 'expired'): void {
  if (secret === undefined) return;
  if (secret === current.secret && current.own) set({ secret: current.own, switched: true });
  else if (secret === current.secret && current.login && why === 'expired') amend({ expired: true });
  else if (secret === current.secret || secret === current.own)
    set({ invitation: current.invitation, expired: why === 'expired' });
}

/** Takes `#token=` and `#invitation=` from the address, now and later, and leaves neither in the history. */
export function followLinks(): void {
  function follow(): void {
    const link = new URLSearchParams(/^#\w+=/.test(location.hash) ? location.hash.slice(1) : '');
    const [secret, invitation] = [link.get('token'), link.get('invitation')];
    if (!secret && !invitation) return;
    history.replaceState(null, '', '#/');
    if (link.has('country')) rememberCountry(link.get('country')!);
    if (secret) set({ secret });
    else amend({ invitation: invitation! });
  }
  follow();
  addEventListener('hashchange', follow);
}
