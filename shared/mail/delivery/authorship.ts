import type { Store } from '../../platform/store/store.ts';
import { findMailbox, maySendAs, type Mailbox } from '../mailboxes.ts';
import { addressesIn, headerFields } from '../mime/headers.ts';
import { Undeliverable } from './submit.ts';

/**
 * Ties From to the login. Chat takes From at its word for edits and votes, so a stranger's chat mail may not name a
 * mailbox that is here. A From that is missing or names no address is let through, as other malformed mail is.
 */
export async function checkAuthor(store: Store, bytes: Buffer, mailbox: Mailbox | undefined): Promise<void> {
  const fields = headerFields(bytes);
  if (!mailbox && !fields.some(({ name }) => name.startsWith('chat-'))) return;
  const named = fields.filter(({ name }) => name === 'from').flatMap(({ value }) => addressesIn(value));
  const authors = [...new Set(named.map(({ address }) => address).filter((address) => /.@./.test(address)))];
  if (authors.length > 100) throw new Undeliverable(550, 'From may name 100 addresses.');
  for (const author of authors) {
    if (mailbox && !maySendAs(mailbox, author))
      throw new Undeliverable(550, `From names ${author.slice(0, 100)}, and you logged in as ${mailbox.address}.`);
    if (!mailbox && (await findMailbox(store, author)))
      throw new Undeliverable(550, `Log in to send chat mail from ${author}.`);
  }
}
