import { posix } from 'node:path';
import ssh2, { type FileEntryWithStats, type SFTPWrapper } from 'ssh2';
import { compareText } from '../../../platform/compare-text.ts';
import { fingerprintOf } from '../../../platform/ssh/public-key.ts';
import { MINUTE, SECOND } from '../../../platform/time/instant.ts';
import { PeerError, type Home } from './homes.ts';
import type { Peering, ServerLogin } from './peerings.ts';

type Server = NonNullable<Peering['server']>;
type Done<T> = (error?: Error | null, value?: T) => void;
/** Makes one request, which fails with a `PeerError` if the server refuses it, falls silent or hangs up. */
type Ask = <T = void>(doing: string, request: (done: Done<T>) => void) => Promise<T>;

const SILENCE_MS = 30 * SECOND;
const MOST_ENTRIES = 10_000;
// Every server takes reads of 32 KiB. Many at once keep a long line busy.
const [READ_BYTES, READS_AT_ONCE] = [32 * 1024, 32];
const { NO_SUCH_FILE, EOF } = ssh2.utils.sftp.STATUS_CODE;

/** Gives undefined in place of one status of failure. */
const unless =
  (status: number) =>
  (error: PeerError): undefined => {
    if (error.status !== status) throw error;
    return undefined;
  };

export async function overSftp<T>(
  server: Server,
  login: ServerLogin,
  use: (home: Home) => Promise<T>,
  mostMs = 4 * MINUTE,
): Promise<T> {
  const ssh = new ssh2.Client();
  const waiting = new Set<Done<never>>();
  let ending: Error | undefined;
  const end = (error: Error): void => {
    ending ??= error;
    for (const done of waiting) done(ending);
  };
  const ask: Ask = <V>(doing: string, request: (done: Done<V>) => void) =>
    new Promise<V>((resolve, reject) => {
      const silence = setTimeout(() => end(new Error(`no answer in ${SILENCE_MS / SECOND} seconds`)), SILENCE_MS);
      const done: Done<V> = (cause, value) => {
        clearTimeout(silence);
        waiting.delete(done);
        if (!cause) return resolve(value as V);
        const why = cause.message.slice(0, 200).replace(/\.$/, '');
        reject(new PeerError(`${doing} at ${server.host}:${server.port} failed: ${why}.`, { cause }));
      };
      waiting.add(done);
      try {
        if (ending) done(ending);
        else request(done);
      } catch (error) {
        done(error as Error);
      }
    });

  function hostVerifier(key: Buffer): boolean {
    const shown = fingerprintOf({ type: '', blob: key.toString('base64') });
    if (shown !== server.hostKey) end(new Error(`its host key is ${shown}, and not the one that is registered`));
    return shown === server.hostKey;
  }

  const limit = setTimeout(() => end(new Error(`the visit has taken ${mostMs / SECOND} seconds`)), mostMs);
  ssh.on('error', end).on('close', () => end(new Error('the server hung up')));
  try {
    const { host, port, user: username, directory } = server;
    await ask('Logging in', (done) => {
      ssh.once('ready', done).connect({ host, port, username, ...login, hostVerifier, readyTimeout: 0 });
      ssh.setNoDelay(true);
    });
    const sftp = await ask<SFTPWrapper>('Starting SFTP', (done) => ssh.sftp(done));
    return await use(homeOn(sftp.on('error', end), directory, ask));
  } finally {
    clearTimeout(limit);
    ssh.end().destroy();
  }
}

function homeOn(sftp: SFTPWrapper, directory: string, ask: Ask): Home {
  const pathOf = (...names: string[]): string => posix.join(directory, ...names);
  const close = (handle: Buffer): Promise<void> => ask('Closing', (done) => sftp.close(handle, done));
  const remove: Home['remove'] = (folder, name) =>
    ask(`Deleting ${name}`, (done) => sftp.unlink(pathOf(folder, name), done)).catch(unless(NO_SUCH_FILE));

  async function* contentOf(handle: Buffer, name: string): AsyncGenerator<Buffer> {
    async function readAt(position: number): Promise<Buffer> {
      const bytes = Buffer.allocUnsafe(READ_BYTES);
      const count = await ask<number>(`Reading ${name}`, (done) =>
        sftp.read(handle, bytes, 0, READ_BYTES, position, done),
      );
      return bytes.subarray(0, count);
    }
    for (let position = 0, reads = 1; ;) {
      const pieces = await Promise.all(Array.from({ length: reads }, (_, at) => readAt(position + at * READ_BYTES)));
      // A server may give less than it was asked for, and what follows a short piece would leave a gap.
      const short = pieces.findIndex(({ length }) => length < READ_BYTES);
      const bytes = Buffer.concat(short < 0 ? pieces : pieces.slice(0, short + 1));
      if (bytes.length === 0) return await close(handle);
      yield bytes;
      position += bytes.length;
      reads = short < 0 ? READS_AT_ONCE : 1;
    }
  }

  return {
    remove,
    async list(folder) {
      const doing = `Listing ${pathOf(folder)}`;
      const opening = ask<Buffer>(doing, (done) => sftp.opendir(pathOf(folder), done));
      const handle = await (folder ? opening.catch(unless(NO_SUCH_FILE)) : opening);
      if (!handle) return [];
      const entries: FileEntryWithStats[] = [];
      for (let reads = 0; ; reads++) {
        const some = await ask<FileEntryWithStats[]>(doing, (done) => sftp.readdir(handle, done)).catch(unless(EOF));
        if (!some) break;
        if (Math.max(reads, entries.push(...some)) > MOST_ENTRIES)
          throw new PeerError(`The home directory has more than ${MOST_ENTRIES} entries.`);
      }
      await close(handle);
      return entries
        .filter(({ filename, attrs }) => !attrs.isDirectory() && !filename.includes('/'))
        .map(({ filename, attrs }) => ({ name: filename, size: attrs.size }))
        .sort((a, b) => compareText(a.name, b.name));
    },
    async read(folder, name) {
      const opening = ask<Buffer>(`Opening ${name}`, (done) => sftp.open(pathOf(folder, name), 'r', done));
      const handle = await opening.catch(unless(NO_SUCH_FILE));
      return handle && contentOf(handle, name);
    },
    async put(folder, name, content) {
      const [unfinished, doing] = [pathOf(folder, `${name}.part`), `Putting ${name}`];
      await ask(doing, (done) => sftp.writeFile(unfinished, content, done));
      // SFTP's rename replaces nothing.
      await remove(folder, name);
      await ask(doing, (done) => sftp.rename(unfinished, pathOf(folder, name), done));
    },
  };
}
