import { joinAccess } from '../../platform/access.ts';
import { mapInParallel } from '../../platform/batches.ts';
import { ROUTE_MS } from '../../platform/http/route.ts';
import type { Platform } from '../../platform/platform.ts';
import { remove, type Write } from '../../platform/store/store.ts';
import { dueArea, dueKey, schedule } from '../../platform/tasks/due-rows.ts';
import { draftOf, type Run } from '../register-pages.ts';
import { VersionedRegister, versionedWriting } from '../versioned-register.ts';
import { announcement, announcementDue } from './announce.ts';
import { UK } from './service.ts';

export const CHANGING = joinAccess(versionedWriting(UK), { writes: [dueArea(UK)] });

/**
 * Writes each Section's runs, all or nothing within a Section, and has subscribers told. Gives how many keys changed.
 * @param entry the journal's. It comes first, so that no change goes unnamed
 */
export async function writeRecords(
  platform: Platform,
  bySection: ReadonlyMap<string, readonly Run[]>,
  source: string,
  entry: Write,
): Promise<number> {
  const { store } = platform;
  const [register, sections] = [new VersionedRegister(platform, UK), [...bySection.keys()]];
  // If this request is cut off, that row announces whatever it had written.
  const standIn = announcementDue('real', Date.now() + ROUTE_MS);
  await store.write([entry, schedule(standIn, sections)]);
  const counts = await mapInParallel([...bySection], 16, ([section, runs]) =>
    register.write(section, draftOf(runs), source),
  );
  await store.write([remove(dueKey(standIn)), await announcement(platform, sections)]);
  return counts.reduce((sum, count) => sum + count, 0);
}
