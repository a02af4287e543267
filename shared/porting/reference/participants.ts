import * as z from 'zod';
import { scan, take } from '../../platform/store/scan.ts';
import type { Key, Store } from '../../platform/store/store.ts';

/** What any country keeps of a participant. */
export interface Participant {
  readonly code: string;
  readonly name: string;
  readonly kind: string;
  /** A plan import chose the code, for a holder that it knew only by name. */
  readonly madeUp?: boolean;
}

export const participantName = z
  .string()
  .trim()
  .min(1)
  .max(200)
  .regex(/^\P{Cc}*$/u, 'has a control character');

export const participantArea = (service: string): string => `${service}.participant`;

export interface Participants<P> {
  readonly participantKey: (code: string) => Key<P>;
  readonly findParticipant: (store: Store, code: string) => Promise<P | undefined>;
  /** In order of code. */
  readonly listParticipants: (store: Store) => Promise<P[]>;
}

export function participantsOf<P extends Participant>(service: string): Participants<P> {
  const pk = participantArea(service);
  const participantKey = (code: string): Key<P> => ({ pk, sk: code, steady: true });
  return {
    participantKey,
    findParticipant: async (store, code) => (await store.get(participantKey(code)))?.data,
    listParticipants: async (store) => (await take(scan<P>(store, { pk }))).map(({ data }) => data),
  };
}
