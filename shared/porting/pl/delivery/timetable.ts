import { HOUR, MINUTE, type Instant } from '../../../platform/time/instant.ts';
import { addDays, type TimeOfDay } from '../../../platform/time/zone.ts';
import { WARSAW } from '../service.ts';
import { MOST_IN_PACKAGE } from '../wire/messages.ts';

// When the hub sends what: Exx section 4 and Xnn section 5.

const TIMETABLE: Readonly<Record<string, readonly [from: TimeOfDay, last: TimeOfDay, everyMs: number]>> = {
  E03: ['07:00', '23:00', MINUTE],
  E06: ['07:00', '22:00', MINUTE],
  E12: ['07:00', '20:30', MINUTE],
  E13: ['07:00', '23:00', MINUTE],
  E14: ['07:00', '23:00', HOUR],
  E16: ['07:00', '23:00', MINUTE],
  E17: ['07:00', '21:00', MINUTE],
  E18: ['07:00', '20:00', MINUTE],
  E40: ['07:00', '20:30', HOUR],
  X01: ['06:00', '23:59', 1],
  X02: ['06:00', '23:59', 1],
};

// A window's last tick takes a moment to become a call.
const GRACE_MS = 5 * MINUTE;

/** The first tick of a type at or after an instant. X15s are made within their hours, and go until they are taken. */
export function nextTick(type: string, at: Instant): Instant {
  const row = TIMETABLE[type];
  if (!row) return at;
  const [from, last, everyMs] = row;
  const day = WARSAW.dayOf(at);
  const closes = WARSAW.at(day, last);
  if (at > closes) return WARSAW.at(addDays(day, 1), from);
  return Math.min(closes, Math.max(WARSAW.at(day, from), Math.ceil(at / everyMs) * everyMs));
}

/** `now` if a message that was queued at `at` may go, or else when it next may. */
function sendTime(type: string, at: Instant, now: Instant): Instant {
  const first = nextTick(type, at);
  const [from, last] = TIMETABLE[type] ?? [];
  if (first > now || !from || !last) return Math.max(first, now);
  const day = WARSAW.dayOf(now);
  return now >= WARSAW.at(day, from) && now < WARSAW.at(day, last) + GRACE_MS ? now : nextTick(type, now);
}

export interface Queued {
  readonly type: string;
  readonly at: Instant;
  /** Messages with the same one must keep their order: a number's, an X01's, or all X15s. */
  readonly thread: string;
}

export interface Packing<Q> {
  /** In the order of sending. */
  readonly packages: readonly (readonly Q[])[];
  /** When to look again for what must wait. */
  readonly later?: Instant;
}

/** Puts what may go now into as few packages as keep each thread's order. A package has one message of a thread at most. */
export function packing<Q extends Queued>(queue: readonly Q[], now: Instant): Packing<Q> {
  const packages: Q[][] = [];
  /** By thread: the first package that its next message may join. */
  const earliest = new Map<string, number>();
  /** By type: the places of its packages that have room. */
  const roomy = new Map<string, number[]>();
  let later: Instant | undefined;
  for (const message of queue) {
    const { type, at, thread } = message;
    const from = earliest.get(thread) ?? 0;
    if (from === Infinity) continue;
    const time = sendTime(type, at, now);
    if (time > now) {
      later = Math.min(later ?? time, time);
      earliest.set(thread, Infinity);
      continue;
    }
    const places = roomy.get(type) ?? [];
    const place = places.find((one) => one >= from) ?? packages.push([]) - 1;
    const isFull = packages[place]!.push(message) >= (type.startsWith('E') ? MOST_IN_PACKAGE : 1);
    const others = places.filter((one) => one !== place);
    roomy.set(type, isFull ? others : [...others, place].sort((a, b) => a - b));
    earliest.set(thread, place + 1);
  }
  return { packages, later };
}
