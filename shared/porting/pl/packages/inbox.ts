import { hash } from 'node:crypto';
import { joinAccess, type Access } from '../../../platform/access.ts';
import { mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { pack, unpack, type Packed } from '../../../platform/store/packed.ts';
import { lastRow, sortable } from '../../../platform/store/scan.ts';
import { ABSENT, put, type Key, type Write } from '../../../platform/store/store.ts';
import type { Job } from '../../../platform/tasks/jobs.ts';
import { joinLine, lineAccess } from '../../../platform/tasks/lines.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import type { Desk } from '../../desk.ts';
import { readExx } from '../intake.ts';
import type { Reference } from '../reference.ts';
import { PL, type Kind } from '../service.ts';
import type { Fields, InboundType } from '../wire/messages.ts';

// A package commits by one write, however many messages it has. A job then decides on them, and one operator's packages
// of one kind wait in a line for it.

export interface PackageId {
  readonly sender: string;
  readonly kind: Kind;
  readonly date: Day;
  readonly number: number;
}

interface Stored extends PackageId {
  readonly type: InboundType;
  readonly arrivedAt: Instant;
  /** Of what the signature covers. */
  readonly digest: string;
  readonly messages: Packed<readonly Fields[]>;
  /** As it came, for proof of who said what. */
  readonly signed: Packed<string>;
}

const AREA = `${PL}.package`;
const PACKAGE = 'package';

export const INBOX_ACCESS: Access = joinAccess(lineAccess(PL), { writes: [AREA] });

const partition = (sender: string, kind: Kind): string => `${AREA}#${sender}#${kind}`;
const keyOf = ({ sender, kind, date, number }: PackageId): Key<Stored> => ({
  pk: partition(sender, kind),
  sk: `${date}#${sortable(number, 10)}`,
});
const nameOf = ({ sender, kind, date, number }: PackageId): string => `${sender}-${kind}-${date}-${number}`;

export const lastAccepted = async ({ store }: Platform, sender: string, kind: Kind): Promise<PackageId | undefined> =>
  (await lastRow<Stored>(store, { pk: partition(sender, kind) }))?.data;

/** Whether the package with this number has this content. */
export const isStored = async ({ store }: Platform, id: PackageId, content: string): Promise<boolean> =>
  (await store.get(keyOf(id)))?.data.digest === hash('sha256', content);

export interface Accepted extends PackageId {
  readonly type: InboundType;
  readonly arrivedAt: Instant;
  readonly messages: readonly Fields[];
  readonly content: string;
  readonly signed: string;
}

/** Gives false if another package took the number first. */
export async function store(platform: Platform, accepted: Accepted, alongside: Write): Promise<boolean> {
  const { sender, kind, date, number, type, arrivedAt, content } = accepted;
  const id = { sender, kind, date, number };
  const [messages, signed] = await Promise.all([
    pack(platform.files, PL, accepted.messages),
    pack(platform.files, PL, accepted.signed),
  ]);
  const row = { ...id, type, arrivedAt, digest: hash('sha256', content), messages, signed };
  const job = { kind: PACKAGE, id: nameOf(id), state: { id, done: 0 } };
  await joinLine(platform, { service: PL, name: `${sender}-${kind}` }, job, () => [
    put(keyOf(id), row, ABSENT),
    alongside,
  ]);
  return isStored(platform, id, content);
}

// A step then takes seconds, also on a slow table.
const A_STEP = 250;

/** Cuts messages into runs in which none shares a case, a number or an event-id, so that a run's order does not matter. */
function runsOf<M extends { readonly fields: Fields }>(messages: readonly M[]): M[][] {
  const runs: M[][] = [];
  const next = new Map<string, number>();
  for (const message of messages) {
    const { 'case-id': caseId, 'event-id': eventId, dirnum } = message.fields;
    const names = [`case ${caseId}`, `event ${eventId}`, dirnum];
    const run = Math.max(...names.map((name) => next.get(name) ?? 0));
    (runs[run] ??= []).push(message);
    for (const name of names) next.set(name, run + 1);
  }
  return runs;
}

export const packageJob = (platform: Platform, desk: Desk<Reference>): Job<{ id: PackageId; done: number }> => ({
  kind: PACKAGE,
  async step({ id, done }) {
    const { type, sender, kind, arrivedAt, ...stored } = (await platform.store.get(keyOf(id)))!.data;
    const all = (await unpack(platform.files, stored.messages)).map((fields, index) => ({ fields, index }));
    const firsts = new Map(all.toReversed().map(({ fields, index }) => [fields['event-id'], index]));
    for (const run of runsOf(all.slice(done, done + A_STEP))) {
      await mapInParallel(run, platform.host.width, ({ fields, index }) => {
        const origin = { place: `${nameOf(id)} ${index}`, isTwin: firsts.get(fields['event-id']) !== index };
        return desk.decide((aids) => readExx({ type, sender, kind, arrivedAt, fields }, origin, aids));
      });
    }
    const reached = done + A_STEP;
    return reached < all.length
      ? { next: { id, done: reached }, progress: reached / all.length }
      : { result: { messages: all.length } };
  },
});
