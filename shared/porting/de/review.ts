import type { Platform } from '../../platform/platform.ts';
import { ConflictError, remove, type Row, type Store, type Write } from '../../platform/store/store.ts';
import { schedule } from '../../platform/tasks/due-rows.ts';
import { STEP_MS } from '../../platform/tasks/jobs.ts';
import type { Task } from '../../platform/tasks/task.ts';
import type { Instant } from '../../platform/time/instant.ts';
import type { Day } from '../../platform/time/zone.ts';
import { offset } from '../number-ranges.ts';
import { setAlarm } from './alarms.ts';
import { CALENDAR } from './calendar.ts';
import { listPeerings } from './exchange/peerings.ts';
import { openPages, type Issue } from './findings.ts';
import { keptFiles } from './log/files.ts';
import type { Page } from './log/pages.ts';
import { listOperators } from './operators.ts';
import { nextAt } from './publishing/queue.ts';
import { DE, today } from './service.ts';

const REVIEW = 'review';
/** Two hours after the peers' files are due. */
const REVIEW_AT = '06:00';
/** Section 4.7.1, in working days. */
const SILENCE_DAYS = 30;

/** Counts of lone records, by operator. */
interface Tally {
  readonly next?: Page;
  /** Those whose other half it is late with. */
  readonly owed: Record<string, number>;
  /** Its own, for which it may send a single message. */
  readonly ripe: Record<string, number>;
  /** Those that it has owed for longer than a peer may be silent. */
  readonly longOwed: Record<string, number>;
}

export const nextReview = (now: Instant): Write =>
  schedule({
    service: DE,
    lane: 'hub',
    at: nextAt(REVIEW_AT, now),
    kind: REVIEW,
    id: DE,
  });

/** Goes through the pages with findings each day, for the timers that a lone record starts. */
export const reviewTask = (platform: Platform, stepMs = STEP_MS / 2): Task<Tally | null> => ({
  kind: REVIEW,
  leaseMs: STEP_MS,
  async run(sofar) {
    const [stopAt, day] = [Date.now() + stepMs, await today(platform)];
    const [tally, silentSince] = [
      sofar ?? { owed: {}, ripe: {}, longOwed: {} },
      CALENDAR.addBusinessDays(day, -SILENCE_DAYS),
    ];
    for await (const { page, mark, issues } of openPages(platform, tally.next)) {
      if (mark && issues.length === 0) await close(platform.store, mark);
      for (const issue of issues) count(tally, issue, day, silentSince);
      if (Date.now() > stopAt) return { next: { ...tally, next: offset(page, 1) } };
    }
    await raiseAlarms(platform, tally, silentSince);
    return { writes: [nextReview(await platform.clock.now())] };
  },
});

/** A page that has had an addition since stays open. */
const close = (store: Store, mark: Row<null>): Promise<unknown> =>
  store.write([remove(mark.key, mark.revision)]).catch((error: unknown) => {
    if (!(error instanceof ConflictError)) throw error;
  });

function count({ owed, ripe, longOwed }: Tally, { proposals }: Issue, day: Day, silentSince: Day): void {
  const add = (counts: Record<string, number>, operator: string): number =>
    (counts[operator] = (counts[operator] ?? 0) + 1);
  const [half, message] = [proposals.find(({ code }) => !code), proposals.find(({ code }) => code)];
  if (half && half.day < day) add(owed, half.operator);
  if (half && half.day < silentSince) add(longOwed, half.operator);
  if (message && message.day <= day) add(ripe, message.operator);
}

async function raiseAlarms(platform: Platform, { owed, ripe, longOwed }: Tally, silentSince: Day): Promise<void> {
  const { store } = platform;
  const records = (many: number): string => (many === 1 ? '1 record' : `${many} records`);
  const fetchedFrom = (await listPeerings(store)).filter(({ server, since }) => server && since < silentSince);
  for (const { code, kind } of await listOperators(store)) {
    const [late, unanswered, missed] = [owed[code] ?? 0, ripe[code] ?? 0, longOwed[code] ?? 0];
    if (kind === 'hosted') {
      const owing = `${code} has not published its half of ${records(late)} of other operators. Publish it, or object with code 25.`;
      await setAlarm(platform, { kind: 'missing-half', operator: code }, late > 0 && owing);
      const waiting = `${records(unanswered)} of ${code} had no partner for 10 working days. Call the other operator, then send a single message.`;
      await setAlarm(platform, { kind: 'missing-partner', operator: code }, unanswered > 0 && waiting);
      continue;
    }
    const isWatched = missed > 0 || fetchedFrom.some(({ peer }) => peer === code);
    const isSilent = isWatched && !(await hasPublished(store, code, silentSince, missed > 0 ? 1 : 0));
    const lack = missed > 0 ? `no record, though it owes its half of ${records(missed)}` : 'no file';
    const silence = `For more than ${SILENCE_DAYS} working days ${code} has published ${lack}. Escalate, and then tell the regulator.`;
    await setAlarm(platform, { kind: 'silent-peer', peer: code }, isSilent && silence);
  }
}

async function hasPublished(store: Store, author: string, since: Day, lines: number): Promise<boolean> {
  for await (const file of keptFiles(store, author, since))
    if (file.source === 'default' && file.lines >= lines) return true;
  return false;
}
