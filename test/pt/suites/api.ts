import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { range, type Message, type Provider } from '../../support/portugal.ts';
import { start } from './start.ts';

/** Sends a message as the console does: the draft, and what a clerk types. */
async function fill(sender: Provider, type: string, query: string, typed: Message = {}) {
  const { values } = await sender.get(`/pt/messages/${type}/draft?${query}`);
  const own = { '008': { IDreceptor: sender.code }, '009': { IDdetentor: sender.code } }[type];
  expect(values).toMatchObject(own ?? {});
  const verdict = await sender.ok('POST', `/pt/messages/${type}`, { ...values, ...typed });
  expect(verdict, type).toMatchObject({ verdict: 'accepted' });
  return `portId=${verdict.portId}`;
}

export const api = (home: Home) =>
  describe('as JSON', () => {
    it('each message is accepted as its draft and what only its sender knows', async () => {
      const hub = await start(home);
      const { tejo, douro } = hub;
      const customer = { NomeCliente: 'Inês', SIMcliente: '1', Facilidades: '001' };
      const { options } = await douro.get('/pt/messages/001/draft?number=910000001');
      expect([options.DataHoraPortacao1[0], options.DataHoraPortacao1.at(-1)]).toEqual([
        '20260309103000',
        '20260329193000',
      ]);
      const [port, rejected, cancelled] = await Promise.all(
        [1, 2, 3].map((last) => fill(douro, '001', `number=91000000${last}`, customer)),
      );
      await fill(tejo, '018', rejected, { CodigoErro: '302', DescricaoErro: 'Inactivo' });
      for (const flow of [port, cancelled]) await fill(tejo, '005', flow);
      await fill(douro, '012', cancelled);
      await fill(tejo, '013', cancelled);
      await hub.at('2026-03-09 10:00');
      await fill(douro, '008', port);
      await fill(tejo, '011', port);
      // Sado is no party, and answers from its mailbox.
      await hub.at();
      const [{ forms }, heard] = [await hub.sado.get('/pt/profile'), await hub.sado.receive()];
      for (const type of ['011', '013', '015']) {
        const broadcast = heard.find(({ CodigoMensagem }) => forms[type].answers.includes(CodigoMensagem));
        const quoted = forms[type].fields.flatMap(({ name, quotes }) => (quotes ? [[name, broadcast[quotes]]] : []));
        await fill(hub.sado, type, '', Object.fromEntries(quoted));
      }
      await hub.at('2026-03-09 13:00');
      await fill(
        douro,
        '009',
        await fill(douro, '003', 'number=910000001', {
          ...{ NRNnovo: 'D072102', AlteracaoUrgente: '1', DataHoraAlteracaoNRN: '20260309130000' },
        }),
      );
      await hub.at('2026-03-09 15:00');
      await fill(douro, '002', 'number=910000001', { DataTerminacao: '20260309' });
      await fill(douro, '016', '');
    });

    it('a refusal names its code and its field, and a dry run stores nothing', async () => {
      const hub = await start(home);
      const { douro } = hub;
      const request = hub.request(douro, '910000001');
      const dryRun = (body) => douro.call('POST', '/pt/messages/001/dry-run', body);
      expect((await dryRun(request)).json).toMatchObject({ verdict: 'accepted', parties: { holder: '071' } });
      expect((await dryRun({ ...request, NRNnovo: 'D071101' })).json).toMatchObject({
        reasonCode: '223',
        field: 'NRNnovo',
      });
      expect((await dryRun({ ...request, TipoNumero: 1 })).json).toMatchObject({
        reasonCode: '103',
        field: 'TipoNumero',
      });
      expect((await dryRun([request])).status).toBe(400);
      expect(await hub.codes()).toEqual({});
      expect((await douro.call('POST', '/pt/messages', 'x'.repeat(40_000))).status).toBe(413);
    });

    it('the reserve cannot be set shorter than the quarantine that begins it', async () => {
      const { admin } = await start(home);
      for (const field of ['T19', 'T20'])
        expect((await admin.call('PUT', '/pt/settings', { [field]: 2 })).json).toMatchObject({ status: 400, field });
      expect(await admin.get('/pt/settings')).toMatchObject({ T18: 3, T19: 6, T20: 12 });
    });

    it("the plan takes Portuguese headings and words, and an NRN is one provider's", async () => {
      const hub = await start(home);
      const plan = 'NumTelefoneInicial;NumTelefoneFinal;IDdoador;TipoNumero\n+351 960 000 000;960009999;Sado;Móvel\n';
      expect(await hub.importPlan(plan)).toMatchObject({ state: 'done' });
      expect(await hub.douro.get('/pt/numbers/960000001')).toMatchObject({ ida: '074', kind: 'mobile', ported: false });
      expect(await hub.douro.verdict(hub.request(hub.douro, '960000001', range('910000001')))).toBe('106');
      const rival = { name: 'Lima', kind: 'provider', nrns: ['D072101'] };
      expect((await hub.admin.call('PUT', '/pt/participants/075', rival)).json).toMatchObject({
        status: 409,
        field: 'nrns',
      });
    });
  });
