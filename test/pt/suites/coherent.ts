import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { windows } from '../../support/portugal.ts';
import { start } from './start.ts';

const PARTS = ['210000100-210000199', '910000001', '800100001'];

export const coherentRequests = (home: Home) =>
  describe('8: a coherent request', () => {
    it('reaches the holder whole, and everyone once all of it is confirmed', async () => {
      const hub = await start(home);
      const { tejo, douro } = hub;
      const [one, two, three] = hub.coherent(douro, ...PARTS);
      const ports = [await douro.accepted(three), await douro.accepted(one)];
      expect(await hub.codes()).toEqual({});
      await hub.at('2026-03-02 10:30');
      ports.push(await douro.accepted(two));
      expect(await hub.codes()).toEqual({ '071': '001 001 001' });
      expect((await tejo.get('/pt/ports')).cases).toHaveLength(3);

      await hub.answer(tejo, '005', ports[0]);
      expect(await hub.codes()).toEqual({});
      await Promise.all(ports.slice(1).map((port) => hub.answer(tejo, '005', port)));
      expect(await hub.codes()).toEqual({ '072': '005 005 005', '073': '005 005 005', '074': '005 005 005' });

      const found = async (who) => (await who.get(`/pt/ports?folio=${one.NumeroOrdemPrestador}`)).cases.length;
      expect([await found(tejo), await found(hub.sado)]).toEqual([3, 0]);

      await hub.answer(douro, '012', ports[1]);
      expect(await Promise.all(ports.map((port) => hub.state(port)))).toEqual(['CONFIRMED', 'CANCELLING', 'CONFIRMED']);
    });

    it('fails whole on one rejection, of which only the recipient hears', async () => {
      const hub = await start(home);
      const { tejo, douro } = hub;
      const ports = await Promise.all(hub.coherent(douro, ...PARTS).map((part) => douro.accepted(part)));
      expect(await hub.codes()).toEqual({ '071': '001 001 001' });
      await hub.answer(tejo, '005', ports[0]);
      await hub.answer(tejo, '018', ports[1]);
      expect(await hub.codes()).toEqual({});
      await hub.answer(tejo, '005', ports[2]);
      const { '072': answers, ...others } = await hub.mail();
      expect(answers.map((one) => `${one.NumeroSequencial}:${one.CodigoMensagem}`).sort()).toEqual([
        '1:005',
        '2:018',
        '3:005',
      ]);
      expect(others).toEqual({});
      for (const numbers of PARTS) await douro.accepted(hub.request(douro, numbers));
    });

    it('takes many parts at once, one of the widest range, and reaches more providers than one write holds', async () => {
      const hub = await start(home);
      const { tejo, douro } = hub;
      await Promise.all(Array.from({ length: 110 }, (_, at) => hub.enrol(String(100 + at))));
      const numbers = ['910005000-910014999', ...Array.from({ length: 14 }, (_, at) => String(910000001 + at))];
      const ports = await Promise.all(hub.coherent(douro, ...numbers).map((part) => douro.accepted(part)));
      await hub.at();
      await Promise.all(ports.map((port) => hub.answer(tejo, '005', port)));
      await hub.at();
      for (const provider of [hub.minho, hub.providers.at(-1)])
        expect(
          (await provider.receive()).map(({ NumeroSequencial }) => +NumeroSequencial).sort((a, b) => a - b),
        ).toEqual(numbers.map((_, at) => at + 1));
    });

    it('ends at T2 if a part is missing, and the holder never hears of it', async () => {
      const hub = await start(home);
      const { douro } = hub;
      const [one, two] = hub.coherent(douro, ...PARTS);
      await douro.accepted(one);
      await hub.at('2026-03-02 10:20');
      const second = await douro.accepted(two);
      await hub.at('2026-03-02 10:30:01');
      expect(await hub.codes()).toEqual({ '072': '019:238 019:238' });
      expect(await hub.state(second)).toBe('INCOMPLETE');
      for (const path of ['', '/journal'])
        expect((await hub.tejo.call('GET', `/pt/ports/${second.NumeroOrdemER}${path}`)).status).toBe(404);
      for (const search of ['', '?number=910000001', `?folio=${one.NumeroOrdemPrestador}`])
        expect((await hub.tejo.get(`/pt/ports${search}`)).cases).toEqual([]);
      await douro.accepted(hub.request(douro, PARTS[0], { NumeroOrdemPrestador: one.NumeroOrdemPrestador }));
    });

    it('lapses whole when the window of a confirmed part opens and another has no answer', async () => {
      const hub = await start(home);
      const { tejo, douro } = hub;
      const [one, two] = hub.coherent(douro, '910000001', '910000002');
      const ports = [await douro.accepted({ ...one, ...windows('20260309103000') }), await douro.accepted(two)];
      await hub.at();
      await hub.answer(tejo, '005', ports[0]);
      await hub.at('2026-03-09 11:00');
      expect(await hub.codes()).toEqual({ '071': '001 001 019:234', '072': '019:234 019:234' });
      expect(await hub.route('910000001')).toBe('071');
    });
  });
