import type { Store } from '../../platform/store/store.ts';
import { findMailbox, maySendAs, type Mailbox } from '../mailboxes.ts';
import { addressesIn } from '../mime/headers.ts';
import { fieldsIn, MAX_FIELDS, valueOf } from '../mime/lines.ts';
import { MAX_FIELD_BYTES } from '../mime/outline.ts';
import { Undeliverable } from './submit.ts';

/**
 * Ties From to the login. Chat takes From at its word for edits and votes, so a stranger's chat mail may not name a
 * mailbox that is here. A From that is missing or names no address is let through, as other malformed mail is.
 */
export async function checkAuthor(store: Store, bytes: Buffer, mailbox: Mailbox | undefined): Promise<void> {
  const fields = [...fieldsIn(bytes)];
  if (!mailbox && !fields.some(({ name }) => name.startsWith('chat-'))) return;
  const froms = fields.filter(({ name }) => name === 'from');
  // Past either limit, a From could go unread.
  if (fields.length > MAX_FIELDS) throw new Undeliverable(550, `The header may have ${MAX_FIELDS} fields.`);
  if (froms.reduce((sum, { start, end }) => sum + end - start, 0) > MAX_FIELD_BYTES)
    throw new Undeliverable(550, `From may have ${MAX_FIELD_BYTES} bytes.`);
  const named = froms.flatMap((field) => addressesIn(valueOf(bytes, field)));
  const authors = [...new Set(named.map(({ address }) => address).filter((address) => /.@./.test(address)))];
  if (authors.length > 100) throw new Undeliverable(550, 'From may name 100 addresses.');
  for (const author of authors) {
    if (mailbox && !maySendAs(mailbox, author))
      throw new Undeliverable(550, `From names ${author.slice(0, 100)}, and you logged in as ${mailbox.address}.`);
    if (!mailbox && (await findMailbox(store, author)))
      throw new Undeliverable(550, `Log in to send chat mail from ${author}.`);
  }
}
