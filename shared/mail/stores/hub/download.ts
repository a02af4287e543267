import { firstWhere } from '../../../platform/first-where.ts';
import type { Platform } from '../../../platform/platform.ts';
import type { Job } from '../../../platform/tasks/jobs.ts';
import { domainOf } from '../../addresses.ts';
import { batchesOf, readContents, readFacts } from '../../contents.ts';
import { readIndex } from '../../folders/read-index.ts';
import type { Entry } from '../../folders/rows.ts';
import { noteLostExtras } from '../losses.ts';
import { mboxEntry } from '../mbox/write.ts';
import { TRANSIT } from './carriage.ts';

export const DOWNLOAD = 'mbox-download';

const STEP_BYTES = 128 * 1024 * 1024;
const STEP_MESSAGES = 5000;

export interface Tallies {
  messages: number;
  /** Those that had to be changed, or lost something. */
  changed: number;
}

/** A folder's id, and the UIDs of it that are wanted: above the one, and below the other. */
export type Stretch = readonly [folder: number, after: number, before: number];

export interface Download extends Readonly<Tallies> {
  readonly id: string;
  readonly address: string;
  readonly stretches: readonly Stretch[];
  readonly total: number;
  readonly parts: number;
}

/** The first of a stretch's entries. None if its folder has gone. */
export async function entriesOf(
  platform: Platform,
  address: string,
  [id, after, before]: Stretch,
  most: number,
): Promise<Entry[]> {
  const entries = (await readIndex(platform, address, id))?.entries ?? [];
  const first = firstWhere(entries.length, (at) => entries[at]!.uid > after);
  return entries.slice(first, first + most).filter(({ uid }) => uid < before);
}

/** Messages in RFC 4155's default format, which is what application/mbox means. */
export async function* defaultMbox(
  platform: Platform,
  address: string,
  entries: readonly Entry[],
  tallies: Tallies,
): AsyncGenerator<Buffer> {
  for (const batch of batchesOf(entries)) {
    const [contents, facts] = await Promise.all([readContents(platform, batch), readFacts(platform, batch)]);
    for (const [at, { flags, receivedAt }] of batch.entries()) {
      const [bytes, { sender, extras = {} } = {}] = [contents[at], facts[at]];
      if (!bytes) continue;
      let isChanged = false;
      const note = (): boolean => (isChanged = true);
      const mail = { place: '', identity: '', bytes, flags, receivedAt, sender, extras };
      noteLostExtras(mail, 'mbox', note);
      yield mboxEntry(mail, { dialect: 'default', domain: domainOf(address) }, note);
      tallies.messages++;
      tallies.changed += Number(isChanged);
    }
  }
}

export const downloadPath = (id: string, part?: number): string => `${TRANSIT}${id}.${part ?? 'mbox'}`;

/** Writes a part in each step, and joins them in the last. */
export const downloadJob = (platform: Platform): Job<Download> => ({
  kind: DOWNLOAD,
  async step(state) {
    const { id, address, parts, total } = state;
    const tallies = { messages: state.messages, changed: state.changed };
    const [stretch, ...later] = state.stretches;
    if (!stretch) {
      await platform.files.write(downloadPath(id), joined(platform, state));
      return { result: tallies };
    }
    const [entries] = batchesOf(await entriesOf(platform, address, stretch, STEP_MESSAGES), STEP_BYTES, STEP_MESSAGES);
    if (entries) await platform.files.write(downloadPath(id, parts), defaultMbox(platform, address, entries, tallies));
    const rest = entries
      ? { parts: parts + 1, stretches: [[stretch[0], entries.at(-1)!.uid, stretch[2]] as const, ...later] }
      : { stretches: later };
    return { next: { ...state, ...tallies, ...rest }, progress: (0.9 * tallies.messages) / total };
  },
});

async function* joined({ files }: Platform, { id, parts }: Download): AsyncGenerator<Uint8Array> {
  for (let part = 0; part < parts; part++) {
    const stream = await files.stream(downloadPath(id, part));
    if (!stream) throw new Error(`The file ${downloadPath(id, part)} is missing from the file store.`);
    yield* stream;
  }
}
