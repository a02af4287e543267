import {
  focusManager,
  MutationCache,
  QueryCache,
  QueryClient,
  QueryClientProvider,
  useQuery,
} from '@tanstack/react-query';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Router } from 'wouter';
import { ApiError } from '../api/api-error.ts';
import { SecretContext, useApi } from '../api/hooks.ts';
import { same } from '../form/changes.ts';
import { useTexts } from '../i18n/texts.ts';
import { signOut, useCredentials, WaitingContext } from '../session/credentials.ts';
import { Doorway } from '../session/doorway.tsx';
import { AcceptInvitation } from '../session/passwords.tsx';
import { SignIn } from '../session/sign-in.tsx';
import { SESSION_KEY, useCurrentViewer } from '../session/use-current-viewer.ts';
import { ViewerContext, type Viewer } from '../session/viewer.ts';
import { ErrorNotice, Loading } from '../ui/states.tsx';
import type { Area } from './area.ts';
import { clockQuery } from './clock.ts';
import { HubContext } from './hub.ts';
import { Layout } from './layout.tsx';
import { loadHub } from './load-hub.ts';
import { hashRouting } from './location.ts';
import { texts } from './texts.ts';

const mayPass = (error: Error): boolean => error instanceof ApiError && (error.status === 0 || error.status >= 500);

function createCache(): QueryClient {
  function onError(error: Error): void {
    // The user's role or party may have changed.
    if (error instanceof ApiError && error.status === 403) void client.invalidateQueries({ queryKey: SESSION_KEY });
  }
  const client = new QueryClient({
    queryCache: new QueryCache({ onError: (error, { queryKey }) => same(queryKey, SESSION_KEY) || onError(error) }),
    mutationCache: new MutationCache({ onError }),
    // A hub may be on this machine, or on a network that the browser takes for offline.
    defaultOptions: {
      queries: { networkMode: 'always', retry: (failures, error) => failures < 2 && mayPass(error) },
      mutations: { networkMode: 'always' },
    },
  });
  return client;
}

function Cache({ waiting, children }: { waiting: boolean; children: ReactNode }): ReactNode {
  const [client] = useState(createCache);
  const waited = useRef(false);
  useEffect(() => {
    // Nothing polls while it is out of focus.
    focusManager.setFocused(waiting ? false : undefined);
    if (waited.current && !waiting)
      void client.invalidateQueries({ predicate: ({ meta, state }) => !meta?.constant || state.status === 'error' });
    waited.current = waiting;
  }, [client, waiting]);
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}

const AsViewer = ({ first, children }: { first: Viewer; children: ReactNode }): ReactNode => (
  <ViewerContext value={useCurrentViewer(first)}>{children}</ViewerContext>
);

function SignedIn({ areas }: { areas: readonly Area[] }): ReactNode {
  const [t, api] = [useTexts(texts), useApi()];
  const { data, error, refetch } = useQuery({
    queryKey: ['hub'],
    queryFn: async ({ client }) => (await Promise.all([loadHub(api), client.fetchQuery(clockQuery)]))[0],
    staleTime: Infinity,
    meta: { constant: true },
  });
  if (data)
    return (
      <HubContext value={data.hub}>
        <AsViewer first={data.viewer}>
          <Layout areas={areas} />
        </AsViewer>
      </HubContext>
    );
  if (!error) return <Loading />;
  return (
    <Doorway title={t.console}>
      <ErrorNotice error={error} retry={refetch} />
      <button type="button" className="link" onClick={signOut}>
        {t.signOut}
      </button>
    </Doorway>
  );
}

export function App({ areas }: { areas: readonly Area[] }): ReactNode {
  const { secret, invitation, generation, expired = false } = useCredentials();
  return (
    <Router {...hashRouting}>
      {/* The key gives each user a new cache, and new pages. */}
      <Cache key={generation} waiting={expired}>
        {invitation ? <AcceptInvitation invitation={invitation} /> : (!secret || expired) && <SignIn />}
        {secret && !invitation && (
          <div hidden={expired} inert={expired}>
            <WaitingContext value={expired}>
              <SecretContext value={secret}>
                <SignedIn areas={areas} />
              </SecretContext>
            </WaitingContext>
          </div>
        )}
      </Cache>
    </Router>
  );
}
