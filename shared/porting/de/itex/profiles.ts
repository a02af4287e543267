import { Problem } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import { decrypt, encrypt } from '../../../platform/secrets.ts';
import { scan, take } from '../../../platform/store/scan.ts';
import { put, type Key, type Store, type Write } from '../../../platform/store/store.ts';
import { findPeering, listPeerings, type Pairing } from '../exchange/peerings.ts';
import { isHosted, listOperators } from '../operators.ts';
import { KEY_AREA, PROFILE_AREA } from './areas.ts';
import type { Contact } from './rules/drafts.ts';
import type { PublicKey } from './wire/pgp.ts';

/** What makes an operator, hosted or remote, a party to ITEX. */
export interface Profile extends PublicKey {
  readonly code: string;
  /** `PPPP-CCC` */
  readonly id: string;
  /** A hosted operator's, for the records that name no other. */
  readonly contact?: Contact;
}

/** What a hosted operator's contract with one peer says. */
export interface Agreement {
  readonly replyDays: number;
  /** The hosted operator's, at the peer. */
  readonly customerNumber?: string;
}

/** TA1 of section 3.1.1. */
export const USUAL_AGREEMENT: Agreement = { replyDays: 2 };

export const profileKey = (code: string): Key<Profile> => ({ pk: PROFILE_AREA, sk: code });
export const agreementKey = (operator: string, peer: string): Key<Agreement> => ({
  pk: `${PROFILE_AREA}#${operator}`,
  sk: peer,
});
const privateKeysKey = (code: string): Key<string> => ({ pk: KEY_AREA, sk: code });

export const findProfile = async (store: Store, code: string): Promise<Profile | undefined> =>
  (await store.get(profileKey(code)))?.data;

export async function* readProfiles(store: Store, after?: string): AsyncGenerator<Profile> {
  for await (const { data } of scan<Profile>(store, { pk: PROFILE_AREA, after })) yield data;
}

export const listProfiles = (store: Store): Promise<Profile[]> => take(readProfiles(store));

export const agreementOf = async (store: Store, operator: string, peer: string): Promise<Agreement> =>
  (await store.get(agreementKey(operator, peer)))?.data ?? USUAL_AGREEMENT;

/** The key that signs, and then the one before it, to which a peer may still encrypt. */
export async function privateKeysOf({ store, secrets }: Platform, code: string): Promise<string[]> {
  const row = await store.get(privateKeysKey(code));
  return row ? decrypt<string[]>(await secrets.get('data-key'), row.data) : [];
}

export async function privateKeyWrite(platform: Platform, code: string, privateKey: string): Promise<Write> {
  const others = (await privateKeysOf(platform, code)).filter((key) => key !== privateKey);
  return put(
    privateKeysKey(code),
    encrypt(await platform.secrets.get('data-key'), [privateKey, ...others.slice(0, 1)]),
  );
}

/** A former peer's home is locked, so a record for it would never be fetched. */
export async function demandPeer(store: Store, pairing: Pairing): Promise<void> {
  if (!(await findPeering(store, pairing)) && !(await isHosted(store, pairing.peer)))
    throw new Problem(409, `${pairing.peer} is no longer a peer of ${pairing.operator}, and can be sent nothing.`);
}

export interface Peer extends Profile {
  readonly isHosted: boolean;
  /** Whether it has a server for us to fetch from. */
  readonly hasServer: boolean;
}

/** Each hosted operator that takes part, with those that it exchanges orders with. */
export async function peersByOperator(store: Store): Promise<Map<string, Peer[]>> {
  const [profiles, operators, peerings] = await Promise.all([
    listProfiles(store),
    listOperators(store),
    listPeerings(store),
  ]);
  const hosted = new Set(operators.filter(({ kind }) => kind === 'hosted').map(({ code }) => code));
  const peersOf = (code: string): Peer[] =>
    profiles.flatMap((profile) => {
      const isHere = hosted.has(profile.code);
      const peering = peerings.find(({ operator, peer }) => operator === code && peer === profile.code);
      const hasServer = !isHere && peering?.server !== undefined;
      return profile.code !== code && (isHere || peering) ? [{ ...profile, isHosted: isHere, hasServer }] : [];
    });
  return new Map(profiles.filter(({ code }) => hosted.has(code)).map(({ code }) => [code, peersOf(code)]));
}
