import { expect, it } from 'vitest';
import { Rig } from '../faults/rig.ts';
import { atRandom, noFaults } from '../faults/saboteur.ts';
import { Random } from '../model/random.ts';
import { Client } from '../support/client.ts';
import { startPeerServer } from './peer-server.ts';
import { berlin, exported, fileOf, publish, routing } from './porting-data.ts';
import { Node, START } from './support.ts';

const SEEDS = (process.env.FAULT_SEEDS ?? '1,2,3').split(',').map(Number);

it.each([0, ...SEEDS])(
  'publishes each line once and loses no fetched file, under the faults of seed %i',
  async (seed) => {
    const peer = await startPeerServer();
    const rig = await Rig.open(START, seed ? atRandom(new Random(seed)) : noFaults, new Random(seed), 'de');
    try {
      const node = new Node(rig.hub);
      const { secret } = await node.admin.ok('PUT', '/de/participants/D001', { name: 'D001', kind: 'hosted' });
      node.as.D001 = new Client(rig.hub.url, secret);
      await node.addPeer('D001', 'D003', peer.server);
      // More than one transaction's worth, on as many pages.
      const ports = Array.from({ length: 120 }, (_, at) => `${3010000000 + at * 10_000},,02032026,D003,D001`);
      await publish(node, 'D001', ...ports.map((port) => `${port},L`));
      peer.files.set('1D260303.txt', fileOf(ports.map((port) => `${port},P`)));
      await node.moveTo(berlin('2026-03-03', '09:00'));
      await node.as.D001.ok('POST', '/de/corrections', { code: '21', original: `${ports[0]},L` });
      peer.files.set('1D260304.txt', fileOf([]));
      await node.moveTo(berlin('2026-03-04', '09:00'));

      const filesOf = async (author: string) =>
        (await node.admin.get(`/de/participants/${author}/files`)).files.map(
          ({ name, lines, loaded }) => `${name} ${lines} ${loaded}`,
        );
      expect(await filesOf('D001')).toEqual(['K260304.txt 1 true', '1D260304.txt 0 true', '1D260303.txt 120 true']);
      expect([await filesOf('D003'), peer.files.size]).toEqual([['1D260304.txt 0 true', '1D260303.txt 120 true'], 0]);
      expect(await routing(node, '3010000000', '3010010000', '3011190000')).toBe('- D003* D003*');
      expect(await exported(node, 'D001', 'stock')).toBe(String(fileOf(ports.slice(1).map((port) => `${port},L`))));
      expect(rig.saboteur.struck.length > 20).toBe(seed > 0);
    } finally {
      await rig.close();
    }
  },
);
