import type { Instant } from '../platform/time/instant.ts';

/** Who was asked to confirm a broadcast, and when each did. A case keeps it in its data. */
export interface RollCall {
  readonly asked: readonly string[];
  readonly answers: readonly (readonly [party: string, at: Instant])[];
}

export const rollCall = (asked: readonly string[]): RollCall => ({ asked: [...new Set(asked)], answers: [] });

export const wasAsked = ({ asked }: RollCall, party: string): boolean => asked.includes(party);

/** Undefined for a party that has not answered. */
export const answeredAt = ({ answers }: RollCall, party: string): Instant | undefined =>
  answers.find(([who]) => who === party)?.[1];

/** A party's first answer stands. */
export const withAnswer = (call: RollCall, party: string, at: Instant): RollCall =>
  answeredAt(call, party) === undefined ? { ...call, answers: [...call.answers, [party, at]] } : call;

/** Those who had answered by an instant, in the order in which they did. */
export const answered = ({ answers }: RollCall, by: Instant = Infinity): string[] =>
  answers.flatMap(([party, at]) => (at <= by ? [party] : []));

/** Those who were asked, and had not answered by an instant. */
export function missing(call: RollCall, by: Instant = Infinity): string[] {
  const present = new Set(answered(call, by));
  return call.asked.filter((party) => !present.has(party));
}
