import { expect, it } from 'vitest';
import type { Home } from '../../../support/home.ts';
import { b001, cancelRecord, gefs, nameOf, port, portRecord, wrapped } from '../samples.ts';
import { enrol, introduce, newKey, twoNodes, withStranger } from '../support.ts';
import { typesOf } from './dialogues.ts';

const d01 = (code: number, name: string) => `D01;${code};${name};${' '.repeat(64)}`;
const reasonsIn = (records: string[]) =>
  records.map((record) => /^(D\d\d);.*?B005;(\w+;\w+)/.exec(record).slice(1).join(' '));

export function fileErrors(home: Home) {
  it('refuses a file with each code from 100 to 108, changes nothing, and says why', async () => {
    const { operator, stranger } = await withStranger(home);
    const good = gefs(7, [portRecord(1), portRecord(2)]);
    const [name, armour, other] = [nameOf(7), await stranger.seal(good), await newKey()];
    const sealed = async (text: string, options?: object) => wrapped(name, await stranger.seal(text, options));
    const lines = armour.split('\n');
    const cases: [number, string, RegExp][] = [
      [100, await sealed(good, { encryptionKeys: other }), /cannot be decrypted/],
      [100, wrapped(name, lines.toSpliced(6, 3).join('\n')), /cannot be decrypted/],
      [101, await sealed(good, { signingKeys: undefined }), /is not signed\./],
      [101, await sealed(good, { signingKeys: other }), /not signed by its sender's key/],
      [102, wrapped(name, armour).slice(0, 500), /cut short/],
      [102, '', /must begin with UNA/],
      [103, wrapped(name.replace('.DAT', '.NOT'), armour), /48 characters/],
      [103, wrapped(name.replace('D002-020', 'D003-XXX'), armour), /must be from D002-020 to D001-033/],
      [104, await sealed(good.replace(' 300', '300')), /128 bytes/],
      [104, await sealed(gefs(8, [portRecord(1)])), /sequence must be that of the file's name/],
      [105, await sealed(good.slice(0, 400)), /cut short/],
      [105, await sealed(good.replace('000004;E', '000002;E')), /count must be 4/],
      [106, await sealed(good.replace('000002D07', 'D07')), /Line 3/],
      [107, await sealed(good.replace('000002D07', '000001D07')), /must be record 2/],
    ];
    for (const [code, file, why] of cases) {
      const isSent = code !== 102 && code !== 103;
      expect(await stranger.drop(name, file), String(code)).toEqual(isSent ? [d01(code, name)] : []);
      expect((await operator.files('in')).at(-1)).toMatchObject({
        state: 'refused',
        refusals: [{ code, cause: expect.stringMatching(why) }],
      });
      const alarms = await operator.alarms();
      expect(alarms.map(({ text }) => text)).toEqual(code <= 103 ? [expect.stringContaining(`code ${code}`)] : []);
      for (const { id } of alarms) await operator.client.ok('DELETE', `/de/alarms/${id}`);
      expect(await operator.work()).toEqual([]);
    }

    // None of those was received, so the next version counts, and then no other.
    const [second, third] = [nameOf(7, 'EOD', '01'), nameOf(7, 'EOD', '02').replace('0900', '0915')];
    expect(await stranger.drop(second, wrapped(second, armour))).toEqual([]);
    for (const again of [second, name, third])
      expect(await stranger.drop(again, wrapped(again, armour))).toEqual([d01(108, again)]);
    expect(await operator.work()).toHaveLength(2);
    expect(typesOf(await operator.order('D002-020.1'))).toEqual(['D07']);
    expect(await stranger.sftp.names('/itex/drop')).toEqual([]);

    // The counter has wrapped, and the same number is a new file.
    const later = name.replace('20260302', '20260303');
    const file = wrapped(later, await stranger.seal(gefs(7, [portRecord(3)]).replace('20260302', '20260303')));
    expect(await stranger.drop(later, file)).toEqual([]);
    expect(await operator.work()).toHaveLength(3);
  });
}

export function recordErrors(home: Home) {
  it('processes the good records of a file, and returns each bad one in a D02', async () => {
    const { operator, stranger } = await withStranger(home);
    const records: [string, number?][] = [
      [portRecord(1)],
      [portRecord(2, { date: '20260230' }), 200],
      [portRecord(3).replace('B008;J;;;', ''), 201],
      [portRecord(''), 250],
      [`D05;${b001('AUF', 5, 'BSTA')}`, 200],
      [portRecord(6).replace('D002-020;6', 'D003-XXX;6'), 200],
      [portRecord(7, { bracket: 'B016;1;3;' }), 200],
      [portRecord(8, { bracket: 'B016;1;3;' }), 200],
      [portRecord(9, { remark: `B021;a;${'x'.repeat(9000)};` }), 200],
      [cancelRecord(1), 200],
      [`D28;${b001('ANT', 77, 'TALM')}B018;C1;;B015;Roth;Ute;030 1;;;4711;;;`, 200],
      ...Array.from({ length: 40 }, (_, at): [string] => [portRecord(100 + at)]),
    ];
    const numbered = records.map(([record], at) => `${String(at + 1).padStart(6, '0')}${record}`.slice(0, 8124));
    expect(await stranger.send(records.map(([record]) => record))).toEqual(
      records.flatMap(([, code], at) => (code ? [`D02;${code};EOD;${nameOf(101)};${numbered[at]}`] : [])),
    );
    expect(await operator.work()).toHaveLength(41);
    expect((await operator.files('in'))[0].refusals[0]).toEqual({
      record: 2,
      code: 200,
      cause: 'request.date must be a date.',
    });
  });
}

export function ownReplies(home: Home) {
  it('answers cancellations with SEA, ANB, ABS and ABA, and a second order with AGA, with no help', async () => {
    const { node, operator, stranger } = await withStranger(home);
    await stranger.send([1, 2, 3].map((number) => portRecord(number, { date: '20260304' })));
    for (const number of [1, 2]) await operator.move(`D002-020.${number}`, 'reply', { reply: { reason: 'AEA' } });
    await stranger.collect();
    // The second day before is still in time.
    await node.moveTo('2026-03-02T23:59:00+01:00');
    expect(reasonsIn(await stranger.send([1, 1, 9].map(cancelRecord)))).toEqual([
      'D22 B1;SEA',
      'D22 B3;ABS',
      'D22 B3;ANB',
    ]);
    await node.moveTo('2026-03-03T00:00:00+01:00');
    expect(reasonsIn(await stranger.send([2, 3].map(cancelRecord)))).toEqual(['D22 B3;ABA', 'D22 B1;SEA']);
    expect(reasonsIn(await stranger.send([portRecord('0000000002')]))).toEqual(['D15 B3;AGA']);
    const states = await Promise.all(
      [1, 2, 3].map(async (number) => (await operator.order(`D002-020.${number}`)).state),
    );
    expect(states).toEqual(['cancelled', 'confirmed', 'cancelled']);
    expect((await operator.order('D002-020.2')).date).toBe('2026-03-04');
  });
}

export function notifications(home: Home) {
  it('marks the order that a notification names as not delivered, and sends it again in a new file', async () => {
    const { operator, stranger } = await withStranger(home);
    const single = await operator.place('D002', port());
    await stranger.collect();
    const { orders } = await operator.client.ok('POST', '/de/itex/brackets', {
      to: 'D002',
      orders: [port(), port(), port()],
    });
    const [{ name, records }] = await stranger.collect();
    const ids = [single, ...orders.map(({ id }) => id)];
    const states = () => Promise.all(ids.map(async (id) => (await operator.order(id)).state));
    const d02 = (at: number) => `D02;250;EOD;${name};00000${at + 1}${records[at]}`;

    expect(await stranger.send([d02(1), d01(108, name)], 'CON')).toEqual([]);
    expect(await states()).toEqual(['open', 'open', 'not-delivered', 'open']);
    expect(await operator.alarms()).toMatchObject([{ kind: 'itex-undelivered', subject: ids[2] }]);
    await stranger.send([d02(0), d02(2)], 'CON');
    await operator.move(ids[3], 'cancellation');
    const { kind: _, ...corrected } = port('2026-03-20');
    await operator.move(ids[2], 'resend', corrected);
    const [again, ...others] = await stranger.collect();
    expect([again.name.slice(17, 26), others]).toEqual(['000003_00', []]);
    expect(
      again.records.map((record) => /;(\d{10});.*B016;\d+;(\d+);B002;.*?;.*?;(\d+)/.exec(record).slice(1)),
    ).toEqual([
      ['0000000003', '2', '20260320'],
      ['0000000002', '2', '20260312'],
    ]);
    expect([await states(), await operator.alarms()]).toEqual([['open', 'open', 'open', 'cancelled'], []]);

    // A notification is never answered with another, whatever is wrong with it.
    expect(await stranger.send(['D03;nonsense', d01(104, nameOf(5))], 'CON')).toEqual([]);
    expect(await stranger.drop(nameOf(9, 'CON'), wrapped(nameOf(9, 'CON'), 'no armour\n'))).toEqual([]);
    expect((await operator.alarms()).map(({ kind }) => kind)).toEqual(['itex-unreadable', 'itex-unreadable']);
  });
}

export function resending(home: Home) {
  it('sends a file that could not be decrypted again, and the peer processes it once', async () => {
    const { losing, gaining } = await twoNodes(home);
    // The key before the last no longer decrypts.
    await enrol(losing.node, 'D001', { newKey: true });
    const newest = await enrol(losing.node, 'D001', { newKey: true });
    const id = await gaining.place('D001', port());
    await gaining.sendTo(losing);
    expect(await losing.work()).toEqual([]);
    await introduce(gaining.node, newest);
    await losing.sendTo(gaining);
    expect(await gaining.order(id)).toMatchObject({
      state: 'not-delivered',
      dialogue: [{ undelivered: { code: 100 } }],
    });
    expect((await gaining.alarms()).map(({ kind }) => kind)).toEqual(['itex-file-refused', 'itex-undelivered']);

    const [{ id: file }] = await gaining.files('out');
    await enrol(losing.node, 'D001', { newKey: true });
    await gaining.client.ok('POST', `/de/itex/files/${file}/resend`);
    expect((await gaining.client.call('POST', `/de/itex/files/${file}/resend`)).status).toBe(409);
    await gaining.sendTo(losing);
    expect((await losing.files('in')).map(({ name, state }) => `${name.slice(17, 26)} ${state}`)).toEqual([
      ...['000001_00 refused', '000001_01 processed'],
    ]);
    expect(typesOf(await losing.order(id))).toEqual(['D07']);
    expect([(await gaining.order(id)).state, await gaining.alarms()]).toEqual(['open', []]);
  });
}
