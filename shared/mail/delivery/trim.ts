import { compareText } from '../../platform/compare-text.ts';
import type { Platform } from '../../platform/platform.ts';
import type { Write } from '../../platform/store/store.ts';
import { schedule } from '../../platform/tasks/due-rows.ts';
import type { Task } from '../../platform/tasks/task.ts';
import { HOUR, type Instant } from '../../platform/time/instant.ts';
import { hasFlag, PROTECTED } from '../flags.ts';
import { Mailstore, uidsOf } from '../folders/mailstore.ts';
import type { Entry } from '../folders/rows.ts';
import { findMailbox, isTrimmed, quotaOf, type Quota } from '../mailboxes.ts';
import { MAIL } from '../service.ts';
import { trafficWrite } from '../traffic.ts';

/** Every delivery of one hour writes the same row. */
export const trimWrite = (address: string, now: Instant): Write =>
  schedule({ service: MAIL, lane: 'hub', at: (Math.floor(now / HOUR) + 1) * HOUR, kind: 'trim', id: address });

/** The oldest mail goes, but not the message whose going would bring the mailbox under its quota (docomo 3.3.28.4). */
function trimmed(entries: readonly Entry[], quota: Quota): Set<Entry> {
  let [messages, bytes] = [entries.length, entries.reduce((sum, { size }) => sum + size, 0)];
  const going = new Set<Entry>();
  // The id rises with each message that the mailbox takes, as the specification's mail ID does.
  for (const entry of entries.toSorted((a, b) => compareText(a.id, b.id))) {
    if (hasFlag(entry.flags, PROTECTED)) continue;
    [messages, bytes] = [messages - 1, bytes - entry.size];
    if (messages < quota.messages && bytes < quota.bytes) break;
    going.add(entry);
  }
  return going;
}

export const trimTask = (platform: Platform): Task => ({
  kind: 'trim',
  async run(_payload, { id: address }) {
    const mailbox = await findMailbox(platform.store, address);
    if (!mailbox || !isTrimmed(mailbox)) return;
    const [mailstore, quota] = [new Mailstore(platform, mailbox), quotaOf(mailbox)!];
    const used = await mailstore.usage();
    if (used.messages <= quota.messages && used.bytes <= quota.bytes) return;
    const { folders } = await mailstore.folders.tree();
    const held = await Promise.all(folders.map(async (folder) => (await mailstore.index(folder)).entries));
    const going = trimmed(held.flat(), quota);
    let messages = 0;
    for (const [at, folder] of folders.entries())
      messages += (await mailstore.expunge(folder, uidsOf(held[at]!.filter((entry) => going.has(entry))))).length;
    return { writes: messages > 0 ? [await trafficWrite(platform, address, 'trimmed', { messages })] : [] };
  },
});
