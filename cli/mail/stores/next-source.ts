import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { SEEN } from '../../../shared/mail/flags.ts';
import { INBOX } from '../../../shared/mail/folders/names.ts';
import { MAX_MESSAGE_BYTES } from '../../../shared/mail/service.ts';
import { folderOf, levelOf } from '../../../shared/mail/stores/folder-names.ts';
import { latin1 } from '../../../shared/mail/stores/line-ends.ts';
import type { Dialect } from '../../../shared/mail/stores/mbox/dialects.ts';
import { readMbox } from '../../../shared/mail/stores/mbox/read.ts';
import { Window } from '../../../shared/mail/stores/mbox/window.ts';
import {
  hasAttachments,
  isPlainName,
  withAttachments,
  type AttachedFile,
} from '../../../shared/mail/stores/next/attachments.ts';
import { readIndexFile, type IndexRecord } from '../../../shared/mail/stores/next/index-file.ts';
import { checkIndex, referenceOf, withRecord } from '../../../shared/mail/stores/next/records.ts';
import { placeOf, StoreError, type Mail } from '../../../shared/mail/stores/record.ts';
import { ifPresent } from '../../../shared/platform/embedded/durable-file.ts';
import { counted } from '../../api.ts';
import { entriesIn, isWithinLimit, openFile, readWhole, reportUnread, type Reading } from './read-files.ts';
import { apart, type Source, type SourceFolder } from './transfer.ts';

export const [MBOX, INDEX] = ['mbox', 'table_of_contents'];
const MAX_INDEX_BYTES = 256 * 1024 * 1024;
const REBUILT = 'The index was rebuilt, and as in NeXT Mail every message counts as read.';

/** A mailbox, and those in the directories below it. */
export async function nextSource(reading: Reading, dialect: Dialect): Promise<Source> {
  const folders: SourceFolder[] = [];
  const visit = async (directory: string, levels: readonly string[]): Promise<void> => {
    const entries = await entriesIn(reading, directory);
    const mbox = entries.find(({ name, isDirectory }) => name === MBOX && !isDirectory);
    const name = levels.length > 0 ? folderOf(levels) : INBOX;
    const earlier = folders.filter((folder) => folder.name === name).length;
    if (mbox)
      folders.push({
        name,
        size: (await lstat(mbox.path)).size,
        read: () => apart(mailIn(reading, directory, mbox.path, dialect), earlier),
      });
    else if (entries.some((entry) => entry.name === INDEX))
      reading.report.fault(join(directory, MBOX), 'There is an index, but no mbox.');
    for (const { name, path, isDirectory } of entries)
      if (isDirectory && !/^\.(?!.*\.mbox$)|\.attach$/.test(name))
        await visit(path, [...levels, levelOf(name.replace(/\.mbox$/, ''))]);
  };
  await visit(reading.root, []);
  return { format: 'next', dialect, folders };
}

async function* mailIn(reading: Reading, directory: string, path: string, dialect: Dialect): AsyncGenerator<Mail> {
  const { report } = reading;
  let file;
  try {
    file = await openFile(path);
    const records = await recordsIn(reading, directory, file);
    const index = new Map([...(records ?? [])].map(([offset, { length }]) => [offset, offset + length]));
    const unused = new Set(
      (await entriesIn(reading, directory)).filter(({ name }) => name.endsWith('.attach')).map(({ path }) => path),
    );
    for await (const { offset, ...found } of readMbox(file, {
      name: path,
      dialect,
      report,
      modifiedAt: file.modifiedAt,
      index,
    })) {
      const record = records?.get(offset);
      if (records && !record) report.note(found.place, 'The index lacks it, so it counts as read.');
      let mail = record ? withRecord(found, record) : { ...found, flags: SEEN };
      const name = latin1(record?.directory ?? referenceOf(mail.bytes)).toString();
      if (name && !hasAttachments(mail.bytes)) {
        unused.delete(join(directory, name));
        const files = await attachmentsOf(reading, mail, directory, name);
        if (files.length > 0) mail = { ...mail, bytes: withAttachments(mail.bytes, files) };
      }
      if (isWithinLimit(mail, report)) yield mail;
    }
    for (const path of unused) report.note(path, 'No message names this directory, so its files were not read.');
  } catch (error) {
    reportUnread(report, path, error);
  } finally {
    await file?.close();
  }
}

/** By their offsets. Undefined if the index cannot be trusted. */
async function recordsIn(
  { report }: Reading,
  directory: string,
  mbox: Awaited<ReturnType<typeof openFile>>,
): Promise<Map<number, IndexRecord> | undefined> {
  const path = join(directory, INDEX);
  try {
    const bytes = await ifPresent(readWhole(path, MAX_INDEX_BYTES));
    if (!bytes) return void report.note(path, `There is no index. ${REBUILT}`);
    const index = readIndexFile(bytes);
    const cut = await checkIndex(index, new Window(mbox));
    if (cut) {
      const lost = index.records.filter(({ offset }) => offset >= cut.offset).length;
      const cause = `The file ends before its index does, so ${counted(lost, 'message')} may be cut short or missing.`;
      report.fault(placeOf(join(directory, MBOX), mbox.size), cause);
    } else if (index.seconds !== Math.floor(mbox.modifiedAt / 1000))
      report.note(
        path,
        'The index has another time than its mbox, as after a copy. Its offsets still hold, so its flags were kept.',
      );
    return new Map(index.records.map((record) => [record.offset, record]));
  } catch (error) {
    if (!(error instanceof StoreError)) return reportUnread(report, path, error);
    return void report.note(placeOf(path, error.offset), `${error.message} ${REBUILT}`);
  }
}

async function attachmentsOf(
  reading: Reading,
  { place }: Mail,
  mailbox: string,
  name: string,
): Promise<AttachedFile[]> {
  const { report } = reading;
  const top = join(mailbox, name);
  if (!isPlainName(name) || !name.endsWith('.attach') || !(await ifPresent(lstat(top)))?.isDirectory()) {
    report.fault(
      place,
      `Its attachments should be in ${JSON.stringify(name)}, which is no .attach directory of this mailbox.`,
    );
    return [];
  }
  const files: AttachedFile[] = [];
  let room = MAX_MESSAGE_BYTES;
  const visit = async (directory: string, above: string): Promise<void> => {
    for (const { name, path, isDirectory } of await entriesIn(reading, directory)) {
      if (isDirectory) await visit(path, `${above}${name}/`);
      else {
        const bytes = await readWhole(path).catch((error: unknown) => reportUnread(report, path, error));
        if (bytes && bytes.length > room)
          report.fault(path, 'With this file its message would be too large, so it was left out.');
        else if (bytes) {
          files.push({ path: above + name, bytes });
          room -= bytes.length;
        }
      }
    }
  };
  await visit(top, '');
  return files;
}
