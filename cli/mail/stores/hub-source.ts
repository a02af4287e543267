import type * as z from 'zod';
import type { exportFoldersSchema, exportPageSchema, Offered } from '../../../shared/mail/stores/hub/wire.ts';
import type { Mail } from '../../../shared/mail/stores/record.ts';
import type { Api } from '../../api.ts';
import { mailboxPath } from './hub-sink.ts';
import type { Outline, Source } from './transfer.ts';

type Listing = z.output<typeof exportFoldersSchema>;
type Page = z.output<typeof exportPageSchema>;

export const fetchOffered = async (admin: Api, content: Offered): Promise<Buffer> =>
  'base64' in content
    ? Buffer.from(content.base64, 'base64')
    : Buffer.from(await (await admin.fetch(content.url)).arrayBuffer());

type Folder = Pick<Listing['folders'][number], 'name' | 'uidNext'> & { uidValidity?: number };

const outlineOf = (
  address: string,
  { name, uidValidity = 0 }: Folder,
  { uid, flags, receivedAt }: Pick<Page['messages'][number], 'uid' | 'flags' | 'receivedAt'>,
): Outline => ({
  place: `${name}, UID ${uid}`,
  identity: `portico ${address.toLowerCase()} ${uidValidity} ${uid} ${receivedAt}`,
  flags,
  receivedAt,
});

const pagePath = (address: string, { name }: Folder, after: number): string =>
  `${mailboxPath(address)}/export?folder=${encodeURIComponent(name)}&after=${after}`;

/** The last UID of the first messages that need no fetching. */
async function lastSkipped(
  admin: Api,
  address: string,
  folder: Folder,
  skips: (mail: Outline, size: number) => Promise<boolean>,
): Promise<number> {
  for (let last = 0; ;) {
    const { outlines = [], next }: Page = await admin.call('GET', `${pagePath(address, folder, last)}&only=outlines`);
    for (const entry of outlines) {
      if (entry.uid >= folder.uidNext || !(await skips(outlineOf(address, folder, entry), entry.size))) return last;
      last = entry.uid;
    }
    if (next === undefined) return last;
  }
}

/** A folder's mail by UID, from above one to below another. */
export async function* mailOnHub(admin: Api, address: string, folder: Folder, from = 0): AsyncGenerator<Mail> {
  for (let after: number | undefined = from; after !== undefined && after + 1 < folder.uidNext;) {
    const page: Page = await admin.call('GET', pagePath(address, folder, after));
    for (const { content, sender, extras, ...entry } of page.messages) {
      if (entry.uid >= folder.uidNext) return;
      yield { ...outlineOf(address, folder, entry), sender, extras, bytes: await fetchOffered(admin, content) };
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
      async *read(skips) {
        yield* mailOnHub(admin, address, folder, skips && (await lastSkipped(admin, address, folder, skips)));
      },
    })),
  };
}
