import { participantArea, participantsOf, type Participant as Named } from '../../reference/participants.ts';
import { MX } from '../service.ts';

export const PARTICIPANT_KINDS = ['mobile', 'fixed', 'intermodal', 'long-distance', 'reseller'] as const;
export type ParticipantKind = (typeof PARTICIPANT_KINDS)[number];

export interface Participant extends Named {
  readonly kind: ParticipantKind;
  /** For display. Their credentials are in a row of their own. */
  readonly gateways?: Record<string, { url: string; userId: string; holds?: ('ca' | 'cert')[] }>;
}

export const PARTICIPANT_AREA = participantArea(MX);

export const { participantKey, findParticipant, listParticipants } = participantsOf<Participant>(MX);
