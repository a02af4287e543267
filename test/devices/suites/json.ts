import { describe, expect, it } from 'vitest';
import { insert, plus, remove, type Registry } from '../../support/registry.ts';

const STOLEN = { action: 'I', reason: '0011' };
const CHECK = '/n5g-eir-eic/v1/equipment-status';

export function flagsByJson(hub: Registry) {
  describe('flags by JSON', () => {
    it("follow an upload's rules, over the same instances", async () => {
      const { insurer, north } = hub;
      const imei = hub.fresh();
      await north.upload(insert(imei));
      const results = await insurer.flag([
        { imei, action: 'R', reason: '0014' },
        { imei, to: plus(imei, 2), ...STOLEN },
        { imei: plus(imei, 2), ...STOLEN },
        { imei, action: 'R', reason: '0018' },
        { imei: plus(imei, 3), action: 'I', reason: '0023' },
        { imei: plus(imei, 3), action: 'I', reason: '0025' },
        { imei: plus(imei, 3), list: 'G', action: 'I', reason: '0010' },
        { imei: plus(imei, 3), to: plus(imei, 503), ...STOLEN },
        { imei: '123', ...STOLEN },
        { imei: plus(imei, 3), ...STOLEN },
      ]);
      expect(results.map(({ applied, code }) => `${applied} ${code}`)).toEqual([
        ...['false 0002', 'true 0100', 'false 0001', 'false 0017', 'false 0010', 'false 0010', 'false 0012'],
        ...['false 0012', 'false 0009', 'true undefined'],
      ]);
      expect(results[2].message).toContain('Record already exists');
      expect(await insurer.codes(remove(plus(imei, 1)))).toEqual(['ok']);
    });

    it('cannot put a field or a record of their own into a download', async () => {
      const imei = hub.fresh();
      const texts = ['a>b', 'a\n15>1', 'a\r', 'Policía', '\u013e', '\u010a', '\ud800'];
      const records = texts.flatMap((text) =>
        ['clarify', 'source', 'comments'].map((field) => ({ imei, ...STOLEN, [field]: text })),
      );
      for (const result of await hub.north.flag(records))
        expect(result).toMatchObject({ applied: false, code: expect.stringMatching(/^001[12]$/) });
    });

    it('have one effect under one key', async () => {
      const { north, south } = hub;
      const imei = hub.fresh();
      const headers = { 'content-type': 'application/json', 'idempotency-key': 'once' };
      const send = async (sender) =>
        JSON.parse(
          (await sender.raw('POST', '/devices/flags', JSON.stringify({ records: [{ imei, ...STOLEN }] }), headers))
            .text,
        );
      expect(await send(north)).toEqual({ results: [{ applied: true }] });
      await north.upload(remove(imei));
      expect(await send(north)).toEqual({ results: [{ applied: true }] });
      expect(await north.lookUp(imei)).toMatchObject({ blocked: false });
      const other = JSON.stringify({ records: [{ imei: plus(imei, 1), ...STOLEN }] });
      expect((await north.raw('POST', '/devices/flags', other, headers)).status).toBe(409);
      await send(south);
      expect((await north.lookUp(imei)).flags).toMatchObject([{ organisation: south.id }]);
    });

    it('are refused whole, with the field, if the request is malformed', async () => {
      const record = { imei: hub.fresh(), ...STOLEN };
      for (const [sender, body, field] of [
        [hub.north, { records: [] }, 'records'],
        [hub.north, { records: Array(1001).fill(record) }, 'records'],
        [hub.north, { records: [record, { ...record, imei: 352099001761481 }] }, 'imei'],
        [hub.admin, { records: [record] }, 'organisation'],
      ] as const) {
        const answer = await sender.call('POST', '/devices/flags', body);
        expect(answer).toMatchObject({ status: 400, text: expect.stringContaining(field) });
      }
      expect(await hub.north.lookUp(record.imei)).toMatchObject({ history: [] });
    });
  });
}

export function lookUps(hub: Registry) {
  describe('a look-up', () => {
    it('shows who, why, when, and which file and line, over a long history', async () => {
      const { north, south } = hub;
      const imei = hub.fresh();
      const records = Array.from({ length: 131 }, (_, index) => (index % 2 ? remove(imei) : insert(imei)));
      await north.send('LONG.UPD', north.file('LONG.UPD', records));
      await south.flag([{ imei, action: 'I', reason: '0028' }]);
      const { history, flags, historyIsCut } = await south.lookUp(imei);
      expect(history).toMatchObject([
        ...records.map((_, index) => ({
          ...{ list: 'B', organisation: north.id, file: 'LONG.UPD', line: index + 2 },
          ...(index % 2 ? { action: 'remove', reason: '0014' } : { action: 'insert', reason: '0011' }),
        })),
        { action: 'insert', reason: '0028', organisation: south.id },
      ]);
      expect(new Set(history.map(({ at }) => Date.parse(at)))).toEqual(new Set([Date.parse(hub.now)]));
      expect([flags, historyIsCut]).toEqual([history.slice(-2), undefined]);
      expect(await south.lookUps([imei], true)).toMatchObject([{ history: history.slice(-100), historyIsCut: true }]);
      expect(await south.get(`/devices/imeis/${imei}`)).not.toHaveProperty('history');
    });

    it('takes up to 1,000 handsets, and answers in the order asked', async () => {
      const { north } = hub;
      const imei = hub.fresh();
      await north.upload(insert(imei));
      const asked = [plus(imei, 1), `${imei}7`, imei, `${imei}42`, imei];
      expect(await north.lookUps(asked)).toMatchObject(asked.map((imei, index) => ({ imei, blocked: index > 0 })));
      for (const imeis of [Array(1001).fill(imei), ['123'], [Number(imei)]])
        expect((await north.call('POST', '/devices/imeis/lookups', { imeis })).status).toBe(400);
      expect((await north.call('GET', '/devices/imeis/123')).status).toBe(400);
    });

    it("follows an upload in a 5G core's check, by IMEI and by IMEISV", async () => {
      const { north, elder } = hub;
      const imei = hub.fresh();
      const expectStatus = async (status) => {
        for (const pei of [`imei-${imei}0`, `imeisv-${imei}01&supi=imsi-001010000000001&supported-features=1`])
          expect(await north.get(`${CHECK}?pei=${pei}`)).toEqual({ status });
      };
      await expectStatus('WHITELISTED');
      await elder.upload(insert(`${imei}7`, '0010', 'G'));
      await expectStatus('GREYLISTED');
      await north.upload(insert(`${imei}7`));
      await expectStatus('BLACKLISTED');
      await Promise.all([north.upload(remove(imei)), elder.upload(remove(imei, '0018', 'G'))]);
      await expectStatus('WHITELISTED');
      for (const query of ['', `?pei=imei-${imei}`, `?pei=${imei}0`, '?pei=mac-00-00-5E-00-53-00']) {
        const { json, headers } = await north.call('GET', CHECK + query);
        expect([json.status, headers.get('content-type')]).toEqual([400, 'application/problem+json']);
      }
    });
  });
}
