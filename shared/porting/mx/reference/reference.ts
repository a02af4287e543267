import type { Platform } from '../../../platform/platform.ts';
import { put, unchanged, type Key, type Store, type Write } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { BusinessCalendar } from '../../calendar.ts';
import { referenceArea } from '../../reference/reference.ts';
import { builtFrom } from '../../reference/steady.ts';
import { MX, zone } from '../service.ts';
import type { Catalogue } from './catalogue.ts';
import { settingsSchema, type Settings } from './settings.ts';

/** A time in which the hub, or some participants, could not act. */
export interface Outage {
  readonly from: Instant;
  readonly until: Instant;
  /** Absent when it was the hub's own. */
  readonly participants?: readonly string[];
}

interface Stored {
  readonly settings: unknown;
  readonly holidays: readonly Day[];
  readonly catalogue: Catalogue;
  readonly outages: readonly Outage[];
  readonly suspended: readonly string[];
  /** The participants that have a gateway. */
  readonly gateways: readonly string[];
  /** A sandbox's simulated counterparts. While there are any, each change of a case schedules the task `SIMULATE`. */
  readonly simulated: Readonly<Record<string, unknown>>;
}

/** What every Mexican rule is given. */
export interface Reference extends Omit<Stored, 'settings' | 'gateways'> {
  readonly settings: Settings;
  readonly gateways: ReadonlySet<string>;
  readonly calendar: BusinessCalendar;
}

export const SIMULATE = 'simulate';
export const REFERENCE_AREA = referenceArea(MX);

export const referenceKey = <K extends keyof Stored>(name: K): Key<Stored[K]> => ({ pk: REFERENCE_AREA, sk: name });

const NOTHING_STORED: Stored = {
  settings: {},
  holidays: [],
  catalogue: {},
  outages: [],
  suspended: [],
  gateways: [],
  simulated: {},
};

export function referenceOf(rows: Partial<Stored>): Reference {
  const stored = { ...NOTHING_STORED, ...rows };
  const settings = settingsSchema.parse(stored.settings);
  return {
    ...stored,
    settings,
    gateways: new Set(stored.gateways),
    calendar: new BusinessCalendar(zone, settings.weekdays, stored.holidays),
  };
}

const load = builtFrom(REFERENCE_AREA, referenceOf);

export const loadReference = ({ store }: Platform): Promise<Reference> => load(store);

/** The write, if one is needed, that puts a participant in one of the lists or takes it out. */
export async function setMembership(
  store: Store,
  list: 'suspended' | 'gateways',
  code: string,
  member: boolean,
): Promise<Write[]> {
  const row = await store.get(referenceKey(list));
  if ((row?.data.includes(code) ?? false) === member) return [];
  const others = (row?.data ?? []).filter((other) => other !== code);
  return [put(referenceKey(list), member ? [...others, code] : others, unchanged(row))];
}
