import { mkdir, open, stat } from 'node:fs/promises';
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
import { keeping, type StagedFolder } from './staged-folder.ts';
import { stagingIn } from './staging.ts';
import type { Counts, FolderSink, Sink } from './transfer.ts';
import { demandEmpty, PRIVATE, reportUnnamed, writeNew } from './write-files.ts';

/** INBOX is the directory itself, and each other folder a mailbox within it, such as `A.mbox/B.mbox`. */
export async function nextSink(root: string, writing: MboxWriting, report: Report): Promise<Sink> {
  await demandEmpty(root);
  const staging = await stagingIn(root, ['next', writing]);
  const counts = { added: 0, known: 0 };
  return {
    counts,
    open(folder) {
      const levels = folder === INBOX ? [] : folder.split('/').map((level) => `${fileNameOf(level)}.mbox`);
      return staging.open(folder, join(...levels), [MBOX, INDEX]).then(
        (staged) => folderSink(staged, { ...writing, hasIndex: true }, counts, report),
        (error: unknown) => reportUnnamed(report, folder, error),
      );
    },
    close: () => staging.publish(MBOX),
    abandon: () => staging.abandon(),
  };
}

function folderSink(staged: StagedFolder, writing: MboxWriting, counts: Counts, report: Report): FolderSink {
  const mailbox = staged.path;
  return {
    has: (mail, note) => staged.has(mail, note),
    async add(given, tell) {
      await staged.cutOff();
      const [notes, note] = keeping(tell);
      noteLostExtras(given, 'next', note);
      const reference = referenceOf(given.bytes);
      const name = latin1(reference).toString();
      const isRich = isPlainName(name) && name.endsWith('.attach') && !staged.directories.has(name.toLowerCase());
      if (reference && !isRich)
        note('Its Next-Reference names no directory that is free, so any attachments stay within it.');
      const { message = given.bytes, files = [] } = (isRich && withoutAttachments(given.bytes)) || {};
      const mail = { ...given, bytes: message };
      const entry = mboxEntry(mail, writing, note);
      if (staged.size + entry.length > MAX_NEXT_BYTES)
        return report.fault(mail.place, 'A NeXT mailbox holds 2 GiB, so it was left out.');
      if (isRich) await mkdir(join(mailbox, name), PRIVATE);
      for (const { path, bytes } of files) {
        await mkdir(dirname(join(mailbox, name, path)), PRIVATE);
        await writeNew(join(mailbox, name, path), bytes);
      }
      const place = { offset: staged.size, length: entry.length, directory: isRich ? reference : '' };
      const record = indexRecord(recordOf(mail, place, note));
      const indexed = staged.count === 0 ? Buffer.concat([indexHeader(0, 0), record]) : record;
      await staged.add(mail, [entry, indexed], notes, isRich ? name : undefined);
      counts.added++;
    },
    // Mail trusts the index only if it has the time of the finished mbox.
    async close() {
      await staged.close();
      const header = indexHeader(staged.count, Math.floor((await stat(join(mailbox, MBOX))).mtimeMs / 1000));
      const index = await open(join(mailbox, INDEX), 'r+');
      await index
        .writeFile(header)
        .then(() => index.sync())
        .finally(() => index.close());
    },
  };
}
