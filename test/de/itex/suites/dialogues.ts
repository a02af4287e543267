import { expect, it } from 'vitest';
import type { Home } from '../../../support/home.ts';
import { LINE, loopAndPort, port, preselection } from '../samples.ts';
import { twoNodes } from '../support.ts';

export const typesOf = ({ dialogue }) => dialogue.map(({ type }) => type);

export function portAndReply(home: Home, open, between: string) {
  it(`${between} complete a port's order and its reply, at the hourly polls`, async () => {
    const { losing, gaining, moveTo } = await open(home);
    const id = await gaining.place('D001', port());
    expect(id).toBe('D002-020.0000000001');
    await moveTo('2026-03-02T09:59:59+01:00');
    expect(await losing.work()).toEqual([]);
    await moveTo('2026-03-02T10:00:00+01:00');
    const [{ orders }] = await losing.work('?waiting=true');
    expect(orders).toMatchObject([{ id, kind: 'RNRM', role: 'contractor', state: 'open', numbers: ['03023125001'] }]);
    expect((await losing.order(id)).dialogue[0].content).toMatchObject({
      addresses: port().addresses,
      contact: { name: 'Büro D002', customerNumber: '4711' },
    });

    await losing.move(id, 'reply', { reply: { reason: 'NAT', date: '2026-03-16' } });
    await moveTo('2026-03-02T11:00:00+01:00');
    for (const side of [losing, gaining]) {
      const order = await side.order(id);
      expect([order.state, order.date, typesOf(order)]).toEqual(['confirmed', '2026-03-16', ['D07', 'D15']]);
      expect(order.dialogue[1].content).toMatchObject({ reply: { class: 'B2' }, contact: { name: 'Büro D001' } });
      expect([await side.work('?waiting=true'), await side.alarms()]).toEqual([[], []]);
    }
    const name = 'EOD_202603020900_000001_00_D002-020_D001-033.DAT';
    expect(await gaining.files('out')).toMatchObject([{ name, state: 'accepted', records: 1 }]);
    expect(await losing.files('out')).toMatchObject([{ state: 'sent' }]);
  });
}

