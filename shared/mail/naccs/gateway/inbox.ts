import { hash } from 'node:crypto';
import type { Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { lastRow, sortable } from '../../../platform/store/scan.ts';
import { ABSENT, put, type Key, type Store, type Write } from '../../../platform/store/store.ts';
import { isoUtc, MINUTE, type Instant } from '../../../platform/time/instant.ts';
import { newId, stage, type Content } from '../../contents.ts';
import { changeExchange, openExchange } from '../../edi/exchanges.ts';
import { outlineOf } from '../../mime/outline.ts';
import { readResultMail } from '../codec/mail.ts';
import { readHeader, RESULT, type ResultHeader } from '../codec/message.ts';
import { NACCS_AREA } from '../service.ts';
import type { Gateway } from './gateways.ts';
import { dueWrite, GATEWAY, opening, outgoingKey, tagKey, WAKE, type OutgoingRow } from './outbox.ts';

export const INBOX_AREA = `${NACCS_AREA}#inbox`;

// T05 of table 4.3.22.
const BUSY_MS = 3 * MINUTE;
const MAX_BUSY_TIMES = 20;

/** A result that a gateway has collected. Its JSON is made when it is read, so a layout that comes later still applies. */
export interface Collected {
  /** From 1, in the order of collection. */
  readonly number: number;
  readonly mail: Content;
  readonly collectedAt: Instant;
  readonly request?: string;
}

export const feedPartition = (gateway: string): string => `${INBOX_AREA}#feed#${gateway}`;
export const feedKey = (gateway: string, number: number): Key<Collected> => ({
  pk: feedPartition(gateway),
  sk: sortable(number, 12),
});
export const groupPartition = (root: string): string => `${INBOX_AREA}#group#${root}`;
const seenKey = (scope: string, text: string | Buffer): Key<true> => ({
  pk: `${INBOX_AREA}#seen#${scope}#${hash('sha256', text)}`,
  sk: 'seen',
});

/** By its tag and its input reference, and never by its procedure code or its place (table 3-1-5, note 2). */
async function requestOf(
  store: Store,
  gateway: string,
  { tag, reference, routing }: ResultHeader,
): Promise<OutgoingRow | undefined> {
  const id = tag && (await store.get(tagKey(gateway, tag)))?.data.id;
  const row = id ? await store.get(outgoingKey(id)) : undefined;
  // One that has never gone has no results. Someone has used its tag before, and it must still go.
  return row?.data.data.form === 'edi' &&
    row.data.data.sendings > 0 &&
    (reference === row.data.data.reference || (routing === 'C' && reference === ''))
    ? row
    : undefined;
}

/** What a result does to its request. */
async function effectsOn(
  platform: Platform,
  { busyCode }: Gateway,
  row: OutgoingRow,
  text: string,
  number: number,
): Promise<Write[]> {
  const { output, type, subject, routing, continuation } = readHeader(RESULT, text);
  const { party, title, state, reason, data } = row.data;
  const step = { actor: 'centre', event: 'result', detail: { number, output, type, subject } };
  // EXC and EXZ messages come of what a third party did, so they show nothing of this request's fate.
  if (routing === 'C' || routing === 'Z') return changeExchange(platform, row, { reason }, step);
  if (type === 'R' && text.startsWith(busyCode, 400)) {
    if (!['sending', 'sent', 'in-doubt'].includes(state)) return changeExchange(platform, row, { reason }, step);
    if (data.busyTimes >= MAX_BUSY_TIMES)
      return changeExchange(platform, row, { state: 'refused', reason: 'The centre was busy every time.' }, step);
    const dueAt = (await platform.clock.now()) + BUSY_MS;
    const changes = {
      state: 'busy',
      reason: `The centre was busy. It goes again at ${isoUtc(dueAt)}.`,
      data: { ...data, dueAt, busyTimes: data.busyTimes + 1 },
    };
    return [...(await changeExchange(platform, row, changes, step)), dueWrite(WAKE, 'hub', dueAt, row.data.id)];
  }
  const followed = seenKey(data.root, continuation);
  const isNew = continuation !== '' && continuation !== data.continuation && !(await platform.store.get(followed));
  const unfollowed =
    isNew && data.pagesLeft === 0 ? 'There is more, under a continuation key that was not followed.' : undefined;
  const writes = await changeExchange(
    platform,
    row,
    { state: 'answered', reason: unfollowed ?? (state === 'answered' ? reason : undefined) },
    step,
  );
  if (!isNew || data.pagesLeft === 0 || state === 'abandoned') return writes;
  const id = newId();
  const page = { ...data, tag: id.toUpperCase(), continuation, pagesLeft: data.pagesLeft - 1, sending: undefined };
  return [
    ...writes,
    put(followed, true),
    ...(await opening(platform, party, title, id, page, { event: 'continued', detail: { after: number } })),
  ];
}

/** A poll that is under way. */
export interface Visit {
  /** How many polls before it had their QUIT answered. */
  readonly quits: number;
  /** How often each body has come in it. */
  readonly bodies: Map<string, number>;
}

/** With no tag, results of different requests may be alike. So only one whose DELE may have been undone is a repeat. */
function untaggedKey({ pk }: Key<true>, { quits, bodies }: Visit): Key<true> {
  const count = (bodies.get(pk) ?? 0) + 1;
  bodies.set(pk, count);
  return { pk, sk: `${quits}#${count}` };
}

/** Resolves once a result is durable, so that it may be deleted at the centre. False for one that was there already. */
export async function collect(
  platform: Platform,
  name: string,
  gateway: Gateway,
  bytes: Buffer,
  visit: Visit,
): Promise<boolean> {
  const { store } = platform;
  const { form, text } = readResultMail(bytes);
  const header = form === 'edi' ? readHeader(RESULT, text) : undefined;
  // Without the mail's header, whose Date is that of each collection.
  const body = seenKey(name, bytes.subarray(outlineOf(bytes).body));
  const seen = header?.tag ? body : untaggedKey(body, visit);
  if (await store.get(seen)) return false;
  const { id, size, writes: staged } = await stage(platform, bytes, {});
  return retryOnConflict(async () => {
    if (await store.get(seen)) return false;
    const [last, row, at] = await Promise.all([
      lastRow<Collected>(store, { pk: feedPartition(name) }),
      header && requestOf(store, name, header),
      platform.clock.now(),
    ]);
    const collected: Collected = {
      number: (last?.data.number ?? 0) + 1,
      mail: { id, size },
      collectedAt: at,
      request: row?.data.data.root,
    };
    const { number } = collected;
    const key = feedKey(name, number);
    const unasked = {
      id,
      kind: GATEWAY,
      at,
      party: name,
      title: header?.output || form.toUpperCase(),
      state: 'unasked',
      facts: { form, number, tag: header?.tag || undefined },
      data: null,
    } as const;
    await store.write([
      ...[...staged, put(seen, true, ABSENT), put(key, collected, ABSENT)],
      ...(row
        ? [
            put({ pk: groupPartition(row.data.data.root), sk: key.sk }, collected),
            ...(await effectsOn(platform, gateway, row, text, number)),
          ]
        : await openExchange(platform, unasked, {
            actor: 'centre',
            event: 'result',
            detail: { number, subject: header?.subject },
          })),
    ]);
    return true;
  });
}
