import type { Participant } from '../reference/participants.ts';
import { referenceLoader, type Reference } from '../reference/reference.ts';
import { HOLIDAYS } from './holidays.ts';
import { SE, zone } from './service.ts';
import { settingsSchema, type Settings } from './settings.ts';

/** Table 7.1, and law enforcement, which section 6.9.1 also informs. */
export const USER_KINDS = ['PTO', 'NPA', 'ESE', 'DSP', 'DQSP', 'LEA'] as const;
export type UserKind = (typeof USER_KINDS)[number];

export interface User extends Participant {
  /** The networks and service providers that it speaks for, besides its own code. */
  readonly identities?: readonly string[];
}

export type SeReference = Reference<Settings, User>;

export const loadReference = referenceLoader<Settings, User>({
  service: SE,
  zone,
  settings: settingsSchema,
  holidays: HOLIDAYS,
});

export const identitiesOf = ({ code, identities = [] }: User): string[] => [code, ...identities];

export const usersOf = ({ participants }: SeReference, kinds: readonly UserKind[]): User[] =>
  [...participants.values()].filter(({ kind }) => kinds.includes(kind as UserKind));

/** The operator that a network's or a service provider's identity belongs to. */
export const operatorOf = (reference: SeReference, identity: string): string | undefined =>
  usersOf(reference, ['PTO']).find((user) => identitiesOf(user).includes(identity))?.code;
