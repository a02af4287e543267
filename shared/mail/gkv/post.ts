import type { Platform } from '../../platform/platform.ts';
import { remove, type Store, type Write } from '../../platform/store/store.ts';
import { dueKey, schedule } from '../../platform/tasks/due-rows.ts';
import type { Task } from '../../platform/tasks/task.ts';
import { domainOf } from '../addresses.ts';
import { discard, readContent, stage, type Content } from '../contents.ts';
import { handOver, ownerOfAddress } from '../delivery/owners.ts';
import { enqueue, type Watcher } from '../delivery/queue.ts';
import { deliver } from '../delivery/submit.ts';
import { Mailstore } from '../folders/mailstore.ts';
import { findMailbox } from '../mailboxes.ts';
import { MAIL } from '../service.ts';
import { readSettings } from '../settings.ts';
import { GKV } from './service.ts';

// `submit` commits by itself. The profile's mail must commit with the exchange that it belongs to, wherever it goes.

export type Way = 'party' | 'mailbox' | 'relay';

/** Undefined for an address of the hub's that takes none of this profile's mail. */
export async function wayTo(store: Store, address: string): Promise<Way | undefined> {
  const [profile, mailbox] = await Promise.all([ownerOfAddress(store, address), findMailbox(store, address)]);
  if (profile) return profile === GKV ? 'party' : undefined;
  if (mailbox) return mailbox.owner || mailbox.disabled ? undefined : 'mailbox';
  return (await readSettings(store)).domains.includes(domainOf(address)) ? undefined : 'relay';
}

interface Envelope {
  readonly sender: string;
  readonly recipient: string;
}

const FILING = 'gkv-filing';

export async function postWrites(
  platform: Platform,
  way: Way,
  envelope: Envelope,
  bytes: Buffer,
  watcher: Watcher,
): Promise<Write[]> {
  const { sender, recipient } = envelope;
  if (way === 'party') return handOver(platform, GKV, envelope, bytes);
  if (way === 'relay') return (await enqueue(platform, { sender, recipients: [recipient], bytes, watcher })).writes;
  const { id, size, writes } = await stage(platform, bytes, { sender });
  return [
    ...writes,
    schedule({ service: MAIL, lane: 'real', at: Date.now(), kind: FILING, id }, { ...envelope, id, size }),
  ];
}

/** The task's own row goes in the write that files the mail, so it is filed once. */
export const filingTask = (platform: Platform): Task<Envelope & Content> => ({
  kind: FILING,
  async run(mail, due) {
    const [row, mailbox] = await Promise.all([
      platform.store.get(dueKey(due)),
      findMailbox(platform.store, mail.recipient),
    ]);
    if (!row) return;
    if (!mailbox) return { writes: [discard([mail])] };
    const bytes = await readContent(platform, mail);
    await deliver(new Mailstore(platform, mailbox), mail.sender, bytes, [
      remove(row.key, row.revision),
      discard([mail]),
    ]);
  },
});
