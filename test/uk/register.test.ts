import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import ukService from '../../functions/uk/service.ts';
import { openDataDirectory } from '../../server/data-directory.ts';
import { issueSecret } from '../../shared/platform/credentials.ts';
import { routesHandler } from '../../shared/platform/http/route.ts';
import { createLog } from '../../shared/platform/log.ts';
import { take } from '../../shared/platform/store/scan.ts';
import { put } from '../../shared/platform/store/store.ts';
import { dueRows } from '../../shared/platform/tasks/due-rows.ts';
import { runTask } from '../../shared/platform/tasks/task.ts';
import { draftOf, valuesIn } from '../../shared/porting/register-pages.ts';
import { announceTask } from '../../shared/porting/uk/announce.ts';
import { writeRecords } from '../../shared/porting/uk/changes.ts';
import { closeCheckpoint } from '../../shared/porting/uk/checkpoints.ts';
import { readRecords } from '../../shared/porting/uk/import/read-records.ts';
import { providerKey, providerSchema } from '../../shared/porting/uk/providers.ts';
import { confirmed, failed, NEW_SERVER, owing, sending, stateOf } from '../../shared/porting/uk/rules/notifying.ts';
import { transactionTasks } from '../../shared/porting/uk/transactions.ts';
import { VersionedRegister } from '../../shared/porting/versioned-register.ts';
import { temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { bodyOf, downloadOf, largeFile, requestOf } from './support.ts';

async function openPlatform() {
  const { platform, close } = await embeddedHome.openPlatform();
  onTestFinished(close);
  return platform;
}

/** The same store, as another process has it. `write` stands between the two. */
const another = (platform, write = (_writes, commit) => commit()) => ({
  ...platform,
  host: { ...platform.host, running: new Map() },
  store: {
    ...Object.fromEntries(['get', 'getMany', 'query'].map((name) => [name, (asked) => platform.store[name](asked)])),
    write: (writes) => write(writes, () => platform.store.write(writes)),
  },
});

const registerOf = (platform) => new VersionedRegister(platform, 'uk');

async function contentOf(register, partition: string, version: number) {
  return valuesIn((await take(register.pages(partition, version))).join(''));
}

/** One key in each of 120 pages, which no one write can hold. */
const wide = (value: string) =>
  Array.from({ length: 120 }, (_, page) => ({ first: `${String(page * 8).padStart(3, '0')}5`, count: 1, value }));

describe('the versioned register', () => {
  it('gives every version, and each key its history, as a list of maps does', async () => {
    const register = registerOf(await openPlatform());
    const run = fc
      .tuple(fc.stringMatching(/^[019]{1,5}$/), fc.constantFrom(1, 2, 15, 130), fc.constantFrom('a', 'b', 'c,d'))
      .map(([first, count, value]) => ({ first, count: Math.min(count, 10 ** first.length - Number(first)), value }));
    let partitions = 0;
    const property = fc.asyncProperty(fc.array(fc.array(run, { maxLength: 4 }), { maxLength: 6 }), async (changes) => {
      const [partition, versions] = [`p${partitions++}`, [new Map()]];
      for (const runs of changes) {
        const [before, after] = [versions.at(-1), new Map(versions.at(-1))];
        for (const { first, count, value } of runs)
          for (let step = 0; step < count; step++) after.set(`${+first + step}`.padStart(first.length, '0'), value);
        const changed = [...after].filter(([key, value]) => before.get(key) !== value).length;
        expect(await register.write(partition, draftOf(runs), 'test')).toBe(changed);
        if (changed > 0) versions.push(after);
      }
      expect(await register.head(partition)).toMatchObject({
        version: versions.length - 1,
        keys: versions.at(-1).size,
      });
      for (const [version, values] of versions.entries())
        expect(await contentOf(register, partition, version)).toEqual(values);
      const keys = ['0', '10', '011', '0100', '9999', ...changes.flat().map(({ first }) => first)];
      expect(await register.valuesAt(partition, keys)).toEqual(keys.map((key) => versions.at(-1).get(key)));
      for (const key of keys) {
        const values = versions.map((one) => one.get(key)).filter((value, at, all) => value !== all[at - 1]);
        expect((await take(register.history(partition, key))).map(({ value }) => value)).toEqual(values.reverse());
      }
    });
    await fc.assert(property, { seed: 1024, numRuns: 40 });
  });

  it.each(['fails', 'loses its answer'])('shows all of a large change or none, whichever write %s', async (fault) => {
    const platform = await openPlatform();
    const [register, outcomes] = [registerOf(platform), new Set()];
    for (let struck = 1, isStruck = true; isStruck; struck++) {
      const section = `0100${struck}`;
      await register.write(section, draftOf(wide('1')), 'test');
      let writes = 0;
      const dying = another(platform, async (_, commit) => {
        if (++writes > struck || (writes === struck && fault === 'fails')) throw new Error('Cut off.');
        const revision = await commit();
        if (writes === struck) throw new Error('Cut off.');
        return revision;
      });
      const entry = put({ pk: 'uk.journal', sk: section }, null);
      isStruck = await writeRecords(dying, new Map([[section, wide('2')]]), 'test', entry).then(
        () => false,
        () => true,
      );
      const seen = async () => {
        const values = await contentOf(register, section, (await register.head(section)).version);
        const lookedUp = await register.valuesAt(section, ['0005', '9525']);
        const [{ value: newest }] = await take(register.history(section, '0005'));
        expect(values.size).toBe(120);
        return [...new Set([...values.values(), ...lookedUp, newest])].join();
      };
      const atOnce = await seen();
      for (const { data } of await take(dueRows(platform.store, ['uk'], 'real', Date.now() + 60_000)))
        await announceTask(platform).run(data.payload, { lane: 'real' });
      outcomes.add(`${atOnce} then ${await seen()}`);
    }
    expect([...outcomes].sort()).toEqual(['1 then 1', '1 then 2', '2 then 2']);
  });

  it('loses nothing to writers in several processes, and shows no version in part', async () => {
    const platform = await openPlatform();
    const writers = ['a', 'b', 'c', 'd'].map(async (value, index) => {
      const register = registerOf(another(platform));
      await register.write('p', draftOf([...wide(value), { first: `${index}`, count: 1, value: 'own' }]), value);
      await register.write('p', draftOf([{ first: `000${index}`, count: 1, value: 'own' }]), value);
    });
    await Promise.all(writers);
    const register = registerOf(platform);
    expect(await register.head('p')).toMatchObject({ version: 8, keys: 128, changes: 488 });
    for (let version = 1; version <= 8; version++) {
      const values = [...(await contentOf(register, 'p', version)).values()].filter((value) => value !== 'own');
      expect(values).toEqual(Array(120).fill(values[0]));
    }
  });

  it('holds full pages of the longest values', async () => {
    const register = registerOf(await openPlatform());
    const keys = [3, 4, 5, 6].flatMap((length) =>
      Array.from({ length: 7 * 10 ** (length - 3) }, (_, key) => String(key).padStart(length, '0')),
    );
    for (const filler of ['x', 'y']) {
      const runs = keys.map((first) => ({ first, count: 1, value: first.padEnd(300, filler) }));
      expect(await register.write('p', draftOf(runs), 'test')).toBe(7777);
    }
    expect((await contentOf(register, 'p', 1)).get('006999')).toBe('006999'.padEnd(300, 'x'));
  });
});

describe('checkpoints', () => {
  let changes = 0;
  async function change(platform) {
    await registerOf(platform).write('01414', draftOf([{ first: '1', count: 1, value: `${++changes}` }]), 'test');
    return (await closeCheckpoint(platform, '01414')).checkpoint;
  }

  it('keep rising across a restart and a clock that steps back, and past 2038', async () => {
    const [directory, seen] = [await temporaryDirectory(), []];
    for (const second of [2_000_000_000, 1_999_990_000, 1_999_990_001, 2_000_000_060, 2_200_000_000]) {
      const platform = await openDataDirectory(directory, createLog('error'));
      seen.push(await change({ ...platform, clock: { now: async () => second * 1000 } }));
      await platform.store.close();
    }
    expect(seen).toEqual([2_000_000_000, 2_000_000_001, 2_000_000_002, 2_000_000_060, 2_200_000_000]);
  });

  it('do not run ahead of a live clock, however fast a Section changes', async () => {
    const platform = await openPlatform();
    const closing = Array.from({ length: 30 }, (_, index) => sleep(index * 10).then(() => change(platform)));
    const last = Math.max(...(await Promise.all(closing)));
    expect(last).toBeLessThanOrEqual(Date.now() / 1000);
    expect(await closeCheckpoint(platform, '01414')).toMatchObject({ checkpoint: last, version: 30 });
  });
});

describe('a server', () => {
  it('waits twice as long after each failure, and is suspended by the fifth', () => {
    let standing = sending(owing(NEW_SERVER, [['01414', 1]], 0), 'alfa-1');
    const tries = Array.from({ length: 5 }, () => {
      standing = owing(failed(standing, 'Down.', 15, 0), [['02890', 1]], 0);
      return `${stateOf(standing)} ${standing.callAt}`;
    });
    expect(tries).toEqual([15, 30, 60, 120].map((wait) => `retrying ${wait * 1000}`).concat('suspended undefined'));
  });

  it('is still owed what changed during a call, and what did not fit in it', () => {
    const all = Array.from({ length: 1001 }, (_, index) => [`0${1000 + index}`, 1]);
    const calling = owing(sending(owing(NEW_SERVER, all, 0), 'alfa-1'), [['01414', 2]], 5);
    expect(confirmed(calling, 9)).toMatchObject({ callAt: 9 });
    expect(confirmed(calling, 9).owed).toEqual({ '01414': 2, '02000': 1 });
  });
});

describe('the download service', () => {
  const DOWNLOAD = 'POST /uk/D-reference-point/Download';
  /** With no time to wait, and no worker behind it. */
  const invoke = (platform, secret: string, event: object) =>
    routesHandler(
      platform,
      ukService.functions[0],
      [],
    )(
      { headers: { authorization: `Bearer ${secret}` }, requestContext: {}, ...event },
      { getRemainingTimeInMillis: () => 1000 },
    );

  it('sends a client round again for as long as a large answer takes, and keeps only the newest files', async () => {
    const platform = await openPlatform();
    const { secret, write } = await issueSecret(platform.store, 'uk', 'alfa');
    const provider = providerSchema.parse({ code: 'alfa', name: 'Alfa' });
    await platform.store.write([write, put(providerKey('alfa'), provider)]);
    const { sections } = await readRecords(Buffer.from(largeFile('01414')), false);
    await registerOf(platform).write('01414', draftOf(sections.get('01414').runs()), 'test');
    for (let old = 0; old < 9; old++) await platform.files.write(`uk/answers/alfa/${old}`, Buffer.from('old'));

    const waiting = { routeKey: 'GET /uk/downloads/{id}', pathParameters: { id: 'alfa-1' } };
    for (const event of [{ routeKey: DOWNLOAD, body: requestOf('alfa-1', downloadOf('01414')) }, waiting])
      expect(await invoke(platform, secret, event)).toMatchObject({
        statusCode: 303,
        headers: { location: expect.stringMatching(/^\/uk\/downloads\/alfa-1\?/) },
      });
    const rows = await take(dueRows(platform.store, ['uk'], 'real', Date.now()));
    expect(rows).toHaveLength(1);
    await runTask(platform, transactionTasks(platform), rows[0].key);
    expect((await invoke(platform, secret, waiting)).headers.location).toContain('uk/answers/alfa/alfa-1.');
    expect(await platform.files.list('uk/answers/')).toHaveLength(8);
  });

  it('answers its own failure with the fault SVC0001, and keeps the cause to the log', async () => {
    const [log, store] = [{ error: vi.fn() }, { get: () => Promise.reject(new Error('Disk on fire')) }];
    const answer = await invoke({ log, store }, `uk.alfa.${'a'.repeat(32)}`, { routeKey: DOWNLOAD });
    expect(answer.statusCode).toBe(500);
    expect(bodyOf(answer.body).Fault).toMatchObject({
      faultcode: 'soap:Server',
      detail: { ServiceException: { messageId: 'SVC0001' } },
    });
    expect(answer.body).not.toContain('fire');
    expect(log.error.mock.lastCall[1].error.message).toBe('Disk on fire');
  });
});
