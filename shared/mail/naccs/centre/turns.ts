import { Problem } from '../../../platform/http/problem.ts';
import type { Host, Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { ConflictError, put, remove, unchanged, type Row } from '../../../platform/store/store.ts';
import { isHeld } from '../../../platform/tasks/lease.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { discard } from '../../contents.ts';
import { changeExchange, type Exchange, type Step } from '../../edi/exchanges.ts';
import { firstWaiting, requestKey, turnKey, waitingKey, type Request, type Turn } from './requests.ts';
import { resultWrites, type Result } from './results.ts';
import type { Centre } from './settings.ts';

// One user code's requests reach the core one at a time (4.3.3 (3)).

const lasts = (host: Host, turn: Turn): boolean =>
  turn.host ? isHeld(host, { host: turn.host, until: turn.until }) : turn.until > Date.now();

/**
 * Gives the user code's next request its turn. It is the same one again if the core never answered it.
 * @returns the request; or the turn that is still under way; or undefined if none waits
 */
export const takeTurn = (
  platform: Platform,
  userCode: string,
  turn: Omit<Turn, 'id'>,
): Promise<Row<Exchange<Request>> | Turn | undefined> =>
  retryOnConflict(async () => {
    const { store, host } = platform;
    const held = await store.get(turnKey(userCode));
    if (held && lasts(host, held.data)) return held.data;
    const id = held?.data.id ?? (await firstWaiting(store, userCode));
    if (id === undefined) return undefined;
    const row = (await store.get(requestKey(id)))!;
    if (row.data.state !== 'waiting') throw new ConflictError('It has just been answered.');
    const data = { ...row.data.data, attempts: row.data.data.attempts + 1 };
    // A core that is down for days would fill the journal, so only the first offers are noted.
    const noted =
      data.attempts <= 10
        ? await changeExchange(
            platform,
            row,
            { data, reason: row.data.reason },
            { event: 'offered to the core', detail: { attempt: data.attempts } },
          )
        : [put(row.key, { ...row.data, data }, row.revision)];
    const revision = await store.write([...noted, put(turnKey(userCode), { id, ...turn }, unchanged(held))]);
    return { ...row, revision, data: { ...row.data, data } };
  });

/** Keeps the turn for the same request until then, whatever becomes of this process. */
export const keepTurn = (platform: Platform, id: string, until: Instant, reason?: string): Promise<void> =>
  retryOnConflict(async () => {
    const row = (await platform.store.get(requestKey(id)))!;
    if (row.data.state !== 'waiting') return;
    const noted =
      reason === row.data.reason
        ? [put(row.key, row.data, row.revision)]
        : await changeExchange(platform, row, { reason }, { event: reason ? 'the core failed' : 'taken by the core' });
    await platform.store.write([...noted, put(turnKey(row.data.data.userCode), { id, until })]);
  });

/**
 * Commits a request's results, and ends its turn.
 * @returns its user code, or undefined if it had been answered already, and nothing was filed
 */
export const answer = (
  platform: Platform,
  centre: Centre,
  id: string,
  results: readonly Result[],
  by: Omit<Step, 'event'>,
): Promise<string | undefined> =>
  retryOnConflict(async () => {
    const { store } = platform;
    const row = await store.get(requestKey(id));
    if (!row) throw new Problem(404, 'No request has this id.');
    if (row.data.state !== 'waiting') return undefined;
    const { data: request, at } = row.data;
    const turn = await store.get(turnKey(request.userCode));
    const { writes, sent } = await resultWrites(platform, centre, results, { request, receivedAt: at });
    await store.write([
      ...writes,
      ...(await changeExchange(
        platform,
        row,
        { state: 'answered' },
        { ...by, event: 'answered by the core', detail: { results: sent } },
      )),
      ...[remove(waitingKey(request.userCode, id)), discard([request.mail])],
      ...(turn?.data.id === id ? [remove(turn.key, turn.revision)] : []),
    ]);
    return request.userCode;
  });
