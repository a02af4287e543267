import { batchesOf, readContents, readFacts } from '../contents.ts';
import { Refusal } from '../refusal.ts';
import type { Mailstore } from './mailstore.ts';
import type { Entry, Folder } from './rows.ts';

/**
 * Gives each one's UID and its copy's. A copy has its own content, so deleting never has to count holders.
 * @param undoes takes the copies back after a failure, as far as the store then lets it (RFC 3501, 6.4.7)
 */
export async function copyMessages(
  mailstore: Mailstore,
  entries: readonly Entry[],
  target: Folder,
  { undoes }: { undoes: boolean },
): Promise<[number, number][]> {
  const pairs: [number, number][] = [];
  try {
    // Few enough to commit by one write, so that `pairs` has all that were added.
    for (const batch of batchesOf(entries, 1024 * 1024, 10)) {
      const [contents, facts] = await Promise.all([
        readContents(mailstore.platform, batch),
        readFacts(mailstore.platform, batch),
      ]);
      const copies = batch.map(({ flags, receivedAt }, at) => {
        const bytes = contents[at];
        if (!bytes) throw new Refusal('NONEXISTENT', 'One of the messages has been deleted.');
        return { bytes, flags, receivedAt, sender: facts[at]?.sender, extras: facts[at]?.extras };
      });
      for (const [at, copy] of (await mailstore.add(target, copies)).entries()) pairs.push([batch[at]!.uid, copy!.uid]);
    }
    return pairs;
  } catch (error) {
    const uids = undoes ? pairs.map(([, uid]) => uid) : [];
    // Or a protected copy would stay.
    await mailstore.changeFlags(target, uids, () => '');
    await mailstore.expunge(target, uids);
    throw error;
  }
}
