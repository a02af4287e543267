import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { until } from '../../support/client.ts';
import { INTERCHANGE, LAYOUT, type Customs } from './customs.ts';

const OK = { output: '*NOTICE', fields: { code: '00000' } };
const DEMO = { procedure: 'DEMO', fields: { number: 'A1', goods: '日本' } };

export function roundTrips(customs: Customs) {
  describe('a gateway', () => {
    it('sends JSON, and follows continuation keys under the first request', async () => {
      const gateway = await customs.gateway(await customs.user());
      const weights = ['1', '2', '3', '4', '5'];
      const posted = await gateway.post({ procedure: 'ECHO', reference: 'MINE', fields: { goods: '日本', weights } });
      for (let page = 0; page < 3; page++) {
        await gateway.reaches((await gateway.client.get(`${gateway.path}/requests`)).requests[0], 'sent');
        await customs.settle();
        expect(await gateway.poll()).toMatchObject({ collected: 2, repeats: 0 });
      }
      const { state, results } = await gateway.get(posted);
      const pages = results.filter(({ output }) => output === 'ECHO').map(({ fields }) => fields);
      expect([state, results.length, pages]).toEqual([
        'answered',
        6,
        [['1', '2'], ['3', '4'], ['5']].map((some) => ({ goods: '日本', weights: some })),
      ]);
      expect((await gateway.client.get(`${gateway.path}/requests`)).requests.map(({ continues }) => continues)).toEqual(
        [posted.id, posted.id, undefined],
      );
    });

    it('waits out a busy centre, and says that it sent the request again', async () => {
      await customs.set({ busy: true });
      const gateway = await customs.gateway(await customs.user());
      const posted = await gateway.reaches(await gateway.post(DEMO), 'sent');
      await customs.settle();
      await customs.set({});
      await gateway.poll();
      await customs.post.wait(179);
      expect(await gateway.get(posted)).toMatchObject({ state: 'busy', sendings: 1 });
      await gateway.poll();
      await gateway.reaches(posted, 'sent', 'answered');
      await customs.settle();
      await gateway.poll();
      expect(await gateway.get(posted)).toMatchObject({
        state: 'answered',
        sendings: 2,
        results: [{ fields: { code: 'A0011' } }, { fields: { code: '00000' } }],
      });
    });

    it('carries files both ways, a large one by an upload', async () => {
      await customs.set({ core: 'queue' });
      const gateway = await customs.gateway(await customs.user());
      const large = Buffer.alloc(1_000_000, 'abc');
      const { upload, url } = await gateway.client.ok('POST', '/mail/edi/uploads', { bytes: large.length });
      await fetch(new URL(url, gateway.client.url), { method: 'PUT', body: large });
      const posted = await gateway.post({ ...DEMO, files: [{ name: '送り状.pdf', upload }] });
      const taken = await until(async () => (await customs.take())[0]);
      expect(taken.files).toEqual([{ name: '送り状.pdf', type: 'application/octet-stream', size: large.length }]);
      await customs.answer(
        taken,
        { ...OK, files: [{ name: 'a.txt', content: 'YQ==' }] },
        { output: 'CSV0001', lines: ['a,日本'], files: [{ name: 'b', upload }] },
      );
      await customs.settle();
      await gateway.poll();
      const [report, notice] = (await gateway.get(posted)).results.sort((a, b) => a.type.localeCompare(b.type));
      expect([notice.files[0].content, notice.last, report.lines, report.last]).toEqual([
        'YQ==',
        false,
        ['a,日本'],
        true,
      ]);
      expect(await gateway.client.get(`${gateway.path}/results/${report.number}/files/1`)).toBe(large.toString());
    });
  });
}

