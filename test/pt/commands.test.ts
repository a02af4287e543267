import { expect, it } from 'vitest';
import { until } from '../support/client.ts';
import { serve, start, temporaryDirectory } from '../support/command.ts';
import { MONDAY, Portugal, Provider, windows } from '../support/portugal.ts';

it('17: a hub that is killed in the middle of a window loses no timer and repeats no broadcast', async () => {
  const data = await temporaryDirectory();
  let running = await serve(data, '--services', 'pt', '--clock', MONDAY);
  const hub = await new Portugal(running).populate();
  const { tejo, douro } = hub;
  const concluded = await hub.confirmed(douro, tejo, '910000001', windows('20260309103000'));
  await hub.confirmed(douro, tejo, '910000002', windows('20260309103000'));
  await hub.at('2026-03-09 10:00');
  await hub.mail();
  await hub.answer(tejo, '011', concluded);
  await hub.answer(douro, '008', concluded);

  await running.stop('SIGKILL');
  running = await serve(data, '--services', 'pt');
  for (const client of [hub.admin, ...hub.providers]) client.url = running.url;
  expect(await hub.codes()).toEqual({ '071': '010', '073': '010', '074': '010' });
  await hub.at('2026-03-09 12:01');
  const mail = await hub.mail();
  expect(mail['072'].map(({ Listaprestadores }) => Listaprestadores)).toEqual(['071', '']);
  for (const code of ['071', '073', '074'])
    expect(mail[code]).toMatchObject([{ NumTelefoneInicial: '910000002', DataHoraMensagem: '20260309115000' }]);
});

it('demo pt ports a number and returns it, and the message that it prints is accepted', async () => {
  const demo = start(['demo', 'pt']);
  await until(() => demo.output().includes('Ctrl-C'), 'the demo');
  const codes = [...demo.output().matchAll(/^ {2}\S+ \S+ {2}(\d{3})/gm)].map(([, code]) => code);
  expect(codes.join(' ')).toBe(
    '001 001 005 005 005 008 010 010 011 011 011 002 006 010 006 010 006 010 011 011 011 001 001',
  );
  expect(demo.output()).toMatch(/made up.*is with 072, by NRN D072101.*in reserve until 2026-09-17/s);
  const [, url, secret, body] = /curl (\S+)\/pt\/messages .*Bearer (\S+)".*'(.*)'/s.exec(demo.output());
  expect(await new Provider(url, '071', secret).verdict(body)).toBe('accepted');
  expect(await demo.stop('SIGINT')).toBe(0);
});
