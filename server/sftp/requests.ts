import ssh2, { type SFTPWrapper } from 'ssh2';
import { Problem } from '../../shared/platform/http/problem.ts';
import type { Place } from '../../shared/platform/tree.ts';
import { attributesOf, listed } from './attributes.ts';
import type { FileSystem } from './file-system.ts';
import { pathOf, placeOf } from './place.ts';
import type { RequestQueue } from './request-queue.ts';

const { OK, EOF } = ssh2.utils.sftp.STATUS_CODE;

type Answer<Subject> = (id: number, subject: Subject) => Promise<void> | void;

/** Ties each request of SFTP's version 3 (draft-ietf-secsh-filexfer-02) to the file system. */
export function answerRequests(sftp: SFTPWrapper, queue: RequestQueue, system: FileSystem): void {
  const ok = (id: number): void => sftp.status(id, OK, 'Success');
  const end = (id: number): void => sftp.status(id, EOF, 'End of file');
  const opened = (id: number, handle: string): void => sftp.handle(id, Buffer.from(handle));
  const atPath = (answer: Answer<Place>) => (id: number, path: string) =>
    queue.add(id, path.length, () => answer(id, placeOf(path)));
  // As text, a waiting handle does not keep its whole packet in memory.
  const withHandle = (id: number, bytes: Buffer, answer: Answer<string>, carried = 0): void => {
    const handle = bytes.toString('latin1');
    queue.add(id, carried, () => answer(id, handle));
  };
  const atHandle = (answer: Answer<string>) => (id: number, bytes: Buffer) => withHandle(id, bytes, answer);
  const refuse = (status: number, text: string) => (id: number) =>
    queue.add(id, 0, () => Promise.reject(new Problem(status, text)));

  const stat = atPath(async (id, place) => sftp.attrs(id, attributesOf(await system.stat(place))));
  const realPath = atPath((id, place) => sftp.name(id, [listed({ name: pathOf(place) })]));
  const openDirectory = atPath(async (id, place) => opened(id, await system.openDirectory(place)));
  const makeDirectory = atPath((id, place) => system.makeDirectory(place).then(() => ok(id)));
  const remove = atPath((id, place) => system.remove(place).then(() => ok(id)));
  const statOpen = atHandle((id, handle) => sftp.attrs(id, attributesOf(system.statOpen(handle))));
  const close = atHandle((id, handle) => system.close(handle).then(() => ok(id)));
  const readDirectory = atHandle((id, handle) => {
    const entries = system.readDirectory(handle);
    return entries.length > 0 ? sftp.name(id, entries.map(listed)) : end(id);
  });
  // Clients set times and modes after an upload, and would call it a failure if they could not.
  const ignore = (id: number): void => queue.add(id, 0, () => ok(id));
  const noLinks = refuse(501, 'There are no links here.');

  sftp.on('STAT', stat).on('LSTAT', stat).on('FSTAT', statOpen).on('REALPATH', realPath);
  sftp.on('OPENDIR', openDirectory).on('READDIR', readDirectory).on('MKDIR', makeDirectory);
  sftp.on('CLOSE', close).on('REMOVE', remove).on('SETSTAT', ignore).on('FSETSTAT', ignore);
  sftp.on('READLINK', noLinks).on('SYMLINK', noLinks);
  sftp.on('RMDIR', refuse(403, 'The directories are fixed: none can be removed.'));
  sftp.on('EXTENDED', refuse(501, 'The hub has no extensions of SFTP.'));
  sftp.on('OPEN', (id, path, flags) =>
    queue.add(id, path.length, async () => opened(id, await system.open(placeOf(path), flags))),
  );
  sftp.on('RENAME', (id, from, to) =>
    queue.add(id, from.length + to.length, () => system.rename(placeOf(from), placeOf(to)).then(() => ok(id))),
  );
  sftp.on('READ', (id, bytes, offset, length) =>
    withHandle(id, bytes, async (_, handle) => {
      const data = await system.read(handle, offset, length);
      return data ? sftp.data(id, data) : end(id);
    }),
  );
  sftp.on('WRITE', (id, bytes, offset, data) =>
    withHandle(id, bytes, (_, handle) => (system.write(handle, offset, data), ok(id)), data.length),
  );
}
