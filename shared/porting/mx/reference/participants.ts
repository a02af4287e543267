import { scan, take } from '../../../platform/store/scan.ts';
import type { Key, Store } from '../../../platform/store/store.ts';
import { MX } from '../service.ts';

export const PARTICIPANT_KINDS = ['mobile', 'fixed', 'intermodal', 'long-distance', 'reseller'] as const;
export type ParticipantKind = (typeof PARTICIPANT_KINDS)[number];

export interface Participant {
  readonly code: string;
  readonly name: string;
  readonly kind: ParticipantKind;
  /** For display. Their credentials are in a row of their own. */
  readonly gateways?: Record<string, { url: string; userId: string; holds?: ('ca' | 'cert')[] }>;
  /** A plan import chose the code, for a holder that it knew only by name. */
  readonly madeUp?: boolean;
}

export const PARTICIPANT_AREA = `${MX}.participant`;

export const participantKey = (code: string): Key<Participant> => ({ pk: PARTICIPANT_AREA, sk: code, steady: true });

export const findParticipant = async (store: Store, code: string): Promise<Participant | undefined> =>
  (await store.get(participantKey(code)))?.data;

export const listParticipants = async (store: Store): Promise<Participant[]> =>
  (await take(scan<Participant>(store, { pk: PARTICIPANT_AREA }))).map(({ data }) => data);
