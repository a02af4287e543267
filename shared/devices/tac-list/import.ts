import { joinAccess } from '../../platform/access.ts';
import type { Platform } from '../../platform/platform.ts';
import { put, remove, type Key } from '../../platform/store/store.ts';
import { TableError } from '../../platform/tabular/table-error.ts';
import { STEP_MS, type Job, type JobStep } from '../../platform/tasks/jobs.ts';
import { BATCH_CHANGES } from '../entry.ts';
import { LEDGER_ACCESS, type Ledger } from '../ledger.ts';
import { allocate } from '../rules/allocate.ts';
import { DEVICES } from '../service.ts';
import { loadSettings, REFERENCE_AREA } from '../settings.ts';
import { UPLOAD_AREA } from '../uploads.ts';
import { readTacList, type TacRow } from './read-tac-list.ts';

export const TAC_IMPORT = 'tac-import';
/** On AWS, what is left here expires. */
export const TAC_UPLOADS = `${DEVICES}/uploads/`;
export const TAC_IMPORT_ACCESS = joinAccess(LEDGER_ACCESS, {
  reads: [REFERENCE_AREA],
  writes: [UPLOAD_AREA],
  writesFiles: [TAC_UPLOADS],
});

export interface TacImport {
  readonly upload: string;
  readonly name: string;
  readonly keepLast: boolean;
  readonly dryRun: boolean;
  /** Set once only the file is left to delete. */
  readonly outcome?: JobStep<never>;
}

export interface TacCounts {
  readonly tacs: number;
  readonly added: number;
  readonly changed: number;
  readonly withdrawn: number;
}

const NO_TACS: TacCounts = { tacs: 0, added: 0, changed: 0, withdrawn: 0 };
const countsKey = (upload: string): Key<TacCounts> => ({ pk: `${UPLOAD_AREA}#work#${upload}`, sk: 'progress' });

/** The whole file is checked before any of it is applied. TACs that it leaves out stay as they are. */
export function tacImportJob(platform: Platform, ledger: Ledger): Job<TacImport> {
  const { store, files } = platform;

  function applyBatch({ upload, name, dryRun }: TacImport, all: readonly TacRow[], system: string): Promise<TacCounts> {
    const origin = name.replace(/[^ -=?-~]/g, '_').slice(-60);
    return ledger.append(async ({ batch, at, read }) => {
      const counts = { ...((await store.get(countsKey(upload)))?.data ?? NO_TACS) };
      const rows = all.slice(counts.tacs, counts.tacs + BATCH_CHANGES);
      const holdings = await read(rows.map(({ tac }) => tac));
      const changes = rows.flatMap((row) => {
        const wasListed = (holdings.get(row.tac)?.length ?? 0) > 0;
        const change = allocate(holdings, row, { batch, at, origin, system });
        if (change) counts[change.entry.action === 'R' ? 'withdrawn' : wasListed ? 'changed' : 'added']++;
        return change ?? [];
      });
      counts.tacs += rows.length;
      return { changes: dryRun ? [] : changes, writes: [put(countsKey(upload), counts)], result: counts };
    });
  }

  async function apply(state: TacImport, report: (progress: number) => Promise<void>): Promise<JobStep<TacImport>> {
    const ending = (outcome: JobStep<never>): JobStep<TacImport> => ({
      next: { ...state, outcome },
      progress: 1,
      writes: [remove(countsKey(state.upload))],
    });
    const bytes = await files.read(TAC_UPLOADS + state.upload);
    if (!bytes) return ending({ refused: { detail: 'The uploaded file is gone. Send it again.' } });
    let rows: TacRow[];
    try {
      rows = await readTacList(bytes, state.keepLast);
    } catch (error) {
      if (!(error instanceof TableError)) throw error;
      return ending({ refused: { detail: error.message, faults: error.faults } });
    }
    const { systemId } = await loadSettings(store);
    for (const stopAt = Date.now() + STEP_MS / 3; ;) {
      const counts = await applyBatch(state, rows, systemId);
      if (counts.tacs >= rows.length) return ending({ result: counts });
      if (Date.now() > stopAt) return { next: state, progress: counts.tacs / rows.length };
      await report(counts.tacs / rows.length);
    }
  }

  return {
    kind: TAC_IMPORT,
    async step(state, report) {
      if (!state.outcome) return apply(state, report);
      await files.delete(TAC_UPLOADS + state.upload);
      return state.outcome;
    },
  };
}
