import type * as z from 'zod';
import { mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { ABSENT, put, type Key } from '../../../platform/store/store.ts';
import { domainOf, isEnvelopeAddress } from '../../addresses.ts';
import { ownerOfAddress } from '../../delivery/owners.ts';
import { enqueue } from '../../delivery/queue.ts';
import { Mailstore } from '../../folders/mailstore.ts';
import { INBOX } from '../../folders/names.ts';
import type { Folder } from '../../folders/rows.ts';
import { findMailbox, quotaOf, type Mailbox } from '../../mailboxes.ts';
import { Refusal } from '../../refusal.ts';
import { MAIL } from '../../service.ts';
import { readSettings, relayKey } from '../../settings.ts';
import { digestOf } from '../record.ts';
import type { queueImportSchema, queueOutcomesSchema } from './wire.ts';

export const IMPORTED_AREA = `${MAIL}.imported`;

/** By the folder's id, so that mail can be imported again into a folder that was deleted and made anew. */
export const importedKey = ({ id }: Folder, key: string): Key => ({ pk: `${IMPORTED_AREA}#${id}`, sk: key });

/** The same for a mailbox and for the relay, so that a mailbox made between two runs gets no second copy. */
const takenOverKey = (key: string, recipient: string): Key => ({
  pk: `${IMPORTED_AREA}#queue#${key}`,
  sk: digestOf(recipient),
});

type Spooled = Omit<z.output<typeof queueImportSchema>, 'content'> & { readonly bytes: Buffer };
type Outcome = z.output<typeof queueOutcomesSchema>['recipients'][number];

/** Gives another relay's mail to each recipient that has yet to get it. It runs no filing and no EDI profile. */
export const takeOver = (platform: Platform, mail: Spooled): Promise<Outcome[]> =>
  retryOnConflict(async () => {
    const outcomes = await mapInParallel([...new Set(mail.recipients)], 8, (address) => route(platform, mail, address));
    const away = outcomes
      .filter(({ outcome }) => outcome === 'queued' || outcome === 'held')
      .map(({ address }) => address);
    if (away.length === 0) return outcomes;
    try {
      const { writes } = await enqueue(platform, { ...mail, recipients: away, queuedAt: mail.receivedAt });
      await platform.store.write([
        ...writes,
        ...away.map((address) => put(takenOverKey(mail.key, address), true, ABSENT)),
      ]);
      return outcomes;
    } catch (error) {
      return outcomes.map((one) => (away.includes(one.address) ? refused(one.address, error) : one));
    }
  });

const left = (address: string, cause: string): Outcome => ({ address, outcome: 'left', cause });

function refused(address: string, error: unknown): Outcome {
  if (!(error instanceof Refusal)) throw error;
  return left(address, error.message);
}

async function route(platform: Platform, mail: Spooled, address: string): Promise<Outcome> {
  const { store } = platform;
  if (await store.get(takenOverKey(mail.key, address))) return { address, outcome: 'known' };
  if (!isEnvelopeAddress(address)) return left(address, 'It is not an address with a domain.');
  if (mail.held) return { address, outcome: 'held' };
  const mailbox = await findMailbox(store, address);
  if (mailbox) return copyTo(platform, mailbox, mail, address).catch((error: unknown) => refused(address, error));
  if ((await ownerOfAddress(store, address)) || (await readSettings(store)).domains.includes(domainOf(address)))
    return left(address, 'The address is here, but has no mailbox.');
  if (!mail.relay) return left(address, 'It has no mailbox here. To send mail elsewhere, add --relay.');
  return (await store.get(relayKey)) ? { address, outcome: 'queued' } : left(address, 'No relay has been set.');
}

async function copyTo(platform: Platform, mailbox: Mailbox, mail: Spooled, address: string): Promise<Outcome> {
  const { bytes, sender, receivedAt } = mail;
  const mailstore = new Mailstore(platform, mailbox);
  await mailstore.checkRoom(quotaOf(mailbox), { messages: 1, bytes: bytes.length });
  const once = takenOverKey(mail.key, address);
  const [entry] = await mailstore.add(await mailstore.folders.ensure(INBOX), [{ bytes, sender, receivedAt, once }]);
  return { address, outcome: entry ? 'delivered' : 'known' };
}
