import { expect, it } from 'vitest';
import { usePlatform } from '../../test/contracts/open-platform.ts';
import { embeddedHome } from '../../test/support/embedded-home.ts';
import { acknowledge, letterId, readMailbox } from '../platform/outbox.ts';
import { take } from '../platform/store/scan.ts';
import { broadcastTask, broadcastWrites } from './broadcast.ts';

const platform = usePlatform(embeddedHome);

it('posts to more parties than one write holds, in order, and to nobody twice when it is run again', async () => {
  const { store } = platform();
  const to = Array.from({ length: 250 }, (_, index) => `p${index}`);
  const broadcasts = ['first', 'second'].map((type, index) => ({
    id: letterId(1, 'case1', index + 1),
    letter: { type, at: 1, body: { value: type } },
    to,
  }));
  const writes = broadcastWrites('xx', { caseId: 'case1', entry: 1, at: 1 }, broadcasts);
  // Two rows and the due row, however many listen.
  expect(writes).toHaveLength(3);
  await store.write(writes);

  let allowed = 1;
  const failing = new Proxy(store, {
    get: (_, name) =>
      name === 'write' && allowed-- <= 0 ? () => Promise.reject(new Error('Down.')) : store[name].bind(store),
  });
  await expect(broadcastTask({ ...platform(), store: failing }, 'xx').run('case1')).rejects.toThrow('Down.');
  expect(await acknowledge(platform(), { service: 'xx', party: 'p0' }, [broadcasts[0].id])).toBe(1);
  await broadcastTask(platform(), 'xx').run('case1');

  const typesFor = async (party) =>
    (await take(readMailbox(store, { service: 'xx', party }, 10))).map(({ data }) => data.type).join();
  expect(await Promise.all(to.map(typesFor))).toEqual(['second', ...to.slice(1).map(() => 'first,second')]);
});
