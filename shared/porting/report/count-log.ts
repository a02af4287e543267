import { joinAccess, type Access } from '../../platform/access.ts';
import type { Platform } from '../../platform/platform.ts';
import { blobFolder } from '../../platform/store/packed.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { addDays, type Day } from '../../platform/time/zone.ts';
import { logArea, readLog, type LogEntry } from '../case-log.ts';
import type { Country } from '../country.ts';
import { countedIn } from './figures.ts';
import type { Tally } from './tally.ts';

/** A country, as its report sees it. */
export interface Reporting extends Pick<Country, 'service' | 'zone'> {
  /** For a country whose figures are not all in its log: what each entry adds, and what that reads. */
  readonly counter?: {
    readonly access: Access;
    readonly open: (platform: Platform) => (entry: LogEntry) => Promise<readonly Tally[]>;
  };
}

export const logCounting = ({ service, counter }: Reporting): Access =>
  joinAccess({ reads: [logArea(service)], readsFiles: [blobFolder(service)] }, counter?.access ?? {});

/**
 * Gives `add` the figures of each entry in some days' log, oldest first.
 * @param stopAt the real time at which to give up
 * @returns the last entry that was counted, if it gave up
 */
export async function countLog(
  platform: Platform,
  { service, zone, counter }: Reporting,
  { from, to, after }: { readonly from: Day; readonly to: Day; readonly after?: string },
  stopAt: Instant,
  add: (figures: Tally, at: Instant) => void,
): Promise<{ cursor: string; at: Instant } | undefined> {
  const period = { from: zone.at(from, '00:00'), until: zone.at(addDays(to, 1), '00:00'), after };
  const figuresOf = counter?.open(platform) ?? countedIn;
  for await (const entry of readLog(platform.store, service, period)) {
    const { at, cursor } = entry;
    for (const figures of await figuresOf(entry)) add(figures, at);
    if (Date.now() >= stopAt) return { cursor, at };
  }
  return undefined;
}
