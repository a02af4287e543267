import { expect, it } from 'vitest';
import { Random } from '../model/random.ts';
import { playRegistry } from './registry.ts';
import { atRandom, noFaults } from './saboteur.ts';
import { PORTING_PLAYS } from './stages.ts';

const SEEDS = (process.env.FAULT_SEEDS ?? '1,2').split(',').map(Number);

it.each(PORTING_PLAYS)('%s: ends under random faults as a clean run does', async (_, play) => {
  const clean = await play(noFaults, 0);
  for (const part of ['register', 'files', 'messages', 'deeds'])
    expect(Object.keys(clean.outcome[part]), part).not.toEqual([]);
  for (const seed of SEEDS) {
    const { outcome, struck } = await play(atRandom(new Random(seed)), seed);
    expect(struck.length).toBeGreaterThan(20);
    expect(outcome, `seed ${seed}`).toEqual(clean.outcome);
  }
});

it('the device registry ends under random faults as a clean run does', async () => {
  const clean = await playRegistry(noFaults, 0);
  const recordsOf = (name) => clean.outcome.files[`devices/${name}`].split('\n').length - 3;
  // A TAC, 215 inserts and 10 removals by one, and 4 and 1 by the other. What still stands is then aged.
  expect(['PRIVATE/GBVF/UPLOAD/LONG.LOG', 'PUBLIC/FULL/FORMAT1/BLACK.FUL'].map(recordsOf)).toEqual([9, 208]);
  expect(['0301', '0401', '0501'].map((end) => recordsOf(`PRIVATE/GBVF/DOWNLOAD/LGBVF2603${end}.LST`))).toEqual([
    231, 0, 208,
  ]);
  for (const seed of SEEDS) {
    const { outcome, struck } = await playRegistry(atRandom(new Random(seed)), seed);
    expect(struck.length).toBeGreaterThan(20);
    expect(outcome, `seed ${seed}`).toEqual(clean.outcome);
  }
});
