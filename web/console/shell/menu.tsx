import { useEffect, useRef, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useLanguage, useText, useTexts, type Language } from '../i18n/texts.ts';
import type { Place } from './area.ts';
import { useHub } from './hub.ts';
import { texts } from './texts.ts';

/** A country's service is named by its ISO 3166 code. */
export const countryName = (service: string, language: Language): string =>
  (/^[a-z]{2}$/.test(service) && new Intl.DisplayNames(language, { type: 'region' }).of(service.toUpperCase())) ||
  service;

export function Menu({ places, onChoose }: { places: readonly Place[]; onChoose: () => void }): ReactNode {
  const [t, text, language, { countries }, [location]] = [
    useTexts(texts),
    useText(),
    useLanguage(),
    useHub(),
    useLocation(),
  ];
  const entries = places.filter(({ menu }) => menu);
  const headingOf = ({ area, service }: Place): string =>
    text(area.title) +
    (area.of === 'each country' && countries.length > 1 ? ` · ${countryName(service, language)}` : '');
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
  );
}
