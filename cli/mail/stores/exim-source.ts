import { lstat, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { INBOX } from '../../../shared/mail/folders/names.ts';
import { readHeaderFile, SPOOL_FILE } from '../../../shared/mail/stores/exim/header-file.ts';
import { checkOwnName, spooledMail } from '../../../shared/mail/stores/exim/read.ts';
import type { Mail, Report } from '../../../shared/mail/stores/record.ts';
import { ifPresent } from '../../../shared/platform/embedded/durable-file.ts';
import { entriesIn, isWithinLimit, readWhole, reportUnread, type Reading } from './read-files.ts';
import type { Source } from './transfer.ts';

export const INPUT = 'input';

type Files = Partial<Record<string, string>>;

/** A spool directory or its `input`, plain or split. The queue is read as one folder, oldest first. */
export async function eximSource(reading: Reading): Promise<Source> {
  const { root, report } = reading;
  const messages = new Map<string, Files>();
  let size = 0;
  const visit = async (directory: string, mayBeSplit: boolean): Promise<void> => {
    for (const { name, path, isDirectory } of await entriesIn(reading, directory)) {
      const [, id, kind = ''] = SPOOL_FILE.exec(name) ?? [];
      if (isDirectory && mayBeSplit && name.length === 1) await visit(path, false);
      else if (isDirectory || !id) report.note(path, await strayNote(path));
      else if (messages.get(id)?.[kind])
        report.fault(path, 'The spool has another file of this name, so this one was left out.');
      else {
        messages.set(id, { ...messages.get(id), [kind]: path });
        size += (await ifPresent(lstat(path)))?.size ?? 0;
      }
    }
  };
  const top = await entriesIn(reading, root);
  const input = top.find(({ name, isDirectory }) => name === INPUT && isDirectory);
  for (const { path, isDirectory } of input ? top : [])
    if (isDirectory && (await ifPresent(lstat(join(path, INPUT)))))
      report.note(path, 'This named queue was not read. Name it as the path.');
  await visit(input?.path ?? root, true);

  async function* read(): AsyncGenerator<Mail> {
    for (const id of [...messages.keys()].sort()) {
      const mail = await mailOf(id, messages.get(id)!, report);
      if (mail && isWithinLimit(mail, report)) yield mail;
    }
  }
  return { format: 'exim', folders: [{ name: INBOX, size, read }] };
}

async function strayNote(path: string): Promise<string> {
  const [first = ''] = (await readWhole(path).catch(() => undefined))?.toString('latin1', 0, 64).split('\n') ?? [];
  return `It is not named as a spool's files are, and was not read.${SPOOL_FILE.test(first) ? ` Its true name may be ${first}.` : ''}`;
}

async function mailOf(id: string, { H, D, J }: Files, report: Report): Promise<Mail | undefined> {
  if (!H || !D) {
    const path = (H ?? D ?? J)!;
    report.fault(path, `It is half of a message, since there is no ${id}-${H ? 'D' : 'H'}.`);
    return readWhole(path)
      .then((bytes) => void (J === path || checkOwnName(bytes, `${id}-${H ? 'H' : 'D'}`)))
      .catch((error: unknown) => reportUnread(report, path, error));
  }
  let path = H;
  try {
    if (await isLocked(D)) return void report.fault(D, 'Exim is working on it. Stop Exim, or use a copy of the spool.');
    const bytes = await readWhole(H);
    checkOwnName(bytes, `${id}-H`);
    const header = readHeaderFile(bytes);
    const journal = J === undefined ? undefined : await readWhole((path = J));
    return spooledMail(H.slice(0, -2), header, await readWhole((path = D)), journal, report);
  } catch (error) {
    return reportUnread(report, path, error);
  }
}

/** Node cannot take Exim's lock on a `-D` file, but Linux tells who has one. */
async function isLocked(path: string): Promise<boolean> {
  const [locks, { dev, ino }] = await Promise.all([readFile('/proc/locks', 'latin1').catch(() => ''), lstat(path)]);
  const device = [(dev >> 8) & 0xfff, (dev & 0xff) | ((dev >> 12) & 0xfff00)].map((part) =>
    part.toString(16).padStart(2, '0'),
  );
  return locks.includes(` ${device.join(':')}:${ino} `);
}
