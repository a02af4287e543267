import { randomUUID } from 'node:crypto';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { put, unchanged, type Key } from '../../../platform/store/store.ts';
import { isHeld, newLease, type Lease } from '../../../platform/tasks/lease.ts';
import { MINUTE, SECOND, type Instant } from '../../../platform/time/instant.ts';
import type { Mailstore } from '../../folders/mailstore.ts';
import { inboxOf, Refused, type Maildrop } from '../../pop3/maildrop.ts';
import { withDate } from '../codec/mail.ts';
import { NACCS_AREA } from '../service.ts';
import { noteRefusal, SILENCE_MS } from './door.ts';
import { releaseHeld } from './filing.ts';
import type { Centre } from './settings.ts';

export const POLL_AREA = `${NACCS_AREA}#poll`;

interface Polls {
  /** On the hub's clock, when the last session ended by QUIT. */
  readonly quitAt?: Instant;
  readonly session?: { readonly id: string; readonly lease: Lease };
}

const pollsKey = (address: string): Key<Polls> => ({ pk: `${POLL_AREA}#${address}`, sk: 'polls' });

const RENEWAL_MS = MINUTE / 2;

/** A user's results by POP3: one session at a time, and none within the gap after a QUIT (4.3.6 (2)). */
export async function resultsOf(mailstore: Mailstore, centre: Centre): Promise<Maildrop> {
  const { platform, mailbox } = mailstore;
  const { store, host, clock } = platform;
  const [key, id, startedAt] = [pollsKey(mailbox.address), randomUUID(), await clock.now()];
  let renewedAt = Date.now();
  const session = (): Polls['session'] => ({ id, lease: newLease(host, SILENCE_MS + 2 * RENEWAL_MS) });

  const bar = await retryOnConflict(async () => {
    const row = await store.get(key);
    const { quitAt, session: other } = row?.data ?? {};
    const leftMs = quitAt === undefined ? 0 : quitAt + centre.pollGapSeconds * SECOND - startedAt;
    if (isHeld(host, other?.lease)) return '[IN-USE] This mailbox has a session already.';
    if (leftMs > 0)
      return `[LOGIN-DELAY] Wait ${centre.pollGapSeconds} seconds after each QUIT. ${Math.ceil(leftMs / SECOND)} are left.`;
    return void (await store.write([put(key, { quitAt, session: session() }, unchanged(row))]));
  });
  if (bar) {
    await noteRefusal(platform, mailbox.address.slice(0, 8).toUpperCase(), 'POP3', bar);
    throw new Refused(bar);
  }

  /** False if the session is no longer this one's. */
  const change = (to: (polls: Polls) => Polls): Promise<boolean> =>
    retryOnConflict(async () => {
      const row = await store.get(key);
      return row?.data.session?.id === id && Boolean(await store.write([put(key, to(row.data), row.revision)]));
    });
  const release = async (): Promise<void> => void (await change(({ quitAt }) => ({ quitAt })));

  try {
    await releaseHeld(mailstore, centre);
    const inbox = await inboxOf(mailstore);
    return {
      messages: inbox.messages,
      silenceMs: SILENCE_MS,
      // Table 4-3-8, in Japanese: the date is when the user collected it.
      read: (place) => inbox.read(place).then((mail) => mail && withDate(mail, startedAt)),
      async renew() {
        if (Date.now() - renewedAt < RENEWAL_MS) return;
        if (!(await change((polls) => ({ ...polls, session: session() }))))
          throw new Refused('[IN-USE] Another session has this mailbox now.');
        renewedAt = Date.now();
      },
      async commit(deleted) {
        await inbox.commit(deleted);
        const quitAt = await clock.now();
        await change(() => ({ quitAt }));
      },
      release,
    };
  } catch (error) {
    await release();
    throw error;
  }
}
