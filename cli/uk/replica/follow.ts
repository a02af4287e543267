import { hash, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { send } from '../../../server/http-gateway.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { jsonAnswer, problemAnswer, type HttpAnswer } from '../../../shared/platform/http/route.ts';
import { decodeXml, xmlAnswer } from '../../../shared/platform/xml/soap.ts';
import { NUMBER, sectionOf, selects } from '../../../shared/porting/uk/numbers.ts';
import { faultAnswer, readOrRefuse } from '../../../shared/porting/uk/wire/faults.ts';
import { NOTIFY_PATH, readNotification, writeReceipt } from '../../../shared/porting/uk/wire/notifications.ts';
import { NOTIFY_NAMESPACE } from '../../../shared/porting/uk/wire/values.ts';
import { DamagedCopyError } from './copy.ts';
import type { Replica, Update } from './replica.ts';

export interface FollowOptions {
  readonly host: string;
  readonly port: number;
  /** How often to ask the hub unprompted, in case a notification was lost. */
  readonly everyMs: number;
  /** What every request must have as its bearer token. */
  readonly token?: string;
  onUpdate(update: Update): void;
  onTrouble(error: Error): void;
}

export interface Follower {
  readonly url: string;
  /** Resolves when no download is under way or called for. */
  settled(): Promise<void>;
  close(): Promise<void>;
}

const MAX_NOTIFICATION_BYTES = 1024 * 1024;
const RETRY_MS = 10_000;

const digestOf = (text = ''): Buffer => hash('sha256', text, 'buffer');

/** Keeps a replica current. It takes the hub's notifications, and answers look-ups from the copy. */
export async function follow(replica: Replica, options: FollowOptions): Promise<Follower> {
  const { copy } = replica;
  const due = new Set<string>();
  let survey: 'all' | 'behind' | undefined = 'all';
  let retry: NodeJS.Timeout | undefined;
  let [working, isClosed] = [Promise.resolve(), false];

  async function catchUp(): Promise<void> {
    const [scope, sections] = [survey, new Set(due)];
    survey = undefined;
    due.clear();
    if (isClosed) return;
    const found = scope && (await replica.survey(scope === 'behind'));
    if (found?.trouble) options.onTrouble(found.trouble);
    for (const section of found?.wanted ?? []) sections.add(section);
    for await (const update of replica.sync([...sections])) {
      options.onUpdate(update);
      if (isClosed) return;
    }
  }

  function wake(): void {
    working = working.then(catchUp).catch((error: Error) => {
      options.onTrouble(error);
      // The notification has been confirmed, so the hub will not send it again.
      clearTimeout(retry);
      retry = setTimeout(startSurvey, RETRY_MS).unref();
    });
  }

  function startSurvey(): void {
    survey ??= 'behind';
    wake();
  }

  async function takeNotification(request: IncomingMessage): Promise<HttpAnswer> {
    const chunks: Buffer[] = [];
    let bytes = 0;
    for await (const chunk of request as AsyncIterable<Buffer>)
      if ((bytes += chunk.length) <= MAX_NOTIFICATION_BYTES) chunks.push(chunk);
    if (bytes > MAX_NOTIFICATION_BYTES) throw new Problem(413, `A request may have ${MAX_NOTIFICATION_BYTES} bytes.`);
    const notification = readOrRefuse(() =>
      readNotification(decodeXml(Buffer.concat(chunks), request.headers['content-type'])),
    );
    // A repeat or a stale one gets the same answer as any other (section 4.1).
    for (const [section, checkpoint] of notification.notices)
      if (selects(replica.selection, section) && checkpoint > ((await copy.checkpoint(section)) ?? -1))
        due.add(section);
    wake();
    return xmlAnswer(writeReceipt(notification));
  }

  async function lookUp(number: string): Promise<HttpAnswer> {
    if (!NUMBER.test(number)) throw new Problem(400, 'number must be a national number or prefix of 6 to 11 digits.');
    const found = await copy.lookUp(number).catch((error: unknown) => {
      if (!(error instanceof DamagedCopyError)) throw error;
      due.add(error.section);
      wake();
      throw new Problem(503, `The copy of ${error.section} is damaged, and is being fetched again.`);
    });
    if (!found) throw new Problem(404, `The copy has no Section ${sectionOf(number)}.`);
    if (!found.match) throw new Problem(404, `Neither ${number} nor any prefix of it has a record.`);
    return jsonAnswer(200, { number, ...found.match, checkpoint: found.checkpoint });
  }

  async function answer(request: IncomingMessage): Promise<HttpAnswer> {
    const [path = ''] = (request.url ?? '').split('?');
    const isNotification = request.method === 'POST' && path.endsWith(NOTIFY_PATH);
    try {
      if (
        options.token &&
        !timingSafeEqual(digestOf(request.headers.authorization), digestOf(`Bearer ${options.token}`))
      )
        throw new Problem(401, "Send the replica's token in the header Authorization: Bearer TOKEN.");
      if (isNotification) return await takeNotification(request);
      const number = request.method === 'GET' ? /^\/uk\/numbers\/(.*)$/.exec(path)?.[1] : undefined;
      if (number === undefined) throw new Problem(404, `Only POST ${NOTIFY_PATH} and GET /uk/numbers/NUMBER are here.`);
      return await lookUp(number);
    } catch (error) {
      if (!(error instanceof Problem)) options.onTrouble(error as Error);
      const problem =
        error instanceof Problem ? error : new Problem(500, 'The replica failed. Its output has the cause.');
      return isNotification ? faultAnswer(NOTIFY_NAMESPACE, problem) : problemAnswer(problem);
    }
  }

  const server = createServer((request, response) => void answer(request).then((sent) => send(response, sent)));
  await once(server.listen(options.port, options.host), 'listening');
  const timer = setInterval(startSurvey, options.everyMs);
  wake();
  const { address, port, family } = server.address() as AddressInfo;
  return {
    url: `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`,
    settled: () => working,
    async close() {
      isClosed = true;
      clearInterval(timer);
      server.close().closeAllConnections();
      await working;
    },
  };
}
