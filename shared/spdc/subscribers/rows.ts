import { allShards, scanMerged, shardOf } from '../../platform/store/scan.ts';
import {
  ABSENT,
  put,
  remove,
  unchanged,
  type Key,
  type Row,
  type Store,
  type Write,
} from '../../platform/store/store.ts';
import { SPDC } from '../service.ts';
import { imsiOfImpi } from './identities.ts';
import type { Subscriber } from './subscriber.ts';

export const SUBSCRIBER_AREA = `${SPDC}.subscriber`;
export const ALIAS_AREA = `${SPDC}.alias`;
export const TOKEN_AREA = `${SPDC}.token`;
/** All that `subscriberWrites` may touch. */
export const SUBSCRIBER_AREAS = [SUBSCRIBER_AREA, ALIAS_AREA, TOKEN_AREA];

export const subscriberKey = (tenant: string, id: string): Key<Subscriber> => ({
  pk: `${SUBSCRIBER_AREA}#${tenant}#${shardOf(id)}`,
  sk: id,
});

export const ALIAS_FIELDS = ['msisdn', 'impi', 'sipUri'] as const;
export type AliasField = (typeof ALIAS_FIELDS)[number];

/** Holds the id of the one subscriber that goes by this name. */
export const aliasKey = (tenant: string, field: AliasField, value: string): Key<string> => ({
  pk: `${ALIAS_AREA}#${tenant}#${shardOf(value.toLowerCase())}`,
  sk: `${field}#${value.toLowerCase()}`,
});

/** Holds the id of the subscriber in whose row the token is. */
export const tokenKey = (tenant: string, hash: string): Key<string> => ({ pk: `${TOKEN_AREA}#${hash}`, sk: tenant });

export async function findByAlias(
  store: Store,
  tenant: string,
  field: AliasField,
  value: string,
): Promise<Row<Subscriber> | undefined> {
  const alias = await store.get(aliasKey(tenant, field, value));
  const row = alias && (await store.get(subscriberKey(tenant, alias.data)));
  // It may have been given up between the two reads.
  return row?.data[field]?.toLowerCase() === value.toLowerCase() ? row : undefined;
}

export async function findByImpi(store: Store, tenant: string, impi: string): Promise<Row<Subscriber> | undefined> {
  if (impi.length > 255 || !/^[!-~]+$/.test(impi)) return undefined;
  const imsi = imsiOfImpi(impi);
  return (
    (await findByAlias(store, tenant, 'impi', impi)) ?? (imsi ? store.get(subscriberKey(tenant, imsi)) : undefined)
  );
}

/** In the order of their ids. */
export const scanSubscribers = (store: Store, tenant: string, after?: string): AsyncGenerator<Row<Subscriber>> =>
  scanMerged<Subscriber>(
    store,
    allShards.map((shard) => `${SUBSCRIBER_AREA}#${tenant}#${shard}`),
    { after, limit: 100 },
  );

const hashesOf = (subscriber?: Subscriber): string[] =>
  subscriber?.devices.flatMap(({ tokens }) => tokens.map(({ hash }) => hash)) ?? [];

/**
 * Turns a subscriber's row into another, or removes it, with the rows that lead to it. A new alias must be free.
 * The two ids differ at a change of SIM, when the aliases pass from the one to the other.
 */
export function subscriberWrites(tenant: string, before: Row<Subscriber> | undefined, after?: Subscriber): Write[] {
  const stays = before?.data.id === after?.id;
  const writes: Write[] = [];
  if (before && !stays) writes.push(remove(before.key, before.revision));
  if (after) writes.push(put(subscriberKey(tenant, after.id), after, stays ? unchanged(before) : ABSENT));
  for (const field of ALIAS_FIELDS) {
    const [old, next] = [before?.data[field]?.toLowerCase(), after?.[field]?.toLowerCase()];
    if (old !== undefined && old !== next) writes.push(remove(aliasKey(tenant, field, old)));
    if (after && next !== undefined && (old !== next || !stays))
      writes.push(put(aliasKey(tenant, field, next), after.id, old === next ? undefined : ABSENT));
  }
  const [held, kept] = [hashesOf(before?.data), hashesOf(after)];
  for (const hash of held) if (!kept.includes(hash)) writes.push(remove(tokenKey(tenant, hash)));
  for (const hash of kept) if (!held.includes(hash)) writes.push(put(tokenKey(tenant, hash), after!.id));
  return writes;
}
