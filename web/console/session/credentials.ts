import { useSyncExternalStore } from 'react';

export interface Credentials {
  /** Whom the pages act as. */
  readonly secret?: string;
  /** In a sandbox, the administrator's own, while they view as someone else. */
  readonly own?: string;
  readonly invitation?: string;
  /** The hub stopped taking the last secret. */
  readonly expired?: boolean;
  /** The user has changed under a page that may not be the new one's. */
  readonly switched?: boolean;
}

const KEY = 'portico.session';
const listeners = new Set<() => void>();
let current = JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Credentials;

function set(next: Credentials): void {
  current = next;
  sessionStorage.setItem(KEY, JSON.stringify({ secret: next.secret, own: next.own }));
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useCredentials = (): Credentials => useSyncExternalStore(subscribe, () => current);

export const signIn = (secret: string): void => set({ secret });
export const signOut = (): void => set({});
export const viewAs = (secret: string): void => set({ secret, own: current.own ?? current.secret, switched: true });
export const dropInvitation = (): void => set({ ...current, invitation: undefined });

/** Stops using a secret. A late answer to an earlier user's call therefore signs nobody out. */
export function forget(secret: string | undefined, why?: 'expired'): void {
  if (secret === undefined) return;
  if (secret === current.secret && current.own) set({ secret: current.own, switched: true });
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
    set(secret ? { secret } : { ...current, invitation: invitation! });
  }
  follow();
  addEventListener('hashchange', follow);
}
