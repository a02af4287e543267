import { Temporal } from 'temporal-polyfill';
import { cached } from '../cached.ts';
import { DAY, MINUTE, type Instant } from './instant.ts';

/** A date on the wall calendar, as `YYYY-MM-DD`. Two of them compare as strings. */
export type Day = string;
/** A time on the wall clock, as `HH:MM`. */
export type TimeOfDay = string;

export const addDays = (day: Day, days: number): Day =>
  new Date(Date.parse(day) + days * DAY).toISOString().slice(0, 10);

/** The same day of another month, or the last day of a shorter one. */
export function addMonths(day: Day, months: number): Day {
  const first = (later: number): Day =>
    new Date(Date.UTC(Number(day.slice(0, 4)), Number(day.slice(5, 7)) - 1 + later)).toISOString().slice(0, 10);
  const [same, last] = [addDays(first(months), Number(day.slice(8)) - 1), addDays(first(months + 1), -1)];
  return same < last ? same : last;
}

/** 1 for Monday to 7 for Sunday. */
export const weekdayOf = (day: Day): number => new Date(day).getUTCDay() || 7;

interface OffsetsOfDay {
  readonly before: number;
  readonly changesAt: Instant;
  readonly after: number;
}

/** An IANA time zone. Temporal is slow, so what it says of each day is kept. */
export class Zone {
  readonly name: string;
  readonly #offsets = new Map<number, OffsetsOfDay>();
  readonly #instants = new Map<string, Instant>();

  constructor(name: string) {
    this.name = name;
  }

  /** A time that the clocks skip or repeat resolves as Temporal's `compatible` does. */
  at(day: Day, time: TimeOfDay): Instant {
    const wall = `${day}T${time}`;
    return cached(
      this.#instants,
      wall,
      () => Temporal.PlainDateTime.from(wall).toZonedDateTime(this.name).epochMilliseconds,
    );
  }

  /**
   * When the zone's clocks show what UTC's show at `wall`. As with `at`, a time that they repeat is the earlier, and one
   * that they skip is counted on from before the change.
   */
  instantOf(wall: number): Instant {
    const [before, after] = [this.#offsetAt(wall - DAY), this.#offsetAt(wall + DAY)];
    const isAfter =
      before !== after && this.#offsetAt(wall - before) !== before && this.#offsetAt(wall - after) === after;
    return wall - (isAfter ? after : before);
  }

  dayOf(instant: Instant): Day {
    return this.wallClock(instant).slice(0, 10);
  }

  /** `YYYY-MM-DDTHH:MM:SS`, as a clock in the zone shows it. */
  wallClock(instant: Instant): string {
    return this.wallTime(instant).toISOString().slice(0, 19);
  }

  /** A date whose UTC fields are what a clock in the zone shows. */
  wallTime(instant: Instant): Date {
    return new Date(instant + this.#offsetAt(instant));
  }

  /** ISO 8601 with the zone's offset, to the second. */
  iso(instant: Instant): string {
    const offset = Math.round(this.#offsetAt(instant) / MINUTE) * MINUTE;
    const wall = new Date(instant + offset).toISOString().slice(0, 19);
    return wall + (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
  }

  #offsetAt(instant: Instant): number {
    const utcDay = Math.floor(instant / DAY);
    const { before, changesAt, after } =
      this.#offsets.get(utcDay) ?? cached(this.#offsets, utcDay, () => this.#offsetsOn(utcDay));
    return instant < changesAt ? before : after;
  }

  #offsetsOn(utcDay: number): OffsetsOfDay {
    const start = Temporal.Instant.fromEpochMilliseconds(utcDay * DAY).toZonedDateTimeISO(this.name);
    const end = start.add({ hours: 24 });
    const change = end.offsetNanoseconds === start.offsetNanoseconds ? null : start.getTimeZoneTransition('next');
    return {
      before: start.offsetNanoseconds / 1e6,
      changesAt: change?.epochMilliseconds ?? Infinity,
      after: end.offsetNanoseconds / 1e6,
    };
  }
}
