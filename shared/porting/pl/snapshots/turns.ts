import { Temporal } from 'temporal-polyfill';
import type { Key } from '../../../platform/store/store.ts';
import { addDays, type Day } from '../../../platform/time/zone.ts';
import type { Settings } from '../reference.ts';
import { PL } from '../service.ts';
import type { FtpsServer } from './ftps.ts';

export const SNAPSHOT_AREA = `${PL}.snapshot`;

/** An operator waits for each of them apart. */
export const SNAPSHOTS = ['E24-MNP', 'E24-FNP', 'X25'] as const;
export type Snapshot = (typeof SNAPSHOTS)[number];

/** Where an operator stands with one snapshot. */
export interface Turn {
  readonly orders: number;
  readonly isRunning: boolean;
  /** The day of the last one that arrived whole. */
  readonly lastDay?: Day;
}

/** `sealed` is the encrypted password. */
export type StoredServer = Omit<FtpsServer, 'password'> & { readonly sealed: string };

export const serverKey = (operator: string): Key<StoredServer> => ({ pk: `${SNAPSHOT_AREA}#${operator}`, sk: 'ftps' });

export const turnKey = (operator: string, snapshot: Snapshot): Key<Turn> => ({
  pk: `${SNAPSHOT_AREA}#${operator}`,
  sk: snapshot,
});

/** Of the latest order. */
export const jobIdOf = (operator: string, snapshot: Snapshot, { orders }: Turn): string =>
  `${snapshot}-${operator}-${orders}`;

/** The first day for another. Six months after 31 August is the end of February. */
export const nextDayOf = (snapshot: Snapshot, lastDay: Day, settings: Pick<Settings, 'e24Days' | 'x25Months'>): Day =>
  snapshot === 'X25'
    ? Temporal.PlainDate.from(lastDay).add({ months: settings.x25Months }).toString()
    : addDays(lastDay, settings.e24Days);
