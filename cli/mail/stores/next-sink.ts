import { mkdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { INBOX } from '../../../shared/mail/folders/names.ts';
import { fileNameOf } from '../../../shared/mail/stores/folder-names.ts';
import { latin1 } from '../../../shared/mail/stores/line-ends.ts';
import { noteLostExtras } from '../../../shared/mail/stores/losses.ts';
import { mboxEntry, type MboxWriting } from '../../../shared/mail/stores/mbox/write.ts';
import { isPlainName, withoutAttachments } from '../../../shared/mail/stores/next/attachments.ts';
import { indexHeader, indexRecord, MAX_NEXT_BYTES } from '../../../shared/mail/stores/next/index-file.ts';
import { recordOf, referenceOf } from '../../../shared/mail/stores/next/records.ts';
import type { Report } from '../../../shared/mail/stores/record.ts';
import { INDEX, MBOX } from './next-source.ts';
import type { Counts, FolderSink, Sink } from './transfer.ts';
import { demandEmpty, NewFile, reportUnnamed, stagingIn, writeNew } from './write-files.ts';

const PRIVATE = { recursive: true, mode: 0o700 };

/** INBOX is the directory itself, and each other folder a mailbox within it, such as `A.mbox/B.mbox`. */
export async function nextSink(root: string, writing: MboxWriting, report: Report): Promise<Sink> {
  await demandEmpty(root);
  const staging = await stagingIn(root);
  const counts = { added: 0, known: 0 };
  return {
    counts,
    open(folder) {
      const levels = folder === INBOX ? [] : folder.split('/').map((level) => `${fileNameOf(level)}.mbox`);
      return folderSink(join(staging.path, ...levels), { ...writing, hasIndex: true }, counts, report).catch(
        (error: unknown) => reportUnnamed(report, folder, error),
      );
    },
    close: () => staging.publish(MBOX),
    abandon: () => staging.abandon(),
  };
}

async function folderSink(mailbox: string, writing: MboxWriting, counts: Counts, report: Report): Promise<FolderSink> {
  await mkdir(mailbox, PRIVATE);
  const [mbox, index] = [await NewFile.create(join(mailbox, MBOX)), await NewFile.create(join(mailbox, INDEX))];
  await index.append(indexHeader(0, 0));
  const taken = new Set<string>();
  let count = 0;
  return {
    async add(given, note) {
      noteLostExtras(given, 'next', note);
      const reference = referenceOf(given.bytes);
      const name = latin1(reference).toString();
      const isRich = isPlainName(name) && name.endsWith('.attach') && !taken.has(name.toLowerCase());
      if (reference && !isRich)
        note('Its Next-Reference names no directory that is free, so any attachments stay within it.');
      const { message = given.bytes, files = [] } = (isRich && withoutAttachments(given.bytes)) || {};
      const mail = { ...given, bytes: message };
      const entry = mboxEntry(mail, writing, note);
      if (mbox.size + entry.length > MAX_NEXT_BYTES)
        return report.fault(mail.place, 'A NeXT mailbox holds 2 GiB, so it was left out.');
      if (isRich) {
        taken.add(name.toLowerCase());
        await mkdir(join(mailbox, name), PRIVATE);
      }
      for (const { path, bytes } of files) {
        await mkdir(dirname(join(mailbox, name, path)), PRIVATE);
        await writeNew(join(mailbox, name, path), bytes);
      }
      const place = { offset: mbox.size, length: entry.length, directory: isRich ? reference : '' };
      await index.append(indexRecord(recordOf(mail, place, note)));
      await mbox.append(entry);
      count++;
      counts.added++;
    },
    // Mail trusts the index only if it has the time of the finished mbox.
    async close() {
      await mbox.close();
      const header = indexHeader(count, Math.floor((await stat(join(mailbox, MBOX))).mtimeMs / 1000));
      await index.close((file) => file.write(header, 0, header.length, 0));
    },
  };
}
