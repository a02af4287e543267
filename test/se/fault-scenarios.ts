import { expect } from 'vitest';
import type { Stage } from '../faults/outcome.ts';
import { MONDAY, stamp, Sweden } from '../support/sweden.ts';

// Close to the orders, so that few days' roll-ups lie between.
const PORTING = '2026-03-03 12:00';
const soon = { portingTime: stamp(PORTING) };

async function copyFor({ npa }: Sweden) {
  const { messageId } = await npa.send('P10');
  return npa.get(`/se/files/refdata-${messageId}.csv`);
}

const scenarios = {
  async 'a port whose broadcast is repeated, and the return of a part of it'(hub: Sweden) {
    await hub.order('46701000000', { ...soon, lastNumber: '46701000039' }).agree();
    const { GAMMA } = await hub.deliver(...hub.users);
    await hub.gamma.post(hub.gamma.acknowledgement(GAMMA[0]));
    await hub.at(PORTING);
    await hub.alfa.send('Q2', { firstNumber: '46701000005', terminationTime: stamp(PORTING), cause: 'Uppsagt' });

    expect([await hub.server('46701000004'), await hub.server('46701000005')]).toEqual(['ALFA*', 'BETA']);
    return { copy: await copyFor(hub), report: await hub.admin.get('/se/report') };
  },

  async 'a coherent order that ends, and a report that is chased'(hub: Sweden) {
    const part = (number: string) =>
      hub.order(number, { ...soon, portingId: 'ALFA1', totalOrderNumber: '2', sequenceOrderNumber: '1' });
    const [first, chased] = [part('4681000000'), hub.order('4681000002', soon)];
    await first.send('B1');
    expect(await part('4681000001').refusal('B1')).toBe('BAD_SEQUENCE');
    await chased.send('B1');
    await chased.send('K1');
    await hub.at('2026-03-02 13:00');
    await chased.send('K2');

    expect([(await hub.case(first)).state, await hub.server('4681000002', PORTING)]).toEqual(['TERMINATED', 'ALFA*']);
    return { copy: await copyFor(hub) };
  },
};

export const swedishStage: Stage<Sweden> = {
  service: 'se',
  clock: MONDAY,
  open: (hub) => new Sweden(hub).populate(),
  readMail: (hub) => hub.deliver(...hub.users),
  scenarios,
};
