import { joinAccess } from '../../../platform/access.ts';
import { cached } from '../../../platform/cached.ts';
import { credentialArea, hasSecret } from '../../../platform/credentials.ts';
import type { Platform } from '../../../platform/platform.ts';
import { take } from '../../../platform/store/scan.ts';
import type { Job } from '../../../platform/tasks/jobs.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { logArea, readLog } from '../../case-log.ts';
import { effectsOf, type Exposure } from '../../plan/effects.ts';
import { contentOfPlan, planImporting, planImportJob, type Content, type ImportState } from '../../plan/import-job.ts';
import { HolderMatcher } from '../../plan/match-holders.ts';
import { Plan } from '../../plan/plan.ts';
import { scheduledCases } from '../daily/schedule.ts';
import { SCHEDULE_AREA } from '../keys.ts';
import { readPlanFile, type Holder, type PlanFile } from '../plan-file/read-plan-file.ts';
import { MX, zone } from '../service.ts';
import { registerOf } from '../serving.ts';
import { listParticipants, type Participant } from './participants.ts';
import { planAt, SPECIFIC_NUMBERS, type Assignment } from './plan.ts';
import { loadReference } from './reference.ts';

export const IMPORT_ACCESS = joinAccess(planImporting(MX), { reads: [logArea(MX), credentialArea(MX), SCHEDULE_AREA] });

export function importPlanJob(platform: Platform): Job<ImportState> {
  const { store, clock } = platform;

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

  const exposure = (now: Instant): Exposure => ({
    service: MX,
    resting: scheduledCases(store, zone.dayOf(now), '9999-12-31'),
    portedIn: async (ranges) =>
      [...(await registerOf(store).over(ranges, Infinity))].flatMap(([number, move]) =>
        move.withAssignee ? [] : [number],
      ),
  });

  return planImportJob(platform, MX, async ({ createParticipants }, bytes, onProgress) => {
    const file = await readPlanFile(bytes, onProgress);
    const [{ settings }, now, participants] = [
      await loadReference(platform),
      await clock.now(),
      await listParticipants(store),
    ];
    const giveWay = file.content === 'operators' && createParticipants ? await replaceable(participants) : [];
    const matcher = new HolderMatcher(
      participants.filter((one) => !giveWay.includes(one)),
      { hubCode: settings.sender, newHolder: createParticipants ? { kind: 'intermodal' } : undefined },
    );
    const inForce = await planAt(platform, now);
    const given = contentOf(file, matcher);
    const recoded = matcher.recode(giveWay);
    matcher.finish();

    const result = { content: file.content, rows: file.rows.length, created: matcher.created, recoded };
    if (given instanceof Plan) {
      const effects = await effectsOf(platform, exposure(now), inForce.changedBy(given), now);
      return { result: { ...result, effects }, content: contentOfPlan(MX, given) };
    }
    if (Object.keys(recoded).length === 0) return { result, content: given };
    const recode = ({ ida, cr, kind }: Assignment): Assignment => ({
      ida: recoded[ida] ?? ida,
      cr: recoded[cr] ?? cr,
      kind,
    });
    return { result, content: contentOfPlan(MX, inForce.reassigned(recode)) };
  });
}

/** A public plan names no network, so a holder that it names stands as its own. */
function codesOf(matcher: HolderMatcher, holder: Holder, line: number): Pick<Assignment, 'ida' | 'cr'> {
  if ('name' in holder) {
    const code = matcher.codeOfName(holder.name, line);
    return { ida: code, cr: code };
  }
  for (const code of new Set([holder.cr, holder.ida])) matcher.requireCode(code, `Participant ${code}`, line);
  return holder;
}

function contentOf(file: PlanFile, matcher: HolderMatcher): Plan<Assignment> | Content | undefined {
  switch (file.content) {
    case 'operators':
      for (const { name, ida, line } of file.rows) matcher.addOperator(name, ida, line);
      return undefined;
    case 'specific-numbers': {
      for (const { ida, cr, line } of file.rows) codesOf(matcher, { ida, cr }, line);
      const rows = file.rows.map(({ line, ...row }) => row);
      return {
        partition: SPECIFIC_NUMBERS,
        bytes: Buffer.from(JSON.stringify(rows)),
        ranges: rows.length,
        numbers: rows.length,
      };
    }
    case 'ranges': {
      const matched = new Map<Holder, Pick<Assignment, 'ida' | 'cr'>>();
      return new Plan(
        file.rows.map(({ from, to, kind, holder, line }) => ({
          from,
          to,
          assignment: { ...cached(matched, holder, () => codesOf(matcher, holder, line)), kind },
        })),
      );
    }
  }
}
