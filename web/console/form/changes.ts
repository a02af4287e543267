type Values = Readonly<Record<string, unknown>>;

const isObject = (value: unknown): value is Values => typeof value === 'object' && value !== null;
const keysOf = (...all: Values[]): string[] => [...new Set(all.flatMap((one) => Object.keys(one)))];

/** Deep equality, in which a missing member is an undefined one. */
export const same = (one: unknown, other: unknown): boolean =>
  isObject(one) && isObject(other) ? keysOf(one, other).every((key) => same(one[key], other[key])) : one === other;

const has = (list: readonly unknown[], item: unknown): boolean => list.some((one) => same(one, item));

/**
 * What is in force now, with only what this user changed since their form opened. A PUT replaces the whole, so sending
 * the form's own copy would undo what someone else has saved meanwhile. Where both changed one field, this user wins.
 */
export function withChanges<T>(opened: T, edited: T, now: T): T {
  if (same(opened, edited)) return now;
  if (same(opened, now) || !isObject(opened) || !isObject(edited) || !isObject(now)) return edited;
  if (Array.isArray(opened) && Array.isArray(edited) && Array.isArray(now))
    return [
      ...(edited as unknown[]).filter((item) => has(now, item) || !has(opened, item)),
      ...(now as unknown[]).filter((item) => !has(opened, item) && !has(edited, item)),
    ] as T;
  const members = keysOf(now, edited).map((key) => [key, withChanges(opened[key], edited[key], now[key])]);
  return Object.fromEntries(members) as T;
}
