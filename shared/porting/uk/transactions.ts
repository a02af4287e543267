import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { joinAccess } from '../../platform/access.ts';
import { MAX_ANSWER_BYTES } from '../../platform/http/route.ts';
import type { Platform } from '../../platform/platform.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { ABSENT, put, remove, type Key } from '../../platform/store/store.ts';
import { dueArea, dueKey, schedule, type Due } from '../../platform/tasks/due-rows.ts';
import { STEP_MS } from '../../platform/tasks/jobs.ts';
import type { Task } from '../../platform/tasks/task.ts';
import { DAY, SECOND, type Instant } from '../../platform/time/instant.ts';
import { XML_CONTENT_TYPE } from '../../platform/xml/soap.ts';
import { answerOf } from './answer.ts';
import { CLOSING } from './checkpoints.ts';
import { selects } from './numbers.ts';
import { planAnswer, type Plan } from './plan.ts';
import type { Provider } from './providers.ts';
import { UK } from './service.ts';
import { MAX_SECTIONS_A_MESSAGE, type DownloadRequest } from './wire/download-request.ts';
import { fault } from './wire/faults.ts';

/** A download request that has been taken. For a day, the same request gets the same answer (section 7.8). */
export interface Transaction {
  readonly plan: Plan;
  /** Of the request. */
  readonly digest: string;
  /** On real time. */
  readonly takenAt: Instant;
}

const [PREPARE, FORGET] = ['prepare', 'forget'];
const AREA = `${UK}.transaction`;
const FOLDER = `${UK}/answers/`;
// Each can take 100 MB. One that has gone is made again if its request is repeated.
const FILES_A_PROVIDER = 8;
const INLINE_MS = 5 * SECOND;
const CHUNK_CHARACTERS = 256 * 1024;

export const ANSWERING = joinAccess(CLOSING, { writes: [AREA, dueArea(UK)], readsFiles: [FOLDER] });
export const PREPARING = joinAccess(ANSWERING, { purgesFiles: [FOLDER] });

export const transactionKey = (id: string): Key<Transaction> => ({ pk: `${AREA}#${id}`, sk: 'transaction' });

const folderOf = (id: string): string => `${FOLDER}${id.split('-')[0]}/`;
// An ID may be used again once it is forgotten.
const fileOf = ({ plan: { id }, takenAt }: Transaction): string => `${folderOf(id)}${id}.${takenAt}.xml`;

export function demandAllowed({ sections }: Provider, asked: readonly { readonly section: string }[]): void {
  const barred = asked.map(({ section }) => section).filter((section) => !selects(sections, section));
  if (barred.length > 0)
    throw fault('POL0002', `You may not download the Section ${barred[0]}.`, ...barred.slice(0, 100));
}

export async function takeRequest(
  platform: Platform,
  provider: Provider,
  request: DownloadRequest,
): Promise<Transaction> {
  const { store, clock } = platform;
  const { id, downloads } = request;
  if (!id.startsWith(`${provider.code}-`)) throw fault('POL0001', `The ID must start with ${provider.code}-.`, 'ID');
  if (downloads.length > MAX_SECTIONS_A_MESSAGE)
    throw fault('POL0001', `A request may ask for ${MAX_SECTIONS_A_MESSAGE} Sections, and this has more.`, 'download');
  demandAllowed(provider, downloads);
  const digest = hash('sha256', JSON.stringify(downloads));
  return retryOnConflict(async () => {
    const earlier = (await store.get(transactionKey(id)))?.data;
    if (earlier && earlier.digest !== digest)
      throw fault('SVC0002', `The ID ${id} was used for another request. Give each its own.`, 'ID');
    if (earlier) return earlier;
    const transaction = { plan: await planAnswer(platform, provider, request), digest, takenAt: Date.now() };
    await store.write([
      put(transactionKey(id), transaction, ABSENT),
      schedule({ service: UK, lane: 'hub', at: (await clock.now()) + DAY, kind: FORGET, id }),
    ]);
    return transaction;
  });
}

/** The whole answer, unless it is too large or too slow for a request. */
export async function inlineAnswer(platform: Platform, { plan }: Transaction): Promise<string | undefined> {
  const patience = new AbortController();
  async function gather(): Promise<string | undefined> {
    let xml = '';
    for await (const piece of answerOf(platform, plan))
      if ((xml += piece).length > MAX_ANSWER_BYTES || patience.signal.aborted) return undefined;
    return xml;
  }
  try {
    return await Promise.race([gather(), sleep(INLINE_MS, undefined, { signal: patience.signal })]);
  } finally {
    patience.abort();
  }
}

/** Has the worker write the answer to a file, and gives a link to it if it is there by `until`. */
export async function linkToAnswer(
  { store, files }: Platform,
  transaction: Transaction,
  until: Instant,
): Promise<string | undefined> {
  const path = fileOf(transaction);
  const due: Due = { service: UK, lane: 'real', at: transaction.takenAt, kind: PREPARE, id: transaction.plan.id };
  for (let tries = 0; (await files.size(path)) === undefined; tries++) {
    if (tries === 0)
      await retryOnConflict(async () => {
        if (!(await store.get(dueKey(due)))) await store.write([{ ...schedule(due), expect: ABSENT }]);
      });
    if (Date.now() > until) return undefined;
    await sleep(Math.min(20 * (tries + 1), 200));
  }
  return files.downloadLink(path, XML_CONTENT_TYPE);
}

async function* chunksOf(pieces: AsyncIterable<string>): AsyncGenerator<Buffer> {
  let text = '';
  for await (const piece of pieces) {
    if ((text += piece).length < CHUNK_CHARACTERS) continue;
    yield Buffer.from(text, 'latin1');
    text = '';
  }
  yield Buffer.from(text, 'latin1');
}

export function transactionTasks(platform: Platform): Task[] {
  const { store, files } = platform;
  const prepare: Task = {
    kind: PREPARE,
    leaseMs: STEP_MS,
    async run(_, { id }) {
      const transaction = (await store.get(transactionKey(id)))?.data;
      if (!transaction || (await files.size(fileOf(transaction))) !== undefined) return;
      const newestFirst = (await files.describe(folderOf(id))).sort((a, b) => b.modifiedAt - a.modifiedAt);
      for (const { path } of newestFirst.slice(FILES_A_PROVIDER - 1)) await files.purge(path);
      await files.write(fileOf(transaction), chunksOf(answerOf(platform, transaction.plan)));
    },
  };
  const forget: Task = {
    kind: FORGET,
    async run(_, { id }) {
      const row = await store.get(transactionKey(id));
      if (!row) return;
      if ((await files.size(fileOf(row.data))) !== undefined) await files.purge(fileOf(row.data));
      return { writes: [remove(row.key)] };
    },
  };
  return [prepare, forget];
}
