import type { Platform } from '../../../platform/platform.ts';
import type { Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import { STEP_MS } from '../../../platform/tasks/jobs.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { DAY } from '../../../platform/time/instant.ts';
import { addDays, type Day } from '../../../platform/time/zone.ts';
import { readLog } from '../../case-log.ts';
import { HUB } from '../../case.ts';
import type { Engine } from '../../engine.ts';
import { everyDay } from '../../every-day.ts';
import { shelveCsv } from '../../shelf.ts';
import { registerIn } from '../facts.ts';
import { newFlowId } from '../intake.ts';
import { loadReference, type Reference } from '../reference.ts';
import { publishNotice } from '../rules/information.ts';
import type { Operation } from '../rules/move.ts';
import { PT } from '../service.ts';
import { midnightOf } from '../timers.ts';
import { dateOf, LISBON, stampOf } from '../wire/times.ts';
import { cellsOf, changeLine, COLUMNS, type Line } from './layouts.ts';

const KIND = 'daily-files';
// By then the day's last messages have been stored, and the returns of midnight are in the database.
const TIME = '00:05';

const runOn = (day: Day): Write =>
  schedule({ service: PT, lane: 'hub', at: LISBON.at(day, TIME), kind: KIND, id: day }, day);

export async function startDailyFiles(platform: Platform): Promise<void> {
  const day = addDays(LISBON.dayOf(await platform.clock.now()), 1);
  await everyDay(PT, LISBON).startChain(platform, KIND, day, [runOn(day)]);
}

async function* operationsOn({ store }: Platform, day: Day): AsyncGenerator<Line> {
  for await (const { at, measures } of readLog(store, PT, {
    from: midnightOf(day),
    until: midnightOf(addDays(day, 1)),
  })) {
    for (const operation of (measures?.operations ?? []) as Operation[])
      yield { ...operation, DataHoraMensagem: stampOf(at) };
  }
}

async function* changesOn({ store }: Platform, day: Day): AsyncGenerator<Line> {
  for await (const entry of registerIn(store).changes(midnightOf(day), midnightOf(addDays(day, 1))))
    yield changeLine(entry);
}

/** Section 3.7.1. Each run schedules the next, so an outage leaves no day without its files. */
export const dailyFiles = (platform: Platform, engine: Engine<Reference>): Task<Day> => ({
  kind: KIND,
  leaseMs: STEP_MS,
  async run(day) {
    const [{ settings, calendar, participants }, madeAt] = await Promise.all([
      loadReference(platform),
      platform.clock.now(),
    ]);
    if (participants.size === 0) return { writes: [runOn(addDays(day, 1))] };
    const yesterday = addDays(day, -1);
    const files = [
      [`confirmed-${dateOf(yesterday)}.csv`, COLUMNS.operations, operationsOn(platform, yesterday)],
      [`planned-${dateOf(day)}.csv`, COLUMNS.changes, changesOn(platform, day)],
      // Not in the specification. An urgent change is in no plan, so a copy of the database needs this too.
      [`applied-${dateOf(yesterday)}.csv`, COLUMNS.changes, changesOn(platform, yesterday)],
    ] as const;
    const shelved = await Promise.all(
      files.map(([name, columns, lines]) => {
        const file = { name, kind: 'daily', madeAt, until: madeAt + settings.fileDays * DAY } as const;
        return shelveCsv(platform, PT, file, columns, cellsOf(columns, lines));
      }),
    );
    await platform.store.write(shelved.flatMap(({ writes }) => writes));
    if (calendar.isBusinessDay(day)) await announce(engine, day);
    return { writes: [runOn(addDays(day, 1))] };
  },
});

/** A second run for the day is a resend, so nobody gets the 014 twice. */
async function announce(engine: Engine<Reference>, day: Day): Promise<void> {
  const fingerprint = `notice-${day}`;
  const message = { sender: HUB, fields: {} };
  await engine.receive(
    {
      caseId: await newFlowId(engine, fingerprint),
      type: '014',
      sender: HUB,
      message,
      fingerprint,
      received: undefined,
    },
    async (_, own, { caseId, reference, now }) => publishNotice(own, { id: caseId, reference }, now),
  );
}
