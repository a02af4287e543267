import { joinAccess, type Access } from '../../platform/access.ts';
import { journalWrite, type JournalEntry, type JournalStream } from '../../platform/journal.ts';
import type { Platform } from '../../platform/platform.ts';
import { allShards, scanMerged, scanPages, shardOf } from '../../platform/store/scan.ts';
import { ABSENT, put, type Key, type Row, type Store, type Write } from '../../platform/store/store.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { MAIL } from '../service.ts';
import { JOURNALLING } from '../traffic.ts';

export const EXCHANGE_AREA = `${MAIL}.exchange`;
export const EXCHANGING: Access = joinAccess(JOURNALLING, { writes: [EXCHANGE_AREA] });

/** Each profile, and the end of it that the hub plays. */
export const EXCHANGE_KINDS = ['naccs-centre', 'naccs-gateway', 'gkv-acceptance', 'gkv-sender'] as const;
export type ExchangeKind = (typeof EXCHANGE_KINDS)[number];

/** One EDI message and what became of it. The console shows all but `data`, which is its profile's own. */
export interface Exchange<D = unknown> {
  /** From `newId`, so that they sort by age. */
  readonly id: string;
  readonly kind: ExchangeKind;
  readonly at: Instant;
  /** Whose it is: a user, a gateway, or the address of someone unknown. At most 254 characters. */
  readonly party: string;
  readonly title: string;
  readonly state: string;
  /** Why it was refused, was discarded, or waits. */
  readonly reason?: string;
  readonly facts?: Readonly<Record<string, string | number | undefined>>;
  readonly data: D;
  /** How many its journal has. */
  readonly entries: number;
}

/** A step in an exchange's journal. Its outcome is the state that it leaves. */
export type Step = Pick<JournalEntry, 'event' | 'detail' | 'staff'> & { readonly actor?: string };

// Mirrors each character, so that the newest leads its partition.
const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';
const mirrored = (id: string): string => id.replace(/./g, (digit) => DIGITS.at(-1 - DIGITS.indexOf(digit))!);

const partition = (kind: ExchangeKind, shard: number): string => `${EXCHANGE_AREA}#${kind}#${shard}`;
const partyPartition = (kind: ExchangeKind, party: string): string => `${EXCHANGE_AREA}#${kind}#of#${party}`;

export const exchangeKey = <D>(kind: ExchangeKind, id: string): Key<Exchange<D>> => ({
  pk: partition(kind, shardOf(id)),
  sk: mirrored(id),
});

export const exchangeStream = ({ kind, id }: Pick<Exchange, 'kind' | 'id'>): JournalStream => ({
  service: MAIL,
  name: `${kind}#${id}`,
});

async function stepWrite(
  platform: Platform,
  exchange: Exchange,
  { actor = 'hub', detail, ...step }: Step,
): Promise<Write> {
  const { state, reason, entries } = exchange;
  const entry = { at: await platform.clock.now(), actor, ...step, outcome: state, detail: { reason, ...detail } };
  return journalWrite(platform, exchangeStream(exchange), entry, entries);
}

/** Three writes. */
export async function openExchange<D>(
  platform: Platform,
  opened: Omit<Exchange<D>, 'entries'>,
  step: Step,
): Promise<Write[]> {
  const exchange = { ...opened, entries: 1 };
  const key = exchangeKey<D>(exchange.kind, exchange.id);
  return [
    put(key, exchange, ABSENT),
    put({ pk: partyPartition(exchange.kind, exchange.party), sk: key.sk }, exchange.id),
    await stepWrite(platform, exchange, step),
  ];
}

/** Two writes, which expect the row as it was read. A reason lasts only until the next change. */
export async function changeExchange<D>(
  platform: Platform,
  { key, data, revision }: Row<Exchange<D>>,
  changes: Partial<Pick<Exchange<D>, 'state' | 'reason' | 'facts' | 'data'>>,
  step: Step,
): Promise<Write[]> {
  const exchange = { ...data, reason: undefined, ...changes, entries: data.entries + 1 };
  return [put(key, exchange, revision), await stepWrite(platform, exchange, step)];
}

export interface ExchangeQuery {
  readonly party?: string;
  readonly state?: string;
  readonly limit: number;
  /** The `next` of the page before. */
  readonly after?: string;
}

const MAX_READ = 5000;

async function* newestFirst<D>(
  store: Store,
  kind: ExchangeKind,
  { party, after, limit }: ExchangeQuery,
): AsyncGenerator<Exchange<D>> {
  const query = { after: after && mirrored(after), limit: Math.max(limit + 1, 100) };
  if (party === undefined) {
    const partitions = allShards.map((shard) => partition(kind, shard));
    for await (const { data } of scanMerged<Exchange<D>>(store, partitions, query)) yield data;
    return;
  }
  for await (const ids of scanPages<string>(store, { pk: partyPartition(kind, party), ...query }))
    for (const row of await store.getMany(ids.map(({ data }) => exchangeKey<D>(kind, data)))) if (row) yield row.data;
}

/** Newest first. A search by state reads only so far, so a page may be short and still have a `next`. */
export async function listExchanges<D>(
  store: Store,
  kind: ExchangeKind,
  query: ExchangeQuery,
): Promise<{ page: Exchange<D>[]; next?: string }> {
  const page: Exchange<D>[] = [];
  let [read, last] = [0, query.after];
  for await (const exchange of newestFirst<D>(store, kind, query)) {
    if (page.length === query.limit || read++ === MAX_READ) return { page, next: last };
    if ((query.state ?? exchange.state) === exchange.state) page.push(exchange);
    last = exchange.id;
  }
  return { page };
}
