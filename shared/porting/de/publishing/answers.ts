import { Readable } from 'node:stream';
import type { Platform } from '../../../platform/platform.ts';
import { STEP_MS } from '../../../platform/tasks/jobs.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { setAlarm } from '../alarms.ts';
import { homeFileKey, putHomeFile, removeHomeFile } from '../exchange/home-files.ts';
import { answerDueBy } from '../fetching/requests.ts';
import { zone } from '../service.ts';
import { Malformed } from '../wire/fields.ts';
import { readFileName, writeFileName } from '../wire/file-names.ts';
import { bytesOf, packed, readLines, UnreadableFile } from '../wire/files.ts';
import { readRequest, REQUEST_ERROR, type Request } from '../wire/requests.ts';
import { ANSWER, type Asked } from './answer-order.ts';
import { dropParts, extractPart, fileOf, type Extract } from './extract.ts';

type Answering = Asked & { readonly extract?: Extract };

async function requestIn(content: Buffer, { home, request }: Asked): Promise<Request | Malformed> {
  const texts: string[] = [];
  try {
    for await (const lines of readLines([content], readFileName(request.name)!))
      if (texts.push(...lines.slice(0, 2).map(({ text }) => text)) > 1) break;
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    return new Malformed(error.message);
  }
  if (texts.length !== 1) return new Malformed('It must have one line.');
  const read = readRequest(texts[0]!);
  const isAnothers = !(read instanceof Malformed) && read.kind === 'query' && read.asker !== home.reader;
  return isAnothers ? new Malformed(`It names ${read.asker}, and lies in the home of ${home.reader}.`) : read;
}

/** Answers a request file, and then deletes it (section 5.4.2). One that the peer has taken back is not answered. */
export function answerTask(platform: Platform): Task<Answering> {
  const { store, files, clock } = platform;

  /** Gives the stock so far, if that needs another step. */
  async function answer(asked: Answering, content: Buffer, id: string): Promise<Extract | void> {
    const { home, request } = asked;
    const name = { ...readFileName(request.name)!, kind: 'response' } as const;
    const respond = (bytes: AsyncIterable<Uint8Array>): Promise<void> =>
      putHomeFile(platform, home, '', writeFileName(name), bytes);
    const alarm = async (kind: string, text: string): Promise<void> =>
      void (await setAlarm(
        platform,
        { kind, operator: home.publisher, peer: home.reader, subject: request.name },
        text,
      ));

    const read = await requestIn(content, asked);
    if (read instanceof Malformed) {
      await respond(packed(Readable.from([bytesOf([REQUEST_ERROR])]), name));
      return alarm('faulty-request', `The request ${request.name} of ${home.reader} is faulty. ${read.reason}`);
    }
    if (read.kind === 'unreadable-blocks') return alarm('block-notice', `${home.reader} cannot read ${read.file}.`);
    if (read.kind === 'faulty-blocks')
      return alarm('block-notice', `${home.reader} finds fault with ${read.file}: record ${read.records.join(', ')}.`);

    const stock = { operator: home.publisher, since: read.since };
    const extract = await extractPart(platform, asked.extract ?? { id, stock });
    if (!extract.isDone) return extract;
    await respond(fileOf(files, extract, name));
    const dueBy = answerDueBy(read, request.at);
    if ((await clock.now()) > dueBy)
      await alarm('late-publication', `The answer to ${request.name} of ${home.reader} was due by ${zone.iso(dueBy)}.`);
  }

  return {
    kind: ANSWER,
    leaseMs: STEP_MS,
    async run(asked, { id }) {
      const { home, request } = asked;
      const isThere = (await store.get(homeFileKey(home, '', request.name)))?.data.path === request.path;
      const content = isThere ? await files.read(request.path) : undefined;
      const extract = content && (await answer(asked, content, id));
      if (extract) return { next: { ...asked, extract } };
      await removeHomeFile(platform, home, '', request.name, request.path);
      await dropParts(files, id);
      return {};
    },
  };
}
