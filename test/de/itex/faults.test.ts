import { expect, it } from 'vitest';
import { Rig } from '../../faults/rig.ts';
import { atRandom, noFaults } from '../../faults/saboteur.ts';
import { Random } from '../../model/random.ts';
import { Client } from '../../support/client.ts';
import { START } from '../support.ts';
import { port } from './samples.ts';
import { enrol } from './support.ts';

const SEEDS = (process.env.FAULT_SEEDS ?? '1,2,3').split(',').map(Number);

async function play(plan, seed: number) {
  const rig = await Rig.open(START, plan, new Random(seed), 'de');
  try {
    const admin = new Client(rig.hub.url, rig.hub.adminToken);
    const as = (code: string, path: string, body = {}) =>
      admin.ok('POST', `/de/itex/${path}?participant=${code}`, body);
    const at = (hour: number) => admin.ok('POST', '/sandbox/clock', { to: `2026-03-02T${hour}:00:00+01:00` });
    for (const code of ['D001', 'D002']) {
      await admin.ok('PUT', `/de/participants/${code}`, { name: code, kind: 'hosted' });
      await enrol({ admin }, code);
    }
    await admin.ok('PUT', '/de/itex/peers/D001?participant=D002', { customerNumber: '4711' });
    // Enough for the file to take several transactions.
    const body = JSON.stringify({ to: 'D001', orders: [port('2026-03-02'), ...Array(24).fill(port())] });
    const headers = { authorization: `Bearer ${admin.secret}`, 'idempotency-key': 'first' };
    const placed = await fetch(`${admin.url}/de/itex/brackets?participant=D002`, { method: 'POST', headers, body });
    const [today, unwanted, refused] = (await placed.json()).orders.map(({ id }) => `orders/${id}`);
    await at(10);
    await as('D001', `${today}/reply`, { reply: { reason: 'AEA' } });
    await as('D001', `${refused}/reply`, { reply: { reason: 'RNG' } });
    await as('D002', `${unwanted}/cancellation`);
    await at(13);
    for (const code of ['D001', 'D002']) await as(code, `${today}/execution`);

    const outcome = {};
    for (const code of ['D001', 'D002']) {
      const read = (path: string) => admin.get(`/de/itex/${path}?participant=${code}`);
      const orders = (await read('orders')).work.flatMap((piece) => piece.orders);
      const dialogues = [];
      for (const { id } of orders) dialogues.push((await read(`orders/${id}`)).dialogue.map(({ type }) => type).join());
      const { files } = await read('files');
      outcome[code] = {
        orders: orders.map(({ state }, at) => `${state} ${dialogues[at]}`),
        processed: files.filter(({ state, name }) => state === 'processed' && name.startsWith('EOD')).length,
        refusals: files.flatMap(({ refusals }) => refusals),
      };
    }
    return { outcome, struck: rig.saboteur.struck };
  } finally {
    await rig.close();
  }
}

const orders = ['executed D07,D15', 'cancelled D07,D11,D22', 'refused D07,D15', ...Array(22).fill('open D07')];

it.each([0, ...SEEDS])('processes each file once and loses no order, under the faults of seed %i', async (seed) => {
  const { outcome, struck } = await play(seed ? atRandom(new Random(seed)) : noFaults, seed);
  expect(struck.length > 20).toBe(seed > 0);
  expect(outcome).toEqual({
    D001: { orders, processed: 2, refusals: [] },
    D002: { orders, processed: 3, refusals: [] },
  });
});
