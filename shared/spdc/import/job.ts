import { joinAccess } from '../../platform/access.ts';
import type { Platform } from '../../platform/platform.ts';
import { MAX_LISTED_FAULTS, TableError, type Fault } from '../../platform/tabular/table-error.ts';
import type { Job, JobStep } from '../../platform/tasks/jobs.ts';
import { lineAccess } from '../../platform/tasks/lines.ts';
import { SECOND } from '../../platform/time/instant.ts';
import { SPDC } from '../service.ts';
import { SUBSCRIBER_AREAS } from '../subscribers/rows.ts';
import { loadApps, rosterKey, rosterOf, TENANT_AREA } from '../tenants/rows.ts';
import { applyRows, effectsOf, faultsOf, type Target } from './apply.ts';
import { valueNamesIn } from './layout.ts';
import { Parts, purgeUpload, UPLOADS } from './parts.ts';
import type { SubscriberRow } from './read-row.ts';
import { readSubscribers, type FileSummary } from './read-subscribers.ts';

export const SUBSCRIBER_IMPORT = 'subscriber-import';
export const IMPORT_ACCESS = joinAccess(lineAccess(SPDC), {
  reads: [TENANT_AREA],
  writes: SUBSCRIBER_AREAS,
  purgesFiles: [UPLOADS],
  secrets: ['data-key'],
});

/** A job is named after its upload, so a request that is sent twice starts one. */
export const importJobId = (upload: string): string => `${SUBSCRIBER_IMPORT}-${upload}`;

export interface ImportRequest {
  readonly tenant: string;
  readonly upload: string;
  readonly dryRun: boolean;
  readonly international: boolean;
}

export interface ImportResult extends FileSummary {
  /** As the subscribers were before any row was applied. */
  readonly added: number;
  readonly changed: number;
  /** Rows that passed the check, and that someone else's change then made faulty. */
  readonly skipped: number;
  /** The first of those. */
  readonly faults: readonly Fault[];
}

/** A pass through the parts. In the check, the tally's skipped rows are those that stop the import. */
interface Pass {
  readonly name: 'check' | 'apply';
  readonly parts: number;
  /** The parts, and their rows, that it has been through. */
  readonly done: number;
  readonly rows: number;
  readonly tally: ImportResult;
}

/** It holds counts and faults, and no cell of the file. */
export interface SubscriberImport extends ImportRequest {
  readonly pass?: Pass;
  /** Set once only the files are left to purge. */
  readonly outcome?: JobStep<never>;
}

type Step = JobStep<SubscriberImport>;
type Report = (progress: number) => Promise<void>;

const CHECKPOINT_MS = 20 * SECOND;
// Each stage's stretch of the progress, by the time that it takes.
const STRETCHES = { read: [0, 0.35], check: [0.35, 0.55], apply: [0.55, 1] } as const;

function progressOf(stage: keyof typeof STRETCHES, fraction: number): number {
  const [from, to] = STRETCHES[stage];
  return from + (to - from) * fraction;
}

const ending = (state: SubscriberImport, outcome: JobStep<never>): Step => ({
  next: { ...state, pass: undefined, outcome },
  progress: 1,
});

const refusal = ({ message, faults }: TableError): JobStep<never> => ({ refused: { detail: message, faults } });

const withFaults = (tally: ImportResult, faults: readonly Fault[]): ImportResult => ({
  ...tally,
  skipped: tally.skipped + faults.length,
  faults: [...tally.faults, ...faults].slice(0, MAX_LISTED_FAULTS),
});

async function checked(target: Target, rows: readonly SubscriberRow[], before: ImportResult): Promise<ImportResult> {
  let tally = before;
  for await (const effects of effectsOf(target, rows)) {
    const count = (kind: 'added' | 'changed'): number =>
      tally[kind] + effects.filter((effect) => effect.kind === kind).length;
    tally = withFaults({ ...tally, added: count('added'), changed: count('changed') }, faultsOf(effects));
  }
  return tally;
}

function afterPass(state: SubscriberImport, pass: Pass): Step {
  const { tally } = pass;
  if (pass.name === 'apply') return ending(state, { result: tally });
  if (tally.skipped > 0) return ending(state, refusal(new TableError(tally.faults, tally.skipped)));
  if (state.dryRun || tally.added + tally.changed === 0) return ending(state, { result: tally });
  return { next: { ...state, pass: { ...pass, name: 'apply', done: 0, rows: 0 } }, progress: progressOf('apply', 0) };
}

/** For a job that cannot go on. A refusal says that nothing has changed, so it is none once rows may have been applied. */
function abandoned(state: SubscriberImport, cause: string): Step {
  if (state.pass?.name !== 'apply') return ending(state, { refused: { detail: cause } });
  const { tally, rows } = state.pass;
  const skipped = tally.skipped + tally.subscribers - rows;
  return ending(state, { result: { ...tally, skipped, faults: [{ cause }, ...tally.faults] } });
}

const GONE = 'The uploaded file is gone. Send it again.';

/**
 * Reads the whole file into encrypted parts, checks every row against the store, and only then applies them.
 * Subscribers that it leaves out stay as they are.
 */
export function subscriberImportJob({ store, files, secrets, host }: Platform): Job<SubscriberImport> {
  async function read(state: SubscriberImport, parts: Parts, report: Report): Promise<Step> {
    const bytes = await files.read(UPLOADS + state.upload);
    if (!bytes) return abandoned(state, GONE);
    try {
      const summary = await readSubscribers(bytes, (rows) => parts.add(rows), {
        international: state.international,
        valueNames: valueNamesIn((await loadApps(store, state.tenant)).map(({ xml }) => xml)),
        onProgress: (fraction) => report(progressOf('read', fraction)),
      });
      await parts.flush();
      const tally = { ...summary, added: 0, changed: 0, skipped: 0, faults: [] };
      const pass: Pass = { name: 'check', parts: parts.count, done: 0, rows: 0, tally };
      return { next: { ...state, pass }, progress: progressOf('check', 0) };
    } catch (error) {
      if (error instanceof TableError) return ending(state, refusal(error));
      throw error;
    }
  }

  async function walk(state: SubscriberImport, target: Target, parts: Parts, report: Report): Promise<Step> {
    let pass = state.pass!;
    // The parts are all that is needed now, and only the upload has keys in the clear.
    await files.purge(UPLOADS + state.upload);
    for (const stopAt = Date.now() + CHECKPOINT_MS; ;) {
      const rows = await parts.read(pass.done);
      if (!rows) return abandoned({ ...state, pass }, GONE);
      const tally =
        pass.name === 'check'
          ? await checked(target, rows, pass.tally)
          : withFaults(pass.tally, await applyRows(target, rows));
      pass = { ...pass, done: pass.done + 1, rows: pass.rows + rows.length, tally };
      if (pass.done === pass.parts) return afterPass(state, pass);
      const progress = progressOf(pass.name, pass.done / pass.parts);
      if (Date.now() > stopAt) return { next: { ...state, pass }, progress };
      await report(progress);
    }
  }

  return {
    kind: SUBSCRIBER_IMPORT,
    async step(state, report) {
      const { tenant, upload, outcome } = state;
      if (outcome) return purgeUpload(files, upload).then(() => outcome);
      if (!rosterOf(await store.get(rosterKey)).some((entry) => entry.tenant === tenant))
        return abandoned(state, `The tenant ${tenant} has been removed.`);
      const dataKey = await secrets.get('data-key');
      const parts = new Parts(files, dataKey, upload);
      return state.pass ? walk(state, { store, host, dataKey, tenant }, parts, report) : read(state, parts, report);
    },
  };
}
