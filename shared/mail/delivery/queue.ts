import { joinAccess, type Access } from '../../platform/access.ts';
import type { Platform } from '../../platform/platform.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { allShards, scanMerged, shardOf } from '../../platform/store/scan.ts';
import { ABSENT, put, remove, type Key, type Row, type Store, type Write } from '../../platform/store/store.ts';
import { dueKey, schedule, type Due } from '../../platform/tasks/due-rows.ts';
import { isHeld, type Lease } from '../../platform/tasks/lease.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { isEnvelopeAddress } from '../addresses.ts';
import { CONTENT_WRITING, discard, newId, stage, type Content, type Provenance } from '../contents.ts';
import { Refusal } from '../refusal.ts';
import { MAIL } from '../service.ts';

export const QUEUE_AREA = `${MAIL}.queue`;
export const QUEUEING: Access = joinAccess(CONTENT_WRITING, { writes: [QUEUE_AREA] });
const MAX_RECIPIENTS = 500;

export interface Failure {
  readonly recipient: string;
  /** As RFC 3463 writes it. */
  readonly status: string;
  readonly reason: string;
}

/** A task of the mail service that gets a `Report` of each step of a mail, under this id. */
export interface Watcher {
  readonly kind: string;
  readonly id: string;
}

/** Reports may be read in any order. */
export interface Report {
  readonly outcome: 'taken' | 'deferred' | 'refused' | 'interrupted' | 'dropped';
  readonly reply?: string;
  readonly doubts: number;
}

/** Mail on its way to the relay. */
export interface Queued extends Content {
  /** Empty for a bounce. */
  readonly sender: string;
  /** Those that the relay has yet to take it for. */
  readonly recipients: readonly string[];
  readonly queuedAt: Instant;
  /** On the hub's clock, when it was queued here or last released. It is given up five days later. */
  readonly triedSince: Instant;
  readonly attempts: number;
  /** On real time. Absent while it is held. */
  readonly nextAt?: Instant;
  readonly lastError?: string;
  /** Given up, and yet to be bounced. */
  readonly failures?: readonly Failure[];
  readonly sending?: Lease;
  /** Tries that broke off when the relay may have had the mail. */
  readonly doubts?: number;
  readonly watcher?: Watcher;
}

export interface Outgoing extends Pick<Provenance, 'extras'> {
  readonly sender: string;
  readonly recipients: readonly string[];
  readonly bytes: Buffer;
  /** It is not tried until it is released. */
  readonly held?: boolean;
  /** When another relay took it. @default now */
  readonly queuedAt?: Instant;
  readonly watcher?: Watcher;
}

const partition = (shard: number): string => `${QUEUE_AREA}#${shard}`;
export const queuedKey = (id: string): Key<Queued> => ({ pk: partition(shardOf(id)), sk: id });
export const relayDue = (id: string, at: Instant): Due => ({ service: MAIL, lane: 'real', at, kind: 'relay', id });

/** A lease that nobody gave back is a try whose end is not known. */
export const doubtsOf = ({ doubts = 0, sending }: Queued): number => doubts + Number(sending !== undefined);

export function reportWrites({ watcher, doubts = 0 }: Queued, outcome: Report['outcome'], reply?: string): Write[] {
  if (!watcher) return [];
  const due: Due = { service: MAIL, lane: 'real', at: Date.now(), kind: watcher.kind, id: `${watcher.id}#${newId()}` };
  return [schedule(due, { outcome, reply, doubts } satisfies Report)];
}

/** The writes that queue a mail, to be committed with any others. */
export async function enqueue(platform: Platform, mail: Outgoing): Promise<{ id: string; writes: Write[] }> {
  const { sender, recipients, bytes, extras, watcher } = mail;
  if (recipients.length === 0 || recipients.length > MAX_RECIPIENTS)
    throw new Refusal('LIMIT', `Queued mail has 1 to ${MAX_RECIPIENTS} recipients, and this has ${recipients.length}.`);
  const odd = [...(sender ? [sender] : []), ...recipients].find((address) => !isEnvelopeAddress(address));
  if (odd !== undefined)
    throw new Refusal('CANNOT', `${JSON.stringify(odd.slice(0, 80))} is not an address with a domain.`);
  const [{ id, size, writes }, now] = await Promise.all([
    stage(platform, bytes, { sender, extras }),
    platform.clock.now(),
  ]);
  const nextAt = mail.held ? undefined : Date.now();
  const queued = { id, size, sender, recipients, queuedAt: mail.queuedAt ?? now, triedSince: now, attempts: 0, nextAt };
  const due = nextAt === undefined ? [] : [schedule(relayDue(id, nextAt))];
  return { id, writes: [...writes, put(queuedKey(id), { ...queued, watcher }, ABSENT), ...due] };
}

/** Oldest first. @param after an id */
export async function* listQueue(store: Store, after?: string): AsyncGenerator<Queued> {
  for await (const { data } of scanMerged<Queued>(store, allShards.map(partition), { after, limit: 100 })) yield data;
}

export async function requireQueued(store: Store, id: string): Promise<Row<Queued>> {
  const row = await store.get(queuedKey(id));
  if (!row) throw new Refusal('NONEXISTENT', 'No mail in the queue has this id. It may have been sent.');
  return row;
}

export type QueueAction = 'hold' | 'release' | 'delete';

/**
 * A release also tries waiting mail at once. Mail that is being sent is refused, so none is sent after it was held.
 * @param also commits with it
 */
export const changeQueued = (
  { store, host, clock }: Platform,
  id: string,
  action: QueueAction,
  also: readonly Write[] = [],
): Promise<Queued> =>
  retryOnConflict(async () => {
    const { key, data, revision } = await requireQueued(store, id);
    if (isHeld(host, data.sending))
      throw new Refusal('INUSE', 'The mail is being sent just now. Try again in a moment.');
    // A new instant makes a new row, and only that wakes the worker.
    const nextAt = action !== 'release' ? undefined : Date.now() + Number(Date.now() === data.nextAt);
    const triedSince = data.nextAt === undefined ? await clock.now() : data.triedSince;
    const changed = { ...data, nextAt, triedSince, doubts: doubtsOf(data), sending: undefined };
    await store.write([
      ...(action === 'delete' ? [remove(key, revision), discard([data])] : [put(key, changed, revision)]),
      ...(data.nextAt === undefined ? [] : [remove(dueKey(relayDue(id, data.nextAt)))]),
      ...(nextAt === undefined ? [] : [schedule(relayDue(id, nextAt))]),
      ...(action === 'delete' ? reportWrites(changed, 'dropped') : []),
      ...(action !== 'delete' && data.sending ? reportWrites(changed, 'interrupted') : []),
      ...also,
    ]);
    return changed;
  });
