import { randomBytes } from 'node:crypto';
import type { Access } from '../platform/access.ts';
import { chunksOf, mapInParallel } from '../platform/batches.ts';
import type { Platform } from '../platform/platform.ts';
import { put, remove, type Key, type Write } from '../platform/store/store.ts';
import { dueArea, dueKey, schedule, type Due } from '../platform/tasks/due-rows.ts';
import type { Task } from '../platform/tasks/task.ts';
import { DAY, MINUTE } from '../platform/time/instant.ts';
import { outlineOf, type Part } from './mime/outline.ts';
import { Refusal } from './refusal.ts';
import { MAIL, MAX_MESSAGE_BYTES } from './service.ts';

/** A stored message, which never changes. It has one holder, such as a folder or the queue, that ends by discarding it. */
export interface Content {
  readonly id: string;
  readonly size: number;
}

/** What came with a message, and is no part of its bytes. */
export interface Provenance {
  /** The envelope's sender, which is empty for a bounce. */
  readonly sender?: string;
  /** What the format that it was imported from says of it, for the way back. */
  readonly extras?: Readonly<Record<string, unknown>>;
}

interface Facts extends Provenance {
  /** Left out if it is large, and then made again from the bytes. */
  readonly outline?: Part;
}

const AREA = `${MAIL}.message`;
const FOLDER = `${MAIL}/messages/`;
const MAX_INLINE_BYTES = 32 * 1024;
const MAX_FACT_BYTES = 128 * 1024;
// A session that has yet to hear of an expunge can still read the message (RFC 2180, 4.1.1).
const GRACE_MS = 10 * MINUTE;
const FILES_AT_ONCE = 8;

export const CONTENT_READING: Access = { reads: [AREA], readsFiles: [FOLDER] };
export const CONTENT_WRITING: Access = { writes: [AREA, dueArea(MAIL)], writesFiles: [FOLDER] };

const factsKey = (id: string): Key<Facts> => ({ pk: `${AREA}#${id}`, sk: 'facts' });
const bytesKey = (id: string): Key<string> => ({ pk: `${AREA}#${id}`, sk: 'bytes' });
const pathOf = (id: string): string => `${FOLDER}${id.slice(-2)}/${id}`;
const isFile = ({ size }: Pick<Content, 'size'>): boolean => size > MAX_INLINE_BYTES;

/** The time leads, so that ids sort by age and an import writes neighbouring rows. */
export const newId = (): string => Date.now().toString(36).padStart(9, '0') + randomBytes(7).toString('hex');

const discardDue = (afterMs: number): Due => ({
  service: MAIL,
  lane: 'real',
  at: Date.now() + afterMs,
  kind: 'discard',
  id: newId(),
});

type Discarded = readonly (readonly [id: string, size: number])[];

/** Commit it with the write in which their holder lets go of them. */
export const discard = (contents: readonly Content[]): Write =>
  schedule(discardDue(GRACE_MS), contents.map(({ id, size }) => [id, size]) satisfies Discarded);

export interface Staged extends Content {
  /** Two, to be committed with its holder's. */
  readonly writes: readonly Write[];
  /** About what they take in a transaction. */
  readonly weight: number;
}

// A mail to a hundred mailboxes is read once.
const outlines = new WeakMap<Buffer, Part>();

/** Readies a message for its holder's transaction. A file that no transaction claims is discarded a day later. */
export async function stage(
  { store, files }: Platform,
  bytes: Buffer,
  { sender, extras }: Provenance,
): Promise<Staged> {
  const content = { id: newId(), size: bytes.length };
  if (content.size > MAX_MESSAGE_BYTES)
    throw new Refusal('TOOBIG', `The message has ${content.size} bytes, and one may have ${MAX_MESSAGE_BYTES}.`);
  const [given, outline] = [
    Buffer.byteLength(JSON.stringify({ sender, extras })),
    outlines.get(bytes) ?? outlineOf(bytes),
  ];
  outlines.set(bytes, outline);
  if (given > MAX_FACT_BYTES)
    throw new Refusal('LIMIT', `The message's extras take ${given} bytes, and they may take ${MAX_FACT_BYTES}.`);
  const outlined = Buffer.byteLength(JSON.stringify(outline));
  const facts = put(factsKey(content.id), { sender, extras, outline: outlined > MAX_FACT_BYTES ? undefined : outline });
  const weight = given + Math.min(outlined, MAX_FACT_BYTES);
  if (!isFile(content)) {
    const text = bytes.toString('base64');
    return { ...content, writes: [facts, put(bytesKey(content.id), text)], weight: weight + text.length };
  }
  const unclaimed = discardDue(DAY);
  const revision = await store.write([schedule(unclaimed, [[content.id, content.size]] satisfies Discarded)]);
  await files.write(pathOf(content.id), bytes);
  return { ...content, writes: [facts, remove(dueKey(unclaimed), revision)], weight };
}

