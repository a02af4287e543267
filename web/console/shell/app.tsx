import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Router } from 'wouter';
import { ApiError } from '../api/api-error.ts';
import { SecretContext, useApi } from '../api/hooks.ts';
import { useTexts } from '../i18n/texts.ts';
import { signOut, useCredentials } from '../session/credentials.ts';
import { Doorway } from '../session/doorway.tsx';
import { AcceptInvitation } from '../session/passwords.tsx';
import { SignIn } from '../session/sign-in.tsx';
import { ViewerContext } from '../session/viewer.ts';
import { ErrorNotice, Loading } from '../ui/states.tsx';
import type { Area } from './area.ts';
import { clockQuery } from './clock.ts';
import { HubContext } from './hub.ts';
import { Layout } from './layout.tsx';
import { loadHub } from './load-hub.ts';
import { hashRouting } from './location.ts';
import { texts } from './texts.ts';

const mayPass = (error: Error): boolean => error instanceof ApiError && (error.status === 0 || error.status >= 500);

function Cache({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(
    () =>
      new QueryClient({
        // A hub may be on this machine, or on a network that the browser takes for offline.
        defaultOptions: {
          queries: { networkMode: 'always', retry: (failures, error) => failures < 2 && mayPass(error) },
          mutations: { networkMode: 'always' },
        },
      }),
  );
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}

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
        <ViewerContext value={data.viewer}>
          <Layout areas={areas} />
        </ViewerContext>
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
  const { secret, invitation } = useCredentials();
  return (
    <Router {...hashRouting}>
      {/* The key gives each user a new cache, and new pages. */}
      <Cache key={secret}>
        <SecretContext value={secret}>
          {invitation ? <AcceptInvitation invitation={invitation} /> : secret ? <SignedIn areas={areas} /> : <SignIn />}
        </SecretContext>
      </Cache>
    </Router>
  );
}
