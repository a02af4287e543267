import { expect, it } from 'vitest';
import { naccsTasks } from '../../../functions/mail/naccs/parts.ts';
import { feedPartition } from '../../../shared/mail/naccs/gateway/inbox.ts';
import { gatewayKey, gatewaySchema } from '../../../shared/mail/naccs/gateway/gateways.ts';
import { outgoingKey } from '../../../shared/mail/naccs/gateway/outbox.ts';
import { nextPoll } from '../../../shared/mail/naccs/gateway/poll.ts';
import { newRequestSchema, post as postRequest } from '../../../shared/mail/naccs/gateway/post.ts';
import { layoutKey } from '../../../shared/mail/naccs/layouts.ts';
import { encrypt } from '../../../shared/platform/secrets.ts';
import { scan, take } from '../../../shared/platform/store/scan.ts';
import { put } from '../../../shared/platform/store/store.ts';
import { dueRows } from '../../../shared/platform/tasks/due-rows.ts';
import { runTask } from '../../../shared/platform/tasks/task.ts';
import { alone } from '../../support/alone.ts';
import { embeddedHome } from '../../support/embedded-home.ts';
import { postOf } from '../talk.ts';
import { customsOf, LAYOUT } from './customs.ts';

// The judges kill a real process at each step on the wire. This stops a gateway on either side of each write.
const post = postOf(alone(embeddedHome, 'mail'));
const customs = customsOf(post);

/** A process that dies at its nth write, and can do nothing after. */
function mortal(platform, id: string, nth: number, isAfter: boolean) {
  const life = { writes: 0, isDead: false };
  const store = Object.fromEntries(
    ['get', 'getMany', 'query', 'write'].map((name) => [
      name,
      async (asked) => {
        const isFatal = name === 'write' && ++life.writes === nth;
        if (isFatal && isAfter) await platform.store.write(asked);
        if ((life.isDead ||= isFatal)) throw new Error('Killed.');
        return platform.store[name](asked);
      },
    ]),
  );
  const log = { ...platform.log, error() {} };
  return { life, process: { ...platform, store, log, host: { ...platform.host, id, running: new Map() } } };
}

async function work(process, platform) {
  for (const lane of ['real', 'hub', 'real']) {
    const due = await take(
      dueRows(platform.store, ['mail'], lane, lane === 'real' ? Date.now() : await platform.clock.now()),
    );
    for (const { key } of due) await runTask(process, naccsTasks(process), key).catch(() => undefined);
    await customs.settle();
  }
}

it.each([false, true])(
  'a gateway that dies at any write (after it: %s) loses no result, and never sends twice',
  async (isAfter) => {
    await customs.set({ pollGapSeconds: 0 });
    const ends = new Set();
    for (let nth = 1, died = true; died; nth++) {
      const [user, opened] = [await customs.user(), await embeddedHome.openPlatform()];
      let now = 0;
      const platform = { ...opened.platform, clock: { now: async () => now } };
      const server = (port) => ({ host: '127.0.0.1', port, security: 'none' });
      const { id, address, password, secret } = user;
      const settings = gatewaySchema.parse({
        user: id,
        address,
        password,
        smtp: server(post.ports.smtpPort),
        pop3: { ...server(post.ports.pop3Port), password: secret },
      });
      const shown = { ...settings, name: 'ours' };
      await platform.store.write([
        put(gatewayKey('ours'), { shown, sealed: encrypt(await platform.secrets.get('data-key'), settings) }),
        ...[put(layoutKey('requests', 'ECHO'), LAYOUT), ...nextPoll('ours', { nextAt: 0 })],
      ]);
      const request = await postRequest(
        platform,
        shown,
        newRequestSchema.parse({ procedure: 'ECHO', fields: { number: 'A' } }),
        {},
      );
      // Two that have no tag and are alike must stay two.
      const alike = { to: id, xml: '<?xml version="1.0" encoding="EUC-JP"?><Accepted/>' };
      await customs.core.ok('POST', '/mail/naccs/core/results', { results: [alike, alike] });

      const { life, process } = mortal(platform, 'first', nth, isAfter);
      await work(process, platform);
      died = life.isDead;
      for (let round = 0; round < 3; round++, now += 180_000)
        await work(mortal(platform, 'second', 0, false).process, platform);

      const { state, data } = (await platform.store.get(outgoingKey(request))).data;
      const atCentre = (await customs.exchanges(id)).filter(({ title }) => title === 'ECHO').length;
      const results = (await take(scan(platform.store, { pk: feedPartition('ours') }))).length;
      expect({ sendings: data.sendings, atCentre, results, left: await customs.collect(user) }, `write ${nth}`).toEqual(
        {
          ...{ sendings: 1, left: [] },
          ...(state === 'in-doubt' ? { atCentre: 0, results: 2 } : { atCentre: 1, results: 4 }),
        },
      );
      ends.add(state);
      await opened.close();
    }
    expect([...ends].sort()).toEqual(isAfter ? ['answered', 'in-doubt'] : ['answered']);
  },
);
