import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ImapFlow } from 'imapflow';
import type { AnswerOf } from '../../client/client.ts';
import type { Endpoint } from '../../server/endpoint.ts';
import { sendBySmtp } from '../../shared/mail/delivery/smtp-client.ts';
import { Api } from '../api.ts';
import { exportMail, importMail } from '../mail/stores/actions.ts';
import type { Demo } from './demo.ts';
import { say } from './say.ts';

const [HERON, OTTER, ARCHIVE] = ['noc@heron.example', 'noc@otter.example', 'archive@otter.example'];
const host = '127.0.0.1';
const NOTICE = Buffer.from(
  [
    `From: Heron's operations <${HERON}>`,
    `To: ${OTTER}`,
    'Date: Tue, 03 Mar 2026 10:00:00 +0000',
    'Subject: Maintenance of our gateway',
    '',
    'From 02:00 to 03:00 on Thursday, our gateway takes no messages.',
    '',
  ].join('\r\n'),
);

async function enrol(admin: Api, address: string): Promise<Api> {
  return new Api(admin.url, (await admin.call<{ secret: string }>('PUT', `/mail/mailboxes/${address}`, {})).secret);
}

async function send({ smtpPort }: Endpoint, recipient: string, secret?: string): Promise<void> {
  const server = { host, port: smtpPort!, security: 'none', user: secret && HERON, password: secret } as const;
  const { verdicts } = await sendBySmtp(server, 'heron.example', {
    sender: HERON,
    recipients: [recipient],
    bytes: NOTICE,
  });
  say(`SMTP: ${verdicts[0]?.reply}`);
}

async function readNotice(endpoint: Endpoint, heron: Api, otter: Api): Promise<void> {
  const auth = { user: OTTER, pass: otter.secret };
  const imap = new ImapFlow({ host, port: endpoint.imapPort!, secure: false, doSTARTTLS: false, auth, logger: false });
  await imap.connect();
  try {
    await imap.mailboxOpen('INBOX');
    console.log('\n  Heron logs in by SMTP and sends a notice, while Otter has its INBOX open by IMAP.');
    await send(endpoint, OTTER, heron.secret);
    await imap.noop();
    const [message] = await imap.fetchAll('1:*', { uid: true, envelope: true, source: true });
    const isSame = message?.source?.equals(NOTICE) ? 'the very bytes that were sent' : 'OTHER BYTES than were sent';
    say(`IMAP: UID ${message?.uid}, "${message?.envelope?.subject}", with ${isSame}`);
  } finally {
    await imap.logout();
  }
}

async function chat(heron: Api, otter: Api): Promise<void> {
  const path = (address: string): string => `/mail/chat/conversations/${address}/messages`;
  type Messages = AnswerOf<'GET /mail/chat/conversations/{conversation}/messages'>;
  const latest = async (api: Api, other: string): Promise<Messages['messages'][number]> =>
    (await api.call<Messages>('GET', path(other))).messages[0]!;
  console.log('\n  Otter answers by chat, which is ordinary mail, and then corrects itself.');
  await otter.call('POST', path(HERON), { text: 'We hold our ports until 02:00.' });
  say(`Heron reads: ${(await latest(heron, OTTER)).text}`);
  await otter.call('PATCH', `/mail/chat/messages/${(await latest(otter, HERON)).id}`, {
    text: 'We hold our ports until 03:00.',
  });
  say(`Heron now reads: ${(await latest(heron, OTTER)).text}`);
}

/** Everything that is printed is read back from the hub. */
async function tell(admin: Api, endpoint: Endpoint, data: string): Promise<string> {
  console.log('Two made-up carriers, Heron and Otter, each get a mailbox.');
  const [heron, otter] = [await enrol(admin, HERON), await enrol(admin, OTTER), await enrol(admin, ARCHIVE)];
  await readNotice(endpoint, heron, otter);
  console.log("\n  Someone who has not logged in tries to send mail on through the hub, in Heron's name.");
  await send(endpoint, 'someone@elsewhere.example');
  await chat(heron, otter);

  console.log("\n  Otter's mail is exported as a maildir, and imported into an archive, twice.");
  const directory = await mkdtemp(join(tmpdir(), 'portico-demo-'));
  try {
    const maildir = join(directory, 'Maildir');
    await exportMail(OTTER, maildir, { data, format: 'maildir' });
    for (let round = 0; round < 2; round++) await importMail(ARCHIVE, maildir, { data });
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
  return `
Any mail program can use Otter's mailbox: IMAP on port ${endpoint.imapPort}, POP3 on ${endpoint.pop3Port} and SMTP on ${endpoint.smtpPort}. With curl:

  LOGIN='${OTTER}:${otter.secret}'
  curl -sS -u "$LOGIN" 'imap://${host}:${endpoint.imapPort}/INBOX;UID=1'
  curl -sS -u "$LOGIN" pop3://${host}:${endpoint.pop3Port}/
`;
}

export const mailDemo: Demo = { start: '2026-03-03T10:00:00Z', tell };
