import { checkName } from '../../../shared/mail/folders/names.ts';
import { Refusal } from '../../../shared/mail/refusal.ts';
import { MAX_BATCH_MESSAGES, MAX_INLINE_BYTES, type Carried } from '../../../shared/mail/stores/hub/wire.ts';
import { digestOf, type Mail, type Report } from '../../../shared/mail/stores/record.ts';
import type { Api } from '../../api.ts';
import type { Counts, FolderSink, Sink } from './transfer.ts';

export const mailboxPath = (address: string): string => `/mail/mailboxes/${encodeURIComponent(address)}`;

/** A large message goes ahead, through a link to the file store. */
export async function carry(admin: Api, bytes: Buffer): Promise<Carried> {
  if (bytes.length <= MAX_INLINE_BYTES) return { base64: bytes.toString('base64') };
  const { upload, url } = await admin.call<{ upload: string; url: string }>('POST', '/mail/import-uploads', {
    bytes: bytes.length,
  });
  await admin.fetch(url, { method: 'PUT', body: bytes });
  return { upload };
}

/** @param nameOf the folder that each of the source's goes to */
export function hubSink(admin: Api, address: string, nameOf: (folder: string) => string, report: Report): Sink {
  const counts = { added: 0, known: 0 };
  return {
    counts,
    async open(given) {
      const folder = nameOf(given);
      try {
        checkName(folder);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return void report.fault(folder, `${error.message} Its mail was left out.`);
      }
      return folderSink(admin, `${mailboxPath(address)}/import`, folder, counts);
    },
  };
}

/** One batch is read while the one before it is stored. No more go at once, so that the order holds. */
function folderSink(admin: Api, path: string, folder: string, counts: Counts): FolderSink {
  let [batch, weight, sending] = [[] as Mail[], 0, Promise.resolve()];
  const send = async (mails: readonly Mail[], before: Promise<void>): Promise<void> => {
    const keys = mails.map(({ identity }) => digestOf(identity));
    const missing = new Set(
      (await admin.call<{ missing: string[] }>('POST', `${path}/keys`, { folder, keys })).missing,
    );
    const messages = [];
    for (const [at, { bytes, flags, receivedAt, sender, extras }] of mails.entries()) {
      const key = keys[at]!;
      if (missing.has(key))
        messages.push({ key, flags, receivedAt, sender, extras, content: await carry(admin, bytes) });
    }
    await before;
    const { added } = messages.length > 0 ? await admin.call<Counts>('POST', path, { folder, messages }) : { added: 0 };
    counts.added += added;
    counts.known += mails.length - added;
  };
  const flush = async (): Promise<void> => {
    const before = sending;
    sending = send(batch, before);
    // Its failure is met at the next flush.
    sending.catch(() => {});
    [batch, weight] = [[], 0];
    await before;
  };
  return {
    async add(mail) {
      const own = mail.bytes.length + JSON.stringify([mail.flags, mail.sender, mail.extras]).length;
      if (batch.length === MAX_BATCH_MESSAGES || (batch.length > 0 && weight + own > MAX_INLINE_BYTES)) await flush();
      batch.push(mail);
      weight += own;
    },
    async close() {
      await flush();
      await sending;
    },
  };
}
