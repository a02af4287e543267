import { describe, expect, it } from 'vitest';
import { until } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { pl, typesOf } from '../../support/poland.ts';
import { start } from './start.ts';

const NUMBER = '601000001';

export const wholePort = (home: Home) =>
  it('ports a number by signed packages over mutual TLS, tells everyone, and changes the register at the porting-date', async () => {
    const hub = await start(home);
    const { wisla, odra, warta, bug } = hub;
    const [donor, recipient, third] = [await wisla.connect(), await odra.connect(), await warta.connect()];
    const arrived = (site, type) => until(() => site.messages.find((one) => one.type === type), `the ${type}`);

    const e03 = await odra.deliver(hub.request(odra, NUMBER, { name: 'Żółć & <Syn>' }));
    expect(await arrived(donor, 'E03')).toEqual(e03);
    expect(donor.packages[0]).toMatchObject({
      ...{ operation: 'PutPackage', recipientId: '11', packageKind: '2' },
      attributes: { date: '2026-03-02', package: '1' },
    });
    const e06 = await wisla.deliver(hub.reply(wisla, 'E06', e03));
    expect(await arrived(recipient, 'E06')).toEqual(e06);
    await odra.deliver(hub.reply(odra, 'E12', e03));
    await arrived(donor, 'E12');
    const e13 = await wisla.deliver(hub.reply(wisla, 'E13', e03));
    for (const site of [donor, recipient, third]) expect(await arrived(site, 'E13')).toEqual(e13);
    expect((await bug.receive()).filter(({ type }) => type !== 'X15')).toEqual([e13]);
    await until(async () => (await hub.state(e03)) === 'AWAITING_UPDATE', 'state 9');

    await hub.at('2026-03-02 23:59:59');
    expect(await hub.route(NUMBER)).toBe('00011');
    await hub.at('2026-03-03 00:00');
    expect(await bug.get(`/pl/numbers/${NUMBER}`)).toEqual({
      ...{ number: NUMBER, ida: '00012', cr: 'C0121', ported: true, kind: '7', holder: '00011' },
      ...{ servicesOperator: '00012', networkOperator: '00012' },
    });
    expect(await hub.state(e03)).toBe('COMPLETED');
    expect(typesOf(donor.messages)).toBe('E03 E12 E13');
    expect(donor.packages.map(({ attributes }) => attributes.package)).toEqual(['1', '2', '3']);
    expect((await bug.call('GET', `/pl/ports/${e03['case-id']}`)).status).toBe(404);
    expect((await bug.call('GET', '/pl/no/such/route')).json.detail).toContain(
      'There is no route GET /pl/no/such/route',
    );
  });

