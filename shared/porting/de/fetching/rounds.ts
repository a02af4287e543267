import { inTurn, type Platform } from '../../../platform/platform.ts';
import { jobTask, STEP_MS } from '../../../platform/tasks/jobs.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { DAY, HOUR, type Instant } from '../../../platform/time/instant.ts';
import { endAlarms, setAlarm } from '../alarms.ts';
import { findPeering, type Pairing, type Peering } from '../exchange/peerings.ts';
import { FILES_DUE_AT } from '../publishing/queue.ts';
import { DE, zone } from '../service.ts';
import { answerDueBy } from './requests.ts';
import { changeStanding, standingOf, VISIT, visitOrder, type Standing } from './standing.ts';
import { DAILY_TICK, nextDailyTick, RETRY_TICK, tickAt, VISIT_NOW } from './ticks.ts';
import { visit, type Visited } from './visit.ts';

/** Section 5.3.1. */
const MAINTENANCE = ['10:00', '13:00'] as const;
/** By then the request and its answer would have had to go from the home (section 5.4.2). */
const GIVING_UP_MS = 62 * DAY;

/** Raises or ends the alarms that a visit can tell of, and says whether to come again within the hour. */
async function judge(
  platform: Platform,
  peering: Peering,
  standing: Standing,
  { unreadable }: Visited,
  now: Instant,
): Promise<boolean> {
  const [{ operator, peer }, day] = [peering, zone.dayOf(now)];
  const { error, lastDaily = '', requests } = standing;
  const [from, until] = MAINTENANCE.map((time) => zone.at(day, time));
  if (!error || now < from! || now >= until!) await setAlarm(platform, { kind: 'unreachable', operator, peer }, error);

  const lacksFile = peering.since < day && lastDaily < day && now >= zone.at(day, FILES_DUE_AT);
  const lateness = `${peer} has no default file of ${day}, which was due at ${FILES_DUE_AT}.`;
  if (!error) await setAlarm(platform, { kind: 'late-file', operator, peer }, lacksFile && lateness);

  for (const { name, request, sentAt } of requests) {
    const dueBy = request.kind === 'query' && sentAt !== undefined ? answerDueBy(request, sentAt) : Infinity;
    const trouble = { kind: 'late-answer', operator, peer, subject: name };
    if (now >= dueBy) await setAlarm(platform, trouble, `${peer} had to answer ${name} by ${zone.iso(dueBy)}.`);
  }
  await endAlarms(platform.store, peering, ({ kind, subject }) =>
    kind === 'late-answer'
      ? !requests.some(({ name }) => name === subject)
      : kind === 'unreadable-file' && !error && !unreadable.some(({ name }) => name === subject),
  );
  return error !== undefined || lacksFile || requests.length > 0 || unreadable.length > 0;
}

/** @param orderedAt on real time. A visit that has begun since then has done this one's work */
function round(platform: Platform, pairing: Pairing, orderedAt = Infinity): Promise<Visited | undefined> {
  const { store, clock, host } = platform;
  return inTurn(host, `${DE}-${VISIT}-${pairing.operator}-${pairing.peer}`, async () => {
    const [peering, before, begunAt] = [
      await findPeering(store, pairing),
      await standingOf(store, pairing),
      Date.now(),
    ];
    if (!peering?.server || (before.begunAt ?? 0) > orderedAt) return undefined;
    const visited = await visit(platform, pairing);
    const now = await clock.now();
    const news = (standing: Standing): Partial<Standing> => ({
      visitedAt: now,
      error: visited.error,
      requests: standing.requests.filter(({ sentAt = now }) => now - sentAt < GIVING_UP_MS),
    });
    const again = await judge(platform, peering, await changeStanding(store, pairing, news), visited, now);
    // On the hour, so that all of an hour's visits ask for the same one.
    const writes = again ? [tickAt(RETRY_TICK, pairing, now - (now % HOUR) + HOUR)] : [];
    await changeStanding(store, pairing, () => ({ begunAt }), writes);
    return visited;
  });
}

/** Ticks follow the hub's clock, and each asks for a visit on real time. */
export const fetchingTasks = (platform: Platform): Task[] => {
  const tasks: Task<Pairing>[] = [
    {
      kind: DAILY_TICK,
      run: async (pairing) => ({
        writes: (await findPeering(platform.store, pairing))?.server
          ? [visitOrder(pairing), nextDailyTick(pairing, await platform.clock.now())]
          : [],
      }),
    },
    { kind: RETRY_TICK, run: async (pairing) => ({ writes: [visitOrder(pairing)] }) },
    { kind: VISIT, leaseMs: STEP_MS, run: (pairing, { at }) => round(platform, pairing, at).then(() => ({})) },
    jobTask<Pairing>(platform, {
      kind: VISIT_NOW,
      async step(pairing) {
        const { error, ...result } = (await round(platform, pairing)) ?? { error: 'The peer has no server.' };
        return error ? { refused: { detail: error } } : { result };
      },
    }),
  ];
  return tasks;
};
