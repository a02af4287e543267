import { createHash } from 'node:crypto';
import { connect } from 'node:net';
import { findEndpoint } from '../cli/api.ts';
import { chunksOf } from '../shared/platform/batches.ts';
import { BenchHub } from './hub.ts';
import { startDovecot } from './peers/dovecot.ts';
import { fetchedIn, ImapClient, literal } from './peers/imap-client.ts';
import { LOOPBACK } from './peers/scratch.ts';
import { demand, timed } from './processes.ts';
import { count, time, type Row } from './table.ts';
import { median } from './wrk.ts';

const [MESSAGES, BODIES] = [20_000, 1000];
const [RESTARTS, WARM_ROUNDS] = [5, 3];
const TIMES_DOVECOT = 3;
const USER = 'bench@example.test';

type LogIn = () => Promise<ImapClient>;
/** Seconds for the flags, for the bodies by one command, and for other bodies by a command each. */
type Visit = readonly [number, number, number];

const isSeen = (number: number): boolean => number % 3 > 0;

/** Text of 1 to 8 KB. One in ten also has an attachment of up to 100 KB. */
function messageOf(number: number): Buffer {
  const noise = (outputLength: number): Buffer => createHash('shake128', { outputLength }).update(`${number}`).digest();
  const lines = (bytes: number): string =>
    noise(bytes)
      .toString('base64')
      .replace(/.{1,76}/g, '$&\r\n');
  const header =
    `From: Carrier ${number % 50} <ops@carrier${number % 50}.test>\r\nTo: ${USER}\r\nSubject: Port ${number}\r\n` +
    `Date: Tue, 3 Mar 2026 11:00:00 -0600\r\nMessage-ID: <${number}@example.test>\r\nMIME-Version: 1.0\r\n`;
  const text = `Content-Type: text/plain\r\n\r\n${lines(750 + ((number * 7919) % 5000))}`;
  if (number % 10 > 0) return Buffer.from(header + text);
  const file = `Content-Type: application/pdf\r\nContent-Transfer-Encoding: base64\r\n\r\n${lines((number * 7919) % 73_000)}`;
  return Buffer.from(`${header}Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n${text}--b\r\n${file}--b--\r\n`);
}

async function fill(logIn: LogIn, messages: number, atOnce: number): Promise<void> {
  const client = await logIn();
  const numbers = Array.from({ length: messages }, (_, at) => at + 1);
  const appended = (number: number): string => `(${isSeen(number) ? '\\Seen' : ''}) ${literal(messageOf(number))}`;
  for (const chunk of chunksOf(numbers, atOnce)) await client.ok(`APPEND INBOX ${chunk.map(appended).join(' ')}`);
  // The first session to see new mail has Dovecot rename each file, which is no part of a usual visit.
  await client.ok('SELECT INBOX');
  client.close();
}

function checkBodies(reply: string, first: number, bodies: number): void {
  const isRight = (body: unknown, at: number): boolean => body === messageOf(first + at).toString('latin1');
  demand('Whole bodies', fetchedIn(reply).filter((items, at) => isRight(items['BODY[]'], at)).length, bodies);
}

/** One new session. Its replies are checked once the clock has stopped. */
async function visit(logIn: LogIn, messages: number, bodies: number): Promise<Visit> {
  const client = await logIn();
  const newest = messages - bodies + 1;
  let [flags, together, apart] = ['', '', ''];
  const seconds = [
    await timed(async () => {
      await client.ok('SELECT INBOX');
      flags = await client.ok('FETCH 1:* (FLAGS)');
    }),
    await timed(async () => (together = await client.ok(`FETCH ${newest}:* (BODY.PEEK[])`))),
    await timed(async () => {
      for (let number = 1; number <= bodies; number++) apart += await client.ok(`FETCH ${number} (BODY.PEEK[])`);
    }),
  ] as const;
  client.close();
  const right = fetchedIn(flags).filter(({ FLAGS }, at) => FLAGS!.includes('\\Seen') === isSeen(at + 1));
  demand('Right flags', right.length, messages);
  checkBodies(together, newest, bodies);
  checkBodies(apart, 1, bodies);
  return seconds;
}

function rowOf(work: string, at: number, visits: { ours: Visit; theirs: Visit }[]): Row {
  const ours = median(visits.map((one) => one.ours[at]!));
  const theirs = median(visits.map((one) => one.theirs[at]!));
  const measured = `${time(ours)}, ${(ours / theirs).toFixed(1)} times`;
  return [work, measured, `Dovecot ${time(theirs)}`, `${TIMES_DOVECOT} times Dovecot`, ours <= TIMES_DOVECOT * theirs];
}

export async function measureMail(directory: string, scale: number, profiles?: string): Promise<Row[]> {
  const [messages, bodies] = [Math.ceil(MESSAGES * scale), Math.ceil(BODIES * scale)];
  const [hub, dovecot] = [new BenchHub(directory, profiles), await startDovecot()];
  let secret = '';
  const toHub: LogIn = async () =>
    ImapClient.logIn(connect((await findEndpoint(hub.data)).imapPort!, LOOPBACK), USER, secret);
  const toDovecot: LogIn = () => ImapClient.logIn(connect(dovecot.imapPort, LOOPBACK), USER, dovecot.password);

  const visits: { isFirst: boolean; ours: Visit; theirs: Visit }[] = [];
  try {
    await hub.stage('mail-append', async () => {
      ({ secret } = await hub.admin.call<{ secret: string }>('PUT', `/mail/mailboxes/${USER}`, {}));
      // One at a time, Dovecot would take minutes. It has MULTIAPPEND.
      await Promise.all([fill(toHub, messages, 1), fill(toDovecot, messages, 500)]);
    });
    for (let restart = 1; restart <= RESTARTS; restart++) {
      await dovecot.restart();
      await hub.stage(`mail-fetch-${restart}`, async () => {
        for (let round = 0; round <= WARM_ROUNDS; round++) {
          const theirs = await visit(toDovecot, messages, bodies);
          visits.push({ isFirst: round === 0, theirs, ours: await visit(toHub, messages, bodies) });
        }
      });
    }
  } finally {
    await dovecot.close();
  }
  const [first, warm] = [visits.filter(({ isFirst }) => isFirst), visits.filter(({ isFirst }) => !isFirst)];
  return [
    `Selecting ${count(messages)} messages and fetching their flags`,
    `Fetching ${count(bodies)} bodies`,
    `Fetching ${count(bodies)} bodies, with a command for each`,
  ].flatMap((work, at) => [rowOf(work, at, warm), rowOf('The same, first after a restart', at, first)]);
}
