import { randomBytes } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { acknowledgement, startSftpHub, theftReport } from '../sftp/hub.ts';
import { until } from '../support/client.ts';
import { temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { PYTHON, run } from './run.ts';

const UPLOAD = '/PRIVATE/GBVF/UPLOAD';
const FULL = '/PUBLIC/FULL/FORMAT1/BLACK.FUL';
const LARGE = randomBytes(20 * 1024 * 1024 + 1);

/** A hub, and a folder in which its clients run. They use none of the user's own settings, keys or agent. */
async function start() {
  const { hub, port, admin, logins, mexico } = await startSftpHub(embeddedHome);
  const cwd = await temporaryDirectory();
  const save = (name: string, content: string | Buffer, mode = 0o600) => writeFile(join(cwd, name), content, { mode });
  await save('known_hosts', `[127.0.0.1]:${port} ${(await admin.get('/sftp/host-key')).key}\n`);
  await save('askpass', '#!/bin/sh\necho "$SECRET"\n', 0o700);
  await save('A.UPD', theftReport('A.UPD'));
  const settings = ['StrictHostKeyChecking=yes', 'UserKnownHostsFile=known_hosts', 'IdentityAgent=none'];
  const options = ['-F', 'none', ...settings.flatMap((setting) => ['-o', setting])];

  return {
    ...{ port, admin, logins, mexico, cwd, save, options },
    read: (name: string) => readFile(join(cwd, name)),
    /** Puts a large file straight into the data directory. */
    async publishLarge() {
      const path = join(hub.data, 'files/devices', FULL);
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, LARGE);
    },
    async registerKey(...kind: string[]) {
      await run('ssh-keygen', ['-q', '-N', '', '-f', 'key', ...kind], { cwd });
      const keys = await readFile(join(cwd, 'key.pub'), 'utf8');
      return (await admin.ok('PUT', '/devices/organisations/GBVF/keys', { keys })).keys[0];
    },
    /** `sftp -b` with a password. */
    batch({ username, password }, ...commands: string[]) {
      const environment = [`SECRET=${password}`, `SSH_ASKPASS=${cwd}/askpass`, 'SSH_ASKPASS_REQUIRE=force'];
      const login = ['-o', 'BatchMode=no', '-o', 'PubkeyAuthentication=no', '-P', String(port)];
      const args = [...environment, 'sftp', ...options, ...login, '-b', '-', `${username}@127.0.0.1`];
      return run('env', args, { cwd, input: commands.join('\n') });
    },
  };
}

type Started = Awaited<ReturnType<typeof start>>;

const processed = ({ batch, logins }: Started) =>
  until(async () => {
    const listing = await batch(logins.GBVF, `ls -1 ${UPLOAD}`);
    return listing.includes('A.LOG') && !listing.includes('A.UPD');
  }, 'the upload to give way to its log');

