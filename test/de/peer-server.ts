import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { basename } from 'node:path';
import ssh2 from 'ssh2';
import { onTestFinished } from 'vitest';
import { keyPair } from '../support/sftp.ts';

const { STATUS_CODE, OPEN_MODE } = ssh2.utils.sftp;

/** Another operator's SFTP server, with one home whose files a test sets and sees. It shares no code with the product. */
export async function startPeerServer(folder = '.') {
  const [files, hostKey] = [new Map<string, Buffer>(), keyPair()];
  /** The requests that it refuses, such as `OPEN 1D260302.txt`. */
  const locked = new Set<string>();
  const attrsOf = (name: string) => ({
    mode: 0o100644,
    size: files.get(name).length,
    uid: 0,
    gid: 0,
    atime: 0,
    mtime: 0,
  });

  function serve(sftp) {
    const listings = new Map();
    const ok = (id: number) => sftp.status(id, STATUS_CODE.OK);
    const withFile =
      (act) =>
      (id, name, ...rest) =>
        files.has(String(name)) ? act(id, String(name), ...rest) : sftp.status(id, STATUS_CODE.NO_SUCH_FILE);
    sftp.on('OPENDIR', (id, path) => {
      if (path !== folder) return sftp.status(id, STATUS_CODE.NO_SUCH_FILE);
      listings.set(path, [...files.keys()]);
      sftp.handle(id, Buffer.from(path));
    });
    sftp.on('READDIR', (id, handle) => {
      const names = listings
        .get(String(handle))
        .splice(0)
        .filter((name) => files.has(name));
      if (names.length === 0) return sftp.status(id, STATUS_CODE.EOF);
      sftp.name(
        id,
        names.map((name) => ({ filename: basename(name), longname: name, attrs: attrsOf(name) })),
      );
    });
    sftp.on('OPEN', (id, name, flags) => {
      if (locked.has(`OPEN ${name}`)) return sftp.status(id, STATUS_CODE.PERMISSION_DENIED);
      if (flags & OPEN_MODE.WRITE) files.set(name, Buffer.alloc(0));
      withFile(() => sftp.handle(id, Buffer.from(name)))(id, name);
    });
    // It gives less than it is asked for, as a server may.
    sftp.on(
      'READ',
      withFile((id, name, at, length) =>
        at < files.get(name).length
          ? sftp.data(id, files.get(name).subarray(at, at + Math.min(length, 20_000)))
          : sftp.status(id, STATUS_CODE.EOF),
      ),
    );
    sftp.on(
      'WRITE',
      withFile((id, name, _at, data) => (files.set(name, Buffer.concat([files.get(name), data])), ok(id))),
    );
    sftp.on(
      'RENAME',
      withFile((id, name, to) => (files.set(to, files.get(name)), files.delete(name), ok(id))),
    );
    sftp.on(
      'REMOVE',
      withFile((id, name) =>
        locked.has(`REMOVE ${name}`) ? sftp.status(id, STATUS_CODE.PERMISSION_DENIED) : (files.delete(name), ok(id)),
      ),
    );
    sftp.on('CLOSE', ok);
  }

  const server = new ssh2.Server({ hostKeys: [hostKey.private] }, (client) =>
    client
      .on('error', () => {})
      .on('authentication', (attempt) =>
        attempt.method === 'password' && attempt.password === 'geheim123' ? attempt.accept() : attempt.reject(),
      )
      .on('session', (accept) => accept().on('sftp', (start) => serve(start()))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const digest = createHash('sha256').update(hostKey.public.split(' ')[1], 'base64').digest('base64');
  return {
    files,
    locked,
    server: {
      host: '127.0.0.1',
      port: server.address().port,
      user: 'peer',
      password: 'geheim123',
      hostKey: `SHA256:${digest.slice(0, 43)}`,
    },
  };
}
