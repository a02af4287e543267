import * as z from 'zod';
import type { Key } from '../store/store.ts';
import type { Instant } from '../time/instant.ts';

/** Leads a member's secrets, where a party's have their service. */
export const STAFF = 'staff';

export const ROLES = ['administrator', 'reviewer', 'regulator', 'carrier'] as const;
export type Role = (typeof ROLES)[number];
/** The roles that see every party's cases, but only by the routes that name them. */
export type LimitedRole = Extract<Role, 'reviewer' | 'regulator'>;

export const loginSchema = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[a-z\d][a-z\d._@-]{0,63}$/, 'must be 1 to 64 letters, digits or . _ @ -, and start with a letter or digit');

/** The hash of a random secret, and the real time at which it lapses. */
export interface Pass {
  readonly hash: string;
  readonly until: Instant;
}

/** A person with a login. None is ever removed, so that a name in the journal stays one person's. */
export interface Member {
  readonly login: string;
  readonly name: string;
  readonly role: Role;
  /** For a carrier's staff: the party that they act as, by service. */
  readonly parties: Readonly<Record<string, string>>;
  readonly disabled?: boolean;
  /** Until they have chosen a password with it. */
  readonly invitation?: Pass;
  readonly sessions: readonly Pass[];
}

export const MEMBER_AREA = 'platform.member';
export const memberKey = (login: string): Key<Member> => ({ pk: MEMBER_AREA, sk: login, steady: true });
