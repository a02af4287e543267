import { mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { scan, take } from '../../../platform/store/scan.ts';
import { fault, type Fault } from '../../verify/fault.ts';
import type { PublishedCut } from '../daily/catalogue.ts';
import { DAILY_FILES, dailyPath } from '../daily/files.ts';
import { partPath } from '../daily/publish.ts';
import type { PlanVersion } from '../../plan/versions.ts';
import { PLAN_AREA, SPECIFIC_NUMBERS } from '../reference/plan.ts';
import { fullDownloadKey, namesOf } from '../sync/file-set.ts';

/** The plans, and the full download in force. */
export async function standingFiles({ store }: Platform): Promise<string[]> {
  const plans = await Promise.all([PLAN_AREA, SPECIFIC_NUMBERS].map((pk) => take(scan<PlanVersion>(store, { pk }))));
  const full = (await store.get(fullDownloadKey))?.data;
  const download = full ? namesOf(full).map((name) => full.folder + name) : [];
  return [...new Set(plans.flat().map(({ data }) => data.file)), ...download];
}

/** A night's files, and the records that they are made from. */
export const filesOfCut = ({ day, parts }: PublishedCut): string[] => [
  ...DAILY_FILES.map((file) => dailyPath(file, day)),
  ...Array.from({ length: parts }, (_, part) => partPath(day, part)),
];

export async function missingFiles({ files }: Platform, paths: readonly string[]): Promise<Fault[]> {
  const sizes = await mapInParallel(paths, 32, (path) => files.size(path));
  return paths.flatMap((path, index) => (sizes[index] ? [] : [fault('file', path, 'It is missing or empty.')]));
}
