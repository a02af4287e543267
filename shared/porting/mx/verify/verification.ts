import { setImmediate } from 'node:timers/promises';
import * as z from 'zod';
import { joinAccess } from '../../../platform/access.ts';
import { mapInParallel } from '../../../platform/batches.ts';
import { journalArea, readJournal, staffStream } from '../../../platform/journal.ts';
import type { Platform } from '../../../platform/platform.ts';
import { blobFolder } from '../../../platform/store/packed.ts';
import { take } from '../../../platform/store/scan.ts';
import type { Key } from '../../../platform/store/store.ts';
import { dueArea } from '../../../platform/tasks/due-rows.ts';
import { END_OF_TIME } from '../../../platform/time/instant.ts';
import { blockOf } from '../../blocks.ts';
import { caseArea, type Case } from '../../case.ts';
import { logArea, readLog } from '../../case-log.ts';
import { FlowTables } from '../../flow-tables.ts';
import { listArea } from '../../lists.ts';
import { lockArea } from '../../locks.ts';
import { firstReaching, offset } from '../../number-ranges.ts';
import type { NumberEntry } from '../../register.ts';
import { isFirstInLog, journalFaults, listFaults, settledFaults, timerFaults } from '../../verify/case-faults.ts';
import { fault, faultSchema, faultText, orUnreadable, type Fault } from '../../verify/fault.ts';
import { claimFaults, strayLocks } from '../../verify/lock-faults.ts';
import { readableRows } from '../../verify/readable-rows.ts';
import { FILES_AREA } from '../daily/catalogue.ts';
import { PUBLISHED_FOLDER } from '../daily/files.ts';
import { RECORDS_FOLDER } from '../daily/publish.ts';
import { SCHEDULE_AREA } from '../keys.ts';
import type { Move } from '../move.ts';
import { flows } from '../profile.ts';
import { planAt } from '../reference/plan.ts';
import type { Accepted } from '../rules/port.ts';
import { MX } from '../service.ts';
import { registerOf, SERVING_READING } from '../serving.ts';
import { SYNC_FOLDER } from '../sync/file-set.ts';
import { readCuts, type Cuts } from './cuts.ts';
import { filesOfCut, missingFiles, standingFiles } from './file-faults.ts';
import { entryFaults, moveFaults } from './move-faults.ts';
import { needsPlan, planFaults } from './plan-faults.ts';

export const VERIFY_ACCESS = joinAccess(SERVING_READING, {
  reads: [
    caseArea(MX),
    journalArea(MX),
    logArea(MX),
    listArea(MX),
    lockArea(MX),
    dueArea(MX),
    SCHEDULE_AREA,
    FILES_AREA,
  ],
  readsFiles: [blobFolder(MX), PUBLISHED_FOLDER, RECORDS_FOLDER, SYNC_FOLDER],
});

const count = z.int().min(0).default(0);
const tallySchema = z.strictObject({
  files: count,
  cases: count,
  locks: count,
  numbers: count,
  /** The register's entries that came with a take-over, and how many the staff's journal says there are. */
  imported: count,
  journalled: count,
});
export type Tally = z.output<typeof tallySchema>;

const PARTS = ['files', 'cases', 'locks', 'imports', 'register'] as const;