/** In the order asked. One that has been discarded is undefined. */
export async function readContents(
  { store, files }: Platform,
  contents: readonly Content[],
): Promise<(Buffer | undefined)[]> {
  const [inline, filed] = [contents.filter((content) => !isFile(content)), contents.filter(isFile)];
  const [rows, read] = await Promise.all([
    store.getMany(inline.map(({ id }) => bytesKey(id))),
    mapInParallel(filed, FILES_AT_ONCE, ({ id }) => files.read(pathOf(id))),
  ]);
  let [row, file] = [0, 0];
  return contents.map((content) => {
    if (isFile(content)) return read[file++];
    const text = rows[row++]?.data;
    return text === undefined ? undefined : Buffer.from(text, 'base64');
  });
}

export async function readContent(platform: Platform, content: Content): Promise<Buffer> {
  const [bytes] = await readContents(platform, [content]);
  if (!bytes) throw new Refusal('NONEXISTENT', 'The message has been deleted.');
  return bytes;
}

/** Reads no more of a large message than is asked for. `end` is at most its size. */
export async function readRange(
  platform: Platform,
  content: Content,
  start: number,
  end: number,
): Promise<Buffer | undefined> {
  if (end <= start) return Buffer.alloc(0);
  if (!isFile(content)) return (await readContents(platform, [content]))[0]?.subarray(start, end);
  const file = await platform.files.open(pathOf(content.id));
  try {
    return await file?.read(start, end - start);
  } finally {
    await file?.close();
  }
}

/** For a link to it. Undefined for a message that is small enough for a row. */
export const filePathOf = (content: Content): string | undefined => (isFile(content) ? pathOf(content.id) : undefined);

export type MessageFacts = Provenance & { readonly outline: Part };

/** As `readContents`. */
export async function readFacts(
  platform: Platform,
  contents: readonly Content[],
): Promise<(MessageFacts | undefined)[]> {
  const rows = await platform.store.getMany(contents.map(({ id }) => factsKey(id)));
  const found: (MessageFacts | undefined)[] = [];
  for (const [at, row] of rows.entries()) {
    const bytes = row && !row.data.outline ? (await readContents(platform, [contents[at]!]))[0] : undefined;
    const outline = row?.data.outline ?? (bytes && outlineOf(bytes));
    found.push(outline && { ...row?.data, outline });
  }
  return found;
}

/** Runs of messages that are small enough to hold at once. */
export function* batchesOf<C extends Pick<Content, 'size'>>(
  contents: readonly C[],
  mostBytes = 4 * 1024 * 1024,
  most = 100,
): Generator<C[]> {
  let [batch, bytes] = [[] as C[], 0];
  for (const content of contents) {
    if (batch.length >= most || (batch.length > 0 && bytes + content.size > mostBytes)) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(content);
    bytes += content.size;
  }
  if (batch.length > 0) yield batch;
}

export const discardTask = ({ store, files }: Platform): Task<Discarded> => ({
  kind: 'discard',
  async run(discarded) {
    for (const chunk of chunksOf(discarded, 50)) {
      const filed = chunk.filter(([, size]) => isFile({ size }));
      await mapInParallel(filed, FILES_AT_ONCE, ([id]) => files.delete(pathOf(id)));
      await store.write(chunk.flatMap(([id]) => [remove(factsKey(id)), remove(bytesKey(id))]));
    }
  },
});
