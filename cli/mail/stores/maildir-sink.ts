import { randomBytes } from 'node:crypto';
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import type { Flags } from '../../../shared/mail/flags.ts';
import { returnPathOf } from '../../../shared/mail/stores/fields.ts';
import { toLf } from '../../../shared/mail/stores/line-ends.ts';
import { noteLostExtras } from '../../../shared/mail/stores/losses.ts';
import { directoryOf, readInfo, splitName, uniqueName, writeInfo } from '../../../shared/mail/stores/maildir.ts';
import { digestOf, type Report } from '../../../shared/mail/stores/record.ts';
import { syncDirectory } from '../../../shared/platform/embedded/durable-file.ts';
import { KeywordFile } from './keyword-file.ts';
import { codeOf } from './read-files.ts';
import type { Counts, FolderSink, Outline, Sink } from './transfer.ts';
import { ensureDirectory, moveToNewName, reportUnnamed, writeNew } from './write-files.ts';

// In the names that we write, R is 16 random digits and then 24 of the message's identity.
const OWN_NAME = /R[\da-f]{16}([\da-f]{24})\./;
const markOf = ({ identity }: Outline): string => digestOf(identity).slice(0, 24);

const folded = (flags: Flags): string => flags.toLowerCase().split(' ').sort().join(' ');

let deliveries = 0;

/** Delivers as any program does, so the maildir may be in use, and may hold other mail. */
export async function maildirSink(root: string, report: Report): Promise<Sink> {
  const counts = { added: 0, known: 0 };
  await mkdir(root, { recursive: true, mode: 0o700 });
  await makeStates(root);
  return {
    counts,
    async open(folder) {
      const name = directoryOf(folder);
      if (folder.includes('.'))
        report.note(folder, "Maildir++ parts a folder's levels with dots, so its own are written %2E.");
      try {
        if (name) await makeFolder(join(root, name));
      } catch (error) {
        return reportUnnamed(report, folder, error);
      }
      return folderSink(join(root, name), counts);
    },
    close: () => syncDirectory(root),
  };
}

async function makeStates(directory: string): Promise<void> {
  for (const state of ['tmp', 'new', 'cur']) await ensureDirectory(join(directory, state));
}

async function makeFolder(directory: string): Promise<void> {
  await ensureDirectory(directory);
  await makeStates(directory);
  await writeFile(join(directory, 'maildirfolder'), '', { flag: 'wx', mode: 0o600 }).catch((error: unknown) => {
    if (codeOf(error) !== 'EEXIST') throw error;
  });
}

async function folderSink(directory: string, counts: Counts): Promise<FolderSink> {
  const names = [...(await readdir(join(directory, 'new'))), ...(await readdir(join(directory, 'cur')))];
  const there = new Map(names.map((name) => [OWN_NAME.exec(name)?.[1], splitName(name).info]));
  const keywords = new KeywordFile(directory);
  return {
    async has(mail, note) {
      const mark = markOf(mail);
      if (!there.has(mark)) return false;
      const { flags } = readInfo(there.get(mark), await keywords.known(), () => {});
      if (folded(flags) !== folded(mail.flags))
        note('It was there already with other flags, which were left as they are.');
      return true;
    },
    async add(mail, note) {
      noteLostExtras(mail, 'maildir', note);
      if (mail.sender !== undefined && mail.sender !== returnPathOf(mail.bytes)) note('The envelope sender was lost.');
      const info = writeInfo(mail, await keywords.covering(mail), note);
      const unique = uniqueName({
        microseconds: Math.round((performance.timeOrigin + performance.now()) * 1000),
        pid: process.pid,
        count: ++deliveries,
        random: randomBytes(8).toString('hex') + markOf(mail),
        host: hostname(),
      });
      const [scratch, time] = [join(directory, 'tmp', unique), new Date(mail.receivedAt)];
      await writeNew(scratch, toLf(mail.bytes, note), (file) => file.utimes(new Date(), time));
      await moveToNewName(scratch, join(directory, info === undefined ? `new/${unique}` : `cur/${unique}:${info}`));
      counts.added++;
    },
    async close() {
      for (const within of ['new', 'cur', '.']) await syncDirectory(join(directory, within));
    },
  };
}
