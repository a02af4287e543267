import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useGet, useHub, useService, useText, type Answer } from '../kit.ts';

type Profile = Answer<'get', '/{country}/profile'>;

export function useProfile(service?: string): Profile | undefined {
  const [{ countries }, own] = [useHub(), useService()];
  return countries.find((country) => country.service === (service ?? own))?.profile;
}

/** What the country calls each of its timers. */
export function useTimerName(service?: string): (timer: string) => string {
  const [profile, text] = [useProfile(service), useText()];
  return (timer) => (profile?.labels.timers[timer] ? text(profile.labels.timers[timer]) : timer);
}

/** A country's words for what only it has, over the console's own. */
export function useCountryWords(usual: Readonly<Record<string, unknown>> = {}): Readonly<Record<string, unknown>> {
  const [profile, text] = [useProfile(), useText()];
  const own = Object.entries(profile?.labels.words ?? {}).map(([key, label]) => [key, text(label)] as const);
  return { ...usual, ...Object.fromEntries(own) };
}

interface Directory {
  /** Each code with its name, for a choice. */
  readonly options: readonly (readonly [code: string, label: string])[];
  readonly nameOf: (code: string) => string;
}

export function useDirectory(): Directory {
  const participants = useGet('/{country}/participants/directory').data?.participants ?? [];
  const names = new Map(participants.map(({ code, name }) => [code, name]));
  return {
    options: participants.map(({ code, name }) => [code, `${code} · ${name}`]),
    nameOf: (code) => names.get(code) ?? code,
  };
}

export function CaseLink({ id }: { id: string }): ReactNode {
  return (
    <Link className="mono" href={`/${useService()}/ports/${id}`}>
      {id}
    </Link>
  );
}
