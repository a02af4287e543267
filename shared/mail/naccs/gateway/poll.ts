import type { Platform } from '../../../platform/platform.ts';
import { put, type Key, type Write } from '../../../platform/store/store.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { MINUTE, SECOND, type Instant } from '../../../platform/time/instant.ts';
import { Pop3Client, Pop3Error } from '../../pop3/client.ts';
import { MAX_MESSAGE_BYTES } from '../../service.ts';
import { openGateway, type Gateway } from './gateways.ts';
import { collect, INBOX_AREA, type Visit } from './inbox.ts';
import { dueWrite } from './outbox.ts';

// The gap runs by the hub's clock and the call on real time. So a tick asks for a poll, and each poll writes the next tick.
const [TICK, POLL] = ['naccs-tick', 'naccs-poll'];
// Then it says QUIT, so that what it has deleted stays deleted, and the rest waits for the next poll.
const COLLECTING_MS = 4 * MINUTE;
const SESSION_MS = 8 * MINUTE;

/** Instants are by the hub's clock. */
export interface Polling {
  readonly nextAt?: Instant;
  readonly lastAt?: Instant;
  readonly isUnderWay?: boolean;
  readonly collected?: number;
  /** Results that came a second time, because a poll before had broken off. */
  readonly repeats?: number;
  readonly error?: string;
  /** How many polls have had their QUIT answered. */
  readonly quits?: number;
}

export const pollingKey = (gateway: string): Key<Polling> => ({
  pk: `${INBOX_AREA}#polling#${gateway}`,
  sk: 'polling',
});

export const nextPoll = (gateway: string, polling: Polling & { nextAt: Instant }): Write[] => [
  put(pollingKey(gateway), polling),
  dueWrite(TICK, 'hub', polling.nextAt, gateway),
];

export const tickTask: Task = {
  kind: TICK,
  run: async (_payload, { id }) => ({ writes: [dueWrite(POLL, 'real', Date.now(), id)] }),
};

/** Each result is stored before its DELE, and only QUIT makes that count (table 4.3.5). */
async function poll(platform: Platform, name: string, gateway: Gateway, quits = 0): Promise<Polling> {
  const visit: Visit = { quits, bodies: new Map() };
  const outcome = { quits, collected: 0, repeats: 0, error: undefined as string | undefined };
  const server = { ...gateway.pop3, user: gateway.pop3.user ?? gateway.address.split('@')[0] };
  try {
    await Pop3Client.session(
      server,
      { silenceMs: gateway.watchdogSeconds * SECOND, mostMs: SESSION_MS },
      async (client) => {
        const [count, stopAt] = [parseInt(await client.ask('STAT')), Date.now() + COLLECTING_MS];
        for (let number = 1; number <= count && Date.now() < stopAt; number++) {
          const size = Number((await client.ask(`LIST ${number}`)).split(' ')[1]);
          if (size > MAX_MESSAGE_BYTES) {
            outcome.error = `A result of ${size} bytes is too large, and was left at the centre.`;
            continue;
          }
          const isNew = await collect(platform, name, gateway, await client.retrieve(number), visit);
          outcome[isNew ? 'collected' : 'repeats']++;
          await client.ask(`DELE ${number}`);
        }
        await client.ask('QUIT');
        outcome.quits++;
      },
    );
  } catch (error) {
    if (!(error instanceof Pop3Error)) throw error;
    outcome.error = error.message;
  }
  return outcome;
}

export const pollTask = (platform: Platform): Task => ({
  kind: POLL,
  leaseMs: SESSION_MS + MINUTE,
  async run(_payload, { id: name }) {
    const { store, clock } = platform;
    const [gateway, row] = await Promise.all([openGateway(platform, name), store.get(pollingKey(name))]);
    const { isUnderWay, nextAt: _nextAt, ...before } = row?.data ?? {};
    // One that broke off may have said QUIT just before, so it counts as a poll.
    let polling: Polling = isUnderWay
      ? { quits: before.quits, lastAt: await clock.now(), error: 'The hub stopped during the poll.' }
      : before;
    if (!isUnderWay && !gateway.paused) {
      await store.write([put(pollingKey(name), { ...before, isUnderWay: true })]);
      polling = { ...(await poll(platform, name, gateway, before.quits)), lastAt: await clock.now() };
    }
    return { writes: nextPoll(name, { ...polling, nextAt: (await clock.now()) + gateway.pollSeconds * SECOND }) };
  },
});
