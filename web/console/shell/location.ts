import { useSyncExternalStore } from 'react';

function subscribe(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

const useHash = (): string[] =>
  useSyncExternalStore(subscribe, () => location.hash)
    .replace(/^#\/?/, '/')
    .split('?');

export function navigate(to: string, { replace = false } = {}): void {
  history[replace ? 'replaceState' : 'pushState'](null, '', `#${to}`);
  dispatchEvent(new HashChangeEvent('hashchange'));
}

/** For wouter's Router. Its own hash location would put a page's query before the `#`, and so send it to the server. */
export const hashRouting = {
  hook: function useHashPath(): [string, typeof navigate] {
    return [useHash()[0] || '/', navigate];
  },
  searchHook: function useHashSearch(): string {
    return useHash().slice(1).join('?');
  },
  hrefs: (href: string): string => `#${href}`,
};
