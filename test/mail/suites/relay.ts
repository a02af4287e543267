import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { describe, expect, it, onTestFinished } from 'vitest';
import { until } from '../../support/client.ts';
import { letter, type Post } from '../talk.ts';

const refusal = (responseCode: number, text: string) => Object.assign(new Error(text), { responseCode });

/** Refuses `nobody@`, and defers `busy@` for as long as it is busy. */
async function startRelay(post: Post, settings = {}) {
  const relay = { isBusy: true, taken: [] };
  const server = new SMTPServer({
    ...{
      logger: false,
      disableReverseLookup: true,
      allowInsecureAuth: true,
      disabledCommands: ['STARTTLS'],
      closeTimeout: 100,
    },
    onAuth: ({ password }, _, done) => (password === 'right' ? done(null, { user: 'hub' }) : done(refusal(535, 'No.'))),
    onRcptTo({ address }, _, done) {
      if (address.startsWith('nobody@')) return done(refusal(550, '5.1.1 No such user'));
      done(address.startsWith('busy@') && relay.isBusy ? refusal(451, 'Later') : null);
    },
    async onData(stream, { envelope }, done) {
      const text = (await buffer(stream)).toString('latin1');
      relay.taken.push({ from: envelope.mailFrom.address, to: envelope.rcptTo.map(({ address }) => address), text });
      done();
    },
  }).on('error', () => undefined);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.server.address();
  const set = (changes = {}) =>
    post.admin.ok('PUT', '/mail/relay', {
      host: '127.0.0.1',
      port,
      security: 'none',
      user: 'hub',
      password: 'right',
      ...changes,
    });
  await set(settings);
  onTestFinished(async () => {
    await post.admin.ok('DELETE', '/mail/relay');
    server.close();
  });
  return Object.assign(relay, { set });
}

export function relaying(post: Post) {
  const queue = async () => (await post.admin.get('/mail/queue')).messages;
  const tried = () =>
    until(async () =>
      (await queue()).find(({ attempts, nextAt }) => attempts > 0 && !(Date.parse(nextAt) < Date.now())),
    );
  const emptied = () => until(async () => (await queue()).length === 0);
  const act = (id, action) =>
    until(async () => (await post.admin.call('POST', `/mail/queue/${id}/${action}`)).status === 200);

  describe('outgoing mail', () => {
    it('reaches the relay unchanged, once for each recipient, and is bounced for one that it refuses', async () => {
      const [relay, box, local] = [await startRelay(post), await post.mailbox(), await post.mailbox()];
      const text = letter('out', '.dot \xe9');
      const to = ['a@away.example', 'busy@away.example', 'nobody@away.example', local.address];
      expect(await (await post.smtp(box)).mail(box.address, to, text)).toMatch(/^250/);
      const { id, ...waiting } = await tried();
      expect(waiting).toMatchObject({ recipients: ['busy@away.example'], lastError: '451 Later', held: false });
      relay.isBusy = false;
      await emptied();
      expect(relay.taken).toEqual([to[0], to[1]].map((one) => ({ from: box.address, to: [one], text })));
      expect(await (await post.imap(local)).bodies()).toEqual([text]);

      const [bounce, ...others] = await (await post.imap(box)).bodies();
      const { headers } = await simpleParser(Buffer.from(bounce, 'latin1'));
      expect(headers.get('content-type')).toMatchObject({
        value: 'multipart/report',
        params: { 'report-type': 'delivery-status' },
      });
      expect(bounce).toContain('Final-Recipient: rfc822; nobody@away.example\r\nAction: failed\r\nStatus: 5.1.1\r\n');
      expect([bounce.includes(text), bounce.includes('busy@'), others]).toEqual([true, false, []]);
      const { entries } = await post.admin.get(`/mail/mailboxes/${box.address}/journal`);
      expect(
        entries
          .filter(({ detail }) => detail.id === id)
          .map(({ event }) => event)
          .sort(),
      ).toEqual(['failed', 'queued', 'relayed', 'relayed']);
    });

    it('waits while the login to the relay is wrong, and goes on release', async () => {
      const [relay, box] = [await startRelay(post, { password: 'wrong' }), await post.mailbox()];
      await (await post.smtp(box)).mail(box.address, ['a@away.example'], letter(1));
      const { id, lastError } = await tried();
      await act(id, 'hold');
      expect([lastError, (await queue())[0].held, await post.admin.get(`/mail/queue/${id}/message`)]).toEqual([
        '535 No.',
        true,
        letter(1),
      ]);
      await relay.set();
      expect(
        JSON.stringify([await post.admin.get('/mail/settings'), await post.admin.get('/mail/journal/staff')]),
      ).not.toMatch(/right|wrong/);
      await act(id, 'release');
      await emptied();
      expect([relay.taken.length, await (await post.imap(box)).bodies()]).toEqual([1, []]);
    });

    it('is not sent in the clear to a relay that should have TLS', async () => {
      const [relay, box] = [await startRelay(post, { security: 'starttls' }), await post.mailbox()];
      await (await post.smtp(box)).mail(box.address, ['a@away.example'], letter(1));
      const { id } = await tried();
      await act(id, 'hold');
      await post.admin.ok('DELETE', `/mail/queue/${id}`);
      expect([relay.taken, await queue()]).toEqual([[], []]);
    });

    it('goes to a mailbox that has been made for its recipient while it waited', async () => {
      const [relay, box] = [await startRelay(post), await post.mailbox()];
      await (await post.smtp(box)).mail(box.address, ['busy@moved.example'], letter(1));
      const { id } = await tried();
      await act(id, 'hold');
      const moved = await post.admin.ok('PUT', '/mail/mailboxes/busy@moved.example', {});
      await act(id, 'release');
      await emptied();
      expect([relay.taken, await (await post.imap(moved)).bodies()]).toEqual([[], [letter(1)]]);
    });

    it('is bounced after five days', async () => {
      const [, box] = [await startRelay(post), await post.mailbox()];
      await (await post.smtp(box)).mail(box.address, ['busy@away.example'], letter(1));
      await tried();
      await post.wait(5 * 86_400);
      await emptied();
      expect(await (await post.imap(box)).bodies()).toEqual([expect.stringContaining('Status: 4.4.7')]);
    });

    it('is held, and not bounced, if it has no sender', async () => {
      const [, box] = [await startRelay(post), await post.mailbox()];
      await (await post.smtp(box)).mail('', ['nobody@away.example'], letter(1));
      const held = await until(async () => (await queue()).find(({ held }) => held));
      expect(held).toMatchObject({ recipients: ['nobody@away.example'], lastError: '550 5.1.1 No such user' });
      await post.admin.ok('DELETE', `/mail/queue/${held.id}`);
    });

    it("is refused for an unknown address in one of the hub's domains, and for a stranger", async () => {
      const [, box] = [await startRelay(post), await post.mailbox()];
      await post.admin.ok('PUT', '/mail/settings', { domains: ['Example.org'] });
      expect(await (await post.smtp(box)).mail(box.address, ['typo@example.org'], letter(1))).toMatch(/^550/);
      expect(await (await post.smtp()).mail(box.address, ['a@away.example'], letter(1))).toMatch(/^550/);
      expect(await queue()).toEqual([]);
    });
  });
}
