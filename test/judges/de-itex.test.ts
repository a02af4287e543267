import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { armourIn, gefs, IDS, nameOf, portRecord, recordsIn, wrapped } from '../de/itex/samples.ts';
import { enrol, introduce, Operator } from '../de/itex/support.ts';
import { Node } from '../de/support.ts';
import { temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { run } from './run.ts';

it.each([
  ['default', 'RSA'],
  ['future-default', 'Curve25519'],
])("exchanges orders with an operator that has only gpg and sftp, and gpg's %s key (%s)", async (algorithm) => {
  const cwd = await temporaryDirectory();
  const homedir = join(cwd, 'gnupg');
  await mkdir(homedir, { mode: 0o700 });
  onTestFinished(() => run('gpgconf', ['--homedir', homedir, '--kill', 'gpg-agent']).then(() => undefined));
  const offline = [
    '--homedir',
    homedir,
    '--batch',
    '--yes',
    '--no-tty',
    '--disable-dirmngr',
    '--trust-model',
    'always',
  ];
  const gpg = (words: string, input = '') => run('gpg', [...offline, ...words.split(' ')], { cwd, input });
  await gpg(`--pinentry-mode loopback --passphrase= --quick-generate-key ${IDS.D002} ${algorithm} default never`);
  await run('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', 'id'], { cwd });

  const node = await Node.start(embeddedHome, ['D001']);
  await node.addPeer('D001', 'D002');
  await node.admin.ok('PUT', '/de/participants/D001/peers/D002', { keys: await readFile(join(cwd, 'id.pub'), 'utf8') });
  const [operator, ours] = [new Operator(node, 'D001'), await enrol(node, 'D001')];
  await introduce(node, { code: 'D002', id: IDS.D002, publicKey: await gpg(`--armor --export ${IDS.D002}`) });
  await gpg('--import', ours.publicKey);
  await gpg('--pinentry-mode loopback --passphrase= --quick-generate-key short rsa1024 sign,encr never');
  const short = { code: 'D002', id: IDS.D002, publicKey: await gpg('--armor --export short') };
  await expect(introduce(node, short)).rejects.toThrow(/400.*too weak/);

  const options = [
    'StrictHostKeyChecking=accept-new',
    'UserKnownHostsFile=known',
    'IdentitiesOnly=yes',
    'IdentityAgent=none',
  ];
  const port = String((await node.hub.listeners()).sftpPort);
  const login = ['-F', 'none', ...options.flatMap((one) => ['-o', one]), '-i', 'id', '-P', port, '-b', '-'];
  const sftp = (input: string) => run('sftp', [...login, 'D002-at-D001@127.0.0.1'], { cwd, input });

  async function send(sequence: number, flags: string, damage = (file: string) => file) {
    await writeFile(join(cwd, 'clear'), gefs(sequence, [portRecord(sequence)]), 'latin1');
    const armour = await gpg(`${flags} --recipient ${ours.fingerprint} --output - clear`);
    await writeFile(join(cwd, nameOf(sequence)), damage(wrapped(nameOf(sequence), armour)));
    await sftp(`put ${nameOf(sequence)} itex/drop/`);
    await operator.fetch();
  }

  // The specification's own -seat is text mode, which changes the line ends.
  await send(1, '-seat');
  await send(2, '-sea');
  await send(3, '-ea');
  await send(4, '-sea', (file) => file.split('\n').toSpliced(8, 2).join('\n'));
  await send(5, '-sea', (file) => file.slice(0, -200));
  const codes = (await operator.files('in')).map(({ refusals }) => refusals[0]?.code);
  expect(codes).toEqual([undefined, undefined, 101, 100, 102]);
  expect(await operator.work()).toHaveLength(2);
  for (const id of ['D002-020.1', 'D002-020.2'])
    expect((await operator.order(id)).dialogue[0].content.addresses).toMatchObject([
      { name: 'Müller-Weiß', firstName: 'Änne', street: 'Große Straße', city: 'Köln' },
    ]);

  await operator.move('D002-020.1', 'reply', { reply: { reason: 'AEA' } });
  await node.moveTo();
  await mkdir(join(cwd, 'in'));
  await sftp('get itex/fetch/* in/\nrm itex/fetch/*');
  const records = [];
  for (const name of await readdir(join(cwd, 'in'))) {
    const armour = armourIn(await readFile(join(cwd, 'in', name), 'latin1'));
    expect(await gpg('--status-fd 1 --output opened --decrypt', armour)).toMatch(
      new RegExp(`VALIDSIG ${ours.fingerprint}[^]*DECRYPTION_OKAY`),
    );
    records.push(...recordsIn(await readFile(join(cwd, 'opened'), 'latin1')));
  }
  expect(records.map((record) => record.trimEnd())).toEqual([
    `D01;101;${nameOf(3)};`,
    `D01;100;${nameOf(4)};`,
    'D15;B001;AUR;D002-020;0000000001;;RNRM;D001-033;B005;B1;AEA;;;;B003;030;23125001;;;;' +
      'B004;Müller-Weiß;Änne;Große Straße;;10115;Köln;CA;DE;B015;Büro D001;Jörg;030 23125 000;;;4711;;;',
  ]);
});
