import { inTurn, type Platform } from '../../../platform/platform.ts';
import type { Write } from '../../../platform/store/store.ts';
import { dueKey, schedule } from '../../../platform/tasks/due-rows.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { addDays } from '../../../platform/time/zone.ts';
import { discard, type Content } from '../../contents.ts';
import { Mailstore, uidsOf } from '../../folders/mailstore.ts';
import { INBOX } from '../../folders/names.ts';
import { findMailbox } from '../../mailboxes.ts';
import { MAIL } from '../../service.ts';
import { trafficWrite } from '../../traffic.ts';
import { JAPAN } from '../service.ts';
import { findCentre, type Centre } from './settings.ts';

export const FILING = 'naccs-filing';
const RETENTION = 'naccs-retention';
/** Where results wait while filing is suspended (4.3.3 (8)). POP3 never shows it. */
const HELD = 'Held';

export interface Filing extends Content {
  readonly address: string;
}

/** The day of filing counts as the first, and the sweep runs at 00:30 (4.3.3 (5), in Japanese). */
const expiryOf = ({ retentionDays }: Centre, filedAt: Instant): Instant =>
  JAPAN.at(addDays(JAPAN.dayOf(filedAt), retentionDays), '00:30');

/** Every result of one day writes the same row. */
const sweepWrite = (address: string, at: Instant): Write =>
  schedule({ service: MAIL, lane: 'hub', at, kind: RETENTION, id: address });

async function roomIn(mailstore: Mailstore, { mostResults }: Centre): Promise<number> {
  return mostResults - (await mailstore.head(await mailstore.folders.require(INBOX))).messages;
}

export const filingTask = (platform: Platform): Task<Filing> => ({
  kind: FILING,
  async run(filing, due) {
    const [centre, mailbox, now] = await Promise.all([
      findCentre(platform.store),
      findMailbox(platform.store, filing.address),
      platform.clock.now(),
    ]);
    // Its user has been deleted meanwhile, with all its mail.
    if (!centre || !mailbox) return { writes: [discard([filing])] };
    const mailstore = new Mailstore(platform, mailbox);
    // In turn, or results that come together would all find the same room.
    await inTurn(platform.host, `${FILING}#${mailbox.address}`, async () => {
      const folder = (await roomIn(mailstore, centre)) > 0 ? INBOX : HELD;
      await mailstore.adopt(await mailstore.folders.ensure(folder), filing, dueKey(due), [
        await trafficWrite(platform, mailbox.address, 'delivered', { size: filing.size, folder }),
        sweepWrite(mailbox.address, expiryOf(centre, now)),
      ]);
    });
  },
});

/** Files as many held results as there is room for. Their retention starts now. */
export async function releaseHeld(mailstore: Mailstore, centre: Centre): Promise<void> {
  const { platform, folders, mailbox } = mailstore;
  const held = await folders.find(HELD);
  const going = held && (await mailstore.index(held)).entries.slice(0, Math.max(0, await roomIn(mailstore, centre)));
  if (!held || !going?.length) return;
  const now = await platform.clock.now();
  await platform.store.write([sweepWrite(mailbox.address, expiryOf(centre, now))]);
  await mailstore.move(held, uidsOf(going), await folders.require(INBOX), now);
}

export const retentionTask = (platform: Platform): Task => ({
  kind: RETENTION,
  async run(_payload, { id: address }) {
    const [centre, mailbox, now] = await Promise.all([
      findCentre(platform.store),
      findMailbox(platform.store, address),
      platform.clock.now(),
    ]);
    if (!centre || !mailbox?.owner) return;
    const mailstore = new Mailstore(platform, mailbox);
    const inbox = await mailstore.folders.require(INBOX);
    const { entries } = await mailstore.index(inbox);
    const expiries = entries.map(({ receivedAt }) => expiryOf(centre, receivedAt));
    const { length } = await mailstore.expunge(inbox, uidsOf(entries.filter((_, at) => expiries[at]! <= now)));
    // The retention may have been made longer since they were filed.
    const next = expiries.find((expiry) => expiry > now);
    return {
      writes: [
        ...(length > 0 ? [await trafficWrite(platform, address, 'expired', { messages: length })] : []),
        ...(next === undefined ? [] : [sweepWrite(address, next)]),
      ],
    };
  },
});
