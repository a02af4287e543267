import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { createApi } from '../api/api.ts';

const TICK_MS = 10_000;
const ASK_MS = 30_000;

/** The hub's time, which is asked for before any page is shown. */
export const clockQuery = {
  queryKey: ['clock'],
  async queryFn(): Promise<{ now: number; skew?: number }> {
    const health = await createApi().get('/health');
    const now = Date.parse(health.now);
    return { now, skew: health.sandbox ? undefined : now - Date.now() };
  },
  staleTime: ASK_MS,
};

/** Keeps the time fresh for every `useNow`: someone else may move a sandbox's clock. */
export const useClockPolling = (): void => void useQuery({ ...clockQuery, refetchInterval: ASK_MS });

/** The hub's time in milliseconds, whatever the browser's is. In a sandbox it stands still. */
export function useNow(): number {
  const { data } = useQuery(clockQuery);
  const [local, setLocal] = useState(Date.now);
  const runs = data?.skew !== undefined;
  useEffect(() => {
    if (!runs) return undefined;
    const timer = setInterval(() => setLocal(Date.now()), TICK_MS);
    return () => clearInterval(timer);
  }, [runs]);
  if (!data) return local;
  return data.skew === undefined ? data.now : Math.max(data.now, local + data.skew);
}