export const ports = (home: Home) =>
  describe('a port', () => {
    wholePort(home);

    it("gives the subscriber's data to the donor, and to nobody else", async () => {
      const hub = await start(home);
      const { wisla, odra, admin } = hub;
      const e03 = await odra.deliver(hub.request(odra, NUMBER));
      await odra.deliver(hub.request(odra, '602000001'));
      const path = `/pl/ports/${e03['case-id']}`;
      expect((await wisla.get(path)).request).toMatchObject({
        name: 'Żaneta Przykład',
        'identifier-value': '79020200123',
      });
      await hub.answer(e03, 'E06', 'E12', 'E13');
      const {
        '00011': [request, ...later],
        ...others
      } = await hub.mail();
      expect(request).toEqual(e03);
      const paths = [
        path,
        `${path}/journal`,
        '/pl/ports',
        '/pl/journal?from=2026-03-02T00:00:00Z',
        '/pl/packages?participant=00012',
      ];
      const seen = JSON.stringify([later, others, ...(await Promise.all(paths.map((one) => admin.get(one))))]);
      expect(seen).toContain(NUMBER);
      expect(seen).not.toMatch(/Przyk|79020200123/);
    });

    it.each([
      ['E17', [], '00012', 'SENT_E17'],
      ['E17', ['E06'], '00012', 'SENT_E17'],
      ['E18', [], '00011', 'SENT_E18'],
      ['E18', ['E06'], '00011', 'SENT_E18'],
    ])('ends by an %s after %j, which frees the number', async (type, before, told, state) => {
      const hub = await start(home);
      const e03 = await hub.answer(await hub.odra.accepted(hub.request(hub.odra, NUMBER)), ...before);
      await hub.mail();
      const [sender, stop] = hub.next(type, e03);
      await sender.accepted(stop);
      expect(await hub.mail()).toEqual({ [told]: [stop] });
      expect(await hub.state(e03)).toBe(state);
      await hub.warta.accepted(hub.request(hub.warta, NUMBER));
    });

    it("takes the routing number off a port to the range's holder, unless that is switched off", async () => {
      const hub = await start(home);
      const { wisla, odra, bug } = hub;
      await hub.ported(odra, NUMBER, '601000002');
      const goHome = async (number) => {
        await hub.answer(await wisla.accepted(hub.request(wisla, number, { donor: '00012' })), 'E06', 'E12', 'E13');
        return (await hub.mail())['00014'][0]['routing-number'];
      };
      expect(await goHome(NUMBER)).toBeUndefined();
      await hub.set({ stripsRoutingNumber: false });
      expect(await goHome('601000002')).toBe('C0111');
      await hub.at('2026-03-04 00:00');
      expect(await bug.get(`/pl/numbers/${NUMBER}`)).toMatchObject({ ida: '00011', cr: '00011', ported: false });
      expect(await bug.get('/pl/numbers/601000002')).toMatchObject({ ida: '00011', cr: 'C0111', ported: true });
      expect((await bug.get(`/pl/numbers/${NUMBER}/history`)).moves).toMatchObject([
        { since: pl('2026-03-03 00:00'), ida: '00012', cr: 'C0121' },
        { since: pl('2026-03-04 00:00'), ida: '00011', ported: false },
      ]);
      expect((await bug.get(`/pl/numbers/${NUMBER}?at=2026-03-03T12:00:00Z`)).ida).toBe('00012');
    });

    it.each([
      ['INTERVENTION', 'odra'],
      ['TRANSFORMATION', 'warta'],
    ])('can be done on the day: %s', async (operation, name) => {
      const hub = await start(home);
      await hub.ported(hub.warta, NUMBER);
      const recipient = hub[name];
      const today = hub.midnight(0);
      const hosted = { 'network-operator': '00014', 'routing-number': 'C0141', donor: '00013' };
      const e03 = await recipient.accepted(hub.request(recipient, NUMBER, { operation, ...hosted }));
      await hub.warta.accepted(hub.reply(hub.warta, 'E06', e03, { 'case-termination-date': today }));
      await recipient.accepted(hub.reply(recipient, 'E12', e03, { 'case-pending-activation-date': today }));
      await hub.warta.accepted(hub.reply(hub.warta, 'E13', e03, { 'porting-date': today, operation }));
      expect(await hub.state(e03)).toBe('COMPLETED');
      expect(await hub.route(NUMBER)).toBe('C0141');
      expect((await hub.admin.get(`/pl/numbers/${NUMBER}?at=2026-03-03T08:00:00Z`)).cr).toBe('C0131');
    });

    it('is released late by a donor that missed the day, and the report says so', async () => {
      const hub = await start(home);
      const e03 = await hub.answer(await hub.odra.accepted(hub.request(hub.odra, NUMBER)), 'E06', 'E12');
      await hub.at('2026-03-05 10:00');
      expect(await hub.wisla.verdict(hub.reply(hub.wisla, 'E13', e03, { 'porting-date': '2026-03-03T00:00:00' }))).toBe(
        '122',
      );
      await hub.answer(e03, 'E13');
      const { rows } = await hub.admin.get('/pl/report?from=2026-03-02&to=2026-03-05');
      expect(rows).toMatchObject([
        { carrier: '00011', lost: { ports: 1 }, answers: { count: 1 } },
        { carrier: '00012', won: { ports: 1 }, executedOnTime: 0 },
      ]);
    });

    it('takes a message again as a resend, with no second effect', async () => {
      const hub = await start(home);
      const e03 = await hub.odra.accepted(hub.request(hub.odra, NUMBER));
      const { type, ...body } = { ...e03, 'event-date': '2026-03-02T10:00:05' };
      const again = await hub.odra.call('POST', `/pl/messages/${type}`, body);
      expect([again.json.verdict, again.headers.get('portico-repeat')]).toEqual(['accepted', 'true']);
      expect(await hub.codes()).toEqual({ '00011': 'E03' });
    });

    it('can be sent from its drafts alone', async () => {
      const hub = await start(home);
      const { wisla, odra } = hub;
      const drafted = async (sender, type, query, more = {}) => {
        const { values } = await sender.get(`/pl/messages/${type}/draft?${query}`);
        return sender.accepted({ type, ...values, ...more });
      };
      const e03 = await drafted(odra, 'E03', `number=${NUMBER}`, { 'identifier-value': '79020200123' });
      for (const [sender, type] of [
        [wisla, 'E06'],
        [odra, 'E12'],
        [wisla, 'E13'],
      ])
        await drafted(sender, type, `portId=${e03['case-id']}`);
      await hub.at('2026-03-03 10:00');
      await drafted(odra, 'E23', `number=${NUMBER}`, { 'routing-number': 'C0122' });
      await hub.at('2026-03-04 10:00');
      expect(await hub.route(NUMBER)).toBe('C0122');
      await drafted(odra, 'E14', `number=${NUMBER}`);
    });
  });

