import { mkdtemp, rm, statfs } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MEMORY_DISK = '/dev/shm';
const ROOM_BYTES = 2 ** 31;

/**
 * Gives a run one temporary folder, and removes it with whatever the tests leave. It is in memory if there is room and
 * TMPDIR is not set: a hub syncs each commit to its disk, and no test can tell whether that is a real one.
 */
export default async function makeScratchFolder() {
  const { bavail, bsize } = await statfs(MEMORY_DISK).catch(() => ({ bavail: 0, bsize: 0 }));
  const parent = bavail * bsize > ROOM_BYTES && !process.env.TMPDIR ? MEMORY_DISK : tmpdir();
  const folder = await mkdtemp(join(parent, 'portico-'));
  process.env.TMPDIR = folder;
  // A browser may still be writing its profile as it ends.
  return () => rm(folder, { recursive: true, force: true, maxRetries: 10 });
}
