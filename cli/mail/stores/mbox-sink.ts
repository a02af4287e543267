import { mkdir, stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { INBOX } from '../../../shared/mail/folders/names.ts';
import { fileNameOf } from '../../../shared/mail/stores/folder-names.ts';
import { noteLostExtras } from '../../../shared/mail/stores/losses.ts';
import { mboxEntry, type MboxWriting } from '../../../shared/mail/stores/mbox/write.ts';
import type { Report } from '../../../shared/mail/stores/record.ts';
import { ifPresent } from '../../../shared/platform/embedded/durable-file.ts';
import { CHILDREN } from './mbox-source.ts';
import type { Sink } from './transfer.ts';
import { demandEmpty, NewFile, reportUnnamed, stagingIn } from './write-files.ts';

/** INBOX becomes the file, and the other folders go beside it. In an empty directory, each folder is a file. */
export async function mboxSink(path: string, writing: MboxWriting, report: Report): Promise<Sink> {
  const isDirectory = path.endsWith(sep) || (await ifPresent(stat(path)))?.isDirectory();
  for (const taken of isDirectory ? [path] : [path, path + CHILDREN]) await demandEmpty(taken);
  const staging = await stagingIn(isDirectory ? path : dirname(path));
  const inbox = isDirectory ? INBOX : basename(path);
  const counts = { added: 0, known: 0 };
  const create = async (folder: string): Promise<NewFile> => {
    const below = folder
      .split('/')
      .map((level) => fileNameOf(level))
      .join(`${CHILDREN}/`);
    const name = folder === INBOX ? inbox : isDirectory ? below : join(inbox + CHILDREN, below);
    if (folder !== INBOX && !isDirectory)
      report.note(folder, `An mbox holds one folder, so this one is a file in ${path + CHILDREN}.`);
    await mkdir(dirname(join(staging.path, name)), { recursive: true, mode: 0o700 });
    return NewFile.create(join(staging.path, name));
  };
  return {
    counts,
    async open(folder) {
      const file = await create(folder).catch((error: unknown) => reportUnnamed(report, folder, error));
      return (
        file && {
          async add(mail, note) {
            noteLostExtras(mail, 'mbox', note);
            await file.append(mboxEntry(mail, writing, note));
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
