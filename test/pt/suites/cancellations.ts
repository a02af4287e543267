import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { windows } from '../../support/portugal.ts';
import { start } from './start.ts';

export const cancellations = (home: Home) =>
  describe('10: a cancellation', () => {
    it('of a port is taken until T9, and ends with a summary at T10', async () => {
      const hub = await start(home);
      const { tejo, douro, minho, sado } = hub;
      const port = await hub.confirmed(douro, tejo, '910000001', windows('20260309153000'));
      const kept = await hub.confirmed(douro, tejo, '910000002', windows('20260309153000'));
      await hub.at('2026-03-05 15:30');
      await hub.mail();
      await hub.answer(douro, '012', port, { Observacoes: 'Desistiu' });
      const mail = await hub.mail();
      const notice = {
        CodigoMensagem: '012',
        NumTelefoneInicial: '910000001',
        NRNnovo: 'D072101',
        Observacoes: 'Desistiu',
      };
      expect(mail).toMatchObject({ '071': [notice], '073': [notice], '074': [notice] });
      expect(mail['072']).toBeUndefined();
      await hub.answer(minho, '013', mail['073'][0]);
      const rival = await sado.accepted(hub.request(sado, '910000001'));
      await hub.answer(tejo, '018', rival);

      await hub.at('2026-03-05 15:30:01');
      expect(await douro.verdict(hub.reply(douro, '012', kept))).toBe('235');
      await hub.at('2026-03-06 03:30');
      await hub.answer(tejo, '013', port);
      await hub.mail();
      await hub.at('2026-03-06 03:30:01');
      expect(await hub.mail()).toMatchObject({
        '072': [
          { CodigoMensagem: '013', Listaprestadores: '071,073', IDmensagemAntecessora: mail['071'][0].IDmensagem },
        ],
      });
      await hub.answer(sado, '013', port);
      expect(await hub.codes()).toEqual({});
      expect((await douro.get(`/pt/ports/${port.NumeroOrdemER}`)).flags).toEqual([expect.stringContaining('T6')]);
      await hub.at('2026-03-09 18:00');
      expect([await hub.route('910000001'), await hub.route('910000002')]).toEqual(['071', 'D072101']);
    });

    it('of a change of NRN is taken until T13', async () => {
      const hub = await start(home);
      const { tejo, douro } = hub;
      await hub.ported(douro, tejo, '910000001-910000002');
      const when = { DataHoraAlteracaoNRN: '20260324010000' };
      const change = await douro.accepted(hub.change(douro, '910000001', when));
      const kept = await douro.accepted(hub.change(douro, '910000002', when));
      await hub.at('2026-03-20 01:00');
      await hub.mail();
      await hub.answer(douro, '012', change);
      await hub.answer(tejo, '013', change);
      expect(await hub.codes()).toEqual({ '071': '012', '073': '012', '074': '012' });
      await hub.at('2026-03-20 13:00:01');
      expect(await hub.mail()).toMatchObject({ '072': [{ CodigoMensagem: '013', Listaprestadores: '071' }] });
      expect(await douro.verdict(hub.reply(douro, '012', kept))).toBe('236');
      await hub.at('2026-03-24 01:00');
      expect([await hub.route('910000001'), await hub.route('910000002')]).toEqual(['D072101', 'D072102']);
    });

    it('of a return is taken until T17, and only the hub confirms it', async () => {
      const hub = await start(home);
      const { tejo, douro } = hub;
      await hub.ported(douro, tejo, '910000001-910000002');
      // The quarantine ends with Friday 20 March, and the numbers go back on Monday.
      const first = await douro.accepted(hub.giveBack(douro, '910000001', { DataTerminacao: '20251220' }));
      const second = await douro.accepted(hub.giveBack(douro, '910000002', { DataTerminacao: '20251220' }));
      await hub.at('2026-03-20 23:59:59');
      await hub.answer(douro, '012', first);
      expect(await hub.codes()).toEqual({ '072': '013' });
      await hub.at('2026-03-21 00:00');
      expect(await douro.verdict(hub.reply(douro, '012', second))).toBe('209');
      await hub.at('2026-03-23 00:00');
      expect([await hub.route('910000001'), await hub.route('910000002')]).toEqual(['D072101', '071']);
    });

    it('of a return that is reported after its quarantine is taken on that day', async () => {
      const hub = await start(home);
      const { tejo, douro } = hub;
      await hub.ported(douro, tejo, '910000001');
      const back = await douro.accepted(hub.giveBack(douro, '910000001', { DataTerminacao: '20250317' }));
      await hub.at('2026-03-17 23:59:59');
      await hub.answer(douro, '012', back);
      await hub.at('2026-03-18 00:00');
      expect([await hub.state(back), await hub.route('910000001')]).toEqual(['CANCELLED', 'D072101']);
    });
  });
