import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { Client } from '../../support/client.ts';
import type { Home, RunningHub } from '../../support/home.ts';
import { stories } from './stories.ts';
import { BEN, castOn, startChatHub } from './support.ts';

export const chatSuite = (home: Home) =>
  describe(`chat by the hub's API (${home.name})`, () => {
    let hub: RunningHub;
    beforeAll(async () => void (hub = await startChatHub(home)));
    afterAll(() => hub.close());
    // So each test also shows that a deleted mailbox leaves no chat to the next of its name.
    afterEach(async () => {
      const admin = new Client(hub.url, hub.adminToken);
      for (const { address } of (await admin.get('/mail/mailboxes')).mailboxes) {
        await admin.ok('PUT', `/mail/mailboxes/${address}`, { disabled: true });
        await admin.ok('DELETE', `/mail/mailboxes/${address}`);
      }
    });

    stories(() => castOn(hub));

    it('keeps a pin until it runs out, another comes, or the user unpins it', async () => {
      const { admin, ana, ben } = await castOn(hub);
      const pinned = async (user = ben, other = ana) => (await user.conversation(other.address)).pinned?.text;
      const first = await ana.say(BEN, { text: 'For good', pin: {} });
      await ana.say(BEN, { text: 'For ten minutes', pin: { until: '2026-03-03T09:10:00Z' } });
      await admin.ok('POST', '/sandbox/clock', { to: '2026-03-03T09:09:59Z' });
      expect(await pinned()).toBe('For ten minutes');
      await admin.ok('POST', '/sandbox/clock', { to: '2026-03-03T09:10:00Z' });
      expect(await pinned()).toBeUndefined();
      await ana.ok('PATCH', `messages/${first}`, { pin: {} });
      expect(await pinned()).toBe('For good');
      await ben.ok('DELETE', `conversations/${ana.address}/pin`);
      expect([await pinned(), await pinned(ana, ben)]).toEqual([undefined, 'For good']);
    });
  });
