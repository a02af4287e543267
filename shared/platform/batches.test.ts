import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { turnstile } from './batches.ts';

it('lets a few callers through in each turn of the event loop, in order', async () => {
  const [admit, passed, seen] = [turnstile(3), [], new Set()];
  for (let caller = 0; caller < 8; caller++) void admit().then(() => passed.push(caller));
  for (let turn = 0; turn < 5; turn++) seen.add(await nextTurn().then(() => passed.join('')));
  seen.delete('');
  expect([...seen]).toEqual(['012', '012345', '01234567']);
});
