import { joinAccess, type Access } from '../../platform/access.ts';
import { chunksOf } from '../../platform/batches.ts';
import { journalArea, journalWrite, staffStream } from '../../platform/journal.ts';
import type { Platform } from '../../platform/platform.ts';
import { MAX_WRITES } from '../../platform/store/limits.ts';
import { put, remove } from '../../platform/store/store.ts';
import { TableError } from '../../platform/tabular/table-error.ts';
import { jobArea, type Job, type JobStep } from '../../platform/tasks/jobs.ts';
import { countOf } from '../number-ranges.ts';
import { participantArea, participantsOf } from '../reference/participants.ts';
import type { Plan } from './plan.ts';
import { PLAN_IMPORT, uploadFolder, type PlanImport, type PlanImportResult } from './plan-import.ts';
import { adoptPlan, planArea, planFileOf, planFolder, versionAt, type PlanVersion } from './versions.ts';

export const planImporting = (service: string): Access =>
  joinAccess({
    writes: [planArea(service), participantArea(service), jobArea(service)],
    appends: [journalArea(service)],
    writesFiles: [planFolder(service), uploadFolder(service)],
  });

/** What a file puts in force, besides its participants. */
export interface Content {
  readonly partition: string;
  readonly bytes: Buffer;
  readonly ranges: number;
  readonly numbers: number;
}

export const contentOfPlan = <A extends object>(service: string, plan: Plan<A>): Content => ({
  partition: planArea(service),
  bytes: plan.toBytes(),
  ranges: plan.ranges.length,
  numbers: countOf(plan.ranges),
});

/** Judges a whole file, and writes nothing. It refuses one by throwing a `TableError`. */
export type PlanReader = (
  request: PlanImport,
  bytes: Buffer,
  onProgress: (fraction: number) => Promise<void>,
) => Promise<{ result: PlanImportResult; content?: Content }>;

/** A file that has passed. It may take several writes to apply, so the checkpoint holds all that they need. */
interface Checked {
  readonly request: PlanImport;
  readonly result: PlanImportResult;
  readonly adopts?: { readonly partition: string; readonly version: Omit<PlanVersion, 'since'> };
}

/** The upload goes only once the outcome is stored, so that a rerun can still read it. */
export type ImportState = PlanImport | Checked | { readonly upload: string; readonly ending: JobStep<never> };

/** Nothing is written until the whole file has passed, and the old plan stays in force until the last write. */
export function planImportJob(platform: Platform, service: string, read: PlanReader): Job<ImportState> {
  const { store, files, clock } = platform;
  const { participantKey } = participantsOf(service);

  async function check(request: PlanImport, ...file: [Buffer, (fraction: number) => Promise<void>]): Promise<Checked> {
    const { result, content } = await read(request, ...file);
    if (!content) return { request, result };
    const { partition, bytes, ranges, numbers } = content;
    const path = planFileOf(service, bytes);
    if (!request.dryRun) await files.write(path, bytes);
    const numbersBefore = (await versionAt(store, partition, await clock.now()))?.numbers;
    return {
      request,
      result: { ...result, numbers, numbersBefore },
      adopts: { partition, version: { file: path, source: request.name, ranges, numbers } },
    };
  }

  async function apply({ request, result, adopts }: Checked): Promise<JobStep<ImportState>> {
    const { created, recoded } = result;
    const vacated = Object.keys(recoded).filter((code) => !created.some((participant) => participant.code === code));
    const changes = [
      ...created.map((participant) => put(participantKey(participant.code), participant)),
      ...vacated.map((code) => remove(participantKey(code))),
    ];
    for (const chunk of chunksOf(changes, MAX_WRITES)) await store.write(chunk);
    const at = await clock.now();
    const entry = {
      at,
      actor: request.actor,
      staff: request.staff,
      event: 'import-plan',
      outcome: 'accepted',
      detail: { source: request.name, ...result },
    };
    const writes = [
      await journalWrite(platform, staffStream(service), entry),
      ...(adopts ? [adoptPlan(adopts.partition, { ...adopts.version, since: at })] : []),
    ];
    return { ...ending(request, { result }), writes };
  }

  return {
    kind: PLAN_IMPORT,
    async step(state, report) {
      if ('ending' in state) return files.delete(state.upload).then(() => state.ending);
      if ('result' in state) return apply(state);
      try {
        const bytes = await files.read(state.upload);
        if (!bytes) return { refused: { detail: 'The upload is gone. Import the file again.' } };
        const checked = await check(state, bytes, (fraction) => report(fraction * 0.9));
        return state.dryRun ? ending(state, { result: checked.result }) : { next: checked, progress: 0.95 };
      } catch (error) {
        if (!(error instanceof TableError)) throw error;
        return ending(state, { refused: { detail: error.message, faults: [...error.faults] } });
      }
    },
  };
}

const ending = ({ upload }: PlanImport, last: JobStep<never>): JobStep<ImportState> => ({
  next: { upload, ending: last },
  progress: 1,
});
