import { joinAccess } from '../../../platform/access.ts';
import { mapInParallel, turnstile } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { take } from '../../../platform/store/scan.ts';
import { put, type Write } from '../../../platform/store/store.ts';
import { dueArea } from '../../../platform/tasks/due-rows.ts';
import { jobArea, startJob, STEP_MS, type Job, type JobStep } from '../../../platform/tasks/jobs.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { addDays, type Day } from '../../../platform/time/zone.ts';
import { HUB } from '../../case.ts';
import type { Engine } from '../../engine.ts';
import { entriesFor, registerArea } from '../../register.ts';
import { SCHEDULE_AREA } from '../keys.ts';
import type { MxCase } from '../process.ts';
import { loadPlan, planVersionAt, type Plan } from '../reference/plan.ts';
import { loadReference, REFERENCE_AREA, type Reference } from '../reference/reference.ts';
import { MX, zone } from '../service.ts';
import { registerOf } from '../serving.ts';
import { cutKey, DAILY_CUT, FILES_AREA, nextCutKey, registerChangeKey, type PublishedCut } from './catalogue.ts';
import { nextDayAt, startChain } from './every-day.ts';
import { DAILY_FILES, PUBLISHED_FOLDER } from './files.ts';
import { partPath, publishDailyFile, RECORDS_FOLDER } from './publish.ts';
import { executionOf, type DailyRecord } from './records.ts';
import { readSeal, scheduledCases } from './schedule.ts';

/** The nightly job. It seals the list, then writes the register, and publishes last. */
type Cut = Sealing | Executing;

interface Sealing {
  readonly phase: 'seal';
  readonly day: Day;
  readonly at: Instant;
}

/** Its plan is pinned, so that a rerun gives the same bytes. */
interface Executing extends PublishedCut {
  readonly phase: 'execute';
  /** The first day of activation that this cut covers. */
  readonly first: Day;
  readonly cursor?: string;
}

const CASES_A_STEP = 2000;
const CASES_A_TURN = 25;
const FEW_ENTRIES = 25;
const BEFORE_ANY_DAY = '1970-01-01';

export const CUT_STARTING = joinAccess({
  reads: [REFERENCE_AREA],
  writes: [SCHEDULE_AREA, FILES_AREA, jobArea(MX), dueArea(MX)],
});
export const CUT_ACCESS = joinAccess(CUT_STARTING, {
  writes: [registerArea(MX)],
  writesFiles: [RECORDS_FOLDER, PUBLISHED_FOLDER],
});

function cutOn(day: Day, { settings }: Reference): Write[] {
  const at = zone.at(day, settings.cut);
  const first: Cut = { phase: 'seal', day, at };
  return [...startJob({ service: MX, lane: 'hub', at, kind: DAILY_CUT, id: `cut-${day}` }, first), put(nextCutKey, at)];
}

/** Schedules a new data set's first cut. Each cut then schedules the next, so they run in order however late. */
export async function startDailyCuts(platform: Platform): Promise<void> {
  const [now, reference] = [await platform.clock.now(), await loadReference(platform)];
  const day = nextDayAt(reference.settings.cut, now);
  await startChain(platform, DAILY_CUT, day, cutOn(day, reference));
}

export function dailyCutJob(platform: Platform, engine: Engine<Reference>): Job<Cut> {
  const { store, files } = platform;
  const register = registerOf(store);
  const nextCut = async (day: Day): Promise<Write[]> => cutOn(addDays(day, 1), await loadReference(platform));

  async function seal({ day, at }: Sealing): Promise<JobStep<Cut>> {
    const { calendar } = await loadReference(platform);
    const { seal: before, change } = await readSeal(store);
    const sealed = before.through ?? BEFORE_ANY_DAY;
    const first = addDays(sealed, 1);
    // A day off has no files, unless it became one too late for the cut before it to cover tomorrow's ports.
    if (!calendar.isBusinessDay(day) && (await take(scheduledCases(store, first, addDays(day, 1)), 1)).length === 0) {
      return { result: { files: [] }, writes: await nextCut(day) };
    }
    const next = calendar.addBusinessDays(day, 1);
    const last = next > sealed ? next : sealed;
    const plan = (await planVersionAt(store, await platform.clock.now()))?.file;
    return {
      next: { phase: 'execute', day, at, first, last, plan, parts: 0, counts: { NumbersPorted: 0, NumbersDeleted: 0 } },
      progress: 0.1,
      writes: change({ through: last }),
    };
  }

  async function executeCase({ caseId, day }: { caseId: string; day: Day }, plan: Plan): Promise<DailyRecord[]> {
    const dossier = await engine.load(caseId);
    const { execution, moves, records } = executionOf(dossier.case as MxCase, day, plan);
    const entries = moves.flatMap(({ numbers, move }) => entriesFor(numbers, { since: execution.at, serving: move }));
    // A few entries commit with the case. More go first, so a case that says it is cut is in the register either way.
    const writes = entries.length <= FEW_ENTRIES ? await register.writesOf(entries) : [];
    if (writes.length === 0) await register.record(entries);
    await engine.signal({ caseId, name: 'cut', input: day }, { actor: HUB, writes }, dossier);
    return records;
  }

  async function execute(cut: Executing): Promise<JobStep<Cut>> {
    const listed = await take(scheduledCases(store, cut.first, cut.last, cut.cursor), CASES_A_STEP);
    if (listed.length === 0) return publish(cut);
    const plan = await loadPlan(platform, cut.plan);
    // Cases start in order, so those done when time runs short are the first ones.
    const stopAt = Date.now() + STEP_MS / 3;
    const admit = turnstile(CASES_A_TURN);
    const results = await mapInParallel(listed, platform.host.width, async (entry) => {
      await admit();
      return Date.now() < stopAt ? executeCase(entry, plan) : undefined;
    });
    const done = results.filter((result) => result !== undefined);
    const records = done.flat();
    await files.write(partPath(cut.day, cut.parts), Buffer.from(JSON.stringify(records)));
    const counts = { ...cut.counts };
    for (const { file } of records) counts[file]++;
    return {
      next: { ...cut, cursor: listed[done.length - 1]?.cursor ?? cut.cursor, parts: cut.parts + 1, counts },
      progress: 0.5,
    };
  }

  async function publish({ phase, first, cursor, ...cut }: Executing): Promise<JobStep<Cut>> {
    const names: string[] = [];
    for (const file of DAILY_FILES) names.push(await publishDailyFile(files, cut, file));
    const changed = cut.parts > 0 ? [put(registerChangeKey, null)] : [];
    return {
      result: { files: names, ...cut.counts },
      writes: [put(cutKey(cut.day), cut), ...changed, ...(await nextCut(cut.day))],
    };
  }

  return { kind: DAILY_CUT, step: (cut) => (cut.phase === 'seal' ? seal(cut) : execute(cut)) };
}
