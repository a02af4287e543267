import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { stories } from './stories.ts';
import { BEN, openChatHub } from './support.ts';

export const chatSuite = (home: Home) =>
  describe(`chat by the hub's API (${home.name})`, () => {
    stories(() => openChatHub(home));

    it('keeps a pin until it runs out, another comes, or the user unpins it', async () => {
      const { admin, ana, ben } = await openChatHub(home);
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
