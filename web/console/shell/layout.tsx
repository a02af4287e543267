import { Suspense, useMemo, useRef, useState, type ReactNode } from 'react';
import { Link, Redirect, Route, Switch, useLocation } from 'wouter';
import { SecretContext } from '../api/hooks.ts';
import { useTexts } from '../i18n/texts.ts';
import { SandboxBar } from '../sandbox/bar.tsx';
import { useCredentials } from '../session/credentials.ts';
import { useViewer } from '../session/viewer.ts';
import { PageHeader } from '../ui/page-header.tsx';
import { Loading } from '../ui/states.tsx';
import { Account } from './account.tsx';
import { isListedFor, placesOf, type Area } from './area.ts';
import { Brand } from './brand.tsx';
import { useChosenCountry } from './chosen-country.ts';
import { useClockPolling } from './clock.ts';
import { ChosenCountryContext, ServiceContext, useHub } from './hub.ts';
import { Menu } from './menu.tsx';
import { PageBoundary } from './page-boundary.tsx';
import { texts } from './texts.ts';

export function Layout({ areas }: { areas: readonly Area[] }): ReactNode {
  const t = useTexts(texts);
  const [hub, viewer, { secret, own, switched }, [location]] = [useHub(), useViewer(), useCredentials(), useLocation()];
  const places = useMemo(() => placesOf(areas, hub, viewer, own !== undefined), [areas, hub, viewer, own]);
  const country = useChosenCountry(hub, location);
  const entries = places.filter(({ menu }) => menu);
  const home = entries.find((entry) => isListedFor(country, entry))?.path;
  const [menuOpen, setMenuOpen] = useState(false);
  const [arrival] = useState(location);
  const main = useRef<HTMLElement>(null);
  useClockPolling();

  return (
    <ChosenCountryContext value={country}>
      <div className="shell">
        <header className={menuOpen ? 'side open' : 'side'}>
          <button type="button" className="skip" onClick={() => main.current?.focus()}>
            {t.skip}
          </button>
          <div className="row spread">
            <Brand />
            <button
              type="button"
              className="menu-toggle"
              aria-expanded={menuOpen}
              onClick={() => setMenuOpen(!menuOpen)}
            >
              {t.menu}
            </button>
          </div>
          <Menu entries={entries} onChoose={() => setMenuOpen(false)} />
          <Account />
        </header>
        <div className="content">
          {hub.sandbox && <SandboxBar />}
          <main ref={main} tabIndex={-1} className="stack">
            <PageBoundary key={location}>
              <Suspense fallback={<Loading />}>
                <Switch>
                  {places.map(({ path, service, area, component: Page }) => (
                    <Route key={path} path={path}>
                      <SecretContext value={(area.staysAdministrator && own) || secret}>
                        <ServiceContext value={service}>
                          <Page />
                        </ServiceContext>
                      </SecretContext>
                    </Route>
                  ))}
                  <Route>
                    {(location === '/' || (switched && location === arrival)) && home ? (
                      <Redirect to={home} replace />
                    ) : (
                      <PageHeader title={t.missing} lead={t.missingWhy}>
                        <Link href="/">{t.home}</Link>
                      </PageHeader>
                    )}
                  </Route>
                </Switch>
              </Suspense>
            </PageBoundary>
          </main>
        </div>
      </div>
    </ChosenCountryContext>
  );
}
