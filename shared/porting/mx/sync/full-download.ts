import { randomUUID } from 'node:crypto';
import type { Platform } from '../../../platform/platform.ts';
import { scan } from '../../../platform/store/scan.ts';
import { put, remove, type Write } from '../../../platform/store/store.ts';
import type { Due } from '../../../platform/tasks/due-rows.ts';
import { startJob, type Job, type JobStep } from '../../../platform/tasks/jobs.ts';
import type { Day, TimeOfDay } from '../../../platform/time/zone.ts';
import type { Engine } from '../../engine.ts';
import { latestOf, type NumberEntry } from '../../register.ts';
import { nextCutKey, registerChangeKey } from '../daily/catalogue.ts';
import { dayAfter, nextDayAt, startChain } from '../daily/every-day.ts';
import type { SyncRecord } from '../daily/layouts.ts';
import { loadReference, type Reference } from '../reference/reference.ts';
import { MX, zone } from '../service.ts';
import type { Move } from '../move.ts';
import { registerOf } from '../serving.ts';
import { timestampOf } from '../wire/timestamp.ts';
import { afterCut, isCutPending } from './after-cut.ts';
import { AWAITING_FULL, FULL_DOWNLOAD, fullDownloadKey, namesOf, SYNC_FOLDER, type FullDownload } from './file-set.ts';
import { deleteFiles, joinFiles, Spool, spoolFolder, stepSize } from './spool.ts';

interface Making {
  readonly day: Day;
  readonly set: FullDownload;
}

/** `nextCut` is as it stood at the start, which tells afterwards whether a cut came in between. */
type Listing = Making & { readonly phase: 'list'; readonly nextCut?: number; readonly after?: string };
type Joining = Making & { readonly phase: 'join'; readonly from: number };
type Tidying = Making & { readonly phase: 'tidy'; readonly replaced?: string };
type State = { readonly phase: 'begin'; readonly day: Day } | Listing | Joining | Tidying;

const KIND = 'full-download';
const FOLDER = `${SYNC_FOLDER}full/`;

const dueOn = (day: Day, at: number): Due => ({ service: MX, lane: 'hub', at, kind: KIND, id: `${KIND}-${day}` });
const downloadOn = (day: Day, time: TimeOfDay): Write[] =>
  startJob(dueOn(day, zone.at(day, time)), { phase: 'begin', day } satisfies State);

export async function startFullDownloads(platform: Platform): Promise<void> {
  const time = (await loadReference(platform)).settings.fullDownload;
  const day = nextDayAt(time, await platform.clock.now());
  await startChain(platform, KIND, day, downloadOn(day, time));
}

/** Table 47. Whatever brought a number to its server, a full download calls it a port. */
const recordOf = ({ number, since, serving: move }: NumberEntry<Move>): SyncRecord => ({
  PortID: move.portId,
  PortType: move.portType,
  Action: 'Port',
  Numbers: { Number: { Number: number, isMPP: move.mpp ? 'Y' : 'N' } },
  RIDA: move.ida,
  RCR: move.cr,
  DIDA: move.dida ?? '',
  DCR: move.dcr ?? '',
  AssigneeIDA: '',
  AssigneeCR: '',
  ActionDate: timestampOf(since),
});

/** Lists every ported number as the cuts so far have left it, also where calls have yet to move (section 13.3). */
export function fullDownloadJob(platform: Platform, engine: Engine<Reference>): Job<State> {
  const { store, files, clock } = platform;
  const nextCut = async (): Promise<number | undefined> => (await store.get(nextCutKey))?.data;
  const postpone = (day: Day): Promise<JobStep<State>> =>
    afterCut<State>(platform, dueOn(day, 0), { phase: 'begin', day });

  async function begin(day: Day): Promise<JobStep<State>> {
    const cutAt = await nextCut();
    if (await isCutPending(platform)) return postpone(day);
    const { numbersAFile } = (await loadReference(platform)).settings;
    const revision = (await store.get(registerChangeKey))?.revision;
    const current = (await store.get(fullDownloadKey))?.data;
    if (current && current.revision === revision && current.numbersAFile === numbersAFile) return finish(day, current);
    const folder = `${FOLDER}${day}-${randomUUID()}/`;
    const set = { folder, stem: FULL_DOWNLOAD, madeAt: await clock.now(), numbers: 0, numbersAFile, revision };
    return { next: { phase: 'list', day, set, nextCut: cutAt }, progress: 0 };
  }

  async function list(state: Listing): Promise<JobStep<State>> {
    const spool = new Spool(files, state.set);
    let [room, after] = [stepSize(state.set), state.after];
    for await (const block of registerOf(store).entriesByBlock(state.after)) {
      const entries = latestOf(block, Infinity).slice(0, room);
      await spool.add(entries.filter(({ serving }) => serving.ported).map(recordOf));
      after = entries.at(-1)?.number ?? after;
      if ((room -= entries.length) === 0) break;
    }
    const set = await spool.close();
    if ((await isCutPending(platform)) || (await nextCut()) !== state.nextCut) return postpone(state.day);
    if (room > 0) return { next: { phase: 'join', day: state.day, set, from: 0 }, progress: 0.8 };
    return { next: { ...state, set, after }, progress: 0.8 * Number(`0.${after}`) };
  }

  /** One row names the set in force, so the old one is replaced whole. */
  async function join({ day, set, from }: Joining): Promise<JobStep<State>> {
    const next = await joinFiles(files, set, from);
    if (next !== undefined) return { next: { phase: 'join', day, set, from: next }, progress: 0.9 };
    const replaced = (await store.get(fullDownloadKey))?.data.folder;
    return { next: { phase: 'tidy', day, set, replaced }, progress: 1, writes: [put(fullDownloadKey, set)] };
  }

  /** The set that was replaced stays until the next is, for downloads that are under way. */
  async function tidy({ day, set, replaced = set.folder }: Tidying): Promise<JobStep<State>> {
    const isKept = (path: string): boolean =>
      (path.startsWith(set.folder) || path.startsWith(replaced)) && !path.startsWith(spoolFolder(set));
    await deleteFiles(
      files,
      (await files.list(FOLDER)).filter((path) => !isKept(path)),
    );
    return finish(day, set);
  }

  async function finish(day: Day, set: FullDownload): Promise<JobStep<State>> {
    for await (const { key } of scan(store, { pk: AWAITING_FULL })) {
      await engine.signal({ caseId: key.sk, name: 'ready', input: set });
      await store.write([remove(key)]);
    }
    const time = (await loadReference(platform)).settings.fullDownload;
    return {
      result: { files: namesOf(set).length, numbers: set.numbers, madeAt: zone.iso(set.madeAt) },
      writes: downloadOn(dayAfter(day, time, await clock.now()), time),
    };
  }

  return {
    kind: KIND,
    step(state) {
      switch (state.phase) {
        case 'begin':
          return begin(state.day);
        case 'list':
          return list(state);
        case 'join':
          return join(state);
        case 'tidy':
          return tidy(state);
      }
    },
  };
}
