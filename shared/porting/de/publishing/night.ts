import { randomUUID } from 'node:crypto';
import { chunksOf } from '../../../platform/batches.ts';
import { grouped } from '../../../platform/grouped.ts';
import type { Platform } from '../../../platform/platform.ts';
import { MAX_WRITES } from '../../../platform/store/limits.ts';
import { take } from '../../../platform/store/scan.ts';
import { put, remove, type Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import { STEP_MS } from '../../../platform/tasks/jobs.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { setAlarm } from '../alarms.ts';
import { CALENDAR } from '../calendar.ts';
import { homeFileKey, PUBLISHED_FOLDER } from '../exchange/home-files.ts';
import { blocksAt } from '../log/blocks.ts';
import { keepFile, keptIdOf, keptKey, linesOf, type KeptFile } from '../log/files.ts';
import { announcementsIn } from '../rules/owners.ts';
import { DE, zone } from '../service.ts';
import { Malformed } from '../wire/fields.ts';
import { writeFileName } from '../wire/file-names.ts';
import { writeLines } from '../wire/files.ts';
import { suppliedPeers } from './housekeeping.ts';
import { CUT_AT, FILES_DUE_AT, nextAt, queuedIdOf, queueKey, readQueue, type Queued } from './queue.ts';

const NIGHT = 'night';
const SOURCES = ['default', 'correction', 'blocks', 'block-errors'] as const;
/** Section 6.1.4.1, in working days before a block takes effect. */
const ACTIVATION_DAYS = 10;

export const nextNight = (operator: string, now: Instant): Write =>
  schedule({ service: DE, lane: 'hub', at: nextAt(CUT_AT, now), kind: NIGHT, id: operator });

/** Publishes a hosted operator's files. After an outage it publishes once, under the day that it is by then. */
export const nightTask = (platform: Platform): Task => ({
  kind: NIGHT,
  leaseMs: STEP_MS,
  async run(_payload, { id: operator, at }) {
    const { store, clock } = platform;
    const day = zone.dayOf(await clock.now());
    const queued = (await take(readQueue(store, operator))).map(({ data }) => data).filter(({ from }) => from <= day);
    const bySource = grouped(queued, ({ source }) => source);
    const peers = await suppliedPeers(platform, operator, day);
    for (const source of SOURCES) {
      const file = await publish(platform, operator, source, day, bySource.get(source) ?? []);
      if (!file) continue;
      const { name, path, size } = file;
      const shown = peers.map((reader) =>
        put(homeFileKey({ publisher: operator, reader }, '', name), { name, path, size, at: file.at }),
      );
      for (const some of chunksOf(shown, MAX_WRITES)) await store.write(some);
      for await (const lines of linesOf(platform, file))
        for (const some of chunksOf(lines, MAX_WRITES))
          await store.write(some.map(({ text }) => remove(queueKey(operator, queuedIdOf({ source, text })))));
    }
    await remindOfBlocks(platform, operator, day);
    const [now, owed] = [await clock.now(), zone.dayOf(at)];
    if (now > zone.at(owed, FILES_DUE_AT)) {
      const text = `The files of ${operator} were due on ${owed} at ${FILES_DUE_AT}, and came out at ${zone.iso(now)}.`;
      await setAlarm(platform, { kind: 'late-publication', operator, subject: owed }, text);
    }
    return { writes: [nextNight(operator, now)] };
  },
});

/** A run that is repeated finds the file of the first, since a peer may have that one. Only a default file may be empty. */
async function publish(
  platform: Platform,
  author: string,
  source: Queued['source'],
  day: Day,
  queued: readonly Queued[],
): Promise<KeptFile | undefined> {
  const { store, files, clock } = platform;
  const parts = {
    kind: source,
    counter: source === 'default' || source === 'blocks' ? 1 : undefined,
    day,
    isGzip: false,
  };
  const name = writeFileName(parts);
  const [id, path] = [keptIdOf(name, 'own'), `${PUBLISHED_FOLDER}${author}/${randomUUID()}`];
  const made = (await store.get(keptKey(author, id)))?.data;
  if (made || (queued.length === 0 && source !== 'default')) return made;
  await files.write(
    path,
    writeLines(
      chunksOf(
        queued.map(({ text }) => text),
        1000,
      ),
      parts,
    ),
  );
  const [size, at] = [(await files.size(path))!, await clock.now()];
  return keepFile(platform, { author, source, day, id, name, path, size, lines: queued.length, at });
}

async function remindOfBlocks(platform: Platform, operator: string, day: Day): Promise<void> {
  if (!CALENDAR.isBusinessDay(day)) return;
  const [first, next] = [ACTIVATION_DAYS - 1, ACTIVATION_DAYS].map((days) => CALENDAR.addBusinessDays(day, days));
  const own = (await blocksAt(platform)).entries.filter(({ author }) => author === operator);
  const due = announcementsIn(own).flatMap(({ block }) =>
    !(block instanceof Malformed) && block.owner === operator && block.effective > first! && block.effective <= next!
      ? [block.from]
      : [],
  );
  if (due.length === 0) return;
  const text = `${operator} must have activated these blocks in its own network today: ${due.join(', ')}.`;
  await setAlarm(platform, { kind: 'block-activation', operator, subject: day }, text);
}
