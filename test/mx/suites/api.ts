import { describe, expect, it, onTestFinished } from 'vitest';
import { Client, until } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { documentOf, envelopeOf, escaped, list, Mexico, mx, TUESDAY } from '../../support/mexico.ts';

export function api(home: Home) {
  describe('the forms of a message', () => {
    it('SOAP takes the document as text, CDATA or elements, in any order', async () => {
      const hub = await Mexico.start(home);
      const { ajolote } = hub;
      const document = (number) =>
        documentOf('2001', '061', Object.fromEntries(Object.entries(hub.pinRequest(number)).reverse()));
      const envelopes = [
        envelopeOf(
          '061',
          ajolote.secret,
          escaped(`\n  <?xml version="1.0" encoding="UTF-8"?>${document('5510000001')}`),
        ),
        envelopeOf('061', ajolote.secret, `<![CDATA[${document('5510000002')}]]>`),
        envelopeOf('061', ajolote.secret, `\n${document('5510000003')}\n`).replaceAll('userId', 'userID'),
      ];
      for (const envelope of envelopes) {
        expect(await ajolote.postSoap(envelope)).toMatchObject({ returned: 'success' });
        expect(await hub.mail()).toEqual({ '061': ['2004', '2002', '2005'] });
      }
    });

    it('the OpenAPI document says what each field means', async () => {
      const { paths } = await (await Mexico.start(home)).admin.get('/openapi.json');
      const fieldsOf = (path) => paths[path].post.requestBody.content['application/json'].schema.properties;
      const all = Object.keys(paths).filter((path) => /^\/mx\/messages\/\d+$/.test(path));
      expect(
        all.flatMap((path) => Object.entries(fieldsOf(path))).filter(([, { description }]) => !description),
      ).toEqual([]);
      expect(fieldsOf('/mx/messages/1001').SubscriberType.description).toMatch(/0: A person; 1: A company/);
    });

    it("JSON takes the fields alone or in the XML's wrappers, and names those that it ignores", async () => {
      const hub = await Mexico.start(home);
      const { quetzal } = hub;
      const request = hub.request(quetzal, '5510000001', { Pin: await hub.pinFor('5510000001') });
      const [range] = request.Numbers.NumberRange;
      expect(await quetzal.send('1001', { ...request, Coments: 'x' })).toMatchObject({
        verdict: 'accepted',
        ignored: ['Coments'],
      });
      const sameMessage = [
        { ...request, Numbers: [range], PortType: 6, TotalPhoneNums: 1, DIDA: null, Comments: '', AttachedFiles: '' },
        { PortRequest: { ...request, Numbers: { NumberRange: range } } },
        { NPCData: { MessageHeader: { Sender: '202' }, NPCMessage: { MessageID: '1001', PortRequest: request } } },
      ];
      for (const form of sameMessage) {
        expect((await quetzal.call('POST', '/mx/messages/1001', form)).headers.get('portico-repeat')).toBe('true');
      }
    });

    it("a party's text stays text in the other party's XML", async () => {
      const hub = await Mexico.start(home);
      const Comments = '</Comments><DIDA>999</DIDA> ]]> &amp; "ñ" 📞';
      await hub.accepted(hub.quetzal, '3001', { PortID: await hub.requested('5510000001'), Comments });
      expect(await hub.ajolote.receive()).toMatchObject([{ type: '3002', DIDA: '061', Comments }]);
    });
  });

  describe('what is kept', () => {
    it('has no PIN, however its element is written', async () => {
      const hub = await Mexico.start(home);
      for (const pin of [
        '<Pin><!-- <n> -->5475</Pin>',
        '<Pin><?a b?>5475</Pin>',
        '<Pin><V>5475</V></Pin>',
        '<x:NIP xmlns:x="u" v="5475"/>',
      ]) {
        const request = hub.request(hub.quetzal, '5510000001', { Pin: 'HERE' });
        const xml = documentOf('1001', '202', request).replace('<Pin>HERE</Pin>', pin);
        await hub.quetzal.postSoap(envelopeOf('202', hub.quetzal.secret, escaped(xml)));
        const [{ received }] = (await hub.admin.get(`/mx/ports/${request.PortID}/journal`)).entries;
        expect(received.body).toMatch(/<FolioID>.*\*{4}/);
        expect(received.body).not.toContain('5475');
      }
    });

    it('has a document only until its retention ends', async () => {
      const hub = await Mexico.start(home);
      await hub.admin.ok('PUT', '/mx/settings', { attachmentDays: 2 });
      const [{ url }] = (await hub.ajolote.get(`/mx/ports/${await hub.companyRequested(['5510000001'])}`)).attachments;
      await hub.at('2026-03-05 11:59');
      expect((await hub.ajolote.call('GET', url)).status).toBe(200);
      await hub.at('2026-03-05 12:00');
      expect((await hub.ajolote.call('GET', url)).status).toBe(410);
    });
  });

  describe('a made-up code', () => {
    it("is not taken for a real one, and gives way to the regulator's list", async () => {
      const running = await home.startHub({ clock: TUESDAY });
      onTestFinished(running.close);
      const hub = new Mexico(running, TUESDAY);
      const rows = ['Alfa', 'Beta', 'Gama'].map((name, index) => `551000${index}000,551000${index}999,CPP,${name}\n`);
      await hub.importPlan(`NUMERACION_INICIAL,NUMERACION_FINAL,MODALIDAD,RAZON_SOCIAL\n${rows.join('')}`, true);
      const coded =
        'ParticipantID,IDA,ASL,NumberFrom,NumberTo,IsMPP,Type\n601,601,58,5520000000,5520000999,CPP,MOVIL\n';
      expect(await hub.importPlan(coded, true)).toMatchObject({
        state: 'refused',
        detail: expect.stringContaining('601 was made up for Alfa'),
      });

      const { result } = await hub.importPlan('PST,IDO,IDA,IDO/IDD\nBETA,601,601,\nOtra,188,188,\n', true);
      expect(result.recoded).toEqual({ 601: '602', 602: '601' });
      const { participants } = await hub.admin.get('/mx/participants');
      expect(participants.map(({ code, name, madeUp }) => `${code} ${name}${madeUp ? '?' : ''}`)).toEqual([
        '188 Otra',
        '601 BETA',
        '602 Alfa?',
        '603 Gama?',
      ]);
      const { numbers } = await hub.admin.ok('POST', '/mx/numbers/lookups', {
        numbers: ['5510000000', '5510001000', '5510002000'],
      });
      expect(numbers.map(({ ida }) => ida)).toEqual(['602', '601', '603']);
    });
  });

  describe('the queue', () => {
    it('opens twenty overlapping requests of 10,000 numbers in order', async () => {
      const hub = await Mexico.start(home, mx('2026-03-03 18:00'));
      const ids = [];
      for (let index = 0; index < 20; index++) {
        const rival = index % 2 ? hub.quetzal : hub.jaguar;
        ids.push(await hub.accepted(rival, '1001', hub.companyRequest(rival, ['5510010000-5510019999'])));
      }
      expect(await hub.jaguar.send('1001', hub.companyRequest(hub.jaguar, ['5510010000']))).toMatchObject({
        reason: 'QUEUE_FULL',
      });
      await hub.at('2026-03-04 11:00');
      expect(await Promise.all(ids.map((id) => hub.state(id)))).toEqual([
        'PORT_REQUESTED',
        ...Array(19).fill('PORT_REJECTED'),
      ]);
    });
  });

  describe('bad input', () => {
    it('gets a problem that names the field', async () => {
      const hub = await Mexico.start(home);
      const { admin, quetzal } = hub;
      const request = hub.request(quetzal, '5510000001');
      const cases = [
        [quetzal, 'POST /mx/messages/1001', { ...request, Pin: 42 }, 'Pin'],
        [quetzal, 'POST /mx/messages/1001', { ...request, Timestamp: '20260230120000' }, 'Timestamp'],
        [quetzal, 'POST /mx/messages/1001', { ...request, ...list('+525510000') }, 'Numbers.NumberRange[0].NumberFrom'],
        [quetzal, 'POST /mx/messages/1001', { ...request, Comments: 'a\u0000' }, 'Comments'],
        [quetzal, 'POST /mx/messages/1001', { ...request, MessageID: '3001' }, 'MessageID'],
        [quetzal, 'POST /mx/messages/1001', '{"Pin": "1234', undefined],
        [quetzal, 'POST /mx/messages/1001', '['.repeat(5000) + ']'.repeat(5000), undefined],
        [quetzal, 'POST /mx/messages/1001', 'null', undefined],
        [quetzal, 'GET /mx/mailbox?limit=1001', undefined, 'limit'],
        [quetzal, 'POST /mx/mailbox/ack', { ids: ['../x'] }, 'ids[0]'],
        [quetzal, 'GET /mx/numbers/551000', undefined, 'number'],
        [quetzal, 'GET /mx/numbers/%ff', undefined, undefined],
        [quetzal, 'GET /mx/numbers/5510000001?at=2026-03-03T12:00:00', undefined, 'at'],
        [admin, 'PUT /mx/participants/61', { name: 'A', kind: 'mobile' }, 'code'],
        [admin, 'PUT /mx/participants/707', { name: ' ', kind: 'mobile' }, 'name'],
        [admin, 'PUT /mx/participants/707', { name: 'A', kind: 'satellite' }, 'kind'],
        [admin, 'PUT /mx/holidays', { dates: ['2026-02-30'] }, 'dates[0]'],
        [admin, 'PUT /mx/settings', { businessHours: { opens: '18:00' } }, 'businessHours'],
        [admin, 'POST /sandbox/clock', { to: mx('2026-03-03 11:59') }, 'to'],
        [admin, 'POST /sandbox/clock', { until: mx('2026-03-04 12:00') }, 'until'],
      ];
      for (const [client, route, body, field] of cases) {
        const { status, json } = await client.call(...route.split(' '), body);
        expect({ route, status, field: json.field }).toEqual({ route, status: 400, field });
        // API Gateway itself refuses a path that it cannot decode, in a form of its own.
        expect(home.name === 'aws' && route.endsWith('%ff') ? json.message : json.detail).not.toContain('1234');
      }
      for (const route of [
        'GET /mx/files/..%2F..%2Fsecrets%2Fadmin-token',
        'POST /mx/messages/1005',
        'GET /mx/ports/x',
        'GET /nothing',
      ]) {
        expect(await quetzal.call(...route.split(' '))).toMatchObject({
          status: 404,
          json: { status: 404, title: 'Not Found' },
        });
      }
    });
  });

  describe('a mailbox', () => {
    it("pages in order within each case, and is its owner's alone", async () => {
      const hub = await Mexico.start(home);
      const { ajolote, jaguar } = hub;
      const ids = await Promise.all(
        Array.from({ length: 40 }, (_, index) =>
          hub.accepted(ajolote, '2001', hub.pinRequest(String(5510000100 + index))),
        ),
      );
      await hub.at();
      const byCase = {};
      for (let more = true; more;) {
        const page = await ajolote.get('/mx/mailbox?limit=7');
        const ack = { ids: page.messages.map(({ id }) => id) };
        expect(await jaguar.ok('POST', '/mx/mailbox/ack', ack)).toEqual({ acknowledged: 0 });
        expect(await ajolote.ok('POST', '/mx/mailbox/ack', ack)).toEqual({ acknowledged: page.more ? 7 : 1 });
        for (const { portId, messageId } of page.messages) (byCase[portId] ??= []).push(messageId);
        ({ more } = page);
      }
      expect(byCase).toEqual(Object.fromEntries(ids.map((id) => [id, ['2004', '2002', '2005']])));
      expect((await jaguar.call('GET', '/mx/mailbox?participant=061')).status).toBe(403);
    });
  });

  describe('a live hub', () => {
    it('has no sandbox routes, and says so when it cannot send a PIN', async () => {
      const running = await home.startHub();
      onTestFinished(running.close);
      const hub = await new Mexico(running, mx('2020-01-06 12:00')).populate();
      expect((await hub.admin.call('POST', '/sandbox/clock', {})).status).toBe(404);
      expect((await hub.admin.call('GET', '/sandbox/sms?to=5510000001')).status).toBe(404);
      const { paths } = await new Client(running.url).get('/openapi.json');
      expect(Object.keys(paths).filter((path) => /^\/(sandbox|mx\/messages\/1001$)/.test(path))).toEqual([
        '/mx/messages/1001',
      ]);

      const PortID = await hub.accepted(hub.ajolote, '2001', hub.pinRequest('5510000001'));
      await until(async () => (await hub.state(PortID)) === 'PIN_ERROR');
      expect(await hub.ajolote.receive()).toMatchObject([{ type: '2004' }, { type: '9999', ReasonCode: 'E506' }]);
    });
  });
}
