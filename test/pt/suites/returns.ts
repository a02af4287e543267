import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { pt, range, windows } from '../../support/portugal.ts';
import { start } from './start.ts';

const ends = ({ NumTelefoneInicial, NumTelefoneFinal }) => `${NumTelefoneInicial}-${NumTelefoneFinal.slice(-2)}`;

export const returns = (home: Home) =>
  describe('13: a return', () => {
    /** On 17 March Douro holds ten numbers, whose quarantine ends with Tuesday 24 March. */
    async function inQuarantine(DataTerminacao = '20251224') {
      const hub = await start(home);
      await hub.ported(hub.douro, hub.tejo, '910000010-910000019');
      return {
        hub,
        back: await hub.douro.accepted(hub.giveBack(hub.douro, '910000010-910000019', { DataTerminacao })),
      };
    }

    it("completes on the day that the specification's example gives, and the reserve follows", async () => {
      const hub = await start(home, pt('2001-07-23 10:00'));
      const { tejo, douro, minho } = hub;
      await hub.ported(douro, tejo, '210000001', '800100001');
      const back = await douro.accepted(
        hub.giveBack(douro, '210000001', { DataTerminacao: '20010807', Auxiliar1: 'a' }),
      );
      await hub.at('2001-11-07 23:59:59');
      expect(await hub.codes()).toEqual({});
      expect(await hub.route('210000001')).toBe('D072101');
      await douro.accepted(hub.giveBack(douro, '800100001', { DataTerminacao: '20010531' }));

      await hub.at('2001-11-08 00:00');
      const mail = await hub.mail();
      expect(Object.keys(mail)).toEqual(['071', '072', '073', '074']);
      const [notice, update] = mail['072'];
      const about = {
        NumeroOrdemER: back.NumeroOrdemER,
        ...range('210000001'),
        NRNactual: 'D072101',
        TipoAccaoNRN: '0',
      };
      expect(notice).toMatchObject({
        ...{ CodigoMensagem: '006', ...about, IDprocesso: back.IDprocesso, IDdoador: '071', IDdetentor: '072' },
        ...{ DataTerminacao: '20010807', DataRetorno: '20011108', Auxiliar1: 'a' },
      });
      expect(update).toMatchObject({
        ...{ CodigoMensagem: '010', ...about, IDprocesso: update.IDmensagem, IDmensagemAntecessora: notice.IDmensagem },
        ...{ IDreceptor: '071', NRNnovo: '', DataHoraPortacaoAcordada: '20011108000000' },
      });
      expect(await minho.verdict(hub.reply(minho, '011', notice))).toBe('214');
      await hub.answer(douro, '011', update);
      await hub.at('2001-11-08 00:11');
      await hub.answer(minho, '011', update);
      expect(await hub.state(back)).toBe('RETURNED');

      const reserve = async (number, at = '') => (await minho.get(`/pt/numbers/${number}${at}`)).reservedUntil;
      expect(await minho.get('/pt/numbers/210000001')).toMatchObject({ ida: '071', ported: false });
      expect(await reserve('210000001')).toBe('2002-02-08T00:00:00+00:00');
      expect(await reserve('800100001')).toBe('2002-06-01T00:00:00+01:00');
    });

    it('gives way to a port that is confirmed during the quarantine', async () => {
      const { hub, back } = await inQuarantine();
      const port = await hub.minho.accepted(hub.request(hub.minho, '910000010-910000019'));
      await hub.at();
      expect(await hub.state(back)).toBe('QUARANTINE');
      await hub.answer(hub.douro, '005', port);
      await hub.at();
      expect(await hub.state(back)).toBe('SUSPENDED');
      await hub.at('2026-04-03 10:00');
      expect((await hub.codes())['074']).toBe('005 010');
      expect([await hub.state(back), await hub.route('910000010')]).toEqual(['SUPERSEDED', 'D073101']);
    });

    it('resumes with its own end when that port is cancelled', async () => {
      const { hub, back } = await inQuarantine();
      await hub.answer(hub.minho, '012', await hub.confirmed(hub.minho, hub.douro, '910000012'));
      await hub.at('2026-03-24 23:59');
      expect([await hub.state(back), await hub.route('910000012')]).toEqual(['QUARANTINE', 'D072101']);
      await hub.at('2026-03-25 00:00');
      expect(await hub.route('910000012')).toBe('071');
    });

    it('waits for the answer to a request that is open at its end', async () => {
      const { hub, back } = await inQuarantine();
      const port = await hub.minho.accepted(hub.request(hub.minho, '910000012'));
      await hub.at('2026-03-27 10:00');
      expect(await hub.state(back)).toBe('SUSPENDED');
      expect(await hub.douro.verdict(hub.reply(hub.douro, '018', port))).toBe('104');
      await hub.answer(hub.douro, '018', port, { NRNactual: 'D072101' });
      await hub.at('2026-03-30 00:00');
      expect((await hub.mail())['074']).toMatchObject([{ DataRetorno: '20260330' }, { CodigoMensagem: '010' }]);
    });

    it('gives back what ports have left of it, in however many ranges', async () => {
      const { hub, back } = await inQuarantine('20251227');
      for (const last of '11 13 15 17'.split(' '))
        await hub.confirmed(hub.minho, hub.douro, `9100000${last}`, windows('20260325103000'));
      await hub.at('2026-03-27 10:00');
      await hub.mail();
      await hub.at('2026-03-30 00:11');
      const heard = (await hub.mail())['074'];
      const left = ['910000010-10', '910000012-12', '910000014-14', '910000016-16', '910000018-19'];
      for (const type of ['006', '010'])
        expect(heard.filter((one) => one.CodigoMensagem === type).map(ends)).toEqual(left);
      expect((await hub.report(hub.sado, '001')).map(ends)).toEqual([
        '910000011-11',
        '910000013-13',
        '910000015-15',
        '910000017-17',
      ]);
      expect(await hub.state(back)).toBe('RETURNED');
    });
  });