/** How far a verification has come. It is all the state that there is. */
export const positionSchema = z
  .strictObject({
    part: z.enum(PARTS).default(PARTS[0]),
    after: z
      .string()
      .regex(/^[\w#.-]{1,200}$/, 'must be as the last answer gave it')
      .optional(),
    checked: tallySchema.prefault({}),
  })
  .refine(({ part, after = '0'.repeat(10) }) => !['locks', 'register'].includes(part) || /^\d{10}$/.test(after), {
    path: ['after'],
    message: 'must be as the last answer gave it',
  });
export type Position = z.output<typeof positionSchema>;

export const progressSchema = z.object({ faults: z.array(faultSchema), position: positionSchema, done: z.boolean() });
export type Progress = z.output<typeof progressSchema>;

/** One batch of a part. `after` is absent when the part has ended. */
interface Batch {
  readonly faults: readonly Fault[];
  readonly counts: Partial<Tally>;
  readonly after?: string;
}

const BATCH = 500;
const WIDTH = 32;
const MOST_FAULTS = 1000;

/** Checks batch after batch for about `ms`. It writes nothing, and the hub may be at work meanwhile. */
export async function verifyFrom(hub: Platform, start: Position, ms: number): Promise<Progress> {
  const stopAt = Date.now() + ms;
  const faults = new Map<string, Fault>();
  const note = (found: Fault): unknown => faults.set(faultText(found), found);
  const unreadable = ({ pk, sk }: Key): unknown => note(fault('row', `${pk} ${sk}`, 'It cannot be read.'));
  const platform = { ...hub, store: readableRows(hub.store, unreadable) };
  const parts = partsOf(platform, await readCuts(platform.store));
  const position = { ...start, checked: { ...start.checked } };
  do {
    // The embedded store answers without waiting, so nothing else would get a turn.
    await setImmediate();
    const batch = await parts[position.part](position.after);
    batch.faults.forEach(note);
    for (const [name, more] of Object.entries(batch.counts)) position.checked[name as keyof Tally] += more;
    position.after = batch.after;
    if (batch.after !== undefined) continue;
    const next = PARTS[PARTS.indexOf(position.part) + 1];
    if (!next) return { faults: [...faults.values(), ...importFaults(position.checked)], position, done: true };
    position.part = next;
  } while (Date.now() < stopAt && faults.size < MOST_FAULTS);
  return { faults: [...faults.values()], position, done: false };
}

/** An import writes the register before the journal, and the journal is counted first. So only a shortfall is a fault. */
const importFaults = ({ imported, journalled }: Tally): Fault[] =>
  imported < journalled
    ? [
        fault(
          'register',
          'take-over',
          `The journal counts ${journalled} imported entries, and the register has ${imported}.`,
        ),
      ]
    : [];

function partsOf(
  platform: Platform,
  cuts: Cuts,
): Record<Position['part'], (after: string | undefined) => Promise<Batch>> {
  const tables = new FlowTables(flows);
  const register = registerOf(platform.store);

  const holdsPlanned = async (current: Case | undefined): Promise<boolean> =>
    needsPlan((current?.data as Partial<Accepted> | undefined)?.portType) &&
    tables.stanceOf(current, await platform.clock.now()) === 'held';

  const caseFaults = (id: string): Promise<Fault[]> =>
    settledFaults(platform, MX, id, async (dossier) => [
      ...(await journalFaults(platform, MX, dossier)),
      ...(dossier.case ? await timerFaults(platform, MX, dossier.case) : []),
      ...(await listFaults(platform, MX, tables, dossier)),
      ...(dossier.case ? await claimFaults(platform, MX, tables, dossier.case) : []),
      ...(await moveFaults(platform, dossier, cuts)),
      ...((await holdsPlanned(dossier.case)) ? await planFaults(platform) : []),
    ]);

  return {
    async files(after) {
      const batch = cuts.published.filter(({ day }) => day > (after ?? '')).slice(0, 20);
      const paths = [...(after ? [] : await standingFiles(platform)), ...batch.flatMap(filesOfCut)];
      return { faults: await missingFiles(platform, paths), counts: { files: paths.length }, after: batch.at(-1)?.day };
    },

    // The store cannot list its partitions, so the log names the cases.
    async cases(after) {
      const entries = await take(readLog(platform.store, MX, { from: 0, until: END_OF_TIME, after }), BATCH);
      const found = await mapInParallel(entries, WIDTH, async (entry) =>
        (await isFirstInLog(platform, MX, entry)) ? [await caseFaults(entry.caseId)] : [],
      );
      const cases = found.flat();
      return { faults: cases.flat(), counts: { cases: cases.length }, after: entries[BATCH - 1]?.cursor };
    },

    // And the plan names the blocks.
    async locks(after) {
      const ends: string[] = [];
      const faults = await orUnreadable('file', 'plan', async () => {
        const { ranges } = await planAt(platform, END_OF_TIME);
        for (let last = after ?? '0'.repeat(10); ends.length < BATCH; ends.push(last)) {
          const next = offset(last, 1);
          const range = ranges[firstReaching(ranges, next)];
          if (!range) break;
          last = blockOf(range.from > next ? range.from : next).padEnd(next.length, '9');
        }
        return [];
      });
      const blocks = await mapInParallel(ends, WIDTH, (end) => strayLocks(platform, MX, blockOf(end)));
      return {
        faults: [...faults, ...blocks.flatMap((block) => block.faults)],
        counts: { locks: blocks.reduce((sum, { rows }) => sum + rows, 0) },
        after: ends[BATCH - 1],
      };
    },

    async imports(after) {
      const entries = await take(readJournal(platform, staffStream(MX), after), BATCH);
      const journalled = entries
        .filter(({ event, detail }) => event === 'take-over' && detail?.subject === 'numbers')
        .reduce((sum, { detail }) => sum + Number(detail!.imported), 0);
      return { faults: [], counts: { journalled }, after: entries[BATCH - 1]?.cursor };
    },

    async register(after) {
      const blocks: NumberEntry<Move>[][] = [];
      let room = 10 * BATCH;
      for await (const block of register.entriesByBlock(after)) {
        blocks.push(block);
        if ((room -= block.length) <= 0) break;
      }
      const entries = blocks.flat();
      const imported = entries.filter(({ serving }) => serving.imported !== undefined).length;
      // An import is refused until there is a plan.
      const planned = imported > 0 || entries.some(({ serving }) => needsPlan(serving.portType));
      return {
        faults: [...(await entryFaults(platform, entries)), ...(planned ? await planFaults(platform) : [])],
        counts: { numbers: new Set(entries.map(({ number }) => number)).size, imported },
        after: room > 0 ? undefined : entries.at(-1)!.number,
      };
    },
  };
}
