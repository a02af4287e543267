import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { INBOX } from '../../../shared/mail/folders/names.ts';
import { MAX_MESSAGE_BYTES } from '../../../shared/mail/service.ts';
import { returnPathOf } from '../../../shared/mail/stores/fields.ts';
import { folderOf } from '../../../shared/mail/stores/folder-names.ts';
import { toCrlf } from '../../../shared/mail/stores/line-ends.ts';
import {
  levelsOf,
  readInfo,
  readKeywords,
  readUids,
  splitName,
  type Keywords,
} from '../../../shared/mail/stores/maildir.ts';
import { digestOf, StoreError, type Mail } from '../../../shared/mail/stores/record.ts';
import { mapInParallel } from '../../../shared/platform/batches.ts';
import { ifPresent } from '../../../shared/platform/embedded/durable-file.ts';
import {
  byName,
  codeOf,
  entriesIn,
  instantOf,
  isWithinLimit,
  readWhole,
  reportUnread,
  type Reading,
} from './read-files.ts';
import type { Source, SourceFolder } from './transfer.ts';

const STATES = ['new', 'cur', 'tmp'];
// Courier's and notmuch's own.
const NOT_FOLDERS = /^(courierimapkeywords|courierimaphieracl|\.notmuch)$/;
const MAX_LIST_BYTES = 256 * 1024 * 1024;

interface Listed {
  readonly path: string;
  readonly unique: string;
  readonly info?: string;
}

export async function maildirSource(reading: Reading): Promise<Source> {
  const folders: SourceFolder[] = [];
  const visit = async (directory: string, levels: readonly string[]): Promise<void> => {
    const within = (await entriesIn(reading, directory)).filter(({ isDirectory }) => isDirectory);
    if (within.some(({ name }) => name === 'new' || name === 'cur'))
      folders.push(await folderAt(reading, directory, levels.length > 0 ? folderOf(levels) : INBOX));
    for (const { name, path } of within) {
      if (name === 'courierimapkeywords') reading.report.note(path, "Courier's keywords were not read.");
      if (!STATES.includes(name) && !NOT_FOLDERS.test(name)) await visit(path, [...levels, ...levelsOf(name)]);
    }
  };
  await visit(reading.root, []);
  return { format: 'maildir', folders };
}

/** `new` first, so that mail which moves on meanwhile is met again, and never missed. */
async function list(reading: Reading, directory: string): Promise<Listed[]> {
  const listed: Listed[] = [];
  for (const state of ['new', 'cur']) {
    if (!(await ifPresent(lstat(join(directory, state))))?.isDirectory()) continue;
    for (const { name, path, isDirectory } of await entriesIn(reading, join(directory, state))) {
      if (isDirectory) reading.report.note(path, 'It is a directory among messages, and was not read.');
      else if (!name.startsWith('.')) listed.push({ path, ...splitName(name) });
    }
  }
  return listed;
}

async function folderAt(reading: Reading, directory: string, name: string): Promise<SourceFolder> {
  const { report } = reading;
  const textOf = (file: string): Promise<string> =>
    ifPresent(readWhole(join(directory, file), MAX_LIST_BYTES)).then(
      (bytes) => bytes?.toString() ?? '',
      (error: unknown) => reportUnread(report, join(directory, file), error) ?? '',
    );
  const uids = readUids(await textOf('dovecot-uidlist'));
  const files = await mapInParallel(await list(reading, directory), 16, async (file) => {
    const { size = 0, mtimeMs = Date.now() } = (await lstat(file.path).catch(() => undefined)) ?? {};
    return { ...file, size, mtimeMs, uid: uids.get(file.unique) ?? Number.MAX_SAFE_INTEGER };
  });
  files.sort((a, b) => a.uid - b.uid || a.mtimeMs - b.mtimeMs || byName(a.unique, b.unique));

  async function* read(): AsyncGenerator<Mail> {
    const met = new Map<string, string | undefined>();
    const quiet = { ...reading, report: { fault() {}, note() {} } };
    let keywords = readKeywords(await textOf('dovecot-keywords'));
    let latest: Map<string, Listed> | undefined;
    const listAgain = async (): Promise<Map<string, Listed>> => {
      keywords = readKeywords(await textOf('dovecot-keywords'));
      return (latest = new Map((await list(quiet, directory)).map((file) => [file.unique, file])));
    };
    // A file that has gone has most likely had its flags changed.
    const mailOf = async (listed: Listed): Promise<Mail | undefined> => {
      let file: Listed | undefined = listed;
      for (let tries = 0; file; tries++) {
        try {
          return await mailIn(file, keywords, reading);
        } catch (error) {
          if (codeOf(error) !== 'ENOENT' || tries === 5) return reportUnread(report, file.path, error);
          file = (tries === 0 && latest?.get(listed.unique)) || (await listAgain()).get(listed.unique);
        }
      }
      return void report.note(listed.path, 'It was deleted while the maildir was read.');
    };
    const late = async function* (): AsyncGenerator<Listed> {
      yield* files;
      for (const file of (await listAgain()).values()) if (!met.has(file.unique)) yield file;
    };
    for await (const file of late()) {
      const mail = await mailOf(file);
      const isRepeat = met.get(file.unique) === mail?.identity;
      met.set(file.unique, mail?.identity);
      if (mail && !isRepeat && isWithinLimit(mail, report)) yield mail;
    }
  }
  return { name, size: files.reduce((sum, { size }) => sum + size, 0), read };
}

async function mailIn({ path, unique, info }: Listed, keywords: Keywords, { report }: Reading): Promise<Mail> {
  const [{ mtimeMs }, stored] = await Promise.all([lstat(path), readWhole(path)]);
  const bytes = toCrlf(unpacked(stored));
  if (bytes.length === 0) report.note(path, 'The file is empty, and so is its message.');
  return {
    place: path,
    // With the content, since names that are written by hand can be the same in two maildirs.
    identity: digestOf('maildir', unique, bytes),
    bytes,
    ...readInfo(info, keywords, (what) => report.note(path, what)),
    receivedAt: instantOf(mtimeMs),
    sender: returnPathOf(bytes),
  };
}

/** Dovecot can store mail compressed. */
function unpacked(stored: Buffer): Buffer {
  const magic = stored.toString('hex', 0, 5);
  if (/^(425a683.31|fd377a585a|28b52ffd|4352595054)/.test(magic))
    throw new StoreError(0, 'Dovecot has encrypted it, or compressed it by other means than gzip. Unpack it first.');
  if (!magic.startsWith('1f8b08')) return stored;
  try {
    return gunzipSync(stored, { maxOutputLength: MAX_MESSAGE_BYTES });
  } catch (error) {
    throw new StoreError(0, `It is compressed, and cannot be unpacked: ${(error as Error).message}.`);
  }
}
