import { tokenHash } from '../ids.ts';
import type { Letter, Profile, StoredContact } from '../letter.ts';
import { byDate } from './order.ts';

export type ContactLetter = Letter & { readonly storedContact: StoredContact };

/** A profile, with the key of the mail that has its photo. */
export type Told = Profile & { readonly source: string };

export const contactNameOf = ({ addresses, hashes, isMe }: StoredContact, me: string): string =>
  isMe ? me : (addresses[0] ?? `#${hashes[0]}`);

/** By address, or by a hash if it has none. Two devices may each have stored one, and the later counts. */
export function storedContacts(letters: readonly Letter[], me: string): Map<string, ContactLetter> {
  const contacts = letters.filter((letter): letter is ContactLetter => letter.storedContact !== undefined);
  return new Map(contacts.sort(byDate).map((letter) => [contactNameOf(letter.storedContact, me), letter]));
}

/** The contact that has this address, as its own, as an alias or in a token. */
export function findContact(
  contacts: ReadonlyMap<string, ContactLetter>,
  address: string,
  me: string,
): ContactLetter | undefined {
  const known = contacts.get(address);
  if (known) return known;
  const hash = tokenHash(address, me);
  return [...contacts.values()].findLast(
    ({ storedContact: { addresses, hashes } }) => addresses.includes(address) || hashes.includes(hash),
  );
}

export const isBlocked = (contacts: ReadonlyMap<string, ContactLetter>, address: string, me: string): boolean =>
  address !== me && findContact(contacts, address, me)?.storedContact.blocked === true;

/** What each correspondent has last said of themselves. */
export function toldProfiles(letters: readonly Letter[]): Map<string, Told> {
  const told = new Map<string, Told>();
  for (const { from, profile, hasCard, key } of letters
    .filter((letter) => letter.profile && !letter.storedContact)
    .sort(byDate)) {
    const before = told.get(from);
    const status = profile?.status ?? before?.status;
    told.set(from, hasCard || !before ? { ...profile, status, source: key } : { ...before, status });
  }
  return told;
}
