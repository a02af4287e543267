import type { ReactNode } from 'react';
import { Badge, defineTexts, useTexts, wordFor, type Tone } from '../../kit.ts';

export const stateNames = defineTexts({
  waiting: ['En espera', 'Waiting'],
  answered: ['Respondido', 'Answered'],
  refused: ['Denegado', 'Refused'],
  discarded: ['Descartado', 'Discarded'],
  queued: ['En cola', 'Queued'],
  sending: ['Enviándose', 'Sending'],
  sent: ['Enviado', 'Sent'],
  'in-doubt': ['En duda', 'In doubt'],
  busy: ['Centro ocupado', 'Centre busy'],
  abandoned: ['Abandonado', 'Abandoned'],
  unasked: ['No solicitado', 'Unasked'],
  forwarded: ['Reenviado', 'Forwarded'],
  acknowledged: ['Recogido', 'Acknowledged'],
  rejected: ['Rechazado', 'Rejected'],
  repeat: ['Repetido', 'Repeat'],
  unanswered: ['Sin respuesta', 'Unanswered'],
  accepted: ['Aceptado', 'Accepted'],
  undeliverable: ['No entregable', 'Undeliverable'],
  unmatched: ['Sin correspondencia', 'Unmatched'],
});

export const STATES = {
  'naccs-centre': ['waiting', 'answered', 'refused', 'discarded'],
  'naccs-gateway': ['queued', 'sending', 'sent', 'in-doubt', 'busy', 'answered', 'refused', 'abandoned', 'unasked'],
  'gkv-acceptance': ['forwarded', 'acknowledged', 'rejected', 'repeat', 'discarded'],
  'gkv-sender': ['queued', 'unanswered', 'accepted', 'rejected', 'undeliverable', 'answered', 'unasked', 'unmatched'],
} as const;
export type Kind = keyof typeof STATES;
export const KINDS = Object.keys(STATES) as Kind[];

export const kindOf = (text: string | null | undefined): Kind => KINDS.find((kind) => kind === text) ?? 'naccs-centre';

const TONES: readonly (readonly [Tone, readonly string[]])[] = [
  ['good', ['answered', 'accepted', 'acknowledged']],
  ['bad', ['refused', 'rejected', 'discarded', 'undeliverable']],
  ['warning', ['in-doubt', 'busy', 'unmatched']],
  ['neutral', ['abandoned', 'repeat', 'unasked']],
];

export const toneOf = (state: string): Tone => TONES.find(([, states]) => states.includes(state))?.[0] ?? 'info';

export const State = ({ state }: { state: string }): ReactNode => (
  <Badge tone={toneOf(state)}>{wordFor(useTexts(stateNames), state) ?? state}</Badge>
);
