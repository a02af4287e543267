import { describe, expect, it } from 'vitest';
import { Client } from '../../support/client.ts';
import { CAST, insert, SYSTEM, type Registry } from '../../support/registry.ts';

export function access(hub: Registry) {
  const statusOf = async (caller, method, path, body = undefined) => (await caller.call(method, path, body)).status;
  const flagFor = (organisation) => ({ organisation, records: [{ imei: hub.fresh(), action: 'I', reason: '0011' }] });

  describe('who may do what', () => {
    it("keeps an organisation's files, jobs and details from every other", async () => {
      const { north, south, admin } = hub;
      const job = await north.put('MINE.UPD', north.file('MINE.UPD', [insert(hub.fresh())]));
      await north.finished(job);
      const log = north.path('UPLOAD', 'MINE.LOG');
      for (const path of [
        ...[log, north.path('UPLOAD'), north.path('DOWNLOAD'), `/devices/jobs/${job}`, `/devices/uploads/${job}/file`],
        ...['/devices/organisations/XXNO', '/devices/organisations/XXNO/uploads'],
      ]) {
        const callers = [north, admin, south, new Client(north.url)];
        const statuses = await Promise.all(callers.map((caller) => statusOf(caller, 'GET', path)));
        expect.soft(statuses, path).toEqual([200, 200, 404, 401]);
      }
      for (const [method, path, body] of [
        ['PUT', north.path('UPLOAD', 'A.UPD'), 'text'],
        ['DELETE', log],
        ['GET', south.path('UPLOAD', '..%2F..%2FXXNO%2FUPLOAD%2FMINE.LOG')],
        ['POST', '/devices/organisations/XXNO/full-download'],
        ['POST', '/devices/flags', flagFor('XXNO')],
      ] as const)
        expect.soft(await statusOf(south, method, path, body), `${method} ${path}`).toBe(404);
      expect((await south.get('/devices/files/PRIVATE/')).directories).toEqual(['XXSO']);
      expect(await statusOf(admin, 'PUT', north.path('UPLOAD', 'A.UPD'), 'text')).toBe(403);
      await north.ok('DELETE', log);
      expect(await north.names('UPLOAD')).not.toContain('MINE.LOG');
    });

    it("keeps the administrator's routes from organisations, and look-ups from strangers", async () => {
      for (const [method, path, body] of [
        ['PUT', '/devices/organisations/XXNO', CAST.north],
        ['POST', '/devices/organisations/XXNO/secret', {}],
        ['PATCH', '/devices/settings', { maxRange: 1 }],
        ['POST', '/devices/downloads', {}],
        ['POST', '/devices/tacs/uploads', { bytes: 1 }],
        ['GET', '/devices/journal/staff'],
      ] as const)
        expect.soft(await statusOf(hub.north, method, path, body), path).toBe(403);
      const imei = hub.fresh();
      for (const path of [
        `/devices/imeis/${imei}`,
        `/n5g-eir-eic/v1/equipment-status?pei=imei-${imei}0`,
        '/devices/files/PUBLIC/FULL/FORMAT1/',
      ])
        expect.soft(await statusOf(new Client(hub.north.url, 'wrong'), 'GET', path), path).toBe(401);
    });

    it('lets an SEIR act for each of its CNOs, under their IDs, and for no other', async () => {
      const { north, elder, south } = hub;
      const details = { abbreviation: 'XXSE', id: '001/PLMN/990300', kind: 'seir', proxyFor: ['XXNO', 'XYEL'] };
      const [seir, imei] = [await hub.join(details), hub.fresh()];
      await seir.send('P.UPD', north.file('P.UPD', [insert(imei, '0026')]), north);
      await seir.send('P.UPD', elder.file('P.UPD', [insert(imei, '0010', 'G')]), elder);
      expect((await seir.lookUp(imei)).flags).toMatchObject([{ organisation: north.id }, { organisation: elder.id }]);
      for (const signer of [seir, elder])
        expect(await seir.send('P.UPD', signer.file('P.UPD', [insert(imei)]), north)).toContain('\n30>0014>');
      const reach = async (cno) => [
        await statusOf(seir, 'GET', cno.path('DOWNLOAD')),
        await statusOf(seir, 'POST', '/devices/flags', flagFor(cno.abbreviation)),
      ];
      expect([await reach(north), await reach(south)].flat()).toEqual([200, 200, 404, 404]);
      await hub.save({ ...details, proxyFor: ['XYEL'] });
      expect([await reach(north), await reach(elder)].flat()).toEqual([404, 404, 200, 200]);
    });

    it("gives a contributor no download, and none of others' free text", async () => {
      const { insurer, north } = hub;
      await hub.cut({ downloads: false });
      const full = '/devices/files/PUBLIC/FULL/FORMAT1/BLACK.FUL';
      expect(await statusOf(north, 'GET', full)).toBe(200);
      for (const path of [insurer.path('DOWNLOAD'), full]) expect(await statusOf(insurer, 'GET', path)).toBe(404);
      expect(await statusOf(insurer, 'POST', '/devices/organisations/XXIN/full-download')).toBe(403);
      const imei = hub.fresh();
      await north.upload(`${insert(imei)}>Private>Private>Private`);
      await insurer.upload(`${insert(imei)}>Claim 7`);
      const seen = JSON.stringify(await insurer.lookUp(imei));
      expect([seen.includes('Private'), seen.includes('Claim 7')]).toEqual([false, true]);
    });

    it('refuses an organisation that could pass for another, or that the registry cannot serve', async () => {
      const good = { id: '001/PLMN/000700', kind: 'cno' };
      for (const [change, status, field] of [
        [{ id: hub.north.id }, 409, 'id'],
        [{ id: SYSTEM }, 400, 'id'],
        [{ id: '001/PLMN/1' }, 400, 'id'],
        [{ edition: 6 }, 400, 'edition'],
        [{ profile: { format: 1, reasons: ['11'] } }, 400, 'reasons'],
        [{ profile: { format: 1, schedule: [...'0123456789'].map((hour) => `0${hour}:00`) } }, 400, 'schedule'],
        [{ profile: { format: 1, reasons: ['0014'] } }, 400, 'reasons'],
        [{ kind: 'seir', proxyFor: ['XXIN'] }, 400, 'proxyFor'],
      ] as const) {
        const answer = await hub.admin.call('PUT', '/devices/organisations/XXNW', { ...good, ...change });
        expect.soft([answer.status, answer.text], field).toEqual([status, expect.stringContaining(field)]);
      }
      expect(await hub.save(CAST.north)).not.toHaveProperty('secret');
    });
  });
}
