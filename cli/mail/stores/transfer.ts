import { INBOX } from '../../../shared/mail/folders/names.ts';
import type { Dialect } from '../../../shared/mail/stores/mbox/dialects.ts';
import type { Format, Mail, Note, Report } from '../../../shared/mail/stores/record.ts';
import type { Progress } from '../../progress.ts';

/** What can be known of a message without its bytes. */
export type Outline = Pick<Mail, 'place' | 'identity' | 'flags' | 'receivedAt'>;

export interface SourceFolder {
  /** In Unicode, with `/` between its levels. */
  readonly name: string;
  /** About the bytes of its mail. */
  readonly size: number;
  /** @param skips is asked about the first messages, until it says no, by a source that can then save fetching them */
  read(skips?: (mail: Outline, size: number) => Promise<boolean>): AsyncIterable<Mail>;
}

export interface Source {
  readonly format?: Format;
  readonly dialect?: Dialect;
  readonly folders: readonly SourceFolder[];
}

export interface Counts {
  added: number;
  /** It was there already. */
  known: number;
}

export interface FolderSink {
  /** Whether an earlier run wrote it. Then it is not added. */
  has?(mail: Outline, note: Note): Promise<boolean>;
  add(mail: Mail, note: Note): Promise<void>;
  close?(): Promise<void>;
}

export interface Sink {
  readonly counts: Counts;
  /** Undefined for a folder that it cannot hold, and has reported. */
  open(folder: string): Promise<FolderSink | undefined>;
  /** Makes all of it durable. */
  close?(): Promise<void>;
  /** After a failure. */
  abandon?(): Promise<void>;
}

/** Takes every message from any reader to any writer, one at a time and in order. */
export async function transfer(
  source: Source,
  sink: Sink,
  report: Report,
  progress: Progress,
  stage: string,
): Promise<void> {
  const total = source.folders.reduce((sum, { size }) => sum + size, 1);
  let done = 0;
  const advance = (size: number): void => progress.show(Math.min(1, (done += size) / total), stage);
  const noteFor =
    ({ place }: Outline): Note =>
    (what) =>
      report.note(place, what);
  try {
    // Two directories can have one name, such as a maildir's top and its `.INBOX`.
    for (const name of new Set(source.folders.map((folder) => folder.name))) {
      const into = await sink.open(name);
      if (!into) continue;
      const skips = async (mail: Outline, size: number): Promise<boolean> => {
        if (!(await into.has?.(mail, noteFor(mail)))) return false;
        sink.counts.known++;
        advance(size);
        return true;
      };
      for (const folder of source.folders.filter((folder) => folder.name === name))
        for await (const mail of folder.read(into.has && skips)) {
          if (await skips(mail, mail.bytes.length)) continue;
          await into.add(mail, noteFor(mail));
          advance(mail.bytes.length);
        }
      await into.close?.();
    }
    await sink.close?.();
    if (done > 0) progress.show(1, stage);
  } catch (error) {
    await sink.abandon?.();
    throw error;
  } finally {
    progress.stop();
  }
}

/** A file's mail, told from the equal mail of the files that came before it in the same folder. */
export async function* apart(mails: AsyncIterable<Mail>, earlier: number): AsyncGenerator<Mail> {
  for await (const mail of mails)
    yield earlier === 0 ? mail : { ...mail, identity: `${mail.identity} in file ${earlier}` };
}

/** With INBOX first, and even if it has none, since every store has a top. */
export const withInbox = (source: Source): Source => ({
  ...source,
  folders: [{ name: INBOX, size: 0, async *read() {} }, ...source.folders],
});