describe("OpenSSH's sftp", () => {
  it('uploads a file, which gives way to its log, and another operator downloads the change', async () => {
    const hub = await start();
    const { batch, logins, admin, read } = hub;

    await batch(logins.GBVF, `cd ${UPLOAD}`, 'put -p A.UPD');
    await processed(hub);
    const listing = await batch(logins.GBVF, `cd ${UPLOAD}`, 'ls -l', 'get A.LOG');
    expect(String(await read('A.LOG'))).toMatch(acknowledgement('A.UPD'));
    expect(listing).toMatch(new RegExp(`^-rw-r--r-- .* ${(await read('A.LOG')).length} .* A\\.LOG$`, 'm'));

    await admin.ok('POST', '/devices/downloads');
    await hub.mexico.at();
    await batch(logins.FRF1, 'get /PRIVATE/FRF1/DOWNLOAD/*.LST list');
    expect(String(await read('list'))).toContain('35209900000001');
  });

  it("finds no stranger's directory, and a shared EIR only those of its operators", async () => {
    const hub = await start();
    const { batch, logins } = hub;

    await expect(batch(logins.FRF1, `ls ${UPLOAD}`)).rejects.toThrow('not found');
    await expect(batch(logins.FRF1, `put A.UPD ${UPLOAD}/A.UPD`)).rejects.toThrow('No such file');
    await expect(batch({ ...logins.FRF1, username: 'GBVF' }, 'ls')).rejects.toThrow('Permission denied');
    await expect(batch(logins.GBEI, 'cd /PRIVATE/FRF1')).rejects.toThrow('No such file');
    await batch(logins.GBEI, `cd ${UPLOAD}`, 'put A.UPD A.UPD.tmp', 'rename A.UPD.tmp A.UPD');
    await processed(hub);
  });

  it('fetches a large file, and resumes one', async () => {
    const { batch, logins, publishLarge, save, read } = await start();
    await publishLarge();
    await save('resumed', LARGE.subarray(0, 5_000_001));
    await batch(logins.GBVF, `get ${FULL} whole`, `reget ${FULL} resumed`);
    for (const name of ['whole', 'resumed']) expect(LARGE.equals(await read(name))).toBe(true);
  });

  it("mirrors Mexico's files", async () => {
    const { batch, mexico, read } = await start();
    const { cenote } = await mexico.populate();
    await mexico.at('2026-03-03 23:00');
    await batch({ username: cenote.code, password: cenote.secret }, 'get -R / mirror');
    const name = 'NumbersPorted-20260303.xml';
    expect(String(await read(`mirror/2026.03.03/${name}`))).toBe(await cenote.get(`/mx/files/${name}`));
  });

  it.each(['-t ed25519', '-t ecdsa -b 521', '-t rsa -b 3072'])(
    'logs in with a key made by %s, as does scp',
    async (kind) => {
      const hub = await start();
      const { port, cwd, options } = hub;
      const { fingerprint } = await hub.registerKey(...kind.split(' '));
      expect(await run('ssh-keygen', ['-lf', 'key.pub'], { cwd })).toContain(` ${fingerprint} `);
      const login = [...options, '-i', 'key', '-o', 'BatchMode=yes', '-P', String(port)];

      await run('sftp', [...login, '-b', '-', 'GBVF@127.0.0.1'], { cwd, input: `put A.UPD ${UPLOAD}` });
      await processed(hub);
      await run('scp', ['-s', ...login, `GBVF@127.0.0.1:${UPLOAD}/A.LOG`, '.'], { cwd });
      expect(String(await hub.read('A.LOG'))).toMatch(acknowledgement('A.UPD'));
    },
  );
});

it.each(['ed25519', 'rsa'])('paramiko uploads and downloads with a key of %s', async (type) => {
  const { port, cwd, registerKey, publishLarge, read } = await start();
  await Promise.all([registerKey('-t', type), publishLarge()]);
  const script = fileURLToPath(new URL('paramiko_client.py', import.meta.url));

  const log = await run(PYTHON, [script, String(port), 'known_hosts', 'GBVF', 'key', 'A.UPD', UPLOAD, FULL, 'full'], {
    cwd,
  });

  expect(log).toMatch(acknowledgement('A.UPD'));
  expect(LARGE.equals(await read('full'))).toBe(true);
});

it('lftp uploads under a temporary name, downloads in parts, and shows the reason for a refusal', async () => {
  const hub = await start();
  const { port, cwd, logins, options, read } = hub;
  await hub.publishLarge();
  const opening = [
    `set sftp:connect-program "ssh -a -x ${options.join(' ')} -o PubkeyAuthentication=no"`,
    'set net:max-retries 1; set cmd:fail-exit yes',
    `open -u GBVF,${logins.GBVF.password} sftp://127.0.0.1:${port}${UPLOAD}`,
  ];
  const lftp = (...commands: string[]) =>
    run('env', [`HOME=${cwd}`, 'lftp', '--norc', '-c', [...opening, ...commands].join('; ')], { cwd });

  await lftp('set xfer:use-temp-file yes', 'set xfer:temp-file-name *.part', 'put A.UPD');
  await processed(hub);

  expect(await lftp('cat A.LOG', `pget -n 4 ${FULL} -o full`)).toMatch(acknowledgement('A.UPD'));
  expect(LARGE.equals(await read('full'))).toBe(true);
  await expect(lftp('put A.UPD -o report.txt')).rejects.toThrow('An upload is named with');
});
