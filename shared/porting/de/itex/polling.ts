import { chunksOf } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { MAX_WRITES } from '../../../platform/store/limits.ts';
import type { Key, Write } from '../../../platform/store/store.ts';
import { schedule, type Due } from '../../../platform/tasks/due-rows.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { HOUR, type Instant } from '../../../platform/time/instant.ts';
import { listHomeFiles, type Folder, type HomeId } from '../exchange/home-files.ts';
import type { Pairing } from '../exchange/peerings.ts';
import { DE } from '../service.ts';
import { deskKey, readSealed } from './desk.ts';
import { trafficKey } from './files.ts';
import { sendOrder } from './outbox.ts';
import { peersByOperator, type Peer } from './profiles.ts';

const POLL = 'itex-poll';
export const FETCH = 'itex-fetch';

/** Where a peer's files wait: in the home that it keeps for us, or in the one that we keep for it. */
export interface Mailbox extends Pairing {
  readonly folder: Folder;
}

export const homeOf = ({ operator, peer, folder }: Mailbox): HomeId =>
  folder === 'itex/drop' ? { publisher: operator, reader: peer } : { publisher: peer, reader: operator };

/** A call to a peer's server goes by real time, so that a dead one holds up no timer and no other peer. */
export const fetchDue = ({ operator, peer, folder }: Mailbox, isRemote: boolean): Due => ({
  ...{ service: DE, lane: isRemote ? 'real' : 'hub', at: 0, kind: FETCH },
  id: `${operator}-${peer}#${folder}`,
});

/** When a peer's server last answered. */
export const polledKey = ({ operator, peer }: Pairing): Key<Instant> => deskKey(operator, 'polled', peer);

/** Section 3.2.2: on each full hour. Writing it again adds nothing. */
export const nextPoll = (now: Instant): Write =>
  schedule({ service: DE, lane: 'hub', at: now - (now % HOUR) + HOUR, kind: POLL, id: 'all' });

/** Has each peer's mailboxes emptied, and any file that could not be encrypted tried again. */
export async function poll(platform: Platform, operator: string, peers: readonly Peer[]): Promise<void> {
  const writes: Write[] = [];
  for (const { code: peer, isHosted, hasServer } of peers) {
    const near: Mailbox = { operator, peer, folder: isHosted ? 'itex/fetch' : 'itex/drop' };
    const far: Mailbox = { operator, peer, folder: 'itex/fetch' };
    const waiting = await listHomeFiles(platform.store, homeOf(near), near.folder);
    if (waiting.length > 0) writes.push(schedule(fetchDue(near, false), near));
    if (hasServer) writes.push(schedule(fetchDue(far, true), far));
    const traffic = await readSealed(platform, trafficKey(operator, peer));
    if (traffic?.unsent.length) writes.push(sendOrder({ operator, peer }, 'again'));
  }
  for (const some of chunksOf(writes, MAX_WRITES)) await platform.store.write(some);
}

export const pollTask = (platform: Platform): Task => ({
  kind: POLL,
  async run() {
    for (const [operator, peers] of await peersByOperator(platform.store)) await poll(platform, operator, peers);
    return { writes: [nextPoll(await platform.clock.now())] };
  },
});