export function dialogues(home: Home) {
  it('runs a TALM dialogue through an alternative, and flags it at its sixth record', async () => {
    const { losing, gaining } = await twoNodes(home);
    const id = await gaining.place('D001', loopAndPort());
    await gaining.sendTo(losing);
    expect(await losing.refused(id, 'reply', { reply: { class: 'B4', reason: 'HNM' } })).toMatchObject({
      status: 400,
      field: 'alternatives',
    });
    await losing.move(id, 'reply', { reply: { reason: 'HNM' }, alternatives: [{ product: '1' }] });
    await losing.sendTo(gaining);
    expect(await gaining.order(id)).toMatchObject({ state: 'alternative-offered', waiting: true });
    expect((await gaining.refused(id, 'answer', { answer: { class: 'C1' } })).field).toBe('answer.class');
    await gaining.move(id, 'answer', { answer: { class: 'C3', date: '2026-03-18' } });
    await gaining.sendTo(losing);
    expect((await losing.order(id)).state).toBe('answered');
    const confirm = { reply: { reason: 'AEA' }, lines: [{ ...LINE, appointment: 'J' }] };
    await losing.move(id, 'reply', confirm);
    await losing.sendTo(gaining);
    const order = await gaining.order(id);
    expect(order).toMatchObject({ state: 'confirmed', date: '2026-03-18', long: false });
    expect(typesOf(order)).toEqual(['D10', 'D21', 'D28', 'D20']);
    expect(order.dialogue.map(({ content }) => (content.reply ?? content.answer)?.class)).toEqual([
      ...[undefined, 'B4', 'C3', 'B1'],
    ]);

    await gaining.move(id, 'answer', { answer: { class: 'C1' } });
    await gaining.sendTo(losing);
    expect((await losing.order(id)).long).toBe(false);
    await losing.move(id, 'reply', confirm);
    await losing.sendTo(gaining);
    expect([(await losing.order(id)).long, (await gaining.order(id)).long]).toEqual([true, true]);
  });

  it('lets PREW succeed in part and PREG not, sends a bracket in one file, and holds a remark for a person', async () => {
    const { losing, gaining } = await twoNodes(home);
    const [either, both] = [
      await gaining.place('D001', preselection('PREW')),
      await gaining.place('D001', preselection('PREG')),
    ];
    const remarked = await gaining.place('D001', { ...preselection(), remark: { text: 'Bitte zurückrufen' } });
    await gaining.sendTo(losing);
    const half = { reason: 'AEAO,PBE' };
    expect((await losing.refused(both, 'reply', { reply: { ...half, class: 'A4' } })).detail).toBe(
      'reply.class must be A2 with this reason.',
    );
    for (const id of [either, both]) await losing.move(id, 'reply', { reply: half });

    expect(await losing.order(remarked)).toMatchObject({ needsPerson: true, moves: ['review'] });
    expect((await losing.refused(remarked, 'reply', { reply: { reason: 'AEA' } })).status).toBe(409);
    await losing.move(remarked, 'review');
    await losing.move(remarked, 'reply', { reply: { reason: 'AEA' } });
    await losing.sendTo(gaining);
    const outcomes = await Promise.all([either, both, remarked].map((id) => gaining.order(id)));
    expect(outcomes.map(({ state, dialogue }) => `${state} ${dialogue[1].content.reply.class}`)).toEqual([
      ...['confirmed A4', 'refused A2', 'confirmed A1'],
    ]);

    // A cancellation is answered with no help, unless it has a remark.
    await gaining.move(remarked, 'cancellation', { remark: { text: 'Kunde zieht um' } });
    await gaining.sendTo(losing);
    expect(await losing.order(remarked)).toMatchObject({ state: 'cancelling', waiting: true });
    await losing.move(remarked, 'review');
    await losing.sendTo(gaining);
    expect((await gaining.order(remarked)).state).toBe('cancelled');

    const [{ change }] = await losing.work();
    const faulty = { to: 'D001', orders: [port(), { ...port(), porting: {} }] };
    expect((await gaining.client.call('POST', '/de/itex/brackets', faulty)).json.field).toBe(
      'orders[1].porting.window',
    );
    const all = [loopAndPort(), ...Array(24).fill(port())];
    const { orders } = await gaining.client.ok('POST', '/de/itex/brackets', { to: 'D001-033', orders: all });
    await gaining.sendTo(losing);
    expect((await losing.files('in')).at(-1)).toMatchObject({ records: 25, refusals: [] });
    const piece = { bracket: '0000000001', orders: orders.map(({ id }) => ({ id })) };
    expect(await losing.work(`?since=${change}`)).toMatchObject([piece]);
    expect(await gaining.work()).toMatchObject([piece, {}, {}, {}]);
    expect((await losing.order(orders[0].id)).bracketed).toHaveLength(24);
  });

  it('raises an alarm on both sides for an overdue reply, across Easter', async () => {
    const { losing, gaining, moveTo } = await twoNodes(home, '2026-04-01T15:30:00+02:00');
    const [late, prompt] = [
      await gaining.place('D001', port('2026-04-20')),
      await gaining.place('D001', port('2026-04-20')),
    ];
    await gaining.sendTo(losing);
    await losing.move(prompt, 'reply', { reply: { reason: 'RNG' } });
    await losing.sendTo(gaining);
    await Promise.all([losing.agree('D002', { replyDays: 5 }), gaining.agree('D001', { replyDays: 5 })]);
    const patient = await gaining.place('D001', port('2026-04-20'));
    await gaining.sendTo(losing);
    // Thursday counts. Good Friday, the weekend and Easter Monday do not.
    await moveTo('2026-04-07T23:59:59+02:00');
    expect([await losing.alarms(), await gaining.alarms()]).toEqual([[], []]);
    await moveTo('2026-04-08T00:00:00+02:00');
    for (const side of [losing, gaining]) {
      expect(await side.alarms()).toMatchObject([
        { kind: 'itex-overdue', subject: late, since: '2026-04-08T00:00:00+02:00' },
      ]);
      expect((await side.order(patient)).dueAt).toBe('2026-04-11T00:00:00+02:00');
    }
    await losing.move(late, 'reply', { reply: { reason: 'AEA' } });
    await losing.sendTo(gaining);
    expect([await losing.alarms(), await gaining.alarms()]).toEqual([[], []]);
  });
}