export const changes = (home: Home) =>
  describe('a ported number', () => {
    it.each([
      ['INSERT', '2026-03-04T00:00:00', 'C0121'],
      ['INTERVENTION', '2026-03-03T09:00:00', 'C0122'],
    ])('gets a new routing by an E23 %s, which reaches everyone as an E13', async (operation, date, atOnce) => {
      const hub = await start(home);
      const { odra } = hub;
      await hub.ported(odra, NUMBER);
      const e23 = await odra.deliver(
        hub.reroute(odra, NUMBER, { operation, 'porting-date': date, 'network-operator': '00013' }),
      );
      const e13 = [{ ...e23, type: 'E13', donor: '00012' }];
      expect(await hub.mail()).toEqual({ '00011': e13, '00012': e13, '00013': e13, '00014': e13 });
      expect(await hub.route(NUMBER)).toBe(atOnce);
      await hub.at('2026-03-04 00:00');
      expect(await odra.get(`/pl/numbers/${NUMBER}`)).toMatchObject({
        ida: '00012',
        cr: 'C0122',
        networkOperator: '00013',
      });
      expect(await hub.state(e23)).toBe('COMPLETED');
    });

    it("goes back to its range's holder at the midnight after an E14", async () => {
      const hub = await start(home);
      await hub.ported(hub.odra, NUMBER);
      const e14 = await hub.odra.deliver(hub.giveBack(hub.odra, NUMBER));
      const told = [{ ...e14, recipient: '00011' }];
      expect(await hub.mail()).toEqual({ '00011': told, '00012': told, '00013': told, '00014': told });
      expect([await hub.state(e14), await hub.route(NUMBER)]).toEqual(['SENT_E14', 'C0121']);
      await hub.at('2026-03-04 00:00');
      expect([await hub.state(e14), await hub.route(NUMBER)]).toEqual(['COMPLETED', '00011']);
    });

    it.each([
      ['1', { '00011': 'E14', '00012': 'E14', '00013': 'E14', '00014': 'E14' }, '00011'],
      ['0', { '00011': 'E16:142', '00012': 'E16:142' }, 'C0121'],
    ])('is returned in the transition period only as the E41 says: status %s', async (status, mail, route) => {
      const hub = await start(home);
      const { wisla, odra } = hub;
      await hub.ported(odra, NUMBER);
      await hub.set({ isTransition: true });
      const e14 = await odra.deliver(hub.giveBack(odra, NUMBER, { recipient: '00011' }));
      const asked = await hub.mail();
      expect(asked).toEqual({
        '00011': [{ ...e14, type: 'E40', 'event-id': expect.stringMatching(/^99999\d{13}$/) }],
      });
      await wisla.deliver(hub.reply(wisla, 'E41', asked['00011'][0], { status }));
      expect(await hub.codes()).toEqual(mail);
      await hub.at('2026-03-04 00:00');
      expect(await hub.route(NUMBER)).toBe(route);
    });

    it("stays in service when its range is withdrawn, and then goes back to UKE's reserve", async () => {
      const hub = await start(home);
      await hub.ported(hub.odra, NUMBER);
      await hub.importPlan('from,to,holder,kind\n602000000,602099999,00012,7\n');
      await hub.ported(hub.warta, NUMBER);
      expect(await hub.route(NUMBER)).toBe('C0131');
      await hub.warta.accepted(hub.giveBack(hub.warta, NUMBER, { recipient: '99999' }));
      expect((await hub.mail())['00014']).toMatchObject([{ type: 'E14', recipient: '99999' }]);
      await hub.at('2026-03-05 00:00');
      expect((await hub.bug.call('GET', `/pl/numbers/${NUMBER}`)).status).toBe(404);
    });
  });
