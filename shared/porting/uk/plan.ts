import { mapInParallel } from '../../platform/batches.ts';
import type { Platform } from '../../platform/platform.ts';
import { DAY } from '../../platform/time/instant.ts';
import { VersionedRegister } from '../versioned-register.ts';
import { closeCheckpoint, findCheckpoint, type Checkpoint } from './checkpoints.ts';
import type { Algorithm } from './ecc.ts';
import type { Provider } from './providers.ts';
import { UK } from './service.ts';
import type { Download, DownloadRequest } from './wire/download-request.ts';

/** A replica that lacks a change older than this gets a full answer. */
const HISTORY_MS = 30 * DAY;
// An incremental answer may have to hash its whole Section, which takes about this share of sending it.
const HASHING_SHARE = 0.1;

export interface PlannedSection {
  readonly section: string;
  readonly checkpoint: number;
  readonly version: number;
  /** The replica's version, if the answer may be incremental. */
  readonly since?: number;
  readonly isOmitted?: true;
}

/** All that an answer depends on. Versions never change, so one plan always gives the same bytes. */
export interface Plan {
  readonly id: string;
  readonly algorithms: readonly Algorithm[];
  readonly sections: readonly PlannedSection[];
}

/** Undefined for a checkpoint that the hub never gave, or that is too far behind. */
async function baseOf(platform: Platform, { section, since }: Download): Promise<Checkpoint | undefined> {
  const base = since === undefined ? undefined : await findCheckpoint(platform.store, section, since);
  const next = base && (await new VersionedRegister(platform, UK).change(section, base.version + 1));
  return next && next.at < (await platform.clock.now()) - HISTORY_MS ? undefined : base;
}

function recordsFor(latest: Checkpoint, base?: Checkpoint): number {
  if (!base) return latest.keys;
  const changes = latest.changes - base.changes;
  return changes === 0 ? 0 : Math.min(latest.keys, Math.max(changes, latest.keys * HASHING_SHARE));
}

/** Serves the first Section however large it is (section 6.2.2), and then each that still fits. */
export async function planAnswer(
  platform: Platform,
  { algorithms, answerRecords }: Provider,
  { id, downloads }: DownloadRequest,
): Promise<Plan> {
  const found = await mapInParallel(downloads, 50, async (download) => {
    // In this order, so that the base is never the later of the two.
    const base = await baseOf(platform, download);
    return { section: download.section, base, latest: await closeCheckpoint(platform, download.section) };
  });
  let room = answerRecords;
  const sections = found.map(({ section, base, latest }, index): PlannedSection => {
    const [planned, records] = [
      { section, checkpoint: latest.checkpoint, version: latest.version },
      recordsFor(latest, base),
    ];
    if (index > 0 && records > Math.max(room, 0)) return { ...planned, isOmitted: true };
    room -= records;
    return { ...planned, since: base?.version };
  });
  return { id, algorithms, sections };
}
