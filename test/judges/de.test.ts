import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { freePorts, handOver, peerAccount, startDaemon } from '../../bench/peers/scratch.ts';
import { berlin, fetchAll, fileOf, importBlocks, publish, routing } from '../de/porting-data.ts';
import { Node } from '../de/support.ts';
import { temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { run } from './run.ts';

// sshd takes `nobody` for a locked account.
const ACCOUNT = 'daemon';

const keyIn = (cwd: string, name: string) => run('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', name], { cwd });

it("serves a peer that has only OpenSSH's sftp, lftp and gzip", async () => {
  const [node, cwd] = [await Node.start(embeddedHome, ['D001']), await temporaryDirectory()];
  await keyIn(cwd, 'id');
  for (const peer of ['D003', 'D004']) await node.addPeer('D001', peer);
  await node.admin.ok('PUT', '/de/participants/D001/peers/D003', { keys: await readFile(join(cwd, 'id.pub'), 'utf8') });
  await (await node.visit('D001', 'D004')).writeFile('theirs.txt', 'x');
  const line = '3012345001,,02032026,D003,D001,L';
  await publish(node, 'D001', line);
  await node.moveTo(berlin('2026-03-03', '04:00'));

  const { sftpPort } = await node.hub.listeners();
  await writeFile(join(cwd, 'known'), `[127.0.0.1]:${sftpPort} ${(await node.admin.get('/sftp/host-key')).key}\n`);
  const options = '-F none -o StrictHostKeyChecking=yes -o UserKnownHostsFile=known -o IdentityAgent=none -i id';
  const sftp = (...commands: string[]) =>
    run('sftp', `${options} -P ${sftpPort} -b - D003-at-D001@127.0.0.1`.split(' '), {
      cwd,
      input: commands.join('\n'),
    });
  await run('sh', ['-c', "echo Probe > test.txt; printf 'D003,,\\r' | gzip > 1Q260303.gz"], { cwd });

  await sftp(
    'put test.txt',
    'get test.txt back.txt',
    'rm test.txt',
    'get 1D260303.txt',
    'rm 1D260303.txt',
    'put 1Q260303.gz',
  );
  await node.moveTo();
  expect(await readFile(join(cwd, 'back.txt'), 'utf8')).toBe('Probe\n');
  expect(await readFile(join(cwd, '1D260303.txt'))).toEqual(fileOf([line]));
  expect((await sftp('cd ..', 'ls -1')).split('\n').filter((one) => /^\w[\w.]*$/.test(one))).toEqual([
    '1R260303.gz',
    'itex',
  ]);

  const opening = `set sftp:connect-program "ssh -a -x ${options}"; set cmd:fail-exit yes; open -u D003-at-D001, sftp://127.0.0.1:${sftpPort}`;
  const listed = await run('env', [`HOME=${cwd}`, 'lftp', '--norc', '-c', `${opening}; get -E 1R260303.gz; cls -1`], {
    cwd,
  });
  expect(listed).not.toContain('1R');
  expect(await run('gzip', ['-dc', '1R260303.gz'], { cwd })).toBe(String(fileOf([line])));
});

it("fetches from OpenSSH's server with a key, deletes there, and puts a request that gzip reads", async () => {
  const [node, cwd] = [await Node.start(embeddedHome, ['D001']), await temporaryDirectory()];
  const [home, [port], { user }] = [join(cwd, 'homes/D001'), await freePorts(1), await peerAccount(ACCOUNT)];
  for (const name of ['host', 'id']) await keyIn(cwd, name);
  const settings = [
    ...[`ListenAddress 127.0.0.1:${port}`, `HostKey ${cwd}/host`, `AuthorizedKeysFile ${cwd}/id.pub`, 'PidFile none'],
    ...['StrictModes no', 'UsePAM no', 'PasswordAuthentication no', 'DisableForwarding yes'],
    ...['Subsystem sftp internal-sftp', `ForceCommand internal-sftp -d ${cwd}/homes`],
  ];
  await writeFile(join(cwd, 'sshd_config'), settings.join('\n'));
  await mkdir(join(home, '1D260301.txt'), { recursive: true });
  // More than one round of reads.
  const stock = Array.from({ length: 40_000 }, (_, at) => `${3012345001 + at},,01032026,D003,D001,P`);
  await writeFile(join(home, '1R260302.txt'), fileOf(stock));
  await writeFile(join(home, 'README'), 'Not ours.');
  await handOver(cwd, ACCOUNT);
  onTestFinished(await startDaemon('/usr/sbin/sshd', ['-D', '-e', '-f', join(cwd, 'sshd_config')], port, ACCOUNT));

  const hostKey = (await run('ssh-keygen', ['-lf', 'host.pub'], { cwd })).split(' ')[1];
  const privateKey = await readFile(join(cwd, 'id'), 'utf8');
  await node.addPeer('D001', 'D003', { host: '127.0.0.1', port, user, hostKey, privateKey, directory: 'D001' });
  await importBlocks(node, '3012385000;3012385999;D001');
  await publish(node, 'D001', stock.at(-1).replace('P', 'L'));
  await node.moveTo(berlin('2026-03-03', '03:30'));
  await node.as.D001.ok('POST', '/de/requests', { peer: 'D003', since: '2026-03-01', gzip: true });
  expect((await fetchAll(node)).map(({ state, detail }) => detail ?? state)).toEqual(['done']);

  expect(await routing(node, '3012385000')).toBe('D003*');
  expect(await readdir(home)).toEqual(['1D260301.txt', '1Q260303.gz', 'README']);
  expect(await run('gzip', ['-dc', join(home, '1Q260303.gz')])).toBe('D001,01032026,\r');
});
