import { setTimeout as sleep } from 'node:timers/promises';
import { joinAccess } from '../../platform/access.ts';
import type { Platform } from '../../platform/platform.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { sortable } from '../../platform/store/scan.ts';
import { ABSENT, put, unchanged, type Key, type Store } from '../../platform/store/store.ts';
import { SECOND } from '../../platform/time/instant.ts';
import { NO_HEAD, VersionedRegister, versionedReading, type Head } from '../versioned-register.ts';
import { UK } from './service.ts';

/** A version of a Section that has been given a name (section 4.1). */
export interface Checkpoint extends Head {
  /** The Unix second in which it was closed. */
  readonly checkpoint: number;
}

/** Of a Section that was never written. */
const EMPTY: Checkpoint = { ...NO_HEAD, checkpoint: 0 };

export const CHECKPOINT_AREA = `${UK}.checkpoint`;
export const CLOSING = joinAccess(versionedReading(UK), { writes: [CHECKPOINT_AREA] });

export const sectionRow = <T>(section: string, sk: string): Key<T> => ({ pk: `${CHECKPOINT_AREA}#${section}`, sk });
export const latestKey = (section: string): Key<Checkpoint> => sectionRow(section, 'latest');
const checkpointKey = (section: string, checkpoint: number): Key<Checkpoint> =>
  sectionRow(section, sortable(checkpoint, 10));

export const findCheckpoint = async (store: Store, section: string, number: number): Promise<Checkpoint | undefined> =>
  number === EMPTY.checkpoint ? EMPTY : (await store.get(checkpointKey(section, number)))?.data;

/**
 * A checkpoint that has every change made so far. Writers never close one: all that they commit within a second shares
 * the next, so checkpoints keep to the time however fast a Section changes.
 */
export async function closeCheckpoint(platform: Platform, section: string): Promise<Checkpoint> {
  const { store, clock, sandbox } = platform;
  const register = new VersionedRegister(platform, UK);
  const wanted = (await register.head(section)).version;
  return retryOnConflict(async () => {
    for (let hasWaited = sandbox; ; hasWaited = true) {
      const [row, now] = await Promise.all([store.get(latestKey(section)), clock.now()]);
      const latest = row?.data ?? EMPTY;
      if (latest.version >= wanted) return latest;
      const second = Math.floor(now / SECOND);
      if (second === latest.checkpoint && !hasWaited) {
        await sleep(SECOND - (now % SECOND) + 1);
        continue;
      }
      // Past the clock only if that stands still, as a sandbox's does, or has stepped back.
      const checkpoint = Math.max(second, latest.checkpoint + 1);
      const { version, at, keys, changes } = await register.head(section);
      const closed = { checkpoint, version, at, keys, changes };
      await store.write([
        put(latestKey(section), closed, unchanged(row)),
        put(checkpointKey(section, checkpoint), closed, ABSENT),
      ]);
      return closed;
    }
  });
}
