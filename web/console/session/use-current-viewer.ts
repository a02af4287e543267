import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { useApi } from '../api/hooks.ts';
import { same } from '../form/changes.ts';
import { identify, startAgain, useCredentials } from './credentials.ts';
import type { Viewer } from './viewer.ts';

export const SESSION_KEY = ['session'];
const ASK_MS = 30_000;

/** Keeps asking who the user is. If their role or party changes, all that was read for the old one is dropped. */
export function useCurrentViewer(first: Viewer): Viewer {
  const [api, { expired }] = [useApi(), useCredentials()];
  const { data, refetch } = useQuery({
    queryKey: SESSION_KEY,
    queryFn: () => api.call<Viewer>('get', '/session'),
    initialData: first,
    refetchOnMount: false,
    refetchInterval: ASK_MS,
  });
  useEffect(() => identify(first.login), [first.login]);

  // The cache hears only of a tab that comes into view, and not of a window that was in view all along.
  useEffect(() => {
    if (expired) return undefined;
    const ask = (): void => void refetch();
    addEventListener('focus', ask);
    return () => removeEventListener('focus', ask);
  }, [expired, refetch]);

  const changed = data.role !== first.role || !same(data.parties, first.parties);
  useEffect(() => {
    if (changed) startAgain();
  }, [changed]);
  return changed ? first : data;
}
