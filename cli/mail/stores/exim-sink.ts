import { chown, lstat, mkdir, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { INBOX } from '../../../shared/mail/folders/names.ts';
import { writeHeaderFile } from '../../../shared/mail/stores/exim/header-file.ts';
import { spoolFiles } from '../../../shared/mail/stores/exim/write.ts';
import { ifPresent, syncDirectory } from '../../../shared/platform/embedded/durable-file.ts';
import { INPUT } from './exim-source.ts';
import type { Sink } from './transfer.ts';
import { ensureDirectory, writeNew } from './write-files.ts';

const exists = async (path: string): Promise<boolean> => (await ifPresent(lstat(path))) !== undefined;

/** Each message is durable, and Exim's to deliver, as soon as it is added. */
export async function eximSink(root: string, recipients: readonly string[] = []): Promise<Sink> {
  const input = join(root, INPUT);
  await mkdir(root, { recursive: true, mode: 0o750 });
  // Exim opens its files as the owner of its spool.
  const owner = process.getuid?.() === 0 ? await stat(root) : undefined;
  if (!(await exists(input))) await mkdir(input, 0o750).then(() => owner && chown(input, owner.uid, owner.gid));
  await ensureDirectory(input);
  const handOver = async (file: FileHandle): Promise<void> => owner && file.chown(owner.uid, owner.gid);
  const caller = `portico ${process.getuid?.() ?? 0} ${process.getgid?.() ?? 0}`;
  const writing = { caller, now: Date.now(), recipients };
  const counts = { added: 0, known: 0 };
  return {
    counts,
    open: async (folder) => ({
      async add(mail, note) {
        const { header, data } = spoolFiles(mail, folder, writing, note);
        const path = join(input, header.id);
        const isSplitOff = await exists(join(input, header.id[5]!, `${header.id}-H`));
        if (isSplitOff || (await exists(`${path}-H`))) return void counts.known++;
        if (folder !== INBOX) note(`That it was in the folder ${folder} was lost.`);
        // A message exists from the moment that its -H file does. Before that, its files are a killed run's.
        const scratch = join(input, `hdr.${header.id}`);
        for (const stale of [`${path}-D`, scratch]) await rm(stale, { force: true });
        await writeNew(`${path}-D`, data, handOver);
        await writeNew(scratch, writeHeaderFile(header), handOver);
        await rename(scratch, `${path}-H`);
        await syncDirectory(input);
        counts.added++;
      },
    }),
  };
}
