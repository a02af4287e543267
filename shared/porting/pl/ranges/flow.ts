import type { Instant } from '../../../platform/time/instant.ts';
import type { Case } from '../../case.ts';
import { defineFlow } from '../../flow.ts';
import type { RollCall } from '../../roll-call.ts';
import type { X01 } from '../wire/messages.ts';
import type { Item } from './layers.ts';

/** In the order of the reasons 205 to 208. */
export const ROLES = ['providing', 'using', 'services', 'network'] as const;
export type Role = (typeof ROLES)[number];

export const sharingFlow = defineFlow({
  name: 'sharing',
  opens: { X01: ['AWAITING_X02', 'AGREED', 'IN_FORCE'] },
  states: {
    AWAITING_X02: {
      messages: { X02: { from: ROLES, to: ['AWAITING_X02', 'AGREED', 'IN_FORCE', 'NOT_AGREED'] } },
      timers: { X02_DUE: ['NOT_AGREED'] },
      signals: { OPERATOR_LEFT: ['NOT_AGREED'] },
    },
    AGREED: { timers: { EFFECTIVE_DATE: ['IN_FORCE'] } },
    IN_FORCE: {},
    NOT_AGREED: {},
  },
});

export type SharingState = keyof typeof sharingFlow.states;

export interface SharingData {
  readonly request: Omit<X01, 'item'>;
  readonly items: readonly Item[];
  /** Who must accept it. */
  readonly call: RollCall;
  /** When it takes effect, once it is agreed. */
  readonly since?: Instant;
  readonly rejection?: { readonly code: string; readonly comments: string };
}

/** Its `claim` only names its numbers, for the lists and for an import's report. No state locks them against ports. */
export type Sharing = Case<SharingState, SharingData> & { readonly parties: Readonly<Record<Role, string>> };

export const caseIdOf = (referenceId: string): string => `X${referenceId}`;

export const partiesOf = (request: SharingData['request']): Record<Role, string> => ({
  providing: request['providing-operator'],
  using: request['using-operator'],
  services: request['services-operator'],
  network: request['network-operator'],
});
