import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { until } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { startPeerServer } from '../peer-server.ts';
import { alarmOf, berlin, fetchAll, fileOf, importBlocks, publish, routing } from '../porting-data.ts';
import { Node } from '../support.ts';

export async function startWithPeer(home: Home, clock?: string) {
  const [node, peer] = [await Node.start(home, ['D001'], clock), await startPeerServer()];
  await node.addPeer('D001', 'D003', peer.server);
  await importBlocks(node, '3012345000;3012345999;D001');
  return { node, files: peer.files, locked: peer.locked };
}

export function fetching(home: Home) {
  describe("a peer's file", () => {
    it('changes nothing while it is cut short, says why, and is fetched again an hour later', async () => {
      const { node, files } = await startWithPeer(home);
      await publish(node, 'D001', '3012345001,,02032026,D003,D001,L');
      const whole = fileOf(Array.from({ length: 999 }, (_, at) => `${3012345001 + at},,02032026,D003,D001,P`));
      files.set('1D260303.txt', whole.subarray(0, 33 * 500));
      await node.moveTo(berlin('2026-03-03', '04:00'));

      expect(await alarmOf(node, 'unreadable-file')).toMatchObject({
        ...{ operator: 'D001', peer: 'D003', subject: '1D260303.txt' },
        text: '1D260303.txt of D003 changes nothing. It does not end with a line "Zeilenanzahl:", so it may be cut short.',
      });
      await fetchAll(node);
      expect([await routing(node, '3012345001'), files.has('1D260303.txt')]).toEqual(['D001', true]);
      expect(await node.admin.get('/de/participants/D003/files')).toEqual({ files: [] });

      files.set('1D260303.txt', whole);
      await node.moveTo(berlin('2026-03-03', '05:00'));
      await until(async () => files.size === 0 && (await node.alarms()).length === 0);
      await node.moveTo();
      expect(await routing(node, '3012345001', '3012345002')).toBe('D003* D001');
      const [kept] = (await node.as.D001.get('/de/participants/D003/files')).files;
      expect(kept).toMatchObject({ name: '1D260303.txt', lines: 999, loaded: true });
      expect(await node.as.D001.get(`/de/participants/D003/files/${kept.id}`)).toBe(String(whole));
    });
  });
}

/** The AWS tests' host runs one worker at a time, so only the embedded home can show this. */
export function deadPeer(home: Home) {
  it('a peer that never answers delays no other', async () => {
    const { node, files } = await startWithPeer(home);
    const sockets = [];
    const mute = createServer((socket) => sockets.push(socket.on('error', () => {})));
    await once(mute.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void mute.close());
    const server = {
      host: '127.0.0.1',
      port: mute.address().port,
      user: 'x',
      password: 'x',
      hostKey: `SHA256:${'A'.repeat(43)}`,
    };
    await node.addPeer('D001', 'D002', server);
    files.set('1D260303.txt', fileOf([]));
    await node.moveTo(berlin('2026-03-03', '04:00'));

    await until(() => files.size === 0 && sockets.length > 0);
    expect((await node.admin.get('/de/peers')).peers[0]).not.toHaveProperty('visitedAt');
    sockets[0].destroy();
    expect(await alarmOf(node, 'unreachable')).toMatchObject({
      peer: 'D002',
      text: expect.stringMatching(/^Logging in at 127/),
    });
  });
}
