import { describe, expect, it } from 'vitest';
import { fileOf, insert, plus, recordsOf, remove, SYSTEM, type Registry } from '../../support/registry.ts';

export function uploads(hub: Registry) {
  describe('an upload', () => {
    it("gives way to a log of the same stem, whatever its name's prefix", async () => {
      const { north } = hub;
      for (const stem of ['SEC00021', 'TSEC0021', 'A']) {
        const [name, imei] = [`${stem}.UPD`, hub.fresh()];
        expect(await north.send(name, fileOf(name, north.id, '260301', [insert(imei)]))).toBe(
          `10>${stem}.LOG>${SYSTEM}>260303>01\n40>${name}>${SYSTEM}>260303>01\n90>${stem}.LOG>${SYSTEM}>260303>01>1\n`,
        );
        expect((await north.names('UPLOAD')).filter((one) => one.startsWith(`${stem}.`))).toEqual([`${stem}.LOG`]);
        expect(await north.lookUp(imei)).toMatchObject({ blocked: true });
      }
    });

    it('needs a name of up to 8 characters and .UPD, in an upload directory', async () => {
      const { north } = hub;
      const statusAt = async (path) => (await north.raw('PUT', path, 'text')).status;
      for (const name of ['NINECHARS.UPD', 'A.LOG', 'A.TXT', '.UPD', 'A%3EB.UPD', 'A%0A.UPD'])
        expect.soft(await statusAt(north.path('UPLOAD', name)), name).toBe(400);
      for (const path of [north.path('DOWNLOAD', 'A.UPD'), '/devices/files/PUBLIC/FULL/FORMAT1/A.UPD'])
        expect.soft([403, 404], path).toContain(await statusAt(path));
    });

    it('is a new one under a reused name, and the same one under a reused key', async () => {
      const { south } = hub;
      const [name, imei] = ['AGAIN.UPD', hub.fresh()];
      const [file, headers] = [south.file(name, [insert(imei)]), { 'idempotency-key': 'first' }];
      const job = await south.put(name, file, { headers });
      await south.finished(job);
      expect(await south.put(name, file, { headers })).toBe(job);
      await expect(south.put(name, south.file(name, [insert(plus(imei, 1))]), { headers })).rejects.toThrow('409');
      expect(await south.read(south.path('UPLOAD', 'AGAIN.LOG'))).toContain('\n40>');
      expect(await south.send(name, file)).toContain('\n60>0001>');
      expect(await south.read(`/devices/uploads/${job}/log`)).toContain('\n40>');
      expect(await south.read(`/devices/uploads/${job}/file`)).toBe(file);
      const listed = (await south.get('/devices/organisations/XXSO/uploads')).uploads;
      expect(listed.filter((upload) => upload.name === name)).toHaveLength(2);
      expect((await south.lookUp(imei)).history).toHaveLength(1);
    });

    it("waits for its organisation's earlier ones, however their names sort", async () => {
      const { south } = hub;
      const imei = hub.fresh();
      const slow = `55>${plus(imei, 1)}>${plus(imei, 300)}>B>I>0011`;
      const files = { 'Z.UPD': [slow, insert(imei)], 'Y.UPD': [remove(imei)], 'X.UPD': [insert(imei, '0010')] };
      const jobs = [];
      for (const [name, records] of Object.entries(files)) jobs.push(await south.put(name, south.file(name, records)));
      for (const job of jobs) await south.finished(job);
      expect((await south.lookUp(imei)).history.map(({ file }) => file)).toEqual(Object.keys(files));
    });

    it('leaves a handset blocked until everyone who flagged it has removed it', async () => {
      const { north, insurer, south } = hub;
      const imei = hub.fresh();
      const state = async () => {
        const { blocked, instances, duplicates } = await south.lookUp(`${imei}5`);
        return [blocked, instances, duplicates];
      };
      await north.upload(insert(imei));
      await insurer.upload(insert(imei));
      expect(await state()).toEqual([true, 2, 'M']);
      expect(await north.codes(remove(imei), remove(imei))).toEqual(['ok', '0002']);
      expect(await state()).toEqual([true, 1, 'U']);
      await insurer.upload(remove(imei, '0022'));
      expect(await state()).toEqual([false, 0, 'U']);
    });

    it("is signed for with the System's ID of the day", async () => {
      await hub.set({ systemId: '001/GSMA/000001' });
      const log = await hub.north.send('A.UPD', hub.north.file('A.UPD', [insert(hub.fresh())]));
      await hub.set({ systemId: SYSTEM });
      expect(recordsOf(log)).toEqual(['40>A.UPD>001/GSMA/000001>260303>01']);
      expect(log).not.toContain(SYSTEM);
    });
  });
}
