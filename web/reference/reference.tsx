import { useEffect, useRef, useState, useSyncExternalStore, type ReactNode } from 'react';
import icon from '../icon.svg';
import { Overview } from './overview.tsx';
import { Method, Path, RoutePage } from './route-page.tsx';
import { matching, type Route } from './routes.ts';

function subscribe(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

function Index({ routes, chosen }: { routes: readonly Route[]; chosen?: Route }): ReactNode {
  const [search, setSearch] = useState('');
  const found = matching(routes, search);
  const current = useRef<HTMLAnchorElement>(null);
  useEffect(() => void current.current?.scrollIntoView({ block: 'nearest' }), [chosen]);
  return (
    <nav aria-label="Routes">
      <div className="search field">
        <input
          type="search"
          aria-label="Search"
          placeholder="Search paths, words and fields"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <p className="hint" role="status">
          {search && (found.length === 0 ? 'No route matches.' : `${found.length} of ${routes.length} routes`)}
        </p>
      </div>
      <div className="groups">
        {[...new Set(found.map(({ group }) => group))].map((group) => {
          const members = found.filter((route) => route.group === group);
          return (
            <details key={group} open={search !== '' || group === chosen?.group}>
              <summary>
                {group} <span className="muted">{members.length}</span>
              </summary>
              {members.map((route) => (
                <a
                  key={route.operationId}
                  href={`#${route.operationId}`}
                  {...(route === chosen && { ref: current, 'aria-current': 'page' })}
                >
                  <Method method={route.method} />
                  <span>
                    <Path path={route.path} /> <span className="hint">{route.summary}</span>
                  </span>
                </a>
              ))}
            </details>
          );
        })}
      </div>
    </nav>
  );
}

/** The address names the route that is shown, so it can be shared. */
export function Reference({ routes }: { routes: readonly Route[] }): ReactNode {
  const id = useSyncExternalStore(subscribe, () => location.hash.slice(1));
  const chosen = routes.find(({ operationId }) => operationId === id);
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = `${chosen ? `${chosen.method} ${chosen.path}` : 'API reference'} · Portico`;
    scrollTo(0, 0);
    if (chosen) main.current?.querySelector('h1')?.focus({ preventScroll: true });
  }, [chosen]);
  return (
    <div className={chosen ? 'reference has-route' : 'reference'}>
      <header>
        <div className="row spread">
          <a className="brand" href="#">
            <img src={icon} alt="" width="26" height="26" /> Portico API
          </a>
          <a href="/console/">Console</a>
        </div>
        <Index routes={routes} chosen={chosen} />
      </header>
      <main ref={main} className="stack">
        {id && !chosen && <p className="notice warning">This hub has no such route. Another may, such as a sandbox.</p>}
        {chosen ? <RoutePage key={id} route={chosen} /> : <Overview count={routes.length} />}
      </main>
    </div>
  );
}
