import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import type { Attachment } from './attachments.ts';
import type { Platform } from './platform.ts';
import { pack, unpack, type Packed } from './store/packed.ts';
import { scan, sortable } from './store/scan.ts';
import { ABSENT, put, type Write } from './store/store.ts';
import type { Instant } from './time/instant.ts';

/** One thing that happened: who caused it, what came in, and what went out because of it. */
export interface JournalEntry {
  readonly at: Instant;
  /** A party's code, `admin`, or `hub` for a timer or a job. */
  readonly actor: string;
  /** The login of the member of staff who acted for it. */
  readonly staff?: string;
  /** A message's type, a timer's name or an action's. */
  readonly event: string;
  readonly outcome: string;
  /** The message as it came, with credentials and PINs masked, and a keyed digest of the original. */
  readonly received?: { readonly body?: string; readonly digest: string; readonly attachments?: readonly Attachment[] };
  readonly sent?: readonly SentMessage[];
  readonly detail?: Readonly<Record<string, unknown>>;
}

export interface SentMessage {
  /** Its id in each recipient's mailbox. */
  readonly id: string;
  readonly to: readonly string[];
  readonly type: string;
  readonly body: string;
  readonly channel?: string;
  readonly attachments?: readonly Attachment[];
}

/** A run of entries in one partition: a case's, the staff's, or the unreadable messages of one party. */
export interface JournalStream {
  readonly service: string;
  readonly name: string;
}

export const journalArea = (service: string): string => `${service}.journal`;
export const caseStream = (service: string, caseId: string): JournalStream => ({ service, name: `case#${caseId}` });
export const staffStream = (service: string): JournalStream => ({ service, name: 'staff' });
export const unreadableStream = (service: string, party: string): JournalStream => ({
  service,
  name: `unreadable#${party}`,
});

const partition = ({ service, name }: JournalStream): string => `${journalArea(service)}#${name}`;

/**
 * The write that adds an entry. It never replaces one.
 * @param position the entry's place in a stream that counts its entries; other streams are ordered by time
 */
export async function journalWrite(
  { files }: Platform,
  stream: JournalStream,
  entry: JournalEntry,
  position?: number,
): Promise<Write> {
  const sk =
    position === undefined ? `${sortable(entry.at)}#${sortable(Date.now())}#${randomUUID()}` : sortable(position, 9);
  return put({ pk: partition(stream), sk }, await pack(files, stream.service, entry), ABSENT);
}

/** One entry of a stream that counts its entries. */
export async function journalEntry(
  { store, files }: Platform,
  stream: JournalStream,
  position: number,
): Promise<JournalEntry> {
  const row = await store.get<Packed<JournalEntry>>({ pk: partition(stream), sk: sortable(position, 9) });
  if (!row) throw new Error(`Entry ${position} of ${partition(stream)} is missing.`);
  return unpack(files, row.data);
}

export const orderSchema = z.enum(['oldest', 'newest']).default('oldest').meta({ description: 'Which come first' });

/** `cursor` continues a later read after that entry. */
export async function* readJournal(
  { store, files }: Platform,
  stream: JournalStream,
  after?: string,
  order: z.output<typeof orderSchema> = 'oldest',
): AsyncGenerator<JournalEntry & { readonly cursor: string }> {
  const query = { pk: partition(stream), after, descending: order === 'newest', limit: 100 };
  for await (const { key, data } of scan<Packed<JournalEntry>>(store, query)) {
    yield { ...(await unpack(files, data)), cursor: key.sk };
  }
}
