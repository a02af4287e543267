import { compareText } from '../../../platform/compare-text.ts';
import { SECOND, type Instant } from '../../../platform/time/instant.ts';
import { MAX_SECTIONS_A_MESSAGE } from '../wire/download-request.ts';
import type { Notification } from '../wire/notifications.ts';

export const MAX_TRIES = 5;

/** Where the hub stands with one server. */
export interface Standing {
  /** The newest checkpoint of each Section that the server has yet to confirm. */
  readonly owed: Readonly<Record<string, number>>;
  /** The message that is under way. Each try repeats it, with the same ID (section 7.8). */
  readonly message?: Notification;
  /** Of that message. */
  readonly failures: number;
  /** When the next call is due. Absent while there is nothing to send, and while the server is suspended. */
  readonly callAt?: Instant;
  readonly confirmedAt?: Instant;
  readonly lastFailure?: { readonly at: Instant; readonly cause: string };
}

export const NEW_SERVER: Standing = { owed: {}, failures: 0 };

export const SERVER_STATES = ['active', 'retrying', 'suspended'] as const;

export const stateOf = ({ failures }: Standing): (typeof SERVER_STATES)[number] =>
  failures === 0 ? 'active' : failures < MAX_TRIES ? 'retrying' : 'suspended';

function withNextCall(standing: Standing, now: Instant): Standing {
  if (standing.message || standing.failures > 0) return standing;
  return { ...standing, callAt: Object.keys(standing.owed).length > 0 ? (standing.callAt ?? now) : undefined };
}

/** A later checkpoint replaces one that still waits, so a server is owed one notice a Section at most. */
export function owing(standing: Standing, notices: Notification['notices'], now: Instant): Standing {
  const owed = { ...standing.owed };
  for (const [section, checkpoint] of notices) owed[section] = Math.max(owed[section] ?? 0, checkpoint);
  return withNextCall({ ...standing, owed }, now);
}

export function sending(standing: Standing, id: string): Standing {
  const notices = Object.entries(standing.owed).sort(([a], [b]) => compareText(a, b));
  return { ...standing, message: standing.message ?? { id, notices: notices.slice(0, MAX_SECTIONS_A_MESSAGE) } };
}

export function confirmed({ owed, message, lastFailure }: Standing, now: Instant): Standing {
  const told = new Map(message?.notices);
  const left = Object.entries(owed).filter(([section, checkpoint]) => checkpoint > (told.get(section) ?? -1));
  return withNextCall({ owed: Object.fromEntries(left), failures: 0, confirmedAt: now, lastFailure }, now);
}

/** Each wait is twice the one before, and the last failure suspends the server (section 4.1). */
export function failed(standing: Standing, cause: string, retrySeconds: number, now: Instant): Standing {
  const failures = standing.failures + 1;
  const callAt = failures < MAX_TRIES ? now + retrySeconds * SECOND * 2 ** standing.failures : undefined;
  return { ...standing, failures, callAt, lastFailure: { at: now, cause } };
}

/** Starts again at once, with a new message that has everything owed of the Sections that are still wanted. */
export function resumed(standing: Standing, isWanted: (section: string) => boolean, now: Instant): Standing {
  const { owed, confirmedAt, lastFailure } = standing;
  const wanted = Object.fromEntries(Object.entries(owed).filter(([section]) => isWanted(section)));
  return withNextCall({ owed: wanted, failures: 0, confirmedAt, lastFailure }, now);
}
