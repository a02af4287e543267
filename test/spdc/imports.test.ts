import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { STORE_FILE } from '../../server/store-file.ts';
import { Client, until } from '../support/client.ts';
import { serve, temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import {
  descriptionImport,
  endOf,
  importOptions,
  imsiAt,
  K,
  listOf,
  orderImport,
  subscriberImport,
} from './suites/imports.ts';

const uploadsIn = ({ data }) => readdir(join(data, 'files/spdc/uploads'));

subscriberImport(embeddedHome, uploadsIn);
importOptions(embeddedHome);
descriptionImport(embeddedHome);

it('finishes an import that is killed while it writes, with no key in the store or the log', async () => {
  const COUNT = 20_000;
  const data = await temporaryDirectory();
  const first = await serve(data, '--services', 'spdc', '--log-level', 'debug');
  const has = async (admin, index) => (await admin.call('GET', `/spdc/subscribers/${imsiAt(index)}`)).status === 200;
  const before = new Client(first.url, first.adminToken);
  const { location } = await orderImport(before, listOf(COUNT));
  await until(() => has(before, 0), 'the first rows');
  await first.stop();
  expect(first.output(), 'The import ended before the kill').not.toContain('A job ended');

  const second = await serve(data, '--services', 'spdc', '--log-level', 'debug');
  const admin = new Client(second.url, second.adminToken);
  expect(await endOf(admin, location)).toMatchObject({ state: 'done', result: { added: COUNT, skipped: 0 } });
  expect(await uploadsIn({ data })).toEqual([]);
  const again = await orderImport(admin, listOf(COUNT));
  expect((await endOf(admin, again.location)).result).toMatchObject({ subscribers: COUNT, added: 0, changed: 0 });
  expect(await has(admin, COUNT - 1)).toBe(true);
  expect((await readFile(join(data, STORE_FILE))).includes(K)).toBe(false);
  expect(first.output() + second.output()).not.toContain(K);
});
