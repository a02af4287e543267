import { chunksOf, mapInParallel } from '../../../platform/batches.ts';
import { journalWrite, staffStream } from '../../../platform/journal.ts';
import { letterId, post } from '../../../platform/outbox.ts';
import type { Platform } from '../../../platform/platform.ts';
import { MAX_WRITES } from '../../../platform/store/limits.ts';
import { pack, unpack, type Packed } from '../../../platform/store/packed.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { put, unchanged, type Key, type Row, type Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { HUB } from '../../case.ts';
import { everyDay } from '../../every-day.ts';
import { planArea, versionAt } from '../../plan/versions.ts';
import { callForBroadcast } from '../delivery/ticks.ts';
import { everyone, loadReference } from '../reference.ts';
import { PL, WARSAW } from '../service.ts';
import { writeContent } from '../wire/content.ts';
import { MOST_IN_PACKAGE, type X15 } from '../wire/messages.ts';
import { loadPlan } from './blocks.ts';
import { allHeads, booksAt, RANGE_AREA } from './book-rows.ts';
import { tableAt } from './rights.ts';
import { changesBetween } from './table.ts';

// Xnn section 2.1: each night's X15s. They are the difference between two tables, so no change can be missed or sent twice.

/** Names a table. Plans never change and books only grow, so it can be made again at any time. */
interface Edition {
  readonly at: Instant;
  readonly plan?: string;
  /** How many agreements each provider's book had. */
  readonly books: Readonly<Record<string, number>>;
  /** When the next of those takes effect. */
  readonly until?: Instant;
}

interface Progress {
  /** The day of the last run that found anything new. */
  readonly day?: Day;
  readonly edition: Edition;
  /** Of all editions. With `opened`, which is real time, it makes each letter's id sort after the last. */
  readonly letters: number;
  readonly opened: Instant;
  /** The edition's letters, until every mailbox has them. */
  readonly posting?: { readonly bodies: Packed<Packed<string>[]>; readonly to: string[]; readonly done: number };
}

const KIND = 'x15';
// The timetable says from 02:00, which one night a year lacks.
const TIME = '03:00';
const PROGRESS: Key<Progress> = { pk: `${RANGE_AREA}#x15`, sk: 'progress' };
const NOTHING_YET: Progress = { edition: { at: 0, books: {} }, letters: 0, opened: 0 };

const { nextDayAt, dayAfter, startChain } = everyDay(PL, WARSAW);

const runOn = (day: Day): Write =>
  schedule({ service: PL, lane: 'hub', at: WARSAW.at(day, TIME), kind: KIND, id: day }, day);

export async function startBroadcasts(platform: Platform): Promise<void> {
  const day = nextDayAt(TIME, await platform.clock.now());
  await startChain(platform, KIND, day, [runOn(day)]);
}

export const dailyBroadcast = (platform: Platform): Task<Day> => ({
  kind: KIND,
  async run(day) {
    // Each write moves the progress on, so a second run, or a rival, takes up where the first stopped.
    const step = async (): Promise<boolean> => {
      const row = await platform.store.get(PROGRESS);
      if (row?.data.posting) return postSome(platform, row).then(() => true);
      return (row?.data.day ?? '') < day && cut(platform, row, day);
    };
    while (await retryOnConflict(step));
    return { writes: [runOn(dayAfter(day, TIME, await platform.clock.now()))] };
  },
});

/** The present edition, and what it changes. Undefined, after two reads, if nothing can have changed. */
async function newsSince(
  platform: Platform,
  last: Edition,
  at: Instant,
): Promise<{ edition: Edition; rows: X15[] } | undefined> {
  const { store } = platform;
  const [version, heads] = await Promise.all([versionAt(store, planArea(PL), at), allHeads(store)]);
  const isAgreed = heads.some(({ key, data }) => data.agreements !== last.books[key.sk]);
  if (version?.file === last.plan && !isAgreed && at < (last.until ?? Infinity)) return undefined;

  const books = await booksAt(store, heads);
  const earlier = new Map([...books].map(([provider, book]) => [provider, book.upTo(last.books[provider] ?? 0)]));
  const before = tableAt(await loadPlan(platform, last.plan), earlier, last.at);
  const after = tableAt(await loadPlan(platform, version?.file), books, at);
  const ahead = [...books.values()].flatMap((book) => book.aheadOf(at).map(({ terms }) => terms.since));
  const edition = {
    at,
    plan: version?.file,
    books: Object.fromEntries(heads.map(({ key, data }) => [key.sk, data.agreements])),
    until: ahead.sort((a, b) => a - b)[0],
  };
  return { edition, rows: changesBetween(before, after) };
}

/** Fixes the day's letters and their recipients. Gives false if there is nothing to post. */
async function cut(platform: Platform, row: Row<Progress> | undefined, day: Day): Promise<boolean> {
  const { store, files, clock } = platform;
  const [last, at] = [row?.data ?? NOTHING_YET, await clock.now()];
  const news = await newsSince(platform, last.edition, at);
  if (!news) return false;
  const progress = { day, edition: news.edition, letters: last.letters, opened: Math.max(last.opened, Date.now()) };
  const to = everyone(await loadReference(platform));
  if (news.rows.length === 0 || to.length === 0) {
    await store.write([put(PROGRESS, progress, unchanged(row))]);
    return false;
  }
  const bodies = await mapInParallel(chunksOf(news.rows, MOST_IN_PACKAGE), 4, (X15) =>
    pack(files, PL, writeContent({ type: 'X15', fields: { X15 } })),
  );
  const detail = { rows: news.rows.length, letters: bodies.length, recipients: to.length };
  await store.write([
    put(PROGRESS, { ...progress, posting: { bodies: await pack(files, PL, bodies), to, done: 0 } }, unchanged(row)),
    await journalWrite(platform, staffStream(PL), { at, actor: HUB, event: 'X15', outcome: 'accepted', detail }),
  ]);
  return true;
}

/** Posts the next copies, letter by letter. The last write also calls the courier. */
async function postSome({ store, files }: Platform, { data, revision }: Row<Progress>): Promise<void> {
  const { posting, ...progress } = data;
  const { to, done } = posting!;
  const { at } = progress.edition;
  const bodies = await unpack(files, posting!.bodies);
  const all = bodies.length * to.length;
  const end = Math.min(all, done + MAX_WRITES - 2);
  const copies = Array.from({ length: end - done }, (_, step) => {
    const [index, party] = [Math.floor((done + step) / to.length), to[(done + step) % to.length]!];
    const id = letterId(progress.opened, 'X15', progress.letters + index + 1);
    return post({ service: PL, party }, id, { type: 'X15', channel: 'broadcast', at, body: bodies[index]! });
  });
  const moved =
    end < all
      ? [put(PROGRESS, { ...progress, posting: { ...posting!, done: end } }, revision)]
      : [
          put(PROGRESS, { ...progress, letters: progress.letters + bodies.length }, revision),
          callForBroadcast(at, `X15.${progress.day}`),
        ];
  await store.write([...copies, ...moved]);
}
