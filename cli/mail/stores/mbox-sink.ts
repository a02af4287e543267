import { stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { INBOX } from '../../../shared/mail/folders/names.ts';
import { fileNameOf } from '../../../shared/mail/stores/folder-names.ts';
import { noteLostExtras } from '../../../shared/mail/stores/losses.ts';
import { mboxEntry, type MboxWriting } from '../../../shared/mail/stores/mbox/write.ts';
import type { Report } from '../../../shared/mail/stores/record.ts';
import { ifPresent } from '../../../shared/platform/embedded/durable-file.ts';
import { CHILDREN } from './mbox-source.ts';
import { keeping, type StagedFolder } from './staged-folder.ts';
import { stagingIn } from './staging.ts';
import type { Sink } from './transfer.ts';
import { demandEmpty, reportUnnamed } from './write-files.ts';

/** INBOX becomes the file, and the other folders go beside it. In an empty directory, each folder is a file. */
export async function mboxSink(path: string, writing: MboxWriting, report: Report): Promise<Sink> {
  const isDirectory = path.endsWith(sep) || (await ifPresent(stat(path)))?.isDirectory();
  for (const taken of isDirectory ? [path] : [path, path + CHILDREN]) await demandEmpty(taken);
  const inbox = isDirectory ? INBOX : basename(path);
  const staging = await stagingIn(isDirectory ? path : dirname(path), ['mbox', inbox, writing]);
  const counts = { added: 0, known: 0 };
  const create = async (folder: string): Promise<StagedFolder> => {
    const below = folder
      .split('/')
      .map((level) => fileNameOf(level))
      .join(`${CHILDREN}/`);
    const name = folder === INBOX ? inbox : isDirectory ? below : join(inbox + CHILDREN, below);
    if (folder !== INBOX && !isDirectory)
      report.note(folder, `An mbox holds one folder, so this one is a file in ${path + CHILDREN}.`);
    return staging.open(folder, dirname(name), [basename(name)]);
  };
  return {
    counts,
    async open(folder) {
      const file = await create(folder).catch((error: unknown) => reportUnnamed(report, folder, error));
      return (
        file && {
          has: (mail, note) => file.has(mail, note),
          async add(mail, tell) {
            const [notes, note] = keeping(tell);
            noteLostExtras(mail, 'mbox', note);
            await file.add(mail, [mboxEntry(mail, writing, note)], notes);
            counts.added++;
          },
          close: () => file.close(),
        }
      );
    },
    close: () => staging.publish(inbox),
    abandon: () => staging.abandon(),
  };
}
