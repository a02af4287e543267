import { pipeline } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { joinAccess } from '../../platform/access.ts';
import { mapInParallel } from '../../platform/batches.ts';
import { gzipOf, NO_CONTENT } from '../../platform/gzip-parts.ts';
import type { Platform } from '../../platform/platform.ts';
import { STEP_MS, type Job, type JobStep } from '../../platform/tasks/jobs.ts';
import { Histories, instancesIn } from '../histories.ts';
import { LEDGER_ACCESS, type Ledger } from '../ledger.ts';
import { findOrganisation, profileOf, selectionOf } from '../organisations.ts';
import { FEED_AREA, selectionUsed } from '../past-selections.ts';
import type { Selection } from '../rules/selection.ts';
import { DEVICES, LISTS, TAC_DIGITS } from '../service.ts';
import { loadSettings, REFERENCE_AREA } from '../settings.ts';
import { UNKNOWN_DEVICE, type Format } from '../sg18/layouts.ts';
import { downloadFolder, FULL_NAMES, fullFolder, PRIVATE_FOLDER, PUBLIC_FOLDER } from '../sg18/names.ts';
import { deviceIn } from '../tacs.ts';
import { Listing, type FullFile } from './listing.ts';
import { FULL_LISTS, type FullOrder } from './order.ts';

const PARTS_FOLDER = `${DEVICES}/parts/`;
export const FULL_LIST_ACCESS = joinAccess(LEDGER_ACCESS, {
  reads: [REFERENCE_AREA],
  writes: [FEED_AREA],
  writesFiles: [PARTS_FOLDER, PRIVATE_FOLDER, PUBLIC_FOLDER],
});

const SUBJECTS_A_STEP = 500_000;
// A larger file has a step of its own for each of its two forms.
const BYTES_A_STEP = 5e9;

interface Making {
  readonly id: string;
  readonly files: readonly FullFile[];
}

/** The files show the registry as it stood after the batch `through`. The TACs are walked first, and then the IMEIs. */
type Walking = Making & {
  readonly phase: 'list';
  readonly through: number;
  readonly step: number;
  readonly after: string;
};
/** Each file has two forms: compressed, and then plain. */
type Publishing = Making & { readonly phase: 'publish'; readonly forms: number };
type State = FullOrder | Walking | Publishing | (Making & { readonly phase: 'tidy' });

const partPath = (id: string, file: number, step: number): string => `${PARTS_FOLDER}${id}/${file}-${step}`;

