import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { pt, range, windows } from '../../support/portugal.ts';
import { start } from './start.ts';

export const wholePorts = (home: Home) =>
  it('1, 2: a fixed and a mobile port run from 001 to the summary, and their ids chain', async () => {
    const hub = await start(home);
    const { tejo, douro, minho, sado } = hub;
    const ids = [];
    const flows = [];
    for (const numbers of ['210000100-210000199', '910000001']) {
      const port = await douro.accepted(hub.request(douro, numbers, windows('20260312153000', '20260312103000')));
      expect(port.IDprocesso).toBe(port.IDmensagemAntecessora);
      const { '071': requests, ...unasked } = await hub.mail();
      expect(unasked).toEqual({});
      expect(requests).toMatchObject([{ CodigoMensagem: '001', IDmensagemAntecessora: port.IDprocesso }]);

      const answer = await hub.answer(tejo, '005', requests[0]);
      const confirmation = {
        ...{ CodigoMensagem: '005', NumeroOrdemER: port.NumeroOrdemER, IDprocesso: port.IDprocesso, ...range(numbers) },
        ...{ IDmensagemAntecessora: answer.IDmensagemAntecessora, DataHoraPortacaoAcordada: '20260312153000' },
      };
      const mail = await hub.mail();
      expect(mail).toMatchObject({ '072': [confirmation], '073': [confirmation], '074': [confirmation] });
      expect(mail['071']).toBeUndefined();
      ids.push(port.NumeroOrdemER, port.IDprocesso, requests[0].IDmensagem, answer.IDmensagemAntecessora);
      ids.push(mail['072'][0].IDmensagem);
      flows.push(mail['072'][0]);
    }

    await hub.at('2026-03-12 14:00');
    for (const flow of flows) {
      // Minho updates offline, so it waits for no 010.
      ids.push((await hub.answer(minho, '011', flow)).IDmensagemAntecessora);
      expect(await hub.route(flow.NumTelefoneFinal)).toBe('071');
      const { IDmensagemAntecessora } = await hub.answer(douro, '008', flow);
      expect(await hub.route(flow.NumTelefoneFinal)).toBe('D072101');
      const mail = await hub.mail();
      const update = { CodigoMensagem: '010', IDmensagemAntecessora, IDreceptor: '072', NRNnovo: 'D072101' };
      expect(mail).toMatchObject({ '071': [update], '073': [update], '074': [update] });
      expect(mail['072']).toBeUndefined();
      ids.push(IDmensagemAntecessora, mail['071'][0].IDmensagem);
      await hub.answer(tejo, '011', mail['071'][0]);
    }

    await hub.at('2026-03-12 17:00');
    await hub.answer(sado, '011', flows[0]);
    expect(await hub.codes()).toEqual({});
    await hub.at('2026-03-12 17:00:01');
    const { '072': summaries, ...others } = await hub.mail();
    expect(others).toEqual({});
    expect(summaries.map((one) => [one.CodigoMensagem, one.NumeroOrdemER, one.Listaprestadores])).toEqual([
      ['011', flows[0].NumeroOrdemER, '071,073,074'],
      ['011', flows[1].NumeroOrdemER, '071,073'],
    ]);
    ids.push(...summaries.map(({ IDmensagem }) => IDmensagem));
    expect(new Set(ids.filter((id) => /^\d{14}$/.test(id))).size).toBe(18);
    expect(await hub.state(flows[0])).toBe('CLOSED');
    expect((await hub.douro.get('/pt/numbers/910000001/history')).moves).toHaveLength(1);
  });

