import { buffer } from 'node:stream/consumers';
import type { Platform } from '../../../platform/platform.ts';
import { MINUTE } from '../../../platform/time/instant.ts';
import { setAlarm } from '../alarms.ts';
import { CALENDAR } from '../calendar.ts';
import { PeerError, visitHome, type Home } from '../exchange/homes.ts';
import type { Pairing } from '../exchange/peerings.ts';
import { blocksAt } from '../log/blocks.ts';
import { linesOf, type KeptFile } from '../log/files.ts';
import type { Entry } from '../rules/log.ts';
import { faultOfBlock, ownersOn } from '../rules/owners.ts';
import { today } from '../service.ts';
import { readWithdrawal } from '../wire/blocks.ts';
import { Malformed } from '../wire/fields.ts';
import { LAST_DAY, readFileName, writeFileName, type FileName } from '../wire/file-names.ts';
import { RefusedRequest, UnreadableFile, writeLines } from '../wire/files.ts';
import { writeRequest, type Request } from '../wire/requests.ts';
import { withRequest } from './requests.ts';
import { changeStanding, standingOf } from './standing.ts';
import { takeFile } from './take-file.ts';

// Within a step's fifteen minutes.
const VISIT_MS = 12 * MINUTE;
// So that a notice stays one line that every reader takes.
const MOST_NOTED = 100;

export interface Visited {
  /** The names of the files that it took, and of the requests that it put. */
  readonly taken: string[];
  readonly sent: string[];
  readonly unreadable: { readonly name: string; readonly reason: string }[];
  error?: string;
}

/** Takes what a peer has published, and puts the requests that wait. A file is deleted there only once it is safe here. */
export async function visit(platform: Platform, { operator, peer }: Pairing): Promise<Visited> {
  const { store, clock } = platform;
  const [pairing, day] = [{ operator, peer }, await today(platform)];
  const visited: Visited = { taken: [], sent: [], unreadable: [] };
  const notify = (notice: Request): Promise<unknown> =>
    changeStanding(store, pairing, (standing) => withRequest(standing, notice, day));

  async function noteArrival(parts: FileName): Promise<void> {
    const asked = writeFileName({ ...parts, kind: 'request' });
    await changeStanding(store, pairing, ({ requests, lastDaily = '' }) => ({
      requests: requests.filter(({ name, sentAt }) => parts.kind !== 'response' || name !== asked || !sentAt),
      ...(parts.kind === 'default' && parts.day > lastDaily && { lastDaily: parts.day }),
    }));
  }

  /** A file that the server will not give or delete holds up no other. */
  async function fetchFile(home: Home, name: string, parts: FileName): Promise<void> {
    const trouble = { kind: 'unreadable-file', ...pairing, subject: name };
    try {
      const content = await home.read('', name);
      if (!content) return;
      await takeOne(name, content);
      await noteArrival(parts);
      await home.remove('', name);
    } catch (error) {
      const isUnreadable = error instanceof UnreadableFile;
      if (!isUnreadable && !(error instanceof PeerError && error.status !== undefined)) throw error;
      visited.unreadable.push({ name, reason: error.message });
      const text = isUnreadable ? `${name} of ${peer} changes nothing. ${error.message}` : error.message;
      if ((await setAlarm(platform, trouble, text)) && isUnreadable && parts.kind.startsWith('block'))
        await notify({ kind: 'unreadable-blocks', file: name });
    }
  }

  async function takeOne(name: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    try {
      const records = await faultyBlocksIn(platform, await takeFile(platform, peer, name, content));
      if (records.length > 0) await notify({ kind: 'faulty-blocks', file: name, records });
    } catch (error) {
      // That is an answer in itself, and no file that the peer could put right.
      if (!(error instanceof RefusedRequest)) throw error;
      await setAlarm(
        platform,
        { kind: 'refused-request', ...pairing, subject: name },
        `${name} of ${peer}: ${error.message}`,
      );
    }
    visited.taken.push(name);
  }

  async function putRequests(home: Home): Promise<void> {
    for (const { name, request, sentAt } of (await standingOf(store, pairing)).requests) {
      if (sentAt !== undefined) continue;
      await home.put('', name, await buffer(writeLines([[writeRequest(request)]], readFileName(name)!)));
      const now = await clock.now();
      // A notice gets no answer.
      await changeStanding(store, pairing, ({ requests }) => ({
        requests: requests.flatMap((one) =>
          one.name !== name ? one : request.kind === 'query' ? { ...one, sentAt: now } : [],
        ),
      }));
      visited.sent.push(name);
    }
  }

  async function exchange(home: Home): Promise<void> {
    const listed = (await home.list('')).map(({ name }) => ({ name, parts: readFileName(name) }));
    // A large response must not keep the daily files waiting.
    const isLast = ({ parts }: (typeof listed)[number]): number => Number(parts?.kind === 'response');
    for (const { name, parts } of listed.sort((a, b) => isLast(a) - isLast(b)))
      if (parts && parts.kind !== 'request') await fetchFile(home, name, parts);
    await putRequests(home);
  }

  try {
    await visitHome(platform, { publisher: peer, reader: operator }, exchange, VISIT_MS);
  } catch (error) {
    if (!(error instanceof PeerError)) throw error;
    visited.error = error.message;
  }
  return visited;
}

/** The places, from 1, of the faulty records in a block file or a block error file (section 6.5). */
async function faultyBlocksIn(platform: Platform, file: KeptFile): Promise<number[]> {
  const { author, source, day } = file;
  if (!source.startsWith('block')) return [];
  const added: Entry[] = [];
  for await (const lines of linesOf(platform, file))
    for (const { text } of lines) added.push({ author, source, day, text });
  const placesOf = (isFaulty: (entry: Entry) => boolean): number[] =>
    added.flatMap((entry, at) => (isFaulty(entry) ? at + 1 : [])).slice(0, MOST_NOTED);
  // A withdrawal of a block that this node has not seen may be older than the node, and no fault.
  if (source === 'block-errors') return placesOf(({ text }) => readWithdrawal(text) instanceof Malformed);
  const { listed, entries } = await blocksAt(platform);
  const { findings } = ownersOn(LAST_DAY, listed, [...entries, ...added], CALENDAR);
  const doubted = new Set(findings.map(({ entry }) => entry));
  return placesOf((entry) => doubted.has(entry) || !!faultOfBlock(entry, CALENDAR));
}
