import type { Platform } from '../../../platform/platform.ts';
import { decrypt } from '../../../platform/secrets.ts';
import { put, type Key, type Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { MINUTE, SECOND, type Instant } from '../../../platform/time/instant.ts';
import { handOver } from '../../delivery/owners.ts';
import { Pop3Client, Pop3Error } from '../../pop3/client.ts';
import { MAIL, MAX_MESSAGE_BYTES } from '../../service.ts';
import { PARTY_AREA, type Pop3 } from '../parties.ts';
import { GKV } from '../service.ts';
import { SENDER_AREA } from './sent.ts';

// The gap runs by the hub's clock and the call on real time. So a tick asks for a poll, and each poll writes the next tick.
const [TICK, POLL] = ['gkv-tick', 'gkv-poll'];
const COLLECTING_MS = 4 * MINUTE;
const LIMITS = { silenceMs: MINUTE, mostMs: 8 * MINUTE };

/** Each saving of a sender starts a new `series` of polls, which ends the one before. */
export const loginKey = (sender: string): Key<{ series: string; address: string; sealed: string }> => ({
  pk: `${PARTY_AREA}#pop3`,
  sk: sender,
});

export const pollingKey = (sender: string): Key<{ lastAt: Instant; collected: number; error?: string }> => ({
  pk: `${SENDER_AREA}#polling#${sender}`,
  sk: 'polling',
});

export const pollWrite = (sender: string, series: string): Write =>
  schedule({ service: MAIL, lane: 'real', at: Date.now(), kind: POLL, id: `${sender}#${series}` });

export const tickTask: Task = {
  kind: TICK,
  run: async (_payload, due) => ({ writes: [schedule({ ...due, lane: 'real', at: Date.now(), kind: POLL })] }),
};

/** Each mail is durable before its DELE. One that comes again, after a poll broke off, is known by its digest. */
async function collect(
  platform: Platform,
  recipient: string,
  server: Pop3,
): Promise<{ collected: number; error?: string }> {
  const outcome: { collected: number; error?: string } = { collected: 0 };
  const stopAt = Date.now() + COLLECTING_MS;
  await Pop3Client.session(server, LIMITS, async (client) => {
    const count = parseInt(await client.ask('STAT'));
    for (let number = 1; number <= count && Date.now() < stopAt; number++) {
      const size = Number((await client.ask(`LIST ${number}`)).split(' ')[1]);
      const bytes = size > MAX_MESSAGE_BYTES ? undefined : await client.retrieve(number);
      if (!bytes || bytes.length > MAX_MESSAGE_BYTES) {
        outcome.error = `Message ${number} is too large, and was left with the provider.`;
        continue;
      }
      await platform.store.write(await handOver(platform, GKV, { sender: '', recipient }, bytes));
      outcome.collected++;
      await client.ask(`DELE ${number}`);
    }
    await client.ask('QUIT');
  }).catch((error: unknown) => {
    if (!(error instanceof Pop3Error)) throw error;
    outcome.error = error.message;
  });
  return outcome;
}

export const pollTask = (platform: Platform): Task => ({
  kind: POLL,
  leaseMs: LIMITS.mostMs + MINUTE,
  async run(_payload, due) {
    const [name, series] = due.id.split('#') as [string, string];
    const login = (await platform.store.get(loginKey(name)))?.data;
    if (login?.series !== series) return;
    const server = decrypt<Pop3>(await platform.secrets.get('data-key'), login.sealed);
    const outcome = await collect(platform, login.address, server);
    const lastAt = await platform.clock.now();
    const tick = schedule({ ...due, lane: 'hub', at: lastAt + server.pollSeconds * SECOND, kind: TICK });
    return { writes: [put(pollingKey(name), { ...outcome, lastAt }), tick] };
  },
});
