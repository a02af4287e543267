import { joinAccess } from '../../../platform/access.ts';
import { chunksOf, mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { TableError } from '../../../platform/tabular/table-error.ts';
import { STEP_MS, type Job, type JobStep } from '../../../platform/tasks/jobs.ts';
import { uploadFolder } from '../../plan/plan-import.ts';
import { draftOf } from '../../register-pages.ts';
import { VersionedRegister } from '../../versioned-register.ts';
import { announcement } from '../announce.ts';
import { CHANGING } from '../changes.ts';
import { UK } from '../service.ts';
import { readRecords, type RecordFile } from './read-records.ts';

export const IMPORT = 'import';
export const UPLOADS = uploadFolder(UK);
export const IMPORTING = joinAccess(CHANGING, { writesFiles: [UPLOADS] });

export interface RecordImport {
  readonly upload: string;
  readonly name: string;
  readonly keepLast: boolean;
  readonly dryRun: boolean;
  /** How many Sections earlier steps have written, and how many records that changed. */
  readonly done?: { readonly sections: number; readonly changed: number };
  /** Set once only the file is left to delete. */
  readonly outcome?: JobStep<never>;
}

export interface ImportCounts {
  readonly rows: number;
  readonly sections: number;
  readonly changed: number;
  readonly ignored: readonly string[];
}

// The share of the progress that reading the file gets.
const READ = 0.5;
const SECTIONS_AT_ONCE = 8;

/** The whole file is checked before any of it is written. Then each Section changes in one version. */
export function importJob(platform: Platform): Job<RecordImport> {
  const { files } = platform;
  const register = new VersionedRegister(platform, UK);

  async function write(
    state: RecordImport,
    { sections, rows, ignored }: RecordFile,
    report: (progress: number) => Promise<void>,
  ): Promise<JobStep<RecordImport>> {
    const [done, written] = [{ sections: 0, changed: 0, ...state.done }, [] as string[]];
    const progress = (): number => READ + ((1 - READ) * done.sections) / sections.size;
    const stopAt = Date.now() + STEP_MS / 3;
    for (const chunk of chunksOf([...sections].slice(done.sections), SECTIONS_AT_ONCE)) {
      await mapInParallel(chunk, SECTIONS_AT_ONCE, async ([section, its]) => {
        const draft = draftOf(its.runs());
        const changed = await (state.dryRun
          ? register.countChanges(section, draft)
          : register.write(section, draft, `${IMPORT} ${state.name}`));
        done.changed += changed;
        done.sections++;
        if (!state.dryRun) written.push(section);
      });
      if (Date.now() > stopAt) break;
      await report(progress());
    }
    const result: ImportCounts = { rows, ...done, ignored };
    return {
      next: { ...state, done, outcome: done.sections === sections.size ? { result } : undefined },
      progress: progress(),
      writes: written.length > 0 ? [await announcement(platform, written)] : [],
    };
  }

  return {
    kind: IMPORT,
    async step(state, report) {
      const path = UPLOADS + state.upload;
      if (state.outcome) return files.delete(path).then(() => state.outcome!);
      const bytes = await files.read(path);
      if (!bytes) return { refused: { detail: 'The uploaded file is gone. Send it again.' } };
      try {
        const onProgress = state.done ? undefined : (fraction: number) => report(READ * fraction);
        return await write(state, await readRecords(bytes, state.keepLast, onProgress), report);
      } catch (error) {
        if (!(error instanceof TableError)) throw error;
        const outcome = { refused: { detail: error.message, faults: error.faults } };
        return { next: { ...state, outcome }, progress: 1 };
      }
    },
  };
}