export function gatewayRules(customs: Customs) {
  describe('a gateway', () => {
    it('groups shuffled results by tag and reference, and keeps those that come unasked', async () => {
      await customs.set({ core: 'queue' });
      const user = await customs.user();
      const gateway = await customs.gateway(user);
      const posted = [];
      for (const tag of ['A', 'B']) posted.push(await gateway.post({ ...DEMO, tag }));
      for (let count = 0; count < 2; count++) await customs.answer(await until(async () => (await customs.take())[0]));
      const filed = (tag, routing, line) => ({
        to: user.id,
        output: 'LATE001',
        procedure: 'XXX',
        tag,
        routing,
        lines: [line],
      });
      const results = [
        filed('B', 'Q', 'B1   '),
        filed('', 'Z', 'EXZ  '),
        filed('A', 'C', 'EXC  '),
        filed('B', 'Q', 'B2   '),
        filed('OTHER', 'Q', 'LOST '),
      ];
      await customs.core.ok('POST', '/mail/naccs/core/results', {
        results: [...results, results[0]].map((one) => ({ ...one, last: false })),
      });
      await customs.settle();
      expect(await gateway.poll()).toMatchObject({ collected: 5, repeats: 1 });
      await customs.post.admin.ok('PUT', '/mail/naccs/layouts/results/LATE001', {
        items: [{ name: 'word', type: 'an', width: 5 }],
      });
      const words = (some) => some.map(({ fields }) => fields.word).sort();
      const [a, b] = await Promise.all(posted.map(gateway.get));
      expect([a.state, words(a.results), b.state, words(b.results)]).toEqual([
        'sent',
        ['EXC'],
        'answered',
        ['B1', 'B2'],
      ]);
      expect(words((await gateway.results()).filter(({ request }) => !request))).toEqual(['EXZ', 'LOST']);
    });

    it('sends XML and EDIFACT', async () => {
      const gateway = await customs.gateway(await customs.user({ edifact: true }));
      for (const body of [{ edifact: INTERCHANGE }, { xml: '<?xml version="1.0" encoding="EUC-JP"?>\n<a>日本</a>' }])
        await gateway.reaches(await gateway.post(body), 'sent');
      await customs.settle();
      await gateway.poll();
      expect(await gateway.results()).toMatchObject([
        { edifact: expect.stringContaining("UCI+R1+ME+NACCS+8'") },
        { fields: { code: '00000' } },
      ]);
    });

    it('keeps results that have no tag and are alike, in one poll and in the next', async () => {
      const user = await customs.user();
      const gateway = await customs.gateway(user);
      const alike = { to: user.id, xml: '<?xml version="1.0" encoding="EUC-JP"?><Accepted/>' };
      for (const results of [[alike, alike], [alike]]) {
        await customs.core.ok('POST', '/mail/naccs/core/results', { results });
        await customs.settle();
        expect(await gateway.poll()).toMatchObject({ collected: results.length, repeats: 0 });
      }
    });

    it('sends a request again from the address that it has now', async () => {
      const user = await customs.user({ edifact: true });
      const gateway = await customs.gateway(user, { address: 'TYPO@EDIFACT.PROD.NACCS6' });
      const posted = await gateway.reaches(await gateway.post({ edifact: INTERCHANGE }), 'sent');
      await customs.post.admin.ok('PUT', gateway.path, { ...gateway.settings, address: user.address });
      await gateway.client.ok('POST', `${gateway.path}/requests/${posted.id}/decision`, { decision: 'resend' });
      await gateway.reaches(posted, 'sent');
      await customs.settle();
      expect(await customs.exchanges(user.id)).toMatchObject([{ state: 'answered' }]);
    });

    it("refuses a wrong request by its field, takes a tag once, and shows no password and nobody else's", async () => {
      const [gateway, other] = [
        await customs.gateway(await customs.user()),
        await customs.gateway(await customs.user()),
      ];
      const refusal = async (body, client = gateway.client) =>
        client.call('POST', `${gateway.path}/requests`, body).then(({ status, json }) => [status, json.field]);
      const faults = [
        ['fields.goods', { fields: { goods: '①' } }],
        ['fields.weights[1]', { fields: { weights: [1, 123456] } }],
        ['reference', { reference: 'x\r\nBcc: a' }],
        ['reference', { reference: '12345678901' }],
        ['procedure', { procedure: 'NONE' }],
        ['procedure', { xml: '<a/>' }],
        ['files[0].name', { files: [{ name: 'a\r\nBcc: b', content: '' }] }],
        ['files[0].type', { files: [{ name: 'a', type: 'a/b\r\nBcc: c', content: '' }] }],
      ];
      for (const [field, changes] of faults) expect(await refusal({ ...DEMO, ...changes })).toEqual([400, field]);
      const twice = await Promise.all([1, 2].map(() => gateway.post({ ...DEMO, tag: 'ONCE' })));
      expect([twice[0].id, await refusal({ procedure: 'DEMO', tag: 'ONCE' })]).toEqual([twice[1].id, [409, 'tag']]);
      expect([
        (await refusal(DEMO, other.client))[0],
        (await other.client.call('GET', `${other.path}/requests/${twice[0].id}`)).status,
      ]).toEqual([404, 404]);
      expect((await gateway.client.call('POST', '/mail/naccs/core/take', {})).status).toBe(403);
      const shown = [
        gateway.path,
        '/mail/journal/staff?limit=1000',
        `/mail/exchanges/naccs-gateway/${twice[0].id}`,
      ].map((path) => customs.post.admin.get(path));
      expect(JSON.stringify(await Promise.all(shown))).not.toMatch(/PASSWORD|mail\.u\d+@/);
      expect(
        (
          await customs.post.admin.call('PUT', '/mail/naccs/layouts/requests/BAD', {
            items: [LAYOUT.items[0], LAYOUT.items[0]],
          })
        ).json.field,
      ).toBe('items[1]');
    });

    it('keeps a request while intake is suspended, and polls no sooner than the centre allows', async () => {
      await customs.set({ suspended: true });
      const user = await customs.user();
      const gateway = await customs.gateway(user);
      const posted = await gateway.post(DEMO);
      expect(await until(() => gateway.get(posted).then((now) => now.reason && now))).toMatchObject({
        state: 'queued',
        sendings: 0,
        reason: expect.stringMatching(/^421/),
      });
      await customs.set({});
      await gateway.reaches(posted, 'sent');
      const polls = [await gateway.poll(), await gateway.poll()];
      expect([polls.map(({ error }) => error), Date.parse(polls[1].lastAt) - Date.parse(polls[0].lastAt)]).toEqual([
        [undefined, undefined],
        180_000,
      ]);
      expect((await gateway.get(posted)).sendings).toBe(1);
    });

    it('takes no old result for the answer to a request that has yet to go', async () => {
      await customs.set({ suspended: true });
      const user = await customs.user();
      const gateway = await customs.gateway(user);
      const posted = await gateway.post({ ...DEMO, tag: 'USED' });
      await customs.core.ok('POST', '/mail/naccs/core/results', {
        results: [{ ...OK, to: user.id, tag: 'USED', routing: 'Q' }],
      });
      await customs.settle();
      expect(await gateway.poll()).toMatchObject({ collected: 1 });
      expect(await gateway.get(posted)).toMatchObject({ state: 'queued', sendings: 0, results: [] });
    });

    it('holds a request whose last answer was lost in doubt, until a person decides', async () => {
      let mails = 0;
      const server = createServer((socket) => {
        socket.write('220 x\r\n');
        socket.on('data', (bytes) => {
          if (bytes.includes('\r\n.\r\n') || `${bytes}` === '.\r\n') return (mails++, socket.destroy());
          if (/^(EHLO|MAIL|RCPT|DATA)/.test(`${bytes}`))
            socket.write(`${bytes}`.startsWith('DATA') ? '354 x\r\n' : '250 x\r\n');
        });
      });
      await once(server.listen(0, '127.0.0.1'), 'listening');
      onTestFinished(() => void server.close());
      const gateway = await customs.gateway(await customs.user(), {
        smtp: { host: '127.0.0.1', port: server.address().port, security: 'none' },
      });
      const posted = await gateway.reaches(await gateway.post(DEMO), 'in-doubt');
      await gateway.poll();
      const decide = (decision) =>
        gateway.client.call('POST', `${gateway.path}/requests/${posted.id}/decision`, { decision });
      expect([mails, (await decide('resend')).status]).toEqual([1, 200]);
      expect([(await gateway.reaches(posted, 'in-doubt')).sendings, mails]).toEqual([2, 2]);
      expect([(await decide('sent')).json.state, (await decide('sent')).status]).toEqual(['sent', 409]);
    });
  });
}
