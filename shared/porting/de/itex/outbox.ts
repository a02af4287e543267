import { sortable } from '../../../platform/store/scan.ts';
import { put, type Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import { HOUR } from '../../../platform/time/instant.ts';
import type { Pairing } from '../exchange/peerings.ts';
import { DE, zone } from '../service.ts';
import { deskKey, unsealed, type Desk, type Sealed } from './desk.ts';
import { changeTraffic, contentKey, fileKey, seenKey, type Source } from './files.ts';
import { agreementOf, findProfile } from './profiles.ts';
import { firstFileOf, type Parcel } from './rules/bundles.ts';
import { replyDueAt } from './rules/deadlines.ts';
import { idOf, messageOf, type Entry, type Order } from './rules/order.ts';
import { writeName } from './wire/file-names.ts';
import { writeGefs } from './wire/gefs.ts';
import { writeNotification, type Notification } from './wire/notifications.ts';
import { writeRecord, type DataRecord } from './wire/records.ts';

export const SEND = 'itex-send';

/** @param turn tells it from the pair's other rows, so that each wakes the worker */
export const sendOrder = (pairing: Pairing, turn: number | string): Write =>
  schedule({ service: DE, lane: 'hub', at: 0, kind: SEND, id: `${pairing.operator}-${pairing.peer}#${turn}` }, pairing);

/** Has what is queued for a peer sent. */
export const flush = (desk: Desk, peer: string): void =>
  desk.add(sendOrder({ operator: desk.operator, peer }, desk.next('queued')));

type Queued = Parcel & { readonly sources: readonly (Source | null)[] };

const queue = (desk: Desk, peer: string, queued: Queued): void =>
  desk.set(deskKey<Sealed<Queued>>(desk.operator, `outbox#${peer}`, sortable(desk.next('queued'))), queued);

/** Queues records that must leave in one file. */
export function queueRecords(desk: Desk, peer: string, all: readonly (readonly [DataRecord, entry?: number])[]): void {
  const idsOf = (message: string): string[] =>
    all.flatMap(([record]) => (messageOf(record) === message ? [idOf(record.content.order)] : []));
  queue(desk, peer, {
    ...{
      type: 'EOD',
      records: all.map(([record]) => writeRecord(record)),
      places: idsOf('AUF'),
      cancels: idsOf('STO'),
    },
    sources: all.map(([{ content }, entry]) => (entry === undefined ? null : { order: idOf(content.order), entry })),
  });
}

export const queueNotification = (desk: Desk, peer: string, notification: Notification): void =>
  queue(desk, peer, { type: 'CON', records: [writeNotification(notification)], sources: [null] });

/** A record as an entry of ours. The peer has it within the hour, and its time to reply counts from then. */
export async function ourEntry(desk: Desk, peer: string, { type, content }: DataRecord, by?: string): Promise<Entry> {
  const entry = { type, content, at: desk.now, isOurs: true, by };
  if (content.reply) return entry;
  const { replyDays } = await agreementOf(desk.platform.store, desk.operator, peer);
  return { ...entry, dueAt: replyDueAt(desk.now + HOUR, replyDays) };
}

/** Queues an entry, and gives the order with it. */
export function sent(desk: Desk, order: Order, entry: Entry): Order {
  queueRecords(desk, order.peer, [[entry, order.dialogue.length]]);
  return { ...order, dialogue: [...order.dialogue, entry] };
}

/** Makes the next file of what is queued for a peer. @returns false if nothing is */
export async function cutFile(desk: Desk, peer: string): Promise<boolean> {
  const { platform, operator, now } = desk;
  const { store } = platform;
  const { rows } = await store.query<Sealed<Queued>>({ pk: deskKey(operator, `outbox#${peer}`, '').pk, limit: 90 });
  const parcels = firstFileOf(
    await Promise.all(rows.map(async ({ key, data }) => ({ key, ...(await unsealed(platform, data)) }))),
  );
  if (parcels.length === 0) return false;
  const id = desk.next('file');
  const { sequence } = await changeTraffic(desk, peer, (traffic) => ({
    sequence: (traffic.sequence + 1) % 1_000_000,
    unsent: [...traffic.unsent, id],
  }));
  const [sender, recipient] = [(await findProfile(store, operator))!.id, (await findProfile(store, peer))!.id];
  const header = { type: parcels[0]!.type, made: zone.wallClock(now).replace(/\D/g, ''), sequence, sender, recipient };
  const name = writeName({ ...header, made: header.made.slice(0, 12), version: 0 });
  const records = parcels.flatMap((parcel) => parcel.records);
  desk.set(fileKey(operator, id), {
    ...{ id, direction: 'out', peer, name, at: now },
    ...{ state: 'queued', records: records.length, refusals: [], done: 0 },
  });
  const sources = parcels.flatMap((parcel) => parcel.sources);
  desk.set(contentKey(operator, id), { text: writeGefs({ header, records }), sources });
  desk.add(put(seenKey({ operator, peer }, 'out', header), id));
  for (const { key } of parcels) desk.remove(key);
  return true;
}
