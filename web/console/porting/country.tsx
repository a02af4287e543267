import { useQuery } from '@tanstack/react-query';
import { createContext, useContext, type ComponentType, type ReactNode } from 'react';
import { rejectionsIn, type Rejections } from '../country/rejections.ts';
import { instantOf, Loaded, useApi, useFormat, useGet, useService, useText, useViewer } from '../kit.ts';
import type { Participant, Profile, ReasonCodes } from './api.ts';
import { texts } from './texts.ts';
import { templateOf, wallTimeOf } from './timestamps.ts';

interface Known {
  readonly profile: Profile;
  readonly participants: readonly Participant[];
  readonly reasonCodes: ReasonCodes;
}

const KnownContext = createContext<Known | undefined>(undefined);

/** Gives a page its country's profile, participants and reason codes. */
export const inCountry = (Page: ComponentType): ComponentType =>
  function InCountry(): ReactNode {
    const api = useApi();
    const profile = useQuery({
      queryKey: [api.scope, 'profile'],
      queryFn: () => api.get('/{country}/profile'),
      staleTime: Infinity,
      meta: { constant: true },
    });
    const [directory, codes] = [useGet('/{country}/participants/directory'), useGet('/{country}/reason-codes')];
    const queries = [profile, directory, codes];
    const data = profile.data &&
      directory.data &&
      codes.data && { profile: profile.data, participants: directory.data.participants, reasonCodes: codes.data };
    const error = data ? null : (queries.find((query) => query.error)?.error ?? null);
    return (
      <Loaded from={{ data, error, refetch: () => queries.map((query) => query.refetch()) }}>
        {(known) => (
          <KnownContext value={known}>
            <Page />
          </KnownContext>
        )}
      </Loaded>
    );
  };

/** The country's words, in the user's language. What has no label is called by its code. */
export interface Country extends Known {
  /** The participant that the user acts as. The hub's staff have none. */
  readonly own?: string;
  readonly rejections: Rejections;
  readonly link: (...parts: string[]) => string;
  readonly label: (part: keyof Profile['labels'], name: string) => string;
  /** A message, a timer or a signal. */
  readonly event: (name: string) => string;
  /** A participant, or the hub or its staff. */
  readonly party: (code: string) => string;
  readonly reason: (code: string) => string;
  /** A message's field, from how it is written on the wire. */
  readonly value: (field: Profile['fields'][string], value: string) => string;
}

export function useCountry(): Country {
  const [known, service, text, format] = [useContext(KnownContext)!, useService(), useText(), useFormat()];
  const { profile, participants, reasonCodes } = known;
  const { labels } = profile;
  const rejections = rejectionsIn(reasonCodes);
  const hubs = new Map([
    ['hub', text(labels.terms.hub)],
    ['admin', text(labels.terms.hub)],
    ['reviewer', text(texts.reviewer)],
  ]);

  const party = (code: string): string => hubs.get(code) ?? participants.find((one) => one.code === code)?.name ?? code;

  function reason(code: string): string {
    const found = [...rejections, ...Object.values(reasonCodes.reasons ?? {})].find((one) => one.code === code);
    return found?.es && found.en ? `${text([found.es, found.en])} (${code})` : code;
  }

  function value({ kind, choices, template }: Profile['fields'][string], written: string): string {
    if (kind === 'participant') return party(written);
    if (kind === 'reason') return reason(written);
    const wall = wallTimeOf(written, templateOf({ template }, profile.wire));
    if (kind === 'date') return format.day(wall.slice(0, 10));
    if (kind === 'timestamp') return format.instant(instantOf(wall, profile.timeZone), { weekday: true });
    return text(choices?.find((choice) => choice.value === written)?.label ?? [written, written]);
  }

  return {
    ...known,
    own: useViewer().parties[service],
    rejections,
    link: (...parts) => `/${[service, ...parts].map(encodeURIComponent).join('/')}`,
    label: (part, name) => text((labels[part] as Profile['labels']['roles'])[name] ?? [name, name]),
    event: (name) => text(labels.messages[name] ?? labels.timers[name] ?? labels.signals[name] ?? [name, name]),
    party,
    reason,
    value,
  };
}