export const ports = (home: Home) =>
  describe('ports', () => {
    wholePorts(home);

    it('3: a relayed 001 gains what the hub knows and keeps the rest, and only the holder hears of the customer', async () => {
      const hub = await start(home);
      const { tejo, douro } = hub;
      const contact = { NomeContactoReceptor: 'Rui', TelefoneContactoReceptor: '210100001', FaxContactoReceptor: '' };
      const request = hub.request(douro, '210000100-210000199', {
        ...{ ...contact, EmailContactoReceptor: 'rui@example.com', TipoDocIDcliente: '0', DocIDcliente: '123456789' },
        ...{ NumTelefonePrincipalPPCA: '210000100', InfoFacturacao: 'x=1;y', Observacoes: 'Inês só de manhã' },
        ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((place) => [`Auxiliar${place}`, `Inês ${place}`])),
      });
      const { NumeroOrdemER, IDprocesso } = await douro.accepted(request);
      const [relayed] = (await hub.mail())['071'];
      expect(relayed).toEqual({
        ...{ ...request, NumeroOrdemER, IDprocesso, IDmensagemAntecessora: IDprocesso, IDmensagem: expect.any(String) },
        ...{ IDdoador: '071', IDdetentor: '071', IDreceptor: '072', NRNactual: '', TipoAccaoNRN: '1' },
      });

      await hub.answer(tejo, '005', relayed, { NomeContactoDetentor: 'Ana', Auxiliar2: 'ok' });
      const [heard] = (await hub.mail())['074'];
      expect(heard).toMatchObject({
        ...contact,
        InfoFacturacao: 'x=1;y',
        NomeContactoDetentor: 'Ana',
        Auxiliar2: 'ok',
      });
      expect(JSON.stringify(heard)).not.toMatch(/Inês|Évora|123456789/);
      expect((await hub.sado.call('GET', `/pt/ports/${NumeroOrdemER}`)).status).toBe(404);
      expect((await hub.sado.call('GET', `/pt/ports/${NumeroOrdemER}/journal`)).text).not.toMatch(/Inês/);
    });

    // 3 April 2026 is Good Friday, and the clocks go forward on 29 March.
    it.each([
      ['2026-03-27 10:30', '210000001', '20260409103000', '20260408193000', '231'],
      ['2026-03-27 10:30', '800100001', '20260409103000', '20260408193000', '231'],
      ['2026-03-27 10:30:01', '910000001', '20260406153000', '20260406103000', '232'],
      ['2026-03-27 10:30', '910000001', '20260427103000', '20260427153000', '233'],
      // From a Saturday the count starts with Monday.
      ['2026-03-07 18:00', '910000001', '20260316103000', '20260315193000', '232'],
    ])('6: at %s, %s may be asked for %s and not for %s', async (now, number, good, bad, code) => {
      const hub = await start(home, pt(now));
      const { douro } = hub;
      expect(await douro.verdict(hub.request(douro, number, windows(good, bad, good)))).toBe(code);
      expect(await douro.verdict(hub.request(douro, number, windows(good)))).toBe('accepted');
    });

    it("6: lead times follow the administrator's holidays and timers", async () => {
      const hub = await start(home);
      const ask = (window) => hub.douro.verdict(hub.request(hub.douro, '910000001', windows(window)));
      await hub.admin.ok('PUT', '/pt/holidays', { dates: ['2026-03-03'] });
      expect(await ask('20260309103000')).toBe('232');
      await hub.admin.ok('PUT', '/pt/settings', { T4M: 4 });
      expect(await ask('20260309103000')).toBe('accepted');
    });

    it('7: a rejection reaches only the recipient, and frees the numbers and the order number', async () => {
      const hub = await start(home);
      const { tejo, douro, minho } = hub;
      const port = await douro.accepted(hub.request(douro, '910000001'));
      expect(await minho.verdict(hub.request(minho, '910000000-910000009'))).toBe('200');
      const [request] = (await hub.mail())['071'];
      await hub.answer(tejo, '018', request, { CodigoErro: '307', DescricaoErro: 'Outro SIM' });
      const { '072': heard, ...others } = await hub.mail();
      expect(heard).toMatchObject([{ CodigoMensagem: '018', CodigoErro: '307', DescricaoErro: 'Outro SIM' }]);
      expect(others).toEqual({});
      expect(await hub.state(port)).toBe('REJECTED');
      await douro.accepted(hub.request(douro, '910000001', { NumeroOrdemPrestador: port.NumeroOrdemPrestador }));
    });

    it('9: a silent holder gets 234 at T3, may answer late, and otherwise lets the request lapse', async () => {
      const hub = await start(home);
      const { tejo, douro } = hub;
      const proposed = windows('20260309103000', '20260310103000');
      const late = await douro.accepted(hub.request(douro, '910000001', proposed));
      const never = await douro.accepted(hub.request(douro, '910000002', proposed));
      await hub.at('2026-03-04 10:00');
      expect(await hub.codes()).toEqual({ '071': '001 001' });
      await hub.at('2026-03-04 10:00:01');
      expect(await hub.codes()).toEqual({ '071': '019:234 019:234' });

      await hub.at('2026-03-09 09:00');
      expect(await tejo.verdict(hub.reply(tejo, '005', late))).toBe('218');
      await hub.answer(tejo, '005', late, { DataHoraPortacaoAcordada: '20260310103000' });
      expect(await hub.state(late)).toBe('LOCKED');
      await hub.mail();
      await hub.at('2026-03-10 09:00');
      expect(await hub.codes()).toEqual({ '072': '019:234' });
      expect(await hub.state(never)).toBe('LAPSED');
      await douro.accepted(hub.request(douro, '910000002'));
    });

    it('9: a silent recipient does not stop the update, and the report counts both silences', async () => {
      const hub = await start(home);
      const { tejo, douro } = hub;
      const port = await douro.accepted(hub.request(douro, '910000001-910000003', windows('20260309193000')));
      // The weekend does not count in the time that the answer took.
      await hub.at('2026-03-09 10:00');
      await hub.answer(tejo, '005', port);
      await hub.at('2026-03-09 19:29:59');
      expect(await hub.route('910000001')).toBe('071');
      await hub.at('2026-03-09 19:30');
      expect(await hub.route('910000001')).toBe('D072101');
      await hub.mail();
      await hub.at('2026-03-09 20:49:59');
      expect(await hub.codes()).toEqual({});
      await hub.at('2026-03-09 20:50');
      expect(await hub.codes()).toEqual({ '071': '010', '073': '010', '074': '010' });
      await hub.answer(douro, '008', port);
      await hub.answer(tejo, '011', port);
      await hub.at('2026-03-09 21:01');
      expect(await hub.codes()).toEqual({ '072': '011' });

      const { rows } = await hub.admin.get('/pt/report?from=2026-03-02&to=2026-03-09');
      const moved = { ports: 1, numbers: 3 };
      expect(rows).toMatchObject([
        { carrier: '071', lost: moved, answers: { count: 1, longestSeconds: 5 * 86_400 }, missedDeadlines: { T3: 1 } },
        { carrier: '072', won: moved, executedOnTime: 0, missedDeadlines: { T14: 1 } },
        { carrier: '073', missedDeadlines: { T15: 1 } },
        { carrier: '074', missedDeadlines: { T15: 1 } },
      ]);
    });

    it('11: a number is ported, ported on and ported home', async () => {
      const hub = await start(home);
      const { tejo, douro, minho, sado } = hub;
      const number = '910000001';
      const steps = [];
      for (const [recipient, holder] of [
        [douro, tejo],
        [minho, douro],
        [tejo, minho],
      ]) {
        const port = await hub.confirmed(recipient, holder, number);
        await hub.at(`${hub.day(15)}130000`);
        const mail = await hub.mail();
        expect(mail[holder.code][0].CodigoMensagem).toBe('001');
        const { IDdoador, IDdetentor, NRNactual, NRNnovo, TipoAccaoNRN } = mail['074'].at(-1);
        const { ida, cr, ported } = await sado.get(`/pt/numbers/${number}`);
        steps.push({ port, said: [IDdoador, IDdetentor, NRNactual, NRNnovo, TipoAccaoNRN, ida, cr, ported] });
      }
      expect(steps.map(({ said }) => said)).toEqual([
        ['071', '071', '', 'D072101', '1', '072', 'D072101', true],
        ['071', '072', 'D072101', 'D073101', '2', '073', 'D073101', true],
        ['071', '073', 'D073101', '', '0', '071', '071', false],
      ]);
      const { moves } = await hub.admin.get(`/pt/numbers/${number}/history`);
      expect(moves.map(({ since, ida, portId }) => [Date.parse(since), ida, portId])).toEqual([
        [Date.parse('2026-03-17T10:30Z'), '072', steps[0].port.NumeroOrdemER],
        [Date.parse('2026-04-01T09:30Z'), '073', steps[1].port.NumeroOrdemER],
        [Date.parse('2026-04-16T09:30Z'), '071', steps[2].port.NumeroOrdemER],
      ]);
      // Section 3.8 keeps each move to its recipient and its holder.
      const seenBy = async (provider) =>
        (await provider.get(`/pt/numbers/${number}/history`)).moves.map(({ ida }) => ida);
      expect(await Promise.all([tejo, douro, minho, sado].map(seenBy))).toEqual([
        ['072', '071'],
        ['072', '073'],
        ['073', '071'],
        [],
      ]);
      expect(await sado.get(`/pt/numbers/${number}?at=2026-04-01T09:29:59Z`)).toMatchObject({ ida: '072' });
      expect(await hub.report(sado, '001')).toEqual([]);
    });

    it('12: porting part of a ported range splits its entry', async () => {
      const hub = await start(home);
      const { tejo, douro, minho, sado } = hub;
      await hub.ported(douro, tejo, '210009950-210010049');
      await hub.ported(minho, douro, '210009960-210009969');
      expect((await hub.report(sado, '001')).map((row) => Object.values(row).join(' '))).toEqual([
        '210009950 210009959 00 071 072 D072101 20260317103000',
        '210009960 210009969 00 071 073 D073101 20260401103000',
        '210009970 210010049 00 071 072 D072101 20260317103000',
      ]);
    });
  });
