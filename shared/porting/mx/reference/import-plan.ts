import { createHash } from 'node:crypto';
import { joinAccess } from '../../../platform/access.ts';
import { chunksOf } from '../../../platform/batches.ts';
import { credentialArea, hasSecret } from '../../../platform/credentials.ts';
import { journalArea, journalWrite, staffStream } from '../../../platform/journal.ts';
import type { Platform } from '../../../platform/platform.ts';
import { MAX_WRITES } from '../../../platform/store/limits.ts';
import { take } from '../../../platform/store/scan.ts';
import { put, remove } from '../../../platform/store/store.ts';
import { TableError } from '../../../platform/tabular/table-error.ts';
import { jobArea, type Job, type JobStep } from '../../../platform/tasks/jobs.ts';
import { logArea, readLog } from '../../case-log.ts';
import { countOf } from '../../number-ranges.ts';
import { SCHEDULE_AREA } from '../keys.ts';
import { readPlanFile, type PlanFile } from '../plan-file/read-plan-file.ts';
import { MX } from '../service.ts';
import { registerOf } from '../serving.ts';
import { HolderMatcher } from './match-holders.ts';
import { listParticipants, PARTICIPANT_AREA, participantKey, type Participant } from './participants.ts';
import {
  adoptPlan,
  Plan,
  PLAN_AREA,
  PLAN_FOLDER,
  planAt,
  planVersionAt,
  SPECIFIC_NUMBERS,
  type PlanVersion,
} from './plan.ts';
import { effectsOf } from './plan-effects.ts';
import { PLAN_IMPORT, UPLOAD_FOLDER, type PlanImport, type PlanImportResult } from './plan-import.ts';
import { loadReference } from './reference.ts';

export const IMPORT_ACCESS = joinAccess({
  reads: [logArea(MX), credentialArea(MX), SCHEDULE_AREA],
  writes: [PLAN_AREA, PARTICIPANT_AREA, jobArea(MX)],
  appends: [journalArea(MX)],
  writesFiles: [PLAN_FOLDER, UPLOAD_FOLDER],
});

/** A file that has passed. It may take several writes to apply, so the checkpoint holds all that they need. */
interface Checked {
  readonly request: PlanImport;
  readonly result: PlanImportResult;
  readonly adopts?: { readonly partition: string; readonly version: Omit<PlanVersion, 'since'> };
}

/** The upload goes only once the outcome is stored, so that a rerun can still read it. */
type State = PlanImport | Checked | { readonly upload: string; readonly ending: JobStep<never> };

/** What a file puts in force, besides its participants. */
interface Content {
  readonly partition: string;
  readonly bytes: Buffer;
  readonly ranges: number;
  readonly numbers: number;
  readonly plan?: Plan;
}

/** Nothing is written until the whole file has passed, and the old plan stays in force until the last write. */
export function importPlanJob(platform: Platform): Job<State> {
  const { store, files, clock } = platform;

  /** A made-up code can give way to the real one only while nothing has been done under it. */
  async function replaceable(participants: readonly Participant[]): Promise<Participant[]> {
    const history = [
      readLog(store, MX, { from: 0, until: (await clock.now()) + 1 }),
      registerOf(store).latest(Infinity),
    ];
    for (const rows of history) if ((await take<unknown>(rows, 1)).length > 0) return [];
    const madeUp = participants.filter((participant) => participant.madeUp);
    const inUse = await Promise.all(madeUp.map(({ code }) => hasSecret(store, MX, code)));
    return madeUp.filter((_, index) => !inUse[index]);
  }

  async function check(request: PlanImport, file: PlanFile): Promise<Checked> {
    const [{ settings }, now, participants] = [
      await loadReference(platform),
      await clock.now(),
      await listParticipants(store),
    ];
    const giveWay = file.content === 'operators' && request.createParticipants ? await replaceable(participants) : [];
    const matcher = new HolderMatcher(
      participants.filter((one) => !giveWay.includes(one)),
      settings.sender,
      request.createParticipants,
    );
    const inForce = await planAt(platform, now);
    const given = contentOf(file, matcher);
    const recoded = matcher.recode(giveWay);
    matcher.finish();

    const content = given ?? (Object.keys(recoded).length > 0 ? contentOfPlan(inForce.recoded(recoded)) : undefined);
    const result = { content: file.content, rows: file.rows.length, created: matcher.created, recoded };
    if (!content) return { request, result };
    const { partition, bytes, ranges, numbers } = content;
    const path = `${PLAN_FOLDER}${createHash('sha256').update(bytes).digest('hex')}.json`;
    if (!request.dryRun) await files.write(path, bytes);
    const numbersBefore = (await planVersionAt(store, now, partition))?.numbers;
    const effects = given?.plan && (await effectsOf(platform, inForce.changedBy(given.plan), now));
    return {
      request,
      result: { ...result, numbers, numbersBefore, effects },
      adopts: { partition, version: { file: path, source: request.name, ranges, numbers } },
    };
  }

  async function apply({ request, result, adopts }: Checked): Promise<JobStep<State>> {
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
      await journalWrite(platform, staffStream(MX), entry),
      ...(adopts ? [adoptPlan({ ...adopts.version, since: at }, adopts.partition)] : []),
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
        const checked = await check(state, await readPlanFile(bytes, (read) => report(read * 0.9)));
        return state.dryRun ? ending(state, { result: checked.result }) : { next: checked, progress: 0.95 };
      } catch (error) {
        if (!(error instanceof TableError)) throw error;
        return ending(state, { refused: { detail: error.message, faults: [...error.faults] } });
      }
    },
  };
}

const ending = ({ upload }: PlanImport, last: JobStep<never>): JobStep<State> => ({
  next: { upload, ending: last },
  progress: 1,
});

const contentOfPlan = (plan: Plan): Content => ({
  partition: PLAN_AREA,
  bytes: plan.toBytes(),
  ranges: plan.ranges.length,
  numbers: countOf(plan.ranges),
  plan,
});

function contentOf(file: PlanFile, matcher: HolderMatcher): Content | undefined {
  switch (file.content) {
    case 'operators':
      for (const row of file.rows) matcher.addOperator(row);
      return undefined;
    case 'specific-numbers': {
      for (const { ida, cr, line } of file.rows) matcher.codesOf({ ida, cr }, line);
      const rows = file.rows.map(({ line, ...row }) => row);
      return {
        partition: SPECIFIC_NUMBERS,
        bytes: Buffer.from(JSON.stringify(rows)),
        ranges: rows.length,
        numbers: rows.length,
      };
    }
    case 'ranges':
      return contentOfPlan(
        new Plan(
          file.rows.map(({ from, to, kind, holder, line }) => ({
            from,
            to,
            assignment: { ...matcher.codesOf(holder, line), kind },
          })),
        ),
      );
  }
}
