import { useQuery, useQueryClient, type UseQueryResult } from '@tanstack/react-query';
import { useEffect } from 'react';
import { useApi } from './hooks.ts';
import type { Answer } from './routes.ts';

export type Job = Answer<'get', '/{country}/jobs/{id}'>;

const POLL_MS = 500;

/** Polls a job, such as `/devices/jobs/ID`, until it ends. Then all that is on the screen is read again. */
export function useJob(location: string | undefined): UseQueryResult<Job> {
  const [api, queries] = [useApi(), useQueryClient()];
  const job = useQuery({
    queryKey: [api.scope, location, 'job'],
    queryFn: () => api.call<Job>('get', location!),
    enabled: location !== undefined,
    refetchInterval: ({ state }) => state.data?.state === 'running' && POLL_MS,
    meta: { constant: true },
  });
  const done = job.data?.state === 'done';
  useEffect(() => {
    if (done) void queries.invalidateQueries({ predicate: ({ meta }) => !meta?.constant });
  }, [done, queries]);
  return job;
}
