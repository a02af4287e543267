import * as z from 'zod';
import { scan, take } from '../../../platform/store/scan.ts';
import type { Key, Store } from '../../../platform/store/store.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { DE } from '../service.ts';

/** Where a peer keeps its home directory for a hosted operator. */
export const serverSchema = z.strictObject({
  host: z.union([z.hostname(), z.ipv6()], "must be a host's name or address"),
  port: z.int().min(1).max(65535).default(22),
  user: z.string().regex(/^[!-~]{1,128}$/, 'must be 1 to 128 characters of ASCII, without spaces'),
  hostKey: z
    .string()
    .regex(/^SHA256:[A-Za-z\d+/]{43}$/, 'must be a fingerprint as ssh-keygen -l prints it, from SHA256: on'),
  directory: z.string().min(1).max(255).default('.').meta({ description: 'If the login does not start in it' }),
});

export const serverLoginSchema = z.object({
  password: z.string().min(1).max(1024).optional(),
  privateKey: z.string().max(16_384).optional().meta({ description: 'An OpenSSH key with no passphrase' }),
});
export type ServerLogin = z.output<typeof serverLoginSchema>;

/** A hosted operator's dealings with one remote operator. Each keeps a home directory for the other (section 5.1.5). */
export interface Peering {
  readonly operator: string;
  readonly peer: string;
  readonly since: Day;
  /** Absent for a peer that only fetches, or whose files are imported by hand. */
  readonly server?: z.output<typeof serverSchema>;
  /** An encrypted `ServerLogin`. */
  readonly login?: string;
}

export type Pairing = Pick<Peering, 'operator' | 'peer'>;

export const PEERING_AREA = `${DE}.peering`;

export const peeringKey = ({ operator, peer }: Pairing): Key<Peering> => ({
  pk: PEERING_AREA,
  sk: `${operator}#${peer}`,
});

export const findPeering = async (store: Store, pairing: Pairing): Promise<Peering | undefined> =>
  (await store.get(peeringKey(pairing)))?.data;

/** One hosted operator's, or all. */
export const listPeerings = async (store: Store, operator?: string): Promise<Peering[]> =>
  (await take(scan<Peering>(store, { pk: PEERING_AREA, prefix: operator }))).map(({ data }) => data);

/** Peers' secrets are of a service of their own, so that they open a home directory and no route. */
export const PEER_REALM = 'depeer';

/** The peer's login to the home that the hosted operator keeps for it. */
export const loginIdOf = ({ operator, peer }: Pairing): string => `${peer}-at-${operator}`;

export const LOGIN_ID = /^(D\d{3})-at-(D\d{3})$/;
