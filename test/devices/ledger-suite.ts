import { gunzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { applyFlags } from '../../shared/devices/flags.ts';
import { fullListJob } from '../../shared/devices/full-lists/job.ts';
import { Histories, instancesIn } from '../../shared/devices/histories.ts';
import { Ledger } from '../../shared/devices/ledger.ts';
import { take } from '../../shared/platform/store/scan.ts';
import { dueRows } from '../../shared/platform/tasks/due-rows.ts';
import { runTask } from '../../shared/platform/tasks/task.ts';
import type { Home } from '../support/home.ts';
import { recordsOf } from '../support/registry.ts';

const imei = (index: number) => String(35_209_900_000_000 + index);
const idOf = (index: number) => `234/PLMN/000${index}00`;

/** As another Lambda would, which takes no turns with this one. */
const flag = (platform, organisation: number, ...flags: object[]) =>
  applyFlags(
    { ...platform, host: { ...platform.host, running: new Map() } },
    flags.map((fields) => ({ list: 'B', action: 'I', reason: '0011', ...fields })),
    { id: idOf(organisation), standing: 'cno', edition: 7, strict: false, maxRecords: 10, maxRange: 500 },
    { actor: 'TEST' },
  );

export const ledgerSuite = (home: Home) =>
  describe('the ledger', () => {
    async function open() {
      const { platform, close } = await home.openPlatform({ clock: '2026-03-03T09:00:00Z' });
      onTestFinished(close);
      const histories = new Histories(platform.store);
      const counts = async (...indexes: number[]) =>
        [...(await histories.rowsOf(indexes.map(imei))).values()].map((row) => instancesIn(row?.data).length);
      return { platform, histories, counts };
    }

    it('puts writers in other processes in one order', async () => {
      const { platform, counts } = await open();
      const results = await Promise.all(
        [1, 2, 3, 4].map((one) => flag(platform, one, { imei: imei(0), to: imei(149) })),
      );
      expect(results.map(([{ code }]) => code).sort()).toEqual(['0100', '0100', '0100', undefined]);
      const changes = (await take(new Ledger(platform).changesBetween(0, 4))).flat();
      for (const subject of [imei(0), imei(149)])
        expect(changes.filter((one) => one.subject === subject).map(({ tallies }) => tallies[7])).toEqual([
          '0001>U',
          '0002>M',
          '0003>M',
          '0004>M',
        ]);
      expect(await counts(0, 100, 149, 150)).toEqual([4, 4, 4, 0]);
    });

    it.each(['the next writer', 'its task'])('has %s apply the rest of a batch whose writer died', async (who) => {
      const { platform, counts } = await open();
      const write = (writes) =>
        writes.some(({ key }) => key.sk === imei(149).slice(8))
          ? Promise.reject(new Error('Killed.'))
          : platform.store.write(writes);
      const dying = {
        ...platform,
        store: {
          ...Object.fromEntries(
            ['get', 'getMany', 'query'].map((name) => [name, platform.store[name].bind(platform.store)]),
          ),
          write,
        },
      };
      await expect(flag(dying, 1, { imei: imei(0), to: imei(149) })).rejects.toThrow('Killed.');
      expect(await counts(0, 149)).toEqual([1, 0]);

      const [{ key, data }] = await take(dueRows(platform.store, ['devices'], 'real', 1e14));
      if (who === 'its task') await new Ledger(platform).task().run(data.payload, undefined);
      else expect(await flag(platform, 1, { imei: imei(149) })).toMatchObject([{ code: '0001' }]);
      expect(await counts(0, 149)).toEqual([1, 1]);
      expect(await runTask(platform, [], key)).toEqual({ status: 'done' });
    });

    it("keeps a history that is longer than a row can be, and another's old instance with it", async () => {
      const { platform, histories, counts } = await open();
      await flag(platform, 2, { imei: imei(0) });
      const comments = (index: number) => String(index).padEnd(100, '"');
      const flapping = Array.from({ length: 1999 }, (_, index) => ({
        imei: imei(0),
        comments: comments(index),
        ...(index % 2 && { action: 'R', reason: '0014' }),
      }));
      await flag(platform, 1, ...flapping);
      expect(await counts(0)).toEqual([2]);
      await flag(platform, 2, { imei: imei(0), action: 'R', reason: '0014' });
      const entries = await histories.entriesOf(imei(0), await histories.rowOf(imei(0)), 5000);
      expect(entries.map((entry) => entry.comments)).toEqual(['', ...flapping.map((one) => one.comments), '']);
      expect(await counts(0)).toEqual([1]);
    });

    it('lists in steps, each of which may run twice, the registry as it stood at the first', async () => {
      const { platform } = await open();
      const indexes = [...Array.from({ length: 60 }, (_, index) => index), 1_000_000, 2_000_000];
      await flag(platform, 1, ...indexes.map((index) => ({ imei: imei(index) })));
      const job = fullListJob(platform, new Ledger(platform), 1);
      let [step, listings] = [await job.step({ phase: 'begin', id: 'job' }, undefined), 0];
      await flag(platform, 1, { imei: imei(59), action: 'R', reason: '0014' }, { imei: imei(60) });
      for (; 'next' in step; step = await job.step(step.next, undefined)) {
        if (step.next.phase === 'list') listings++;
        await job.step(step.next, undefined);
      }
      expect(listings).toBeGreaterThan(2);
      const path = 'devices/PUBLIC/FULL/FORMAT1/BLACK.FUL';
      const text = String(await platform.files.read(path));
      expect(recordsOf(text)).toEqual(
        indexes.map((index) => `15>${imei(index)}0>${imei(index)}0>B>I>0011>>${idOf(1)}`),
      );
      expect(text).toMatch(/^10>BLACK.FUL>[^]*\n90>BLACK.FUL>272\/GSMA\/000000>260303>01>62\n$/);
      expect(String(gunzipSync(await platform.files.read(`${path}.gz`)))).toBe(text);
      expect(await platform.files.list('devices/parts/')).toEqual([]);
    });
  });
