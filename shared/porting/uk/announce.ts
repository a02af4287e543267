import { randomUUID } from 'node:crypto';
import { joinAccess } from '../../platform/access.ts';
import { chunksOf, mapInParallel } from '../../platform/batches.ts';
import type { Platform } from '../../platform/platform.ts';
import { MAX_WRITES } from '../../platform/store/limits.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { put, type Key, type Write } from '../../platform/store/store.ts';
import { schedule, type Due } from '../../platform/tasks/due-rows.ts';
import type { Task } from '../../platform/tasks/task.ts';
import { MINUTE } from '../../platform/time/instant.ts';
import { VersionedRegister, versionedWriting } from '../versioned-register.ts';
import { closeCheckpoint, CLOSING, sectionRow } from './checkpoints.ts';
import { findProvider } from './providers.ts';
import { owing } from './rules/notifying.ts';
import { hears, listServers, STANDING_WRITING, updateStanding } from './servers.ts';
import { UK } from './service.ts';

const ANNOUNCE = 'announce';
export const ANNOUNCING = joinAccess(CLOSING, STANDING_WRITING, versionedWriting(UK));

const announcedKey = (section: string): Key<number> => sectionRow(section, 'announced');

export const announcementDue = (lane: Due['lane'], at: number): Due => ({
  service: UK,
  lane,
  at,
  kind: ANNOUNCE,
  id: randomUUID(),
});

/** Has subscribers told of these Sections, if they have changed. */
export const announcement = async ({ clock }: Platform, sections: readonly string[]): Promise<Write> =>
  schedule(announcementDue('hub', await clock.now()), sections);

/** Closes each Section's checkpoint, and owes it to every subscriber. One write a server, so that one message has them all. */
export const announceTask = (platform: Platform): Task<readonly string[]> => ({
  kind: ANNOUNCE,
  // Two runs at once could tell a server the same thing twice.
  leaseMs: MINUTE,
  async run(sections, { lane }) {
    const { store } = platform;
    const register = new VersionedRegister(platform, UK);
    const found = await mapInParallel(sections, 50, async (section) => {
      // On real time, it stands in for a writer that never finished.
      if (lane === 'real') await register.settle(section);
      const { checkpoint } = await closeCheckpoint(platform, section);
      const announced = (await store.get(announcedKey(section)))?.data ?? 0;
      return checkpoint > announced ? [[section, checkpoint] as const] : [];
    });
    const notices = found.flat();
    if (notices.length === 0) return;
    await mapInParallel(await listServers(store), 16, async (server) => {
      const provider = await findProvider(store, server.provider);
      const its = notices.filter(([section]) => hears(server, provider, section));
      if (its.length > 0) await updateStanding(platform, server, (standing, now) => owing(standing, its, now));
    });
    for (const chunk of chunksOf(notices, MAX_WRITES))
      await retryOnConflict(() => store.write(chunk.map(([section, number]) => put(announcedKey(section), number))));
  },
});
