import { lstat, realpath, stat } from 'node:fs/promises';
import { INBOX } from '../../../shared/mail/folders/names.ts';
import { folderOf, levelOf } from '../../../shared/mail/stores/folder-names.ts';
import { attachedMboxes } from '../../../shared/mail/stores/mbox/attached.ts';
import type { Dialect } from '../../../shared/mail/stores/mbox/dialects.ts';
import { readMbox } from '../../../shared/mail/stores/mbox/read.ts';
import { firstOpening } from '../../../shared/mail/stores/mbox/split.ts';
import { inMemory, Window } from '../../../shared/mail/stores/mbox/window.ts';
import { placeOf, StoreError, type Mail, type Report } from '../../../shared/mail/stores/record.ts';
import { ifPresent } from '../../../shared/platform/embedded/durable-file.ts';
import { entriesIn, openFile, reportUnread, type Reading } from './read-files.ts';
import { apart, type Source, type SourceFolder } from './transfer.ts';

/** As Thunderbird has it, the folders below the file `A` are in the directory `A.sbd`. */
export const CHILDREN = '.sbd';
// Indexes, locks and settings that mail programs keep beside their mboxes.
const NOT_MAIL = /^\.|\.(msf|lock)$|^(msgFilterRules|popstate)\.dat$|^filterlog\.html$/;

/** Why a file is no mbox, if it is none. */
export async function objectionTo(path: string): Promise<StoreError | undefined> {
  const file = await openFile(await realpath(path));
  try {
    return void (await firstOpening(new Window(file)));
  } catch (error) {
    if (error instanceof StoreError) return error;
    throw error;
  } finally {
    await file.close();
  }
}

export const holdsMail = async (path: string): Promise<boolean> =>
  ((await ifPresent(stat(path)))?.size ?? 0) > 0 && !(await objectionTo(path));

/** A file with the folders beside it, or a directory in which each file is a folder. */
export async function mboxSource({ root, report }: Reading, dialect: Dialect): Promise<Source> {
  const folders: SourceFolder[] = [];
  const add = async (path: string, name: string): Promise<void> => {
    // `A` and `A.mbox` are one folder, and a message that is in both is there twice.
    const earlier = folders.filter((folder) => folder.name === name).length;
    folders.push({ name, size: (await stat(path)).size, read: () => apart(mailIn(path, dialect, report), earlier) });
  };
  const visit = async (reading: Reading, directory: string, levels: readonly string[]): Promise<void> => {
    for (const { name, path, isDirectory } of await entriesIn(reading, directory)) {
      const level = levelOf(name.replace(isDirectory ? /\.sbd$/ : /\.mbox$/, ''));
      if (isDirectory && name.startsWith('.') && !name.endsWith(CHILDREN))
        report.note(path, 'It is a hidden directory, and was not read.');
      else if (isDirectory) await visit(reading, path, [...levels, level]);
      else if (!NOT_MAIL.test(name) || (await holdsMail(path))) await add(path, folderOf([...levels, level]));
    }
  };
  const directory = (await stat(root)).isDirectory() ? root : root + CHILDREN;
  if (directory !== root) await add(root, INBOX);
  if (directory === root || (await ifPresent(lstat(directory)))?.isDirectory())
    await visit({ root: directory, report }, directory, []);
  return { format: 'mbox', dialect, folders };
}

async function* mailIn(path: string, dialect: Dialect, report: Report): AsyncGenerator<Mail> {
  let file;
  try {
    file = await openFile(await realpath(path));
    yield* readMbox(file, { name: path, dialect, report, modifiedAt: file.modifiedAt });
  } catch (error) {
    reportUnread(report, path, error);
  } finally {
    await file?.close();
  }
}

/** The mboxes that a message carries, as one folder. Undefined if it has none. */
export function attachedSource(
  { bytes, place, receivedAt }: Pick<Mail, 'bytes' | 'place' | 'receivedAt'>,
  report: Report,
  dialect: Dialect = 'default',
): Source | undefined {
  const attached = attachedMboxes(bytes);
  async function* read(): AsyncGenerator<Mail> {
    for (const [at, { offset, format, bytes }] of attached.entries()) {
      const reading = { name: `${place}, attached mbox ${at + 1}`, dialect, report, modifiedAt: receivedAt };
      if (format === 'default')
        for await (const mail of readMbox(inMemory(bytes), reading))
          yield at === 0 ? mail : { ...mail, identity: `${mail.identity} in attachment ${at}` };
      else
        report.fault(
          placeOf(place, offset),
          `This mbox has the format "${format}", which is not known, so it stays an attachment.`,
        );
    }
  }
  return attached.length === 0
    ? undefined
    : { format: 'mbox', dialect, folders: [{ name: INBOX, size: bytes.length, read }] };
}
