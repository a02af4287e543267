import { mapInParallel } from '../../platform/batches.ts';
import type { Platform } from '../../platform/platform.ts';
import { readContents } from '../contents.ts';
import { destinationOf, submit, Undeliverable } from '../delivery/submit.ts';
import { hasFlag, SEEN, withFlags, withoutFlags } from '../flags.ts';
import { Mailstore } from '../folders/mailstore.ts';
import { quotaOf } from '../mailboxes.ts';
import { Problem } from '../../platform/http/problem.ts';
import type { Account, Undelivered } from './account.ts';
import { enableCoi, FOLDERS } from './filing.ts';
import { keptLetters } from './kept-letters.ts';

/** Of a route's 29 seconds. The rest is for the last batch, and for the request's own work. */
const READING_MS = 12_000;

/** One of the hub's own mailboxes, for one request. */
export async function openHubAccount(platform: Platform, address: string, readingMs = READING_MS): Promise<Account> {
  const giveUpAt = Date.now() + readingMs;
  const mailstore = await Mailstore.open(platform, address);
  const { mailbox } = mailstore;
  if (mailbox.disabled) throw new Problem(403, `The mailbox ${address} is disabled.`);
  await enableCoi(mailstore, giveUpAt);
  const [chats, contacts] = await Promise.all(
    [FOLDERS.chats, FOLDERS.contacts].map((name) => mailstore.folders.require(name)),
  );
  const folders = { chats: chats!, contacts: contacts! };

  return {
    address: mailbox.address,
    now: () => platform.clock.now(),
    list: (shelf) => keptLetters(mailstore, shelf, folders[shelf], giveUpAt),
    async bytesOf(shelf, uid) {
      const entry = (await mailstore.index(folders[shelf])).entries.find((one) => one.uid === uid);
      return entry && (await readContents(platform, [entry]))[0];
    },
    async append(shelf, mails) {
      // A mail that has been sent is kept whatever the quota, and `send` has checked it.
      const bytes = mails.reduce((sum, { length }) => sum + length, 0);
      if (shelf === 'contacts') await mailstore.checkRoom(quotaOf(mailbox), { bytes, messages: mails.length });
      await mailstore.add(
        folders[shelf],
        mails.map((mail) => ({ bytes: mail, flags: SEEN, sender: mailbox.address })),
      );
    },
    remove: async (shelf, uids) => void (await mailstore.expunge(folders[shelf], uids)),
    async mark(uids, flag, isSet = true) {
      // After a conflict each is judged again, and the last verdict is the one that was written.
      const changed = new Map<number, boolean>();
      const present = await mailstore.changeFlags(folders.chats, uids, ({ uid, flags }) => {
        changed.set(uid, hasFlag(flags, flag) !== isSet);
        return (isSet ? withFlags : withoutFlags)(flags, [flag]);
      });
      return present.map(({ uid }) => uid).filter((uid) => changed.get(uid));
    },
    async send(sender, recipients, bytes) {
      if (sender) await mailstore.checkRoom(quotaOf(mailbox), { bytes: bytes.length, messages: 1 });
      const refusalOf = (recipient: string): Promise<Undelivered[]> =>
        destinationOf(platform, recipient, true, bytes.length).then(
          () => [],
          (error: Error) =>
            error instanceof Undeliverable ? [{ address: recipient, cause: error.message }] : Promise.reject(error),
        );
      // One member's full mailbox must not silence a group.
      const refused = (await mapInParallel(recipients, 8, refusalOf)).flat();
      const taking = recipients.filter((recipient) => !refused.some((one) => one.address === recipient));
      await submit(platform, { sender, recipients: taking, bytes });
      return refused;
    },
  };
}
