import type { z } from 'zod';
import type { exportFoldersSchema, exportPageSchema, Offered } from '../../../shared/mail/stores/hub/wire.ts';
import type { Mail } from '../../../shared/mail/stores/record.ts';
import type { Api } from '../../api.ts';
import { mailboxPath } from './hub-sink.ts';
import type { Source } from './transfer.ts';

type Listing = z.output<typeof exportFoldersSchema>;
type Page = z.output<typeof exportPageSchema>;

export const fetchOffered = async (admin: Api, content: Offered): Promise<Buffer> =>
  'base64' in content
    ? Buffer.from(content.base64, 'base64')
    : Buffer.from(await (await admin.fetch(content.url)).arrayBuffer());

/** A folder's mail by UID, from above one to below another. */
export async function* mailOnHub(
  admin: Api,
  address: string,
  { name, uidValidity = 0, uidNext }: Pick<Listing['folders'][number], 'name' | 'uidNext'> & { uidValidity?: number },
  from = 0,
): AsyncGenerator<Mail> {
  for (let after: number | undefined = from; after !== undefined && after + 1 < uidNext;) {
    const page: Page = await admin.call(
      'GET',
      `${mailboxPath(address)}/export?folder=${encodeURIComponent(name)}&after=${after}`,
    );
    for (const { uid, content, ...facts } of page.messages) {
      if (uid >= uidNext) return;
      const identity = `portico ${address.toLowerCase()} ${uidValidity} ${uid} ${facts.receivedAt}`;
      yield { ...facts, place: `${name}, UID ${uid}`, identity, bytes: await fetchOffered(admin, content) };
    }
    after = page.next;
  }
}

/** Mail that comes after this moment is left for the next export. */
export async function hubSource(admin: Api, address: string): Promise<Source & { domain: string }> {
  const { domain, folders } = await admin.call<Listing>('POST', `${mailboxPath(address)}/export`, {});
  return {
    domain,
    folders: folders.map((folder) => ({
      name: folder.name,
      size: folder.bytes,
      read: () => mailOnHub(admin, address, folder),
    })),
  };
}
