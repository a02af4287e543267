import type * as z from 'zod';
import type { Access } from '../../platform/access.ts';
import { compareText } from '../../platform/compare-text.ts';
import type { Platform } from '../../platform/platform.ts';
import type { Key } from '../../platform/store/store.ts';
import type { Day, Zone } from '../../platform/time/zone.ts';
import { BusinessCalendar } from '../calendar.ts';
import { participantArea, type Participant } from './participants.ts';
import { builtFrom } from './steady.ts';

export const referenceArea = (service: string): string => `${service}.reference`;

export const referenceReading = (service: string): Access => ({
  reads: [referenceArea(service), participantArea(service)],
});

/** `settings`, `holidays`, or a row of the country's own that every rule needs. */
export const referenceKey = <T>(service: string, name: string): Key<T> => ({ pk: referenceArea(service), sk: name });

/** What every rule of a country is given. `S` is its settings, and `P` a participant. */
export interface Reference<S = unknown, P extends Participant = Participant> {
  readonly settings: S;
  readonly holidays: readonly Day[];
  /** Monday to Friday, without the holidays. */
  readonly calendar: BusinessCalendar;
  /** In order of code. */
  readonly participants: ReadonlyMap<string, P>;
  /** The country's own rows in the area, by name. */
  readonly rows: Readonly<Record<string, unknown>>;
}

export interface ReferenceDefaults<S> {
  readonly service: string;
  readonly zone: Zone;
  /** It must take `{}`, and fill in every default. */
  readonly settings: z.ZodType<S>;
  /** In force until the administrator replaces them. */
  readonly holidays: readonly Day[];
}

const MONDAY_TO_FRIDAY = [1, 2, 3, 4, 5];

/** Makes a profile's `loadReference`. */
export function referenceLoader<S, P extends Participant>(
  defaults: ReferenceDefaults<S>,
): (platform: Platform) => Promise<Reference<S, P>> {
  const { service, zone } = defaults;
  const loadRules = builtFrom(referenceArea(service), ({ settings = {}, holidays = defaults.holidays, ...rows }) => ({
    settings: defaults.settings.parse(settings),
    holidays: holidays as Day[],
    calendar: new BusinessCalendar(zone, MONDAY_TO_FRIDAY, holidays as Day[]),
    rows,
  }));
  const loadParticipants = builtFrom(
    participantArea(service),
    (rows) => new Map(Object.entries(rows as Record<string, P>).sort(([a], [b]) => compareText(a, b))),
  );
  return async ({ store }) => {
    const [{ settings, holidays, calendar, rows }, participants] = await Promise.all([
      loadRules(store),
      loadParticipants(store),
    ]);
    return { settings, holidays, calendar, rows, participants };
  };
}
