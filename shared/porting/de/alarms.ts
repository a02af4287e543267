import { hash } from 'node:crypto';
import type { Platform } from '../../platform/platform.ts';
import { scan, take } from '../../platform/store/scan.ts';
import { put, remove, type Key, type Store, type Write } from '../../platform/store/store.ts';
import type { Instant } from '../../platform/time/instant.ts';
import type { Gauge } from '../../platform/watch.ts';
import { DE } from './service.ts';

/** What tells one alarm from another, so that raising it again adds none. */
export interface Trouble {
  readonly kind: string;
  /** The hosted operator that it concerns. Without one it is the whole node's. */
  readonly operator?: string;
  readonly peer?: string;
  /** Such as a file's name. */
  readonly subject?: string;
}

/** Neither exchange can refuse or cancel anything, so most of their timers end in one of these. */
export interface Alarm extends Trouble {
  readonly text: string;
  readonly since: Instant;
}

export const ALARM_AREA = `${DE}.alarm`;

const WHOLE_NODE = 'node';

export const alarmIdOf = ({ kind, operator, peer, subject }: Trouble): string =>
  `${operator ?? WHOLE_NODE}-${kind}-${hash('sha256', JSON.stringify([peer, subject])).slice(0, 16)}`;

export const alarmKey = (id: string): Key<Alarm> => ({ pk: ALARM_AREA, sk: id });

/** The write that raises an alarm. One that stands already keeps its time. */
export async function alarmWrite({ store, clock }: Platform, trouble: Trouble, text: string): Promise<Write> {
  const key = alarmKey(alarmIdOf(trouble));
  const since = (await store.get(key))?.data.since ?? (await clock.now());
  return put(key, { ...trouble, text: text.slice(0, 1000), since });
}

export const alarmRemoval = (trouble: Trouble): Write => remove(alarmKey(alarmIdOf(trouble)));

/** Raises it with this text, or ends it if there is none. Says whether it is newly raised. */
export async function setAlarm(
  platform: Platform,
  trouble: Trouble,
  text: string | false | undefined,
): Promise<boolean> {
  const { store } = platform;
  const standing = await store.get(alarmKey(alarmIdOf(trouble)));
  if (text && text !== standing?.data.text) await store.write([await alarmWrite(platform, trouble, text)]);
  if (!text && standing) await store.write([alarmRemoval(trouble)]);
  return !!text && !standing;
}

/** One operator's, or all. */
export async function* readAlarms(store: Store, operator?: string, after?: string): AsyncGenerator<Alarm> {
  const query = { pk: ALARM_AREA, prefix: operator && `${operator}-`, after, limit: 100 };
  for await (const { data } of scan<Alarm>(store, query)) yield data;
}

/** Ends some of those that concern one operator's dealings with one peer. */
export async function endAlarms(
  store: Store,
  { operator, peer }: { readonly operator: string; readonly peer: string },
  isOver: (alarm: Alarm) => boolean,
): Promise<void> {
  for await (const alarm of readAlarms(store, operator))
    if (alarm.peer === peer && isOver(alarm)) await store.write([alarmRemoval(alarm)]);
}

export const standingAlarms: Gauge = {
  name: `${DE}-alarms`,
  unit: 'Count',
  access: { reads: [ALARM_AREA] },
  alarm: { atLeast: 1, forMinutes: 2, meaning: "Something in Germany's exchanges waits for a person." },
  measure: async ({ store }) => (await take(readAlarms(store), 100)).length,
};
