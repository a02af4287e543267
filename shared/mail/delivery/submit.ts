import { joinAccess, type Access } from '../../platform/access.ts';
import { mapInParallel } from '../../platform/batches.ts';
import { Problem } from '../../platform/http/problem.ts';
import type { Platform } from '../../platform/platform.ts';
import type { Write } from '../../platform/store/store.ts';
import { domainOf, isEnvelopeAddress } from '../addresses.ts';
import { filingOf } from '../chat/filing.ts';
import { KEEPING_LETTERS } from '../chat/kept-letters.ts';
import { flagsOf } from '../flags.ts';
import { Mailstore, MAILSTORE_WRITING } from '../folders/mailstore.ts';
import { INBOX } from '../folders/names.ts';
import { findMailbox, isTrimmed, messageLimitOf, quotaOf, type Mailbox } from '../mailboxes.ts';
import { readSettings, relayKey, SETTINGS_AREA } from '../settings.ts';
import { JOURNALLING, trafficWrite } from '../traffic.ts';
import { handOver, OWNER_AREA, ownerOfAddress } from './owners.ts';
import { enqueue, QUEUEING } from './queue.ts';
import { trimWrite } from './trim.ts';

export const SUBMITTING: Access = joinAccess(MAILSTORE_WRITING, QUEUEING, JOURNALLING, KEEPING_LETTERS, {
  reads: [OWNER_AREA, SETTINGS_AREA],
});

/** Mail cannot go to a recipient. A route answers 400, and SMTP with `reply`. */
export class Undeliverable extends Problem {
  readonly reply: number;

  constructor(reply: number, detail: string) {
    super(400, detail);
    this.reply = reply;
  }
}

export type Destination = { readonly recipient: string } & (
  | { readonly by: 'mailbox'; readonly mailbox: Mailbox }
  | { readonly by: 'owner'; readonly profile: string }
  | { readonly by: 'relay' }
);

/**
 * Where mail for a recipient goes.
 * @param mayRelay whether the sender has logged in, or is the hub
 * @param size as far as it is known
 * @throws Undeliverable
 */
export async function destinationOf(
  platform: Platform,
  recipient: string,
  mayRelay: boolean,
  size = 0,
): Promise<Destination> {
  const { store } = platform;
  if (!isEnvelopeAddress(recipient))
    throw new Undeliverable(553, `${JSON.stringify(recipient.slice(0, 80))} is not an address with a domain.`);
  const [profile, mailbox] = await Promise.all([ownerOfAddress(store, recipient), findMailbox(store, recipient)]);
  if (profile) return { recipient, by: 'owner', profile };
  if (mailbox) {
    await checkTakes(new Mailstore(platform, mailbox), size);
    return { recipient, by: 'mailbox', mailbox };
  }
  const unknown = `There is no mailbox ${recipient} here`;
  if ((await readSettings(store)).domains.includes(domainOf(recipient))) throw new Undeliverable(550, `${unknown}.`);
  if (!mayRelay) throw new Undeliverable(550, `${unknown}, and only those who log in may send mail elsewhere.`);
  if (!(await store.get(relayKey))) throw new Undeliverable(550, `${unknown}, and no relay has been set.`);
  return { recipient, by: 'relay' };
}

async function checkTakes(mailstore: Mailstore, size: number): Promise<void> {
  const { mailbox } = mailstore;
  if (mailbox.owner)
    throw new Undeliverable(550, `Only the EDI profile ${mailbox.owner} writes to ${mailbox.address}.`);
  if (mailbox.disabled) throw new Undeliverable(550, `The mailbox ${mailbox.address} is disabled.`);
  if (size > messageLimitOf(mailbox))
    throw new Undeliverable(552, `${mailbox.address} takes messages of ${messageLimitOf(mailbox)} bytes at most.`);
  const quota = isTrimmed(mailbox) ? undefined : quotaOf(mailbox);
  const used = quota && (await mailstore.usage());
  if (used && (used.messages >= quota.messages || used.bytes + Math.max(1, size) > quota.bytes))
    throw new Undeliverable(452, `The mailbox ${mailbox.address} is full.`);
}

export interface Submission {
  /** Empty for a bounce or a receipt. */
  readonly sender: string;
  readonly recipients: readonly string[];
  readonly bytes: Buffer;
  /** For mail from someone who has not logged in. It may only go to addresses that are here. */
  readonly isStranger?: boolean;
}

/**
 * Resolves once the mail is durable for every recipient. Nobody gets it if one is `Undeliverable`. After a fault some
 * may have it, and would get it twice from a second try.
 */
export async function submit(platform: Platform, { sender, recipients, bytes, isStranger }: Submission): Promise<void> {
  const once = [...new Map(recipients.map((recipient) => [recipient.toLowerCase(), recipient])).values()];
  const destinations = await mapInParallel(once, 8, (one) => destinationOf(platform, one, !isStranger, bytes.length));
  const away = destinations.filter(({ by }) => by === 'relay').map(({ recipient }) => recipient);
  const size = bytes.length;
  if (away.length > 0) {
    const { id, writes } = await enqueue(platform, { sender, recipients: away, bytes });
    if (sender) writes.push(await trafficWrite(platform, sender, 'queued', { id, recipients: away, size }));
    await platform.store.write(writes);
  }
  await mapInParallel(destinations, 8, async (destination) => {
    const { recipient } = destination;
    if (destination.by === 'mailbox') await deliver(new Mailstore(platform, destination.mailbox), sender, bytes);
    if (destination.by === 'owner')
      await platform.store.write(await handOver(platform, destination.profile, { sender, recipient }, bytes));
  });
}

/** Files a mail that has come for a mailbox, whatever its quota. @param also commits with it */
export async function deliver(
  mailstore: Mailstore,
  sender: string,
  bytes: Buffer,
  also: readonly Write[] = [],
): Promise<void> {
  const { platform, mailbox } = mailstore;
  const { folder, flags } = (await filingOf(mailstore, bytes)) ?? { folder: INBOX, flags: [] };
  const writes = [
    await trafficWrite(platform, mailbox.address, 'delivered', { sender, size: bytes.length, folder }),
    ...also,
  ];
  if (isTrimmed(mailbox)) writes.push(trimWrite(mailbox.address, await platform.clock.now()));
  await mailstore.add(await mailstore.folders.ensure(folder), [{ bytes, sender, flags: flagsOf(flags), writes }]);
}
