import type { Mailstore } from '../../../shared/mail/folders/mailstore.ts';
import { recentKey, type Entry, type Folder } from '../../../shared/mail/folders/rows.ts';
import { isInSet } from '../../../shared/mail/imap/sequence-set.ts';
import { put, unchanged } from '../../../shared/platform/store/store.ts';
import { DAY } from '../../../shared/platform/time/instant.ts';

/** Which messages have \Recent, for one session. */
export interface Recency {
  /** Whether the answer changes with the time alone. */
  readonly ages: boolean;
  /** Call it before asking of messages below this UID. */
  advance(uidNext: number): Promise<void>;
  has(entry: Entry): boolean;
}

/** docomo's, by age (3.1.5.3). It names no span. */
export function recencyByAge({ platform }: Mailstore): Recency {
  let since = Infinity;
  return {
    ages: true,
    advance: async () => void (since = (await platform.clock.now()) - DAY),
    has: ({ receivedAt }) => receivedAt > since,
  };
}

/** RFC 3501's: a message is recent to the first session that may write and is told of it. */
export function recencyBySession({ platform, mailbox }: Mailstore, folder: Folder, claims: boolean): Recency {
  const ranges: [number, number][] = [];
  let reached = 1;
  return {
    ages: false,
    async advance(uidNext) {
      if (uidNext <= reached) return;
      const key = recentKey(mailbox.address, folder.id);
      const row = await platform.store.get(key);
      const from = Math.max(reached, row?.data ?? 1);
      reached = uidNext;
      if (from >= uidNext) return;
      // If another session claims them first, or the disk is full, they are not recent here and can still be read.
      const isOurs = !claims || (await platform.store.write([put(key, uidNext, unchanged(row))]).catch(() => false));
      if (isOurs) ranges.push([from, uidNext - 1]);
    },
    has: ({ uid }) => ranges.length > 0 && isInSet(ranges, uid),
  };
}
