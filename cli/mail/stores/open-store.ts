import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { INBOX } from '../../../shared/mail/folders/names.ts';
import { SPOOL_FILE } from '../../../shared/mail/stores/exim/header-file.ts';
import type { Dialect } from '../../../shared/mail/stores/mbox/dialects.ts';
import { placeOf, type Format, type Report } from '../../../shared/mail/stores/record.ts';
import { ifPresent } from '../../../shared/platform/embedded/durable-file.ts';
import { CommandError } from '../../api.ts';
import { eximSink } from './exim-sink.ts';
import { eximSource, INPUT } from './exim-source.ts';
import { maildirSink } from './maildir-sink.ts';
import { maildirSource } from './maildir-source.ts';
import { mboxSink } from './mbox-sink.ts';
import { attachedSource, holdsMail, mboxSource, objectionTo } from './mbox-source.ts';
import { nextSink } from './next-sink.ts';
import { INDEX, MBOX, nextSource } from './next-source.ts';
import { instantOf, readWhole } from './read-files.ts';
import type { Sink, Source } from './transfer.ts';

/** Recognises a store by what it holds, and never by its name. */
export async function openSource(
  root: string,
  report: Report,
  given: { format?: Format; dialect?: Dialect },
): Promise<Source> {
  const found = await ifPresent(stat(root));
  if (!found) throw new CommandError(`There is no file or folder ${root}.`);
  if (!found.isDirectory() && !found.isFile())
    throw new CommandError(`${root} is a pipe or a device. Save it as a file first.`);
  if (found.isFile() && (given.format ?? 'mbox') !== 'mbox')
    throw new CommandError(`${root} is a file, and that format is a folder.`);
  const objection = found.isFile() && !given.format && (await objectionTo(root));
  if (objection) {
    const bytes = await readWhole(await realpath(root)).catch(() => undefined);
    const attached =
      bytes && attachedSource({ bytes, place: root, receivedAt: instantOf(found.mtimeMs) }, report, given.dialect);
    if (attached) return attached;
    throw new CommandError(
      `${placeOf(root, objection.offset)}: This is no mbox, nor a message with one attached. ${objection.message}`,
    );
  }
  if (found.isFile() && basename(root) === MBOX && (await ifPresent(stat(join(dirname(root), INDEX)))))
    report.note(root, 'The index beside it was not read. For its flags and attachments, name the folder.');
  const [reading, dialect] = [{ root, report }, given.dialect ?? 'mboxrd'];
  switch (given.format ?? (found.isFile() ? 'mbox' : await formatOf(root))) {
    case 'maildir':
      return maildirSource(reading);
    case 'mbox':
      return mboxSource(reading, dialect);
    case 'next':
      return nextSource(reading, dialect);
    case 'exim':
      return eximSource(reading);
  }
}

async function signsIn(directory: string): Promise<Format | undefined> {
  const entries = await readdir(directory, { withFileTypes: true });
  const has = (name: string, isDirectory: boolean): boolean =>
    entries.some((entry) => entry.name === name && entry.isDirectory() === isDirectory);
  if (has('cur', true) || has('new', true)) return 'maildir';
  if (has(INPUT, true) || entries.some(({ name }) => SPOOL_FILE.test(name))) return 'exim';
  // Beside other files, `mbox` is one mbox of several.
  const isAlone = entries.every((entry) => entry.isDirectory() || entry.name === MBOX || entry.name.startsWith('.'));
  return has(INDEX, false) || (has(MBOX, false) && (isAlone || /\.mbox\/*$/.test(directory))) ? 'next' : undefined;
}

async function formatOf(root: string): Promise<Format> {
  const own = await signsIn(root);
  if (own) return own;
  const entries = await readdir(root, { withFileTypes: true });
  for (const entry of entries) {
    if (entry.isFile() && (entry.name === INBOX || (await holdsMail(join(root, entry.name))))) return 'mbox';
  }
  for (const entry of entries.filter((one) => one.isDirectory())) {
    const below = await signsIn(join(root, entry.name));
    if (below) return below;
  }
  throw new CommandError(
    `${root} is no mail store. A maildir has cur and new, an Exim spool has input, a NeXT mailbox has mbox, and an mbox starts with "From ".`,
  );
}

export interface Target {
  readonly format: Format;
  readonly dialect?: Dialect;
  readonly domain: string;
  readonly recipient?: readonly string[];
}

export async function openSink(
  path: string,
  report: Report,
  { format, dialect = 'mboxrd', domain, recipient }: Target,
): Promise<Sink> {
  if (format !== 'mbox' && (await ifPresent(stat(path)))?.isDirectory() === false)
    throw new CommandError(`${path} is a file, and that format is a folder.`);
  switch (format) {
    case 'maildir':
      return maildirSink(path, report);
    case 'mbox':
      return mboxSink(path, { dialect, domain }, report);
    case 'next':
      return nextSink(path, { dialect, domain }, report);
    case 'exim':
      return eximSink(path, recipient);
  }
}
