import {
  keepPreviousData,
  useInfiniteQuery,
  useMutation,
  useQuery,
  useQueryClient,
  type UseMutationResult,
  type UseQueryResult,
} from '@tanstack/react-query';
import { createContext, useContext, useMemo } from 'react';
import { forget, useCredentials } from '../session/credentials.ts';
import { useService } from '../shell/hub.ts';
import { createApi, type Api, type LooseInput } from './api.ts';
import type { Answer, Input, PathOf } from './routes.ts';

/** The bearer token of the calls below it. */
export const SecretContext = createContext<string | undefined>(undefined);

export function useApi(): Api {
  const [secret, country] = [useContext(SecretContext), useService()];
  const caller = secret === useCredentials().own ? 'own' : 'viewer';
  return useMemo(
    () => createApi({ secret, country, caller, onUnauthorized: () => forget(secret, 'expired') }),
    [secret, country, caller],
  );
}

/** What a component needs of a query to show that it waits, or failed. */
export interface Loadable<T = unknown> {
  readonly data: T | undefined;
  readonly error: Error | null;
  readonly refetch: () => unknown;
}

interface GetOptions {
  readonly enabled?: boolean;
  /** Asks again this often, while the tab is in view. */
  readonly everyMs?: number;
  /** Shows the last answer while that to a new input is on its way. */
  readonly keep?: boolean;
}

export function useGet<P extends PathOf<'get'>>(
  path: P,
  input?: Input<'get', P>,
  { enabled, everyMs, keep }: GetOptions = {},
): UseQueryResult<Answer<'get', P>> {
  const api = useApi();
  return useQuery<Answer<'get', P>>({
    queryKey: [api.scope, path, input],
    queryFn: () => api.call('get', path, input as LooseInput | undefined),
    enabled,
    refetchInterval: everyMs,
    ...(keep && { placeholderData: keepPreviousData }),
  });
}

export interface Paged<Row> extends Loadable<readonly Row[]> {
  /** Adds the next page, if there is one. */
  readonly more?: () => void;
  readonly loadingMore?: boolean;
}

/** A list whose answer has `next`, and whose query takes it as `after`. Give it to a Table as `from`. */
export function usePaged<P extends PathOf<'get'>, Row>(
  path: P,
  input: Input<'get', P> | undefined,
  rowsOf: (answer: Answer<'get', P>) => readonly Row[],
  { enabled, everyMs }: Omit<GetOptions, 'keep'> = {},
): Paged<Row> {
  const api = useApi();
  const loose = input as LooseInput | undefined;
  const list = useInfiniteQuery({
    queryKey: [api.scope, path, input, 'pages'],
    queryFn: ({ pageParam }) =>
      api.call<{ next?: string }>('get', path, { ...loose, query: { ...loose?.query, after: pageParam } }),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: ({ next }) => next,
    enabled,
    refetchInterval: everyMs,
  });
  return {
    data: list.data?.pages.flatMap((page) => rowsOf(page as Answer<'get', P>)),
    error: list.error,
    refetch: list.refetch,
    more: list.hasNextPage ? () => void list.fetchNextPage() : undefined,
    loadingMore: list.isFetchingNextPage,
  };
}

export type Action<Value = void, Result = unknown> = UseMutationResult<Result, Error, Value>;

/** A change, started by `mutate(value)`. When it has been made, all that is on the screen is read again. */
export function useAction<Result, Value = void>(
  act: (api: Api, value: Value) => Promise<Result>,
  onDone?: (result: Result, value: Value) => void,
): Action<Value, Result> {
  const [api, queries] = [useApi(), useQueryClient()];
  return useMutation({
    mutationFn: (value: Value) => act(api, value),
    onSuccess(result, value) {
      void queries.invalidateQueries({ predicate: ({ meta }) => !meta?.constant });
      onDone?.(result, value);
    },
  });
}
