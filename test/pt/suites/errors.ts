import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { linesOf, range, windows, type Message } from '../../support/portugal.ts';
import { TO_THE_RE } from '../tables.ts';
import { start } from './start.ts';

// A value that would pass, for each parameter that a message might wrongly carry.
const STRAYS = {
  ...{ NumeroOrdemER: '00020033001234', IDprocesso: '00020033002223', IDmensagem: '00020033000223' },
  ...{ IDmensagemAntecessora: '00020033000323', IDdoador: '071', IDdetentor: '071', IDreceptor: '072' },
  ...{ NRNactual: 'D071101', NRNnovo: 'D072101', TipoAccaoNRN: '1', Listaprestadores: '071', SIMcliente: '1' },
  ...{ Facilidades: '001', AccaoCoordenada: 'x', NumTelefonePrincipalPPCA: '210000001', InfoFacturacao: 'x' },
  ...{ NomeContactoReceptor: 'x', NumTelefoneInicial: '210000001', TipoNumero: '00', Observacoes: 'x' },
};

export const errors = (home: Home) =>
  describe('errors', () => {
    it("4: each provider's message is held to its table", async () => {
      const hub = await start(home);
      const { douro } = hub;
      const about = { ...hub.request(douro, '210000001'), ...STRAYS };
      const samples: Record<string, Message> = {
        '001': hub.request(douro, '210000001'),
        '001 mobile': hub.request(douro, '910000001'),
        '002': hub.giveBack(douro, '210000001'),
        '003': hub.change(douro, '210000001'),
        '016': hub.query(douro),
      };
      for (const [name, table] of Object.entries(TO_THE_RE)) {
        const sample = samples[name] ?? hub.reply(douro, name, about);
        const trials = [
          ...Object.entries(table).flatMap(([field, mark]) => [
            ...(mark === '?' ? [] : [[field, undefined, '101']]),
            ...(mark === '' ? [[field, '', '104']] : []),
          ]),
          ...Object.entries(STRAYS).flatMap(([field, value]) => (field in table ? [] : [[field, value, '230']])),
        ];
        const answers = await Promise.all(trials.map(([field, value]) => douro.send({ ...sample, [field]: value })));
        expect(
          answers.map(({ CodigoErro, Observacoes }) => `${name} ${Observacoes.split(' ')[0]} ${CodigoErro}`),
        ).toEqual(trials.map(([field, , code]) => `${name} ${field} ${code}`));
        expect(await douro.verdict(sample)).toMatch(/^(accepted|208|217)$/);
      }
    });

    it('5: each code of section 7.1 has its cause, and a refusal changes nothing', async () => {
      const hub = await start(home);
      const { tejo, douro, minho, sado } = hub;
      const closed = await hub.ported(douro, tejo, '210000000-210000009');
      await douro.accepted(hub.change(douro, '210000009', { AlteracaoUrgente: '1' }));
      await hub.at('2026-03-17 15:00');
      await hub.answer(douro, '008', closed);
      await hub.answer(sado, '011', closed);
      const proposed = windows('20260401103000', '20260402103000');
      const open = await minho.accepted(hub.request(minho, '910000010-910000019', proposed));
      const agreed = await hub.confirmed(minho, tejo, '910000020');
      const back = await douro.accepted(hub.giveBack(douro, '210000000'));
      const change = await douro.accepted(hub.change(douro, '210000001'));
      const [first, second] = hub.coherent(minho, '910000030', '910000031');
      const part = await minho.accepted(first);
      await hub.mail();
      const before = await hub.admin.get('/pt/ports?limit=100');

      const ask = (numbers, more?) => [minho, hub.request(minho, numbers, more)];
      const say = (sender, type, about, more?) => [sender, hub.reply(sender, type, about, more)];
      const agree = (DataHoraPortacaoAcordada) => say(tejo, '005', open, { DataHoraPortacaoAcordada });
      const text = linesOf(hub.request(minho, '910000001'));
      const causes = {
        100: [[minho, text.replace('001;', '001')]],
        101: [say(tejo, '018', open, { CodigoErro: '310' }), [sado, hub.query(sado, { TipoRelatorioRequest: '002' })]],
        102: [[minho, `${text}NomeCliente=Outra;`]],
        103: [
          ask('910000000-910010000'),
          say(tejo, '018', open, { CodigoErro: '303' }),
          say(tejo, '018', open, { CodigoErro: '311' }),
          say(tejo, '018', open, { TipoNumero: '00' }),
          // The clocks go from 01:00 to 02:00 that night.
          [douro, hub.change(douro, '210000002', { DataHoraAlteracaoNRN: '20260329013000' })],
          [douro, hub.giveBack(douro, '210000002', { DataTerminacao: '20260318' })],
          [douro, hub.change(douro, '210000002', { NRNnovo: 'D072101' })],
        ],
        104: [ask('910000001', { NomeCliente: ' ' }), say(tejo, '018', open, { NRNnovo: '' })],
        105: [ask('210000008-210000009')],
        106: [ask('960000001'), ask('910099999-910100000'), ask('21000000'), ask('210000020', { TipoNumero: '02' })],
        107: [ask('910000001', { NomeCliente: 'é'.repeat(51) })],
        108: [
          ask('910000001', { NumeroSequencial: '2' }),
          [minho, { ...second, NumeroSequencial: '1' }],
          say(tejo, '005', open, { NumeroSequencial: '2' }),
        ],
        200: [
          ask('910000019-910000020'),
          [douro, hub.giveBack(douro, '210000001')],
          [douro, hub.change(douro, '210000000')],
        ],
        201: [[minho, { ...second, NumTotalPedidos: '3' }], ask('910000001', { NumTotalPedidos: '1001' })],
        202: [say(sado, '011', agreed), say(sado, '011', change)],
        204: [say(douro, '009', closed), say(sado, '015', agreed)],
        205: [say(douro, '008', closed, { IDreceptor: '999' }), [sado, hub.query(sado, { IDdoador: '999' })]],
        207: [say(tejo, '005', agreed), say(tejo, '018', agreed), say(sado, '011', closed)],
        208: [
          say(tejo, '005', open, { NumeroOrdemER: '00020033001234' }),
          say(sado, '011', open),
          say(tejo, '005', part),
          say(sado, '012', back),
        ],
        209: [say(douro, '012', closed), say(tejo, '005', closed)],
        210: [say(tejo, '018', open, range('910000020'))],
        211: [say(tejo, '005', open, { IDprocesso: agreed.IDprocesso })],
        212: [say(minho, '012', agreed, { NumeroOrdemPrestador: open.NumeroOrdemPrestador })],
        213: [
          ask('910000001', { NumeroOrdemPrestador: open.NumeroOrdemPrestador }),
          [douro, hub.giveBack(douro, '210000002', { NumeroOrdemPrestador: change.NumeroOrdemPrestador })],
          [douro, hub.query(douro, { NumeroOrdemPrestador: change.NumeroOrdemPrestador })],
        ],
        215: [ask('910000002-910000001')],
        216: [[tejo, hub.giveBack(tejo, '910000001')]],
        217: [
          ask('210000009-210000010'),
          ask('930000001'),
          ask('220000001', {
            NumeroOrdemPrestador: first.NumeroOrdemPrestador,
            NumTotalPedidos: '2',
            NumeroSequencial: '2',
          }),
          [sado, hub.change(sado, '210000002')],
        ],
        218: [ask('910000001', windows('20260317103000'))],
        219: [agree('20260331193000')],
        220: [agree('20260402153000')],
        221: [
          ask('910000001', { DataHoraPortacao2: '20260401110000' }),
          agree('20260401153000'),
          say(minho, '008', agreed),
        ],
        222: [say(tejo, '018', open, range('910000010-910000018'))],
        223: [
          ask('910000001', { NRNnovo: 'D072101' }),
          say(tejo, '018', open, { NRNnovo: 'D074101' }),
          [douro, hub.change(douro, '210000002', { NRNnovo: 'D072109' })],
        ],
        224: [ask('210099999-210100000')],
        225: [say(minho, '012', open), say(douro, '005', { ...open, ...back }), say(sado, '013', agreed)],
        226: [say(douro, '008', change)],
        227: [say(minho, '008', open)],
        228: [say(douro, '008', closed)],
        229: [say(tejo, '011', open), say(douro, '011', closed), say(douro, '011', back)],
        230: [ask('910000001', { IDreceptor: '073' })],
        237: [
          say(tejo, '012', agreed),
          say(sado, '012', agreed),
          say(minho, '005', open),
          [sado, 'CodigoMensagem=010;'],
        ],
      };
      const [expected, found] = [[], []];
      for (const [code, trials] of Object.entries(causes)) {
        for (const [index, [sender, message]] of trials.entries()) {
          expected.push(`${code}.${index}: ${code}`);
          found.push(`${code}.${index}: ${await sender.verdict(message)}`);
        }
      }
      expect(found).toEqual(expected);
      expect(await hub.admin.get('/pt/ports?limit=100')).toEqual(before);
      const posted = Object.values(await hub.mail()).flat();
      expect(posted.map(({ CodigoMensagem }) => CodigoMensagem)).toEqual(expected.map(() => '019'));
    });

    it('a resend gets the first answer and causes nothing, in either form', async () => {
      const hub = await start(home);
      const { douro } = hub;
      const request = hub.request(douro, '910000001');
      const receipt = await douro.send(request);
      await hub.at('2026-03-02 10:05');
      expect(await douro.send(request)).toEqual(receipt);
      expect(await douro.ok('POST', '/pt/messages/001', request)).toMatchObject({ portId: receipt.NumeroOrdemER });
      expect(await douro.receive()).toEqual([receipt]);
      expect(await hub.codes()).toEqual({ '071': '001' });
    });
  });
