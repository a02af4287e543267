import { expect, it } from 'vitest';
import { TableReads } from './table-reads.ts';

function table() {
  const reads = new TableReads();
  const state = { value: 'old', asked: 0 };
  const ask = (until?: Promise<unknown>) => async () => {
    const answer = Buffer.from(state.value);
    state.asked++;
    await until;
    return { status: 200, headers: {}, answer };
  };
  const call = (operation, input, send) =>
    reads.answer({ signer: '', operation: `dynamodb:${operation}`, input }, send);
  return {
    state,
    read: async (until?) => String((await call('GetItem', { Key: { pk: { S: 'a' } } }, ask(until))).answer),
    write: (S: string, change) =>
      call('TransactWriteItems', { TransactItems: [{ Put: { Item: { pk: { S } } } }] }, change),
  };
}

function gate() {
  let open;
  return { opened: new Promise((resolve) => (open = resolve)), open };
}

it('asks again only once the partition has been written', async () => {
  const { state, read, write } = table();
  await read();
  await write('b', async () => undefined);
  expect([await read(), state.asked]).toEqual(['old', 1]);
  await write('a', async () => (state.value = 'new'));
  expect([await read(), state.asked]).toEqual(['new', 2]);
});

it('keeps no answer that a write overtook', async () => {
  const [{ state, read, write }, { opened, open }] = [table(), gate()];
  const slow = read(opened);
  await write('a', async () => (state.value = 'new'));
  open();
  expect([await slow, await read()]).toEqual(['old', 'new']);
});

it('keeps no answer that came during a write, even one that then fails', async () => {
  const [{ state, read, write }, { opened, open }] = [table(), gate()];
  const slow = write('a', () => opened.then(() => ((state.value = 'new'), Promise.reject(new Error('Lost')))));
  expect(await read()).toBe('old');
  open();
  await expect(slow).rejects.toThrow('Lost');
  expect(await read()).toBe('new');
});
