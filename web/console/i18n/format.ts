import { useContext, useMemo } from 'react';
import { ChosenCountryContext, useHub, useService } from '../shell/hub.ts';
import { useLanguage, type Language } from './texts.ts';

export interface Format {
  readonly locale: string;
  readonly zone: string;
  /** `3 Mar 2026, 12:00` */
  instant(at: string | number, options?: { seconds?: boolean; weekday?: boolean; zone?: boolean }): string;
  /** A calendar day, `YYYY-MM-DD`, which no zone shifts. */
  day(day: string, options?: Intl.DateTimeFormatOptions): string;
  number(value: number): string;
  bytes(count: number): string;
  /** `2 h 5 min`, whatever the sign. */
  duration(ms: number): string;
}

const DATE = { day: 'numeric', month: 'short', year: 'numeric' } as const;
const TIME = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;

function duration(ms: number): string {
  const minutes = Math.floor(Math.abs(ms) / 60_000);
  if (minutes === 0) return `${Math.floor(Math.abs(ms) / 1000)} s`;
  const parts = [`${Math.floor(minutes / 1440)} d`, `${Math.floor(minutes / 60) % 24} h`, `${minutes % 60} min`];
  const first = parts.findIndex((part) => !part.startsWith('0'));
  return parts
    .slice(first, first + 2)
    .filter((part) => !part.startsWith('0'))
    .join(' ');
}

// Making a format costs far more than using it, and each cell of a table asks for one.
const dateFormats = new Map<string, Intl.DateTimeFormat>();

/** @param named whether every instant says its zone */
function formatOf(language: Language, zone: string, named: boolean): Format {
  const locale = language === 'es' ? 'es-MX' : 'en-GB';
  function show(at: string | number, options: Intl.DateTimeFormatOptions): string {
    const [key, date] = [JSON.stringify([locale, options]), new Date(at)];
    if (!dateFormats.has(key)) dateFormats.set(key, new Intl.DateTimeFormat(locale, options));
    return Number.isNaN(date.getTime()) ? String(at) : dateFormats.get(key)!.format(date);
  }
  return {
    locale,
    zone,
    instant: (at, options = {}) =>
      // Asked for together with the date, a weekday makes Spanish take its long form.
      (options.weekday ? `${show(at, { weekday: 'short', timeZone: zone })} ` : '') +
      show(at, {
        ...DATE,
        ...TIME,
        timeZone: zone,
        ...(options.seconds && { second: '2-digit' }),
        ...((named || options.zone) && { timeZoneName: 'short' }),
      }),
    day: (day, options = DATE) => show(day, { ...options, timeZone: 'UTC' }),
    number: (value) => value.toLocaleString(locale),
    bytes(count) {
      const power = Math.min(3, Math.floor(Math.log10(count || 1) / 3));
      return `${(count / 1000 ** power).toLocaleString(locale, { maximumFractionDigits: 1 })} ${['B', 'kB', 'MB', 'GB'][power]}`;
    },
    duration,
  };
}

/** @param zone by default that of the page's country, or else of the menu's, or else UTC */
export function useFormat(zone?: string): Format {
  const [language, { countries }, service] = [useLanguage(), useHub(), useService()];
  const [own, shown] = [service, useContext(ChosenCountryContext)].map(
    (name) => countries.find((country) => country.service === name)?.profile?.timeZone,
  );
  const chosen = zone ?? own ?? shown ?? 'UTC';
  // A time with no zone is taken for the country's.
  const named = !countries.some(({ profile }) => profile?.timeZone === chosen);
  return useMemo(() => formatOf(language, chosen, named), [language, chosen, named]);
}
