import { randomUUID } from 'node:crypto';
import { decrypt, encrypt } from '../../platform/secrets.ts';
import { ABSENT, put, remove, type Key, type Revision, type Row, type Write } from '../../platform/store/store.ts';
import { dueKey, schedule, type Due } from '../../platform/tasks/due-rows.ts';
import type { Task } from '../../platform/tasks/task.ts';
import { MINUTE, type Instant } from '../../platform/time/instant.ts';
import { SPDC } from '../service.ts';
import { subscriberKey } from '../subscribers/rows.ts';
import type { Subscriber } from '../subscribers/subscriber.ts';
import { hashOf, newSecret } from '../subscribers/tokens.ts';
import type { ConfigRequest } from '../wire/config-request.ts';
import { unproved } from '../wire/reply.ts';
import { METHOD_OF_HANDLE, type Steps } from './steps.ts';
import { commit, type Visit } from './visit.ts';

export const FLOW_AREA = `${SPDC}.flow`;
const FORGET_FLOW = 'forget-flow';

/** What lasts from a flow's first step to its last. */
export interface Trail {
  /** Joins the steps in the trace. */
  readonly id?: string;
  /** Whom the flow is about. That proves nothing until a step says so. */
  readonly subscriber?: Pick<Subscriber, 'id' | 'epoch'>;
}

/** A flow that began with a configuration request, which all do but the bearer's and the BSF's. */
export interface Attempt extends Trail {
  readonly request: ConfigRequest;
  /** The client has just proved its authenticity. */
  readonly verified?: boolean;
  /** Known by a token that was no longer enough. */
  readonly device?: string;
}

type Handle = keyof Steps;
type TrailOf<H extends Handle> = H extends 'bearer' | 'bsf-nonce' | 'btid' ? Trail : Attempt;

interface Stored<H extends Handle> {
  readonly expiresAt: Instant;
  readonly attempt: TrailOf<H>;
  readonly step: Steps[H];
}

export interface Flow<H extends Handle> extends Stored<H> {
  readonly handle: string;
  readonly key: Key<string>;
  readonly revision: Revision;
}

export const about = <T extends Trail>(trail: T, { id, epoch }: Subscriber): T => ({
  ...trail,
  subscriber: { id, epoch },
});

// A bootstrapped key serves all of a tenant's servers. Nothing else passes from one to another.
const keyOf = ({ server }: Visit, kind: Handle, handle: string): Key<string> =>
  flowKey(hashOf(JSON.stringify([server.tenant.name, kind === 'btid' ? null : server.fqdn, kind, handle])));

const flowKey = (hash: string): Key<string> => ({ pk: `${FLOW_AREA}#${hash}`, sk: 'flow' });

const expiryOf = ({ pk }: Key, at: Instant): Due => ({
  service: SPDC,
  lane: 'hub',
  at,
  kind: FORGET_FLOW,
  id: pk.slice(FLOW_AREA.length + 1),
});

/** Only tidies up. A flow's end is checked when it is read. */
export const forgetFlowTask: Task = {
  kind: FORGET_FLOW,
  run: async (_, { id }) => ({ writes: [remove(flowKey(id))] }),
};

/** Gives an attempt its id, for what must name it before its flow is opened. */
export function named<T extends Trail>({ noted }: Visit, trail: T): T & { id: string } {
  noted.attempt = trail.id ?? randomUUID().slice(0, 8);
  return { ...trail, id: noted.attempt };
}

/** @returns the handle */
export async function openFlow<H extends Handle>(
  visit: Visit,
  kind: H,
  trail: TrailOf<H>,
  step: Steps[H],
  { handle = newSecret(), writes = [], lifeMs }: { handle?: string; writes?: readonly Write[]; lifeMs?: number } = {},
): Promise<string> {
  const { tenant } = visit.server;
  const key = keyOf(visit, kind, handle);
  const expiresAt = visit.now + (lifeMs ?? tenant.settings.flowMinutes * MINUTE);
  const stored: Stored<H> = { expiresAt, attempt: named(visit, trail), step };
  await commit(visit, [
    put(key, encrypt(visit.dataKey, stored), ABSENT),
    schedule(expiryOf(key, expiresAt)),
    ...writes,
  ]);
  return handle;
}

export async function findFlow<H extends Handle>(visit: Visit, kind: H, handle?: string): Promise<Flow<H> | undefined> {
  const row = handle ? await visit.platform.store.get(keyOf(visit, kind, handle)) : undefined;
  const stored = row && decrypt<Stored<H>>(visit.dataKey, row.data);
  return stored && stored.expiresAt > visit.now
    ? { ...stored, handle: handle!, key: row.key, revision: row.revision }
    : undefined;
}

/** As `findFlow`, for the flow that this request is a step of. */
export async function resumeFlow<H extends Handle>(
  visit: Visit,
  kind: H,
  handle?: string,
): Promise<Flow<H> | undefined> {
  const flow = await findFlow(visit, kind, handle);
  if (!flow) return undefined;
  const { id, subscriber, request } = flow.attempt as Partial<Attempt>;
  Object.assign(visit.noted, { attempt: id, subscriber: subscriber?.id, request, method: METHOD_OF_HANDLE[kind] });
  return flow;
}

/** Of two requests at one step, one commits. The other is tried again, and finds the step gone. */
export async function advanceFlow<H extends Handle>(
  visit: Visit,
  { key, revision, expiresAt, attempt: before }: Flow<H>,
  step: Steps[H],
  { attempt = before, writes = [] }: { attempt?: TrailOf<H>; writes?: readonly Write[] } = {},
): Promise<void> {
  const stored: Stored<H> = { expiresAt, attempt, step };
  await commit(visit, [put(key, encrypt(visit.dataKey, stored), revision), ...writes]);
}

export function endFlow<H extends Handle>({ spent }: Visit, { key, revision, expiresAt }: Flow<H>): void {
  spent.push(remove(key, revision), remove(dueKey(expiryOf(key, expiresAt))));
}

/** A password that went to a number, or a challenge to a SIM, proves nothing once the subscriber has another. */
export async function subscriberOf(
  { platform, server, noted }: Visit,
  { subscriber }: Trail,
): Promise<Row<Subscriber>> {
  const row = subscriber && (await platform.store.get(subscriberKey(server.tenant.name, subscriber.id)));
  if (!row || row.data.epoch !== subscriber.epoch)
    throw unproved('The subscriber was removed, or given another number or SIM, after the flow began.');
  noted.subscriber = row.data.id;
  return row;
}
