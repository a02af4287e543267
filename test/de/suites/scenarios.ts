import { describe, expect, it } from 'vitest';
import { until } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { berlin, exported, fetchAll, importBlocks, routing, startNetwork } from '../porting-data.ts';
import { connect, Node } from '../support.ts';

const BLOCKS = ['3012345000;3012345999;D001'];

/** Section 4.2.3. A is D001 and owns the block; B, C and D are D002 to D004. */
export function scenarios(home: Home) {
  describe('two nodes', () => {
    it('play scenarios 1a to 1e, 2a and 2b by files alone, and each stock is as the tables say', async () => {
      const network = await startNetwork(
        home,
        [
          ['D001', 'D004'],
          ['D002', 'D003'],
        ],
        BLOCKS,
      );
      const numbers = ['3012345001', '3012345002', '3012345003', '3012345004'];
      const [home1c, home1e, back2a, back2b] = numbers;
      const pair = (number: string, port: string) => [`${number},,${port},P`, `${number},,${port},L`];
      /** In the order A, D, B, C. */
      const expectState = async (routes: string, a: string[], b: string[], c: string[]) => {
        expect(await network.routing(...numbers)).toEqual([routes, routes]);
        expect(await network.stocks()).toEqual([a, [], b, c]);
      };

      const first = numbers.map((number) => pair(number, '02032026,D002,D001'));
      await network.publish(...first.flat());
      expect(await network.routing(...numbers)).toEqual(Array(2).fill('D001 D001 D001 D001'));
      await network.reach('2026-03-03');
      await expectState(
        'D002* D002* D002* D002*',
        first.map(([, l]) => l),
        first.map(([p]) => p),
        [],
      );

      const [p1c, l1c] = pair(home1c, '03032026,D001,D002');
      const [[p1b, l1b], [pOther, lOther]] = [home1e, back2b].map((number) => pair(number, '03032026,D003,D002'));
      const z2a = `${back2a},,03032026,,D002,Z`;
      await network.publish(p1c, l1c, p1b, l1b, pOther, lOther, z2a);
      await network.reach('2026-03-04');
      await expectState('D001 D003* D002* D003*', [p1c, first[2][1]], [l1c, l1b, z2a, lOther], [p1b, pOther]);

      const [p1e, l1e] = pair(home1e, '04032026,D001,D003');
      const [p2a, z2b, p2b] = [
        `${back2a},,04032026,D001,D002,P`,
        `${back2b},,04032026,,D003,Z`,
        `${back2b},,04032026,D001,D003,P`,
      ];
      await network.publish(p1e, l1e, p2a, z2b, p2b);
      await network.reach('2026-03-05');
      await expectState('D001 D001 D001 D001', [p1c, p1e, p2a, p2b], [l1c, z2a], [l1e, z2b]);

      const { admin } = network.nodes[1];
      expect((await admin.get(`/de/numbers/${back2b}/history`)).moves).toMatchObject([
        { since: '2026-03-02T00:00:00+01:00', ida: 'D002', ported: true, how: 'ported', forwardsUntil: '2026-05-02' },
        { since: '2026-03-03T00:00:00+01:00', ida: 'D003', losing: 'D002' },
        { since: '2026-03-04T00:00:00+01:00', ida: 'D001', ported: false, how: 'returned' },
      ]);
      expect(await admin.get(`/de/numbers/${back2b}?at=2026-03-03T12:00:00Z`)).toEqual({
        ...{ number: back2b, ida: 'D003', cr: 'D003', ported: true, owner: 'D001' },
      });
      for (const node of network.nodes) {
        expect(await node.alarms()).toEqual([]);
        expect(await node.admin.get('/de/findings')).toEqual({ findings: [] });
      }
    });

    it('give a new node the whole register by full responses and a list of blocks', async () => {
      const network = await startNetwork(home, [['D001', 'D002']], BLOCKS);
      const ports = ['3012345001,', '3012345100,3012345199', '3012339990,3012360009'];
      await network.publish(
        ...ports.flatMap((numbers) => ['P', 'L'].map((half) => `${numbers},02032026,D002,D001,${half}`)).slice(0, 4),
      );
      await network.publish(...['P', 'L'].map((half) => `${ports[2]},01032026,D001,D002,${half}`));
      await network.publish('3012345150,3012345159,02032026,,D002,Z');
      await network.reach('2026-03-03');

      const [old, fresh] = [network.nodes[0], await Node.start(home, ['D005'], berlin('2026-03-03', '07:00'))];
      await connect(old, fresh);
      await importBlocks(fresh, ...BLOCKS);
      await fresh.as.D005.ok('POST', '/de/requests', { peer: 'D001' });
      await fresh.as.D005.ok('POST', '/de/requests', { peer: 'D002', gzip: true });
      const open = async () => (await fresh.as.D005.get('/de/peers')).peers.flatMap(({ requests }) => requests);
      await until(async () => (await open()).every(({ sentAt }) => sentAt));
      await old.moveTo();
      await fetchAll(fresh);

      expect(await open()).toEqual([]);
      expect(await routing(fresh, '3012345001', '3012345100', '30123451007', '3012350000', '3012345002')).toBe(
        'D002* D002* D002* D001* D001',
      );
      expect(await exported(fresh, 'D005', 'register')).toContain(
        'from,to,operator,since\r\n3012339990,3012345000,D001,2026-03-01\r\n3012345001,3012345001,D002,2026-03-02\r\n',
      );
      expect(await exported(fresh, 'D005', 'register')).toBe(await exported(old, 'D001', 'register'));
    });
  });
}
