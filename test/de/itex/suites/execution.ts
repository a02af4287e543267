import { expect, it } from 'vitest';
import type { Home } from '../../../support/home.ts';
import { routing, startNetwork } from '../../porting-data.ts';
import { port, preselection } from '../samples.ts';
import { enrol, introduce, Operator } from '../support.ts';

export function execution(home: Home) {
  it("publishes an executed port's P and L records, which change a third operator's routing", async () => {
    const network = await startNetwork(home, [['D001'], ['D002'], ['D003']], ['3023125000;3023125999;D001']);
    const [here, there, third] = network.nodes;
    await introduce(there, await enrol(here, 'D001'));
    await introduce(here, await enrol(there, 'D002'));
    const [losing, gaining] = [new Operator(here, 'D001'), new Operator(there, 'D002')];
    await gaining.agree('D001');
    const pbx = { areaCode: '030', number: '231251', switchboard: '0', extensionsFrom: '0', extensionsTo: '29' };
    const other = { ...preselection('PRES', '2026-03-02'), numbers: [{ areaCode: '030', number: '23125002' }] };
    const ported = await gaining.place('D001', { ...port('2026-03-02'), numbers: [...port().numbers, pbx] });
    const preselected = await gaining.place('D001', other);
    await gaining.sendTo(losing);
    for (const id of [ported, preselected]) await losing.move(id, 'reply', { reply: { reason: 'AEA' } });
    await losing.sendTo(gaining);

    const numbers = ['3023125001', '3023125002', '3023125100', '3023125129', '3023125130'];
    for (const [side, status] of [
      [gaining, 'P'],
      [losing, 'L'],
    ] as const) {
      expect((await side.move(preselected, 'execution')).portingRecords).toEqual([]);
      expect(await side.move(ported, 'execution')).toMatchObject({
        state: 'executed',
        portingRecords: [
          `3023125001,,02032026,D002,D001,${status}`,
          `3023125100,3023125129,02032026,D002,D001,${status}`,
        ],
      });
    }
    expect(await routing(third, ...numbers)).toBe('D001 D001 D001 D001 D001');
    await network.reach('2026-03-03');
    expect(await routing(third, ...numbers)).toBe('D002* D001 D002* D002* D001');
  });
}
