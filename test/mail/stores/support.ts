import { mkdir, readdir, readFile, utimes, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { openSink, openSource } from '../../../cli/mail/stores/open-store.ts';
import { transfer, withInbox } from '../../../cli/mail/stores/transfer.ts';
import { Client } from '../../support/client.ts';
import { portico } from '../../support/command.ts';

// Text here is bytes, as Latin-1.
export const latin1 = (text: string) => Buffer.from(text, 'latin1');
export const crlf = (text: string) => text.replaceAll('\n', '\r\n');
export const utf8 = (text: string) => Buffer.from(text).toString('latin1');

export const letter = (subject: string, body = 'Hello.\n', fields = '') =>
  `From: Ana <ana@one.test>\nTo: bo@two.test\nDate: Tue, 3 Mar 2026 10:00:00 +0000\nSubject: ${subject}\n${fields}\n${body}`;

export const SEPARATOR = 'From ana@one.test Tue Mar  3 10:00:05 2026\n';
export const RECEIVED = Date.parse('2026-03-03T10:00:05Z');
export const mbox = (...messages: string[]) => messages.map((message) => `${SEPARATOR}${message}\n`).join('');

/** Bodies that a careless reader or writer would change. */
export const AWKWARD = [
  letter('from lines', `From here on\n>From there\n>>From afar\n\n${SEPARATOR}Subject: not a message\n\nquoted\n`),
  letter('empty lines', '\n\ntext\n\n\n'),
  letter('lone CR', 'one\rtwo\n.\n..dots\n'),
  letter(utf8('año'), `${utf8('日本語')} \xa4\xb3\xff\n`),
  letter('no body', ''),
];

/** Writes files by their paths. A name that ends in `/` is a directory. */
export async function writeTree(root: string, files: Record<string, string | Buffer>, time = RECEIVED) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    await mkdir(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (!name.endsWith('/')) await writeFile(path, content, 'latin1');
    await utimes(path, time / 1000, time / 1000);
  }
  return root;
}

export async function readTree(root: string): Promise<Record<string, string>> {
  const entries = await readdir(root, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    await Promise.all(paths.sort().map(async (path) => [relative(root, path), await readFile(path, 'latin1')])),
  );
}

export function reportOf() {
  const [faults, notes] = [[] as string[], [] as string[]];
  const into = (list: string[]) => (place: string, text: string) => void list.push(`${place}: ${text}`);
  return { faults, notes, fault: into(faults), note: into(notes) };
}

export async function readStore(path: string, options = {}) {
  const report = reportOf();
  const source = await openSource(path, report, options);
  const mails = [];
  for (const folder of source.folders)
    for await (const mail of folder.read())
      mails.push({ ...mail, folder: folder.name, text: mail.bytes.toString('latin1') });
  return { format: source.format, folders: source.folders.map(({ name }) => name), mails, ...report };
}

export async function convertStore(from: string, to: string, format, options = {}) {
  const report = reportOf();
  const source = withInbox(await openSource(from, report, {}));
  const sink = await openSink(to, report, { format, domain: 'hub.test', ...options });
  await transfer(source, sink, report, { show() {}, stop() {} }, '');
  return { ...sink.counts, ...report };
}

const long = (value: number) => Buffer.of(value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255);

/** A NeXT mailbox, byte by byte as the description of its index has it. */
export function nextMailbox(messages: { text: string; status: string; directory?: string; year?: number }[]) {
  let offset = 0;
  const records = messages.map(({ text, status, directory = '', year = 2026 }) => {
    const strings = `Ana <ana@one.test>\0${/^Subject: (.*)/m.exec(text)[1]}\0${directory}\0`;
    const length = mbox(text).length;
    const numbers = [20 + strings.length, (offset += length) - length, length, year * 512 + 3 * 32 + 3];
    return Buffer.concat([...numbers.map(long), latin1(`${status}${directory ? 'r' : ' '}  ${strings}`)]);
  });
  const header = [0xd9758, messages.length, RECEIVED / 1000, 7, 7, 7, 7, 7].map(long);
  return { mbox: mbox(...messages.map(({ text }) => text)), table_of_contents: Buffer.concat([...header, ...records]) };
}

/** One message of an Exim spool, as the specification's chapter describes it. */
export function spooled(
  id: string,
  { options = '', tree = 'XX\n', recipients = ['bo@two.test'], body = 'Hello.\n' } = {},
) {
  const headers = `025F From: Ana <ana@one.test>\n019* To: replaced@local\n026  Subject: ${id}\n`;
  const envelope = `${id}-H\nexim 93 93\n<ana@one.test>\n${RECEIVED / 1000} 0\n-body_linecount ${body.split('\n').length - 1}\n`;
  return {
    [`input/${id}-H`]: `${envelope}${options}${tree}${recipients.length}\n${recipients.join('\n')}\n\n${headers}`,
    [`input/${id}-D`]: `${id}-D\n${body}`,
  };
}

/** The administrator of a hub, at the command line and by its routes. */
export function staffOf(hub: { url: string; adminToken: string }) {
  const admin = new Client(hub.url, hub.adminToken);
  return {
    admin,
    mail: (...args: string[]) => portico(['mail', ...args], { PORTICO_URL: hub.url, PORTICO_TOKEN: hub.adminToken }),
    create: async (address: string, settings = {}) =>
      (await admin.ok('PUT', `/mail/mailboxes/${address}`, settings)).secret,
    async held(address: string, folder = 'INBOX') {
      const found = [];
      for (let after = 0; after !== undefined;) {
        const page = await admin.get(
          `/mail/mailboxes/${address}/export?folder=${encodeURIComponent(folder)}&after=${after}`,
        );
        for (const { content, ...facts } of page.messages) {
          const bytes = content.url ? await (await fetch(new URL(content.url, hub.url))).arrayBuffer() : undefined;
          found.push({
            ...facts,
            text: (bytes ? Buffer.from(bytes) : Buffer.from(content.base64, 'base64')).toString('latin1'),
          });
        }
        after = page.next;
      }
      return found;
    },
  };
}
