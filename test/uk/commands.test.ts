import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { alone } from '../support/alone.ts';
import { Client, until } from '../support/client.ts';
import { portico, start, temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { openUk } from './support.ts';

it('the commands fill the database, and keep a replica that follows it and answers without it', async () => {
  const [hub, directory] = [await openUk(alone(embeddedHome, 'uk')), await temporaryDirectory()];
  const [file, copy] = [join(directory, 'records.csv'), join(directory, 'copy')];
  const as = (token: string) => ({ PORTICO_URL: hub.url, PORTICO_TOKEN: token });
  async function run(words: string, env = as(hub.admin.secret)) {
    const { code, stdout, stderr } = await portico(words.split(' '), env);
    return code === 0 ? stdout : `failed: ${stderr}`;
  }
  await writeFile(file, 'number,last,ttl,pstn,note\n01414960000,01414960999,720,73100244,Glasgow\n');
  const [added, imported] = await Promise.all([
    run('parties add uk heron --name Heron --algorithms 3:SHA1 --json'),
    run(`uk import ${file}`),
  ]);
  expect(imported).toBe('Rows read: 1. Sections: 1. Records changed: 1,000.\nColumns that were not read: note.\n');
  const heron = as(JSON.parse(added).secret);
  expect(await run(`uk replica --copy ${copy}`, heron)).toContain('01414  full, 1,000 records, verified');

  const follower = start(['uk', 'replica', 'follow', '--copy', copy, '--port', '0'], {
    env: { ...heron, PORTICO_REPLICA_TOKEN: 'made-up' },
  });
  const [url] = await until(() => /http:\S+Notify/.exec(follower.output()));
  const subscribing = { ...as(hub.admin.secret), PORTICO_REPLICA_TOKEN: 'made-up' };
  expect(await run(`uk subscribe heron main --url ${url}`, subscribing)).toMatch(/heron +main +0 +active/);
  await hub.write({ number: '01414960223', pstn: '75000000' });
  await until(() => follower.output().includes('incremental, 1 record,'));
  expect(await new Client(url, 'made-up').get('/uk/numbers/01414960223')).toMatchObject({ pstn: '75000000' });
  expect((await new Client(url).call('GET', '/uk/numbers/01414960223')).status).toBe(401);
  expect(await follower.stop('SIGTERM')).toBe(0);

  const [local, central, refused] = await Promise.all([
    run(`uk replica lookup --copy ${copy} +441414960223 01414970000`, {}),
    run('uk lookup 0141-496-0223 --history', heron),
    run(`uk replica sync --copy ${copy}`),
  ]);
  expect(local).toMatch(/01414960223 +01414960223 +720 +75000000.*\n01414970000 +no record/);
  expect(central).toMatch(/73100244.*\n.*75000000/);
  expect(refused).toContain("needs a UK provider's secret");
  await writeFile(join(copy, '01414.txt'), 'x', { flag: 'a' });
  expect(await run(`uk replica status --copy ${copy}`, {})).toContain('failed: portico: The copy of 01414 is damaged');
});

it('the demo tells its story', async () => {
  const { code, stdout, stderr } = await portico(['demo', 'uk', '--exit']);
  expect(stdout + stderr).not.toContain('"level"');
  expect(code).toBe(0);
  expect(stdout).toMatch(/"pstn":"73100244".*"pstn":"75200017".*is suspended.*copy was damaged.*edge\.wren\.example/s);
});
