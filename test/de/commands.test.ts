import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { portico, temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { startPeerServer } from './peer-server.ts';
import { berlin, fileOf } from './porting-data.ts';
import { Node } from './support.ts';

it('the commands set a node up, publish, fetch, import, look up and export', async () => {
  const [node, peer, directory] = [
    await Node.start(embeddedHome, ['D001']),
    await startPeerServer(),
    await temporaryDirectory(),
  ];
  async function run(words: string, PORTICO_TOKEN = node.admin.secret) {
    const env = { PORTICO_URL: node.hub.url, PORTICO_TOKEN, PORTICO_PEER_PASSWORD: peer.server.password };
    const { code, stdout, stderr } = await portico(words.split(' '), env);
    return code === 0 ? stdout : `failed: ${stderr}`;
  }
  const saved = async (name: string, content: string | Buffer) =>
    writeFile(join(directory, name), content).then(() => join(directory, name));

  const blocks = await saved('blocks.csv', 'from,to,holder\n3012345000,3012345999,D001\n3012346000,3012346999,d003\n');
  expect(await run(`de import-plan ${blocks} --create-participants`)).toContain('D003  Participant D003');
  const { host, port, user, hostKey } = peer.server;
  expect(
    await run(`de peers save D001 d003 --host ${host} --port ${port} --user ${user} --host-key ${hostKey}`),
  ).toMatch(/^D003 logs in by SFTP as D003-at-D001\..*\ndepeer\./);
  const lines = ['3012345001,,02032026,D003,D001,L', '3012345002,,02032026,D003,D001,L'];
  expect(await run(`de publish ${lines.join(' ')}`, node.as.D001.secret)).toContain(`2026-03-03  default  ${lines[1]}`);
  await node.moveTo(berlin('2026-03-03', '03:30'));
  peer.files.set('1D260303.txt', fileOf(['3012345001,,02032026,D003,D001,P']));
  expect(await run('de peers fetch D001 D003')).toBe('Took 1D260303.txt.\n');

  const stock = fileOf(['3012345002,,02032026,D003,D001,P', '3012345003;;02032026;D003;D001;P']);
  const [cut, whole] = [await saved('1R260302.txt', stock.subarray(0, 40)), await saved('stock.txt', stock)];
  expect(await run(`de import ${cut} --author D003`)).toMatch(/^failed: [^]*nothing has changed.\n.*may be cut short/);
  expect(await run(`de import ${whole} --author D003 --name 1R260302.txt`)).toMatch(
    /^Lines read: 2. Malformed, and set aside: 1./,
  );
  expect(await run('de lookup 030-12345001 +493012345002 3012345003')).toMatch(
    /001 +D003 +yes +D001\n.*002 +D003 +yes.*\n.*003 +D001 +no/,
  );
  await run(`de export stock ${join(directory, 'own.txt')} --participant D001`);
  expect(await readFile(join(directory, 'own.txt'))).toEqual(fileOf(lines));
});

it('portico demo de moves a number by a pair, another by a single message, and returns the first', async () => {
  const { code, stdout, stderr } = await portico(['demo', 'de', '--exit']);
  expect([code, stderr]).toEqual([0, '']);
  expect(
    [...stdout.matchAll(/(\d{3}) is routed to (D\d+) .* to (D\d+) /g)].map((found) => found.slice(1).join(' ')),
  ).toEqual(['100 D902 D902', '200 D901 D901', '200 D902 D902', '100 D901 D901']);
  expect(stdout).toContain('60U:,,,,,,K:3023125200,,02032026,D902,D901,L');
});