/** Writes version 5's public files, or one CNO's full download, in one walk of the registry. */
export function fullListJob(platform: Platform, ledger: Ledger, subjectsAStep = SUBJECTS_A_STEP): Job<State> {
  const { store, files, clock } = platform;
  const histories = new Histories(store);

  async function begin({ id, abbreviation }: FullOrder): Promise<JobStep<State>> {
    const [{ systemId: system }, at] = [await loadSettings(store), await clock.now()];
    const file = (folder: string, name: string, format: Format, selection: Selection): FullFile => ({
      folder,
      heading: { name, system, at, format },
      selection,
      records: 0,
      checksum: NO_CONTENT,
      parts: [],
    });
    const cno = abbreviation && (await findOrganisation(store, abbreviation));
    const wanted = cno
      ? [file(downloadFolder(abbreviation), `${abbreviation}.FUL`, profileOf(cno).format, selectionOf(cno))]
      : ([1, 2] as const).flatMap((format) =>
          LISTS.map((list) =>
            file(fullFolder(format), FULL_NAMES[list], format, {
              reader: system,
              edition: 5,
              lists: [list],
              ownRecords: true,
            }),
          ),
        );
    const through = (await ledger.end()).batch;
    // Before the walk, during which a download may already bring a removal.
    if (cno) await store.write([selectionUsed(abbreviation, FULL_LISTS, { selection: selectionOf(cno), through })]);
    return list({ phase: 'list', id, files: wanted, through, step: 0, after: '' });
  }

  /** Gives the last subject listed, or undefined if none is left. */
  async function walk(
    { files: wanted, through, after }: Walking,
    listings: readonly Listing[],
  ): Promise<string | undefined> {
    const stopAt = Date.now() + STEP_MS / 3;
    let room = subjectsAStep;
    const isOver = async (): Promise<boolean> => {
      // The embedded store never waits, and requests must not wait for the whole walk.
      await Promise.all([nextTurn(), ...listings.map((listing) => listing.keepPace())]);
      return room <= 0 || Date.now() > stopAt;
    };
    const taking = (...lists: string[]): Listing[] =>
      listings.filter((_, index) => wanted[index]!.selection.lists.some((list) => lists.includes(list)));
    const [ofTacs, ofImeis] = [taking('W'), taking('B', 'G')];

    const isAmongTacs = after.length <= TAC_DIGITS;
    if (isAmongTacs && ofTacs.length > 0) {
      for await (const [tac, text] of histories.tacs(after || undefined)) {
        for (const listing of ofTacs) listing.add(tac, instancesIn(text, through), UNKNOWN_DEVICE);
        if (--room % 1000 === 0 && (await isOver())) return tac;
      }
    }
    let checkAt = room;
    for await (const { tac, tacRow, rows } of ofImeis.length > 0 ? histories.imeis(isAmongTacs ? '' : after) : []) {
      const device = deviceIn(tacRow);
      for (const { key, data } of rows) {
        const [imei, instances] = [tac + key.sk, instancesIn(data, through)];
        for (const listing of ofImeis) listing.add(imei, instances, device);
      }
      if (rows.length === 0 || (room -= rows.length) > checkAt) continue;
      if (await isOver()) return tac + rows.at(-1)!.key.sk;
      checkAt = Math.max(0, room - 500);
    }
    return undefined;
  }

  async function list(state: Walking): Promise<JobStep<State>> {
    const { id, step } = state;
    const listings = state.files.map((file) => new Listing(file));
    const after = await walk(state, listings);
    const listed: FullFile[] = [];
    for (const [index, listing] of listings.entries()) {
      const { file, part } = await listing.close(step, after === undefined);
      if (part) await files.write(partPath(id, index, step), part);
      listed.push(file);
    }
    if (after === undefined) return { next: { phase: 'publish', id, files: listed, forms: 0 }, progress: 0.9 };
    return {
      next: { ...state, files: listed, step: step + 1, after },
      progress: after.length > TAC_DIGITS ? 0.9 * Number(`0.${after}`) : 0,
    };
  }

  async function* partsOf(id: string, index: number, { parts }: FullFile): AsyncGenerator<Uint8Array> {
    for (const step of parts) {
      const part = await files.stream(partPath(id, index, step));
      if (!part) throw new Error(`${partPath(id, index, step)} is missing from the file store.`);
      yield* part;
    }
  }

  async function writeForm({ id, files: listed }: Making, form: number): Promise<void> {
    const [index, file] = [form >> 1, listed[form >> 1]!];
    const [path, gzip] = [file.folder + file.heading.name, gzipOf(partsOf(id, index, file), file.checksum)];
    if (form % 2 === 0) return files.write(`${path}.gz`, gzip);
    // A failure reaches the writer through the last stream. So does a part that fails the checksum.
    return files.write(
      path,
      pipeline(gzip, createGunzip({ chunkSize: 256 * 1024 }), () => undefined),
    );
  }

  async function publish(state: Publishing): Promise<JobStep<State>> {
    const { id, files: listed } = state;
    const chosen: number[] = [];
    for (let [form, bytes] = [state.forms, 0]; form < 2 * listed.length; form++) {
      bytes += listed[form >> 1]!.checksum.bytes;
      if (chosen.length > 0 && bytes > BYTES_A_STEP) break;
      chosen.push(form);
    }
    await mapInParallel(chosen, 3, (form) => writeForm(state, form));
    const forms = state.forms + chosen.length;
    return {
      next: forms < 2 * listed.length ? { ...state, forms } : { phase: 'tidy', id, files: listed },
      progress: 0.9,
    };
  }

  async function tidy({ id, files: listed }: Making): Promise<JobStep<State>> {
    await mapInParallel(await files.list(`${PARTS_FOLDER}${id}/`), 16, (path) => files.delete(path));
    const shown = listed.map(({ folder, heading, records }) => ({
      name: folder.slice(DEVICES.length + 1) + heading.name,
      records,
    }));
    return { result: { files: shown } };
  }

  return {
    kind: FULL_LISTS,
    step(state) {
      switch (state.phase) {
        case 'begin':
          return begin(state);
        case 'list':
          return list(state);
        case 'publish':
          return publish(state);
        case 'tidy':
          return tidy(state);
      }
    },
  };
}
