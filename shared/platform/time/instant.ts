import * as z from 'zod';

/** Milliseconds since 1970 began in UTC. */
export type Instant = number;

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
/** After every instant that the hub stores. Unlike `Infinity`, it can stand in a key. */
export const END_OF_TIME = Date.parse('9999-12-31');

const example = 'must be an ISO 8601 instant with an offset, such as 2026-03-03T11:00:00-06:00';
const withOffset = z.iso.datetime({ offset: true });

/** An instant as the API takes it. */
export const instantSchema = z
  .string(example)
  .meta({ format: 'date-time' })
  .transform((text, context): Instant => {
    // A `+` typed straight into a query string arrives as a space, and people leave out seconds and colons.
    const iso = text
      .replace(
        /(T[\d:.]+)([ +-])(\d\d):?(\d\d)$/,
        (_, time: string, sign: string, hh: string, mm: string) => `${time}${sign.trim() || '+'}${hh}:${mm}`,
      )
      .replace(/(T\d\d:\d\d)(?=[Z+-])/, '$1:00');
    if (!withOffset.safeParse(iso).success) context.addIssue({ code: 'custom', message: example });
    return Date.parse(iso);
  });

export const isoUtc = (instant: Instant): string => new Date(instant).toISOString();
