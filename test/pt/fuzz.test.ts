import fc from 'fast-check';
import { expect, it } from 'vitest';
import { alteration, damaged, fuzz } from '../fuzz/fuzz.ts';
import { linesOf } from '../support/portugal.ts';
import { portugalAlone } from './home.ts';
import { start } from './suites/start.ts';

const WORDS = [
  ...';=\n\r\0\t 09é\u2028\u0085',
  '\ufeff',
  ';\r\n',
  'IDdoador=071;\n',
  'CodigoMensagem=012;\n',
  '9'.repeat(30),
];

/** Douro could send each of these, undamaged. */
async function samples() {
  const hub = await start(portugalAlone);
  const { tejo, douro, minho } = hub;
  const closed = await hub.ported(douro, tejo, '210000000-210000099');
  const asked = await minho.accepted(hub.request(minho, '220000001'));
  const agreed = await hub.confirmed(douro, tejo, '910000009');
  const messages = [
    ...[hub.request(douro, '910000001'), hub.request(douro, '210000100'), hub.giveBack(douro, '210000001')],
    ...[
      hub.change(douro, '210000002'),
      hub.query(douro, { NumTelefoneInicial: '210000003', DataHoraFinal: '20260317000000' }),
    ],
    ...['005', '018'].map((type) => hub.reply(douro, type, asked)),
    ...[hub.reply(douro, '012', agreed), hub.reply(douro, '008', closed)],
  ];
  await hub.mail();
  /** What a refusal must leave as it was: every case's version, and everyone else's mailbox. */
  const standing = async () => [
    (await hub.admin.get('/pt/ports?limit=1000')).cases,
    await tejo.get('/pt/mailbox'),
    await minho.get('/pt/mailbox'),
  ];
  let before = await standing();
  async function judge(code?: string) {
    if (code === undefined) await hub.at();
    const after = await standing();
    if (code !== undefined)
      expect([code, after]).toEqual([expect.stringMatching(/^(10[0-8]|2[0-2]\d|23[0-8])$/), before]);
    before = after;
    return code ?? 'accepted';
  }
  return { douro, messages, judge };
}

it('a damaged message gets a sound 004, or a sound 019 and changes nothing', async () => {
  const { douro, messages, judge } = await samples();
  const outcomes = await fuzz(damaged(messages.map(linesOf), WORDS), 200, async (bytes) =>
    judge((await douro.send(bytes)).CodigoErro),
  );
  expect(Object.keys(outcomes)).toEqual(expect.arrayContaining(['accepted', '100', '101', '103', '107']));
});

it('so does one with odd values in its JSON form', async () => {
  const { douro, messages, judge } = await samples();
  const outcomes = await fuzz(fc.tuple(fc.constantFrom(...messages), alteration), 120, async ([message, alter]) => {
    const { status, json } = await douro.call(
      'POST',
      `/pt/messages/${message.CodigoMensagem}`,
      JSON.stringify(alter(message)),
    );
    expect([200, 400]).toContain(status);
    return status === 400 ? 'malformed' : judge(json.reasonCode);
  });
  expect(Object.keys(outcomes)).toEqual(expect.arrayContaining(['accepted', '103']));
  // Reading holds each message to its table.
  expect((await douro.receive()).length).toBeGreaterThan(50);
});
