import type { Platform } from '../../platform/platform.ts';
import { put, type Key, type Store, type Write } from '../../platform/store/store.ts';
import { schedule } from '../../platform/tasks/due-rows.ts';
import type { Task } from '../../platform/tasks/task.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { readContent, stage, type Content } from '../contents.ts';
import { MAIL } from '../service.ts';

// An EDI profile owns an address by a row, and gets its mail as a task. So whoever takes mail needs none of its code.

export const OWNER_AREA = `${MAIL}.owner`;

const ownerKey = (address: string): Key<string> => ({ pk: OWNER_AREA, sk: address.toLowerCase(), steady: true });

export const ownerOfAddress = async (store: Store, address: string): Promise<string | undefined> =>
  (await store.get(ownerKey(address)))?.data;

/** From then on its mail goes to the profile, and to no mailbox. */
export const claimAddress = (profile: string, address: string): Write => put(ownerKey(address), profile);

/** Mail that has come to an owned address. The owner holds its content, until it discards it. */
export interface OwnedMail extends Content {
  readonly sender: string;
  readonly recipient: string;
  readonly receivedAt: Instant;
}

const kindOf = (profile: string): string => `${profile}-mail`;

/** The writes that hand a mail to its address's owner. */
export async function handOver(
  platform: Platform,
  profile: string,
  envelope: Pick<OwnedMail, 'sender' | 'recipient'>,
  bytes: Buffer,
): Promise<Write[]> {
  const [{ id, size, writes }, at] = await Promise.all([stage(platform, bytes, envelope), platform.clock.now()]);
  const mail: OwnedMail = { id, size, ...envelope, receivedAt: at };
  return [...writes, schedule({ service: MAIL, lane: 'hub', at, kind: kindOf(profile), id }, mail)];
}

/** @param receive may run again after a crash. The writes that it gives commit once, as the mail is taken */
export const ownedMailTask = (
  platform: Platform,
  profile: string,
  receive: (mail: OwnedMail, bytes: Buffer) => Promise<readonly Write[]>,
): Task<OwnedMail> => ({
  kind: kindOf(profile),
  run: async (mail) => ({ writes: await receive(mail, await readContent(platform, mail)) }),
});
