import { describe, expect, it } from 'vitest';
import { until } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { post, signed } from '../../support/poland-wire.ts';
import { typesOf, type Poland } from '../../support/poland.ts';
import { start } from './start.ts';

const NUMBER = '601000001';

const requests = (hub: Poland, count: number, first = 601000000) =>
  Array.from({ length: count }, (_, at) => hub.request(hub.odra, String(first + at)));

export const signatures = (home: Home) =>
  it('refuses a package that is unsigned, altered after signing, or signed by another operator', async () => {
    const hub = await start(home);
    const { odra, warta } = hub;
    const [e03, other] = requests(hub, 2);
    const xml = odra.pack([e03]);
    const good = await odra.sign(xml);
    const event = /<event-E03>.*<\/event-E03>/.exec(odra.pack([other]))[0];
    const forgeries = [
      xml,
      good.replace(e03.dirnum, '601000009'),
      good.replace('<Signature', `${event}<Signature`),
      good.replace('package="1"', 'package="01"'),
      await warta.sign(xml),
    ];
    for (const forged of forgeries)
      expect(await odra.putXml(forged)).toMatchObject({ status: 'REJECT', reason: '108' });
    expect(await warta.putXml(good)).toMatchObject({ status: 'REJECT', reason: '108' });
    expect(await hub.mail()).toEqual({});

    // The signature does not cover a comment, and a reader that stopped at one would see another number.
    expect(await odra.putXml(good.replace('<dirnum>601', '<dirnum>601<!-- 9 -->'))).toEqual({
      ...{ date: '2026-03-02', package: '1' },
      ...{ status: 'ACCEPT', reason: '0', description: 'OK' },
    });
    expect(await hub.mail()).toEqual({ '00011': [e03] });
  });

