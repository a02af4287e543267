import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { start } from './start.ts';

export const nrnChanges = (home: Home) =>
  describe('14: a change of NRN', () => {
    const about = { IDdetentor: '072', NRNactual: 'D072101', NRNnovo: 'D072102', TipoAccaoNRN: '2' };

    it('is announced, made in its window, and summed up', async () => {
      const hub = await start(home);
      const { tejo, douro, sado } = hub;
      await hub.ported(douro, tejo, '210000100-210000199');
      const at = (DataHoraAlteracaoNRN) => hub.change(douro, '210000100-210000149', { DataHoraAlteracaoNRN });
      // It is 13:00 on Tuesday 17 March. Good Friday lies within the 30 working days.
      expect(await douro.verdict(at('20260319125959'))).toBe('103');
      expect(await douro.verdict(at('20260429130001'))).toBe('103');
      await hub.mail();
      const change = await douro.accepted(at('20260319130000'));
      const notice = [
        { CodigoMensagem: '007', ...about, DataHoraAlteracaoNRN: '20260319130000', AlteracaoUrgente: '0' },
      ];
      expect(await hub.mail()).toMatchObject({ '071': notice, '072': notice, '073': notice, '074': notice });

      await hub.at('2026-03-19 13:05');
      await hub.answer(douro, '009', change);
      const mail = await hub.mail();
      expect(Object.keys(mail)).toEqual(['071', '073', '074']);
      expect(mail['074']).toMatchObject([{ CodigoMensagem: '010', ...about, IDreceptor: '072' }]);
      await hub.answer(sado, '011', mail['074'][0]);
      await hub.at('2026-03-19 14:30:01');
      expect(await hub.mail()).toMatchObject({ '072': [{ CodigoMensagem: '011', Listaprestadores: '074' }] });
      expect([await hub.route('210000149'), await hub.route('210000150')]).toEqual(['D072102', 'D072101']);
    });

    it('takes effect at once if it is urgent, and is summed up an hour later', async () => {
      const hub = await start(home);
      const { tejo, douro, minho } = hub;
      await hub.ported(douro, tejo, '910000001');
      const urgent = { AlteracaoUrgente: '1', DataHoraAlteracaoNRN: '20010612010000' };
      const change = await douro.accepted(hub.change(douro, '910000001', urgent));
      expect(await hub.route('910000001')).toBe('D072102');
      expect(await hub.codes()).toEqual({ '071': '007 010', '072': '007', '073': '007 010', '074': '007 010' });
      expect(await douro.verdict(hub.reply(douro, '012', change))).toBe('236');
      await hub.mail();
      await hub.answer(tejo, '011', change);
      await hub.at('2026-03-17 14:00');
      await hub.answer(minho, '011', change);
      await hub.at('2026-03-17 14:00:01');
      expect(await hub.mail()).toMatchObject({ '072': [{ CodigoMensagem: '011', Listaprestadores: '071,073' }] });
      expect((await hub.report(douro, '008'))[0]).toMatchObject({ ListaAtrasados: '073', ListaEmFalta: '074' });
    });
  });
