import { joinAccess } from '../platform/access.ts';
import type { Platform } from '../platform/platform.ts';
import { put, type Key } from '../platform/store/store.ts';
import type { Job, JobStep } from '../platform/tasks/jobs.ts';
import { joinLine } from '../platform/tasks/lines.ts';
import { Histories } from './histories.ts';
import { LEDGER_ACCESS, START, type Ledger, type Mark } from './ledger.ts';
import { findOrganisation, profileOf, selectionOf } from './organisations.ts';
import { FEED_AREA, pastSelections, selectionUsed } from './past-selections.ts';
import { isDownloaded, type Selection } from './rules/selection.ts';
import { DEVICES, tacOf } from './service.ts';
import { loadSettings, REFERENCE_AREA } from './settings.ts';
import {
  dateOf,
  formatOneRecord,
  formatTwoRecord,
  headerOf,
  trailerOf,
  type Format,
  type Heading,
} from './sg18/layouts.ts';
import { downloadFolder, downloadName, DOWNLOADS_A_DAY, PRIVATE_FOLDER } from './sg18/names.ts';
import { devicesOf } from './tacs.ts';

const DOWNLOAD = 'download';
export const DOWNLOAD_ACCESS = joinAccess(LEDGER_ACCESS, {
  reads: [REFERENCE_AREA],
  writes: [FEED_AREA],
  writesFiles: [PRIVATE_FOLDER],
});

// What one step can read and write with time to spare. More goes into the next file.
const CHANGES_A_FILE = 2_000_000;
const BATCHES_A_FILE = 200_000;

/** Where a CNO's downloads stand. */
interface Feed {
  readonly mark: Mark;
  readonly date: string;
  /** How many files of each format that date has had. */
  readonly files: Readonly<Partial<Record<Format, number>>>;
}

/** A file whose name and content are settled before it is written, so that writing it again gives the same records. */
interface Cut {
  readonly selection: Selection;
  readonly heading: Heading;
  readonly after: number;
  readonly through: number;
  readonly isLast: boolean;
}

interface Downloading {
  readonly abbreviation: string;
  readonly files: readonly { readonly name: string; readonly records: number }[];
  readonly cut?: Cut;
}

const feedKey = (abbreviation: string): Key<Feed> => ({ pk: `${FEED_AREA}#${abbreviation}`, sk: 'feed' });

/** Has a CNO's next download cut. Gives the job's id. @param token another order with it is the same one */
export async function orderDownload(platform: Platform, abbreviation: string, token: string): Promise<string> {
  const id = `${abbreviation}-${DOWNLOAD}-${token}`;
  const state: Downloading = { abbreviation, files: [] };
  await joinLine(platform, { service: DEVICES, name: `${DOWNLOAD}#${abbreviation}` }, { kind: DOWNLOAD, id, state });
  return id;
}

export function downloadJob(platform: Platform, ledger: Ledger): Job<Downloading> {
  const { store, files, clock } = platform;
  const histories = new Histories(store);

  async function endOfFile(start: Mark, end: Mark): Promise<Mark> {
    const isFull = ({ batch, total }: Mark): boolean =>
      total - start.total >= CHANGES_A_FILE || batch - start.batch >= BATCHES_A_FILE;
    if (!isFull(end)) return end;
    for await (const { batch, total } of ledger.between(start.batch, end.batch))
      if (isFull({ batch, total })) return { batch, total };
    return end;
  }

  async function cut(state: Downloading): Promise<JobStep<Downloading>> {
    const { abbreviation } = state;
    const organisation = await findOrganisation(store, abbreviation);
    if (organisation?.kind !== 'cno') return { refused: { detail: `${abbreviation} is no longer a CNO.` } };
    const [feed, at, { format }] = [
      (await store.get(feedKey(abbreviation)))?.data,
      await clock.now(),
      profileOf(organisation),
    ];
    const date = dateOf(at);
    const today = feed?.date === date ? feed.files : {};
    const sequence = (today[format] ?? 0) + 1;
    if (sequence > DOWNLOADS_A_DAY[format]) return { result: { files: state.files, waitsForTomorrow: true } };
    const [start, end] = [feed?.mark ?? START, await ledger.end()];
    const [mark, selection] = [await endOfFile(start, end), selectionOf(organisation)];
    const { systemId: system } = await loadSettings(store);
    const heading = { name: downloadName(abbreviation, format, at, sequence), system, at, format };
    return {
      next: {
        ...state,
        cut: { heading, after: start.batch, through: mark.batch, isLast: mark.batch === end.batch, selection },
      },
      progress: 0,
      writes: [
        put(feedKey(abbreviation), { mark, date, files: { ...today, [format]: sequence } }),
        selectionUsed(abbreviation, DOWNLOAD, { selection, through: mark.batch }),
      ],
    };
  }

  async function* recordsOf(
    abbreviation: string,
    { heading, after, through, selection }: Cut,
  ): AsyncGenerator<string[]> {
    const past = await pastSelections(store, abbreviation);
    for await (const all of ledger.changesBetween(after, through)) {
      const changes = all.filter((change) => isDownloaded(change, selection, past));
      const devices =
        heading.format === 2 &&
        (await devicesOf(
          histories,
          changes.map(({ subject }) => subject),
        ));
      yield changes.map(({ subject, entry, tallies }) =>
        devices
          ? formatTwoRecord(subject, entry, devices.get(tacOf(subject))!, tallies[selection.edition])
          : formatOneRecord(subject, entry),
      );
    }
  }

  async function write({ abbreviation, files: before }: Downloading, settled: Cut): Promise<JobStep<Downloading>> {
    const { heading } = settled;
    let records = 0;
    async function* content(): AsyncGenerator<Buffer> {
      yield Buffer.from(headerOf(heading));
      for await (const some of recordsOf(abbreviation, settled)) {
        records += some.length;
        yield Buffer.from(some.join(''), 'latin1');
      }
      yield Buffer.from(trailerOf(heading, records));
    }
    await files.write(downloadFolder(abbreviation) + heading.name, content());
    const written = [...before, { name: heading.name, records }];
    return settled.isLast ? { result: { files: written } } : { next: { abbreviation, files: written }, progress: 0.5 };
  }

  return { kind: DOWNLOAD, step: (state) => (state.cut ? write(state, state.cut) : cut(state)) };
}
