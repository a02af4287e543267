import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { range, windows } from '../../support/portugal.ts';
import { start } from './start.ts';

/** A provider's own copy of the database, number by number. */
function apply(copy: Map<number, string>, rows, column: string) {
  for (const row of rows) {
    for (let number = Number(row.NumTelefoneInicial); number <= Number(row.NumTelefoneFinal); number++) {
      if (row[column]) copy.set(number, row[column]);
      else copy.delete(number);
    }
  }
  return copy;
}

export const dailyNotices = (home: Home) =>
  it('a 014 follows each midnight of a working day, with the files of what was confirmed', async () => {
    const hub = await start(home);
    const { tejo, douro, sado } = hub;
    const port = await hub.confirmed(douro, tejo, '910000001');
    await hub.answer(douro, '012', port);
    await hub.mail();
    await hub.at('2026-03-03 00:05');
    const [notice, ...more] = await sado.receive();
    expect([notice.CodigoMensagem, more]).toEqual(['014', []]);
    await hub.answer(sado, '015', notice);
    expect(await sado.verdict(hub.reply(sado, '015', notice))).toBe('207');
    const about = { NumeroOrdemER: port.NumeroOrdemER, ...range('910000001'), DataHoraMensagem: '20260302100000' };
    expect(await sado.table('/pt/files/confirmed-20260302.csv')).toMatchObject([
      { CodigoMensagem: '005', ...about, NRNnovo: 'D072101', DataHoraPortacaoAcordada: '20260317103000' },
      { CodigoMensagem: '013', ...about },
    ]);
    expect(await hub.report(douro, '005')).toMatchObject([{ Estado: 'CANCELLED', ListaEmFalta: '071,073,074' }]);
  });

export const information = (home: Home) =>
  describe('files and queries', () => {
    dailyNotices(home);

    it('files are made every day, and a day off has no 014', async () => {
      const hub = await start(home);
      await hub.admin.ok('PUT', '/pt/holidays', { dates: ['2026-03-04'] });
      await hub.at('2026-03-09 01:00');
      const days = (await hub.sado.receive()).map(({ DataHoraMensagem }) => DataHoraMensagem.slice(6, 8));
      expect(days).toEqual(['03', '05', '06', '09']);
      expect(await hub.sado.table('/pt/files/planned-20260308.csv')).toEqual([]);
    });

    it("15: yesterday's extract and the changes that took effect make today's extract", async () => {
      const hub = await start(home);
      const { tejo, douro, minho, sado } = hub;
      await hub.ported(douro, tejo, '910000000-910000049');
      const wednesday = windows('20260325153000');
      await hub.confirmed(minho, douro, '910000010-910000019', wednesday);
      await hub.confirmed(tejo, douro, '910000020', wednesday);
      await hub.confirmed(sado, minho, '930000001', wednesday);
      await hub.answer(sado, '012', await hub.confirmed(sado, minho, '930000002', wednesday));
      await douro.accepted(hub.giveBack(douro, '910000030-910000039', { DataTerminacao: '20251224' }));
      await douro.accepted(hub.change(douro, '910000040', { DataHoraAlteracaoNRN: '20260325235959' }));
      await douro.accepted(hub.change(douro, '910000041', { DataHoraAlteracaoNRN: '20260326000000' }));

      await hub.at('2026-03-24 23:59:59');
      const copy = apply(new Map(), await hub.report(sado, '001'), 'NRNactual');
      expect(copy.size).toBe(50);
      await hub.at('2026-03-25 09:00');
      await douro.accepted(hub.change(douro, '910000000', { AlteracaoUrgente: '1' }));
      await hub.at('2026-03-26 00:05');
      const firsts = (rows) => rows.map(({ NumTelefoneInicial }) => NumTelefoneInicial).sort();
      const planned = ['910000010', '910000020', '910000030', '910000040', '930000001'];
      expect(firsts(await sado.table('/pt/files/planned-20260325.csv'))).toEqual(planned);
      const applied = await sado.table('/pt/files/applied-20260325.csv');
      expect(firsts(applied)).toEqual(['910000000', ...planned]);
      const today = await hub.report(sado, '001', { DataHoraFinal: '20260325235959' });
      expect(apply(copy, applied, 'NRNnovo')).toEqual(apply(new Map(), today, 'NRNactual'));
      expect(copy.size).toBe(40);
    });

    it("16: a provider sees its own flows, with late confirmations, and nobody's customers", async () => {
      const hub = await start(home);
      const { tejo, douro, minho, sado } = hub;
      const done = await hub.ported(douro, tejo, '910000001');
      await hub.answer(sado, '011', done);
      const rejected = await douro.accepted(hub.request(douro, '910000002'));
      await hub.answer(tejo, '018', rejected);
      const cancelled = await hub.confirmed(douro, tejo, '910000003');
      await hub.answer(douro, '012', cancelled);
      const pending = await douro.accepted(hub.request(douro, '210000004'));
      const rivals = await minho.accepted(hub.request(minho, '910000001'));

      const listed = async (asker, report, more?) =>
        (await hub.report(asker, report, more)).map(({ NumeroOrdemER }) => NumeroOrdemER).sort();
      const idsOf = (...flows) => flows.map(({ NumeroOrdemER }) => NumeroOrdemER).sort();
      expect(await listed(douro, '004')).toEqual(idsOf(done, rejected, cancelled, pending));
      expect(await listed(douro, '005')).toEqual(idsOf(cancelled));
      expect(await listed(douro, '006')).toEqual(idsOf(rejected));
      expect(await listed(douro, '007')).toEqual(idsOf(pending));
      expect(await listed(douro, '004', { TipoNumero: '00' })).toEqual(idsOf(pending));
      expect(await listed(douro, '004', { DataHoraFinal: '20260303000000' })).toEqual(idsOf(done));
      expect(await listed(douro, '004', range('910000002-910000003'))).toEqual(idsOf(rejected, cancelled));
      expect(await listed(minho, '004')).toEqual(idsOf(rivals));
      const concluded = await hub.report(douro, '008');
      expect(concluded).toMatchObject([{ Listaprestadores: '074', ListaAtrasados: '074', ListaEmFalta: '071,073' }]);
      expect(JSON.stringify(concluded)).not.toMatch(/Inês|89351/);

      expect(await listed(tejo, '003', range('910000001'))).toEqual(idsOf(done));
      expect(await hub.report(sado, '002', range('910000000-910000009'))).toMatchObject([{ NRNactual: 'D072101' }]);
      expect(await sado.verdict(hub.query(sado, { TipoRelatorioRequest: '003', ...range('910000001') }))).toBe('237');
      expect(await sado.verdict(hub.query(sado, { TipoRelatorioRequest: '004', IDreceptor: '072' }))).toBe('237');
      const { NumeroOrdemER } = await douro.accepted(hub.query(douro, { TipoRelatorioRequest: '004' }));
      await hub.at();
      const fetchedBy = async (provider) =>
        (await provider.call('GET', `/pt/files/answer-${NumeroOrdemER}.csv`)).status;
      expect([await fetchedBy(douro), await fetchedBy(sado)]).toEqual([200, 404]);
    });
  });
