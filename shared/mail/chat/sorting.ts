import { SEEN } from '../flags.ts';
import type { Fields } from './read/fields.ts';
import { isBlocked, type ContactLetter } from './state/contacts.ts';

export const COI_ROOT = 'COI';
export const BLOCKED = 'BLOCKED';

/** "Blocking Users" and "Separate COI and Mail Messages", for a server or a client. Undefined leaves it in INBOX. */
export function sortingOf(
  header: Fields,
  contacts: ReadonlyMap<string, ContactLetter>,
  me: string,
  aliases: readonly string[] = [],
): { to: 'blocked' | 'chats'; flags: string[] } | undefined {
  const senders = header.people('from').map(({ address }) => address);
  if (senders.slice(0, 10).some((sender) => isBlocked(contacts, sender, me))) return { to: 'blocked', flags: [] };
  if (!header.belongsInChats) return undefined;
  return { to: 'chats', flags: [me, ...aliases].includes(senders[0] ?? '') ? [SEEN] : [] };
}