export const packages = (home: Home) =>
  describe('a package to the hub', () => {
    signatures(home);

    it('gets each code of section 5, and a REJECT never moves the counter', async () => {
      const hub = await start(home);
      const { odra, warta, bug, admin } = hub;
      await odra.deliver(hub.request(odra, NUMBER));
      const next = [hub.request(odra, '601000002')];
      const good = await odra.sign(odra.pack(next));
      const under = async (settings) => {
        await hub.set(settings);
        const response = await odra.putXml(good);
        await admin.ok('PUT', '/pl/settings', {});
        return response;
      };
      await Promise.all([warta.certified(), bug.certified()]);
      await admin.ok('DELETE', `/pl/participants/00013/certificates/${warta.identity.serial}`);
      await bug.change({ status: 'removed' });
      const responses = [
        await under({ isSiteClosed: true }),
        await under({ intakeFrom: '10:01' }),
        await under({ intakeUntil: '10:00' }),
        await under({ isSuspended: true }),
        await odra.putXml(good, '3'),
        await bug.put([hub.request(bug, '601000003')]),
        await odra.soap('PutPackage', { recipientId: '11', packageKind: '2', packageBody: good }),
        await warta.put([hub.request(warta, '601000003')]),
        await odra.putXml(' '),
        await odra.putXml('Data at the root level'),
        await odra.put([{ ...next[0], 'porting-mode': 'SOON' }]),
        await odra.put([{ ...hub.reply(odra, 'E18', next[0]), type: 'E16' }]),
        await odra.put(requests(hub, 1001)),
        await odra.putXml(odra.pack(next)),
        await odra.put(next, { date: '2026-03-03' }),
        await odra.put(next, { number: 3 }),
        await odra.put(next, { number: 1 }),
        await odra.put(next, { date: '2026-03-01' }),
      ];
      expect(responses.map(({ reason }) => Number(reason))).toEqual([
        2, 3, 3, 10, 101, 102, 102, 103, 104, 105, 105, 105, 105, 108, 109, 110, 110, 110,
      ]);
      expect(new Set(responses.map(({ status }) => status))).toEqual(new Set(['REJECT']));
      expect(responses[1].description).toBe('Paczka otrzymana poza godzinami przetwarzania');
      expect(responses[10]).toMatchObject({
        date: '2026-03-02',
        package: '0',
        description: expect.stringContaining('porting-mode'),
      });
      expect(responses[15]).toMatchObject({
        package: '3',
        description: "Atrybut 'package' ma niespodziewaną wartość, ostatni: 2026-03-02 #1.",
      });
      expect((await hub.codes())['00011']).toBe('E03');
      expect(await odra.putXml(good)).toMatchObject({ status: 'ACCEPT', package: '2' });
      const { packages } = await odra.get('/pl/packages');
      expect(packages.filter(({ outcome }) => outcome === 'refused')).toHaveLength(16);
      expect(packages[0]).toMatchObject({ direction: 'in', outcome: 'accepted', type: 'E03', number: 2, messages: 1 });
    });

    it('is numbered apart for each kind, and from 1 each day', async () => {
      const hub = await start(home);
      const { wisla, odra } = hub;
      const [mobile, fixed] = [await wisla.connect(), await wisla.openSite()];
      await wisla.change({ fixedSites: [fixed.url] });
      await odra.deliver(hub.request(odra, NUMBER));
      expect(await odra.put([hub.request(odra, '224100001')], { packageKind: '1' })).toMatchObject({
        package: '1',
        reason: '0',
      });
      await until(() => fixed.packages.length + mobile.packages.length === 2);
      expect(fixed.packages).toMatchObject([
        { packageKind: '1', attributes: { package: '1' }, messages: [{ dirnum: '224100001' }] },
      ]);
      await hub.at('2026-03-03 05:45');
      expect((await odra.put(requests(hub, 1, 601000002), { number: 2 })).reason).toBe('110');
      // Yesterday's may still come, until today's first.
      expect((await odra.put(requests(hub, 1, 601000003), { date: '2026-03-02', number: 2 })).reason).toBe('0');
      expect((await odra.put(requests(hub, 1, 601000004), { number: 1 })).reason).toBe('0');
    });

    it('is taken once when it is sent again, at any hour, and when two race for one number', async () => {
      const hub = await start(home);
      const { odra } = hub;
      const rivals = await Promise.all(requests(hub, 4).map((one) => odra.sign(odra.pack([one]))));
      const responses = await Promise.all([...rivals, ...rivals].map((xml) => odra.putXml(xml)));
      const winner = responses.findIndex(({ status }) => status === 'ACCEPT');
      expect(responses.map(({ reason }) => reason)).toEqual(
        responses.map((_, at) => (at % 4 === winner ? '0' : '110')),
      );
      await hub.at('2026-03-02 23:30');
      const respelt = `<?xml version='1.0' encoding='utf-8'?>\n${rivals[winner].replace('date="2026-03-02"', "date='2026-03-02'")}`;
      expect((await odra.putXml(respelt)).status).toBe('ACCEPT');
      expect(await hub.codes()).toEqual({ '00011': 'E03' });
    });

    it('of 1,000 has its good messages go through, whatever the bad ones', async () => {
      const hub = await start(home, '2026-03-02T10:00:30+01:00');
      const site = await hub.wisla.connect();
      const faults = [
        { 'event-date': 'wczoraj' },
        { 'verification-type': '2' },
        { dirnum: '601000000' },
        { donor: '00013' },
      ];
      const messages = requests(hub, 1000).map((one, at) => ({
        ...one,
        ...(at % 250 === 99 && faults[Math.floor(at / 250)]),
      }));
      await hub.odra.deliver(...messages);
      await hub.at('2026-03-02 10:01');
      await until(() => site.packages.length > 0);
      expect(site.packages.map((one) => one.messages.length)).toEqual([996]);
      expect(
        typesOf(await hub.odra.receive())
          .split(' ')
          .sort(),
      ).toEqual(['E16:100', 'E16:105', 'E16:109', 'E16:115']);
    });

    it('needs a certificate of the hub to come in at all, and a removed or suspended sender is told so as JSON too', async () => {
      const hub = await start(home);
      const { odra, warta } = hub;
      const { plUrl } = await hub.running.listeners();
      const { ca } = await odra.certified();
      const stranger = await (await start(home)).odra.certified();
      for (const identity of [{ ca }, { ...stranger, ca }]) await expect(post(plUrl, identity)).rejects.toThrow();
      expect((await post(`${plUrl}/?wsdl`, odra.identity)).text).toContain(`location="${plUrl}/"`);
      expect(await post(plUrl, odra.identity, '<a/>')).toMatchObject({
        status: 400,
        text: expect.stringContaining('SOAP 1.2'),
      });
      expect((await post(plUrl, odra.identity, '', { 'content-length': 7 << 20 })).status).toBe(413);

      // It may call with one certificate and sign with another, until that is revoked.
      const second = await hub.admin.ok('POST', '/pl/participants/00012/certificates', {});
      expect((await odra.putXml(signed(odra.pack(requests(hub, 1)), second.key))).reason).toBe('0');
      await hub.admin.ok('DELETE', `/pl/participants/00012/certificates/${second.serial}`);
      expect((await odra.putXml(signed(odra.pack(requests(hub, 1)), second.key))).reason).toBe('108');

      const asJson = (sender) =>
        sender.call('POST', '/pl/messages/E03', { ...hub.request(sender, NUMBER), type: undefined });
      await warta.change({ status: 'removed' });
      await hub.set({ isSuspended: true });
      expect([(await asJson(warta)).status, (await asJson(odra)).json]).toMatchObject([
        403,
        { status: 409, reasonCode: '10' },
      ]);
    });
  });
