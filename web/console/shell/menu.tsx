import { useContext, useEffect, useRef, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useText, useTexts } from '../i18n/texts.ts';
import { isListedFor, type Place } from './area.ts';
import { ChosenCountryContext, useHub } from './hub.ts';
import { texts } from './texts.ts';

/** Each link leads to the same page in its country, or else to that country's first. */
function Countries({ entries, current }: { entries: readonly Place[]; current?: Place }): ReactNode {
  const [t, text, { countries }, chosen] = [useTexts(texts), useText(), useHub(), useContext(ChosenCountryContext)];
  const links = countries.flatMap(({ service, profile }) => {
    const own = entries.filter((entry) => entry.service === service);
    const target = own.find(({ menu }) => menu === current?.menu) ?? own[0];
    return profile && target ? [{ service, name: text(profile.name), href: target.path }] : [];
  });
  if (links.length < 2) return null;
  return (
    <div className="countries" role="group" aria-label={t.country}>
      {links.map(({ service, name, href }) => (
        <Link key={service} href={href} aria-current={service === chosen || undefined}>
          {name}
        </Link>
      ))}
    </div>
  );
}

export function Menu({ entries: all, onChoose }: { entries: readonly Place[]; onChoose: () => void }): ReactNode {
  const [t, text, country, [location]] = [useTexts(texts), useText(), useContext(ChosenCountryContext), useLocation()];
  const entries = all.filter((entry) => isListedFor(country, entry));
  const headingOf = ({ area }: Place): string => text(area.title);
  const [current] = entries
    .filter(({ path }) => `${location}/`.startsWith(`${path}/`))
    .sort((one, other) => other.path.length - one.path.length);

  const nav = useRef<HTMLElement>(null);
  // Not scrollIntoView, which would also move the place from which Tab goes on.
  useEffect(() => {
    const [list, entry] = [nav.current!, nav.current!.querySelector<HTMLElement>('[aria-current]')];
    const top = entry ? entry.offsetTop - list.offsetTop - list.scrollTop : 0;
    if (top < 0 || top > list.clientHeight - (entry?.offsetHeight ?? 0)) list.scrollTop += top - list.clientHeight / 2;
  }, [current]);

  return (
    <>
      <Countries entries={all} current={current} />
      <nav ref={nav} aria-label={t.menu}>
        {[...new Set(entries.map(headingOf))].map((heading) => (
          <div key={heading} role="group" aria-label={heading}>
            <p aria-hidden>{heading}</p>
            {entries
              .filter((entry) => headingOf(entry) === heading)
              .map((entry) => (
                <Link
                  key={entry.path}
                  href={entry.path}
                  aria-current={entry === current ? 'page' : undefined}
                  onClick={onChoose}
                >
                  {text(entry.menu!)}
                </Link>
              ))}
          </div>
        ))}
      </nav>
    </>
  );
}
