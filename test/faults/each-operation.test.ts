import { describe, expect, it } from 'vitest';
import { playRegistry } from './registry.ts';
import { atNth, FAULTS, noFaults } from './saboteur.ts';
import { PORTING_PLAYS } from './stages.ts';

const PLAYS = [...PORTING_PLAYS, ['the device registry, with files that stop half way', playRegistry]];

// Run n strikes the nth operation of every request, sweep and task. The runs end when none of them has that many.
describe.each(PLAYS)('%s', (_, playWith) => {
  it.each(FAULTS)('ends as a clean run does when each %s in turn', async (fault) => {
    const clean = await playWith(noFaults, 0);
    const struck = [];
    let nth = 0;
    for (let before = -1; struck.length > before;) {
      before = struck.length;
      const run = await playWith(atNth(fault, ++nth), nth);
      expect.soft(run.outcome, `operation ${nth}`).toEqual(clean.outcome);
      struck.push(...run.struck);
    }
    const ports = new Set(struck.map((operation) => operation.split('.')[0]));
    expect([...ports].sort()).toEqual(fault === 'read fails' ? ['files', 'store'] : ['files', 'queue', 'store']);
    console.log(`${fault}: ${struck.length} operations in ${nth - 1} runs`);
  });
});
