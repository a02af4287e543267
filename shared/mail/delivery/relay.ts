import { joinAccess, type Access } from '../../platform/access.ts';
import { mapInParallel } from '../../platform/batches.ts';
import { inTurn, type Platform } from '../../platform/platform.ts';
import { shardOf } from '../../platform/store/scan.ts';
import { put, remove, type Row, type Write } from '../../platform/store/store.ts';
import { schedule } from '../../platform/tasks/due-rows.ts';
import { isHeld, newLease } from '../../platform/tasks/lease.ts';
import type { Task } from '../../platform/tasks/task.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../platform/time/instant.ts';
import type { Gauge } from '../../platform/watch.ts';
import { discard, readContent } from '../contents.ts';
import { Mailstore } from '../folders/mailstore.ts';
import { findMailbox } from '../mailboxes.ts';
import { MAIL } from '../service.ts';
import { ownName, readSettings, relayKey, unseal, type Relay } from '../settings.ts';
import { trafficWrite } from '../traffic.ts';
import { bounceOf } from './bounce.ts';
import {
  doubtsOf,
  listQueue,
  QUEUE_AREA,
  queuedKey,
  relayDue,
  reportWrites,
  type Failure,
  type Queued,
} from './queue.ts';
import { ATTEMPT_MS, deferredFor, sendUnlessDown, type Attempt, type Verdict } from './smtp-client.ts';
import { deliver, submit, SUBMITTING, Undeliverable } from './submit.ts';

export const RELAYING: Access = joinAccess(SUBMITTING, { secrets: ['data-key'] });

// RFC 5321, 4.5.4.1.
const PATIENCE_MS = 5 * DAY;
const waitAfter = (attempts: number): number => Math.min(HOUR, 5 * SECOND * 3 ** (attempts - 1));

/** Undefined for an address that is not here. One is queued only if it was held in an import, or has been made since. */
async function tryHere(
  platform: Platform,
  sender: string,
  recipient: string,
  bytes: Buffer,
): Promise<Verdict | undefined> {
  if (!(await findMailbox(platform.store, recipient))) return undefined;
  try {
    await submit(platform, { sender, recipients: [recipient], bytes });
    return { recipient, outcome: 'taken', reply: 'It was put in its mailbox here.' };
  } catch (error) {
    if (!(error instanceof Undeliverable)) throw error;
    return { recipient, outcome: error.reply < 500 ? 'deferred' : 'refused', reply: `${error.reply} ${error.message}` };
  }
}

async function attempt(platform: Platform, mail: Queued): Promise<Attempt> {
  const [{ sender }, bytes, relay] = [mail, await readContent(platform, mail), await unseal<Relay>(platform, relayKey)];
  const here = await mapInParallel(mail.recipients, 8, (recipient) => tryHere(platform, sender, recipient, bytes));
  const recipients = mail.recipients.filter((_, at) => !here[at]);
  const away =
    relay && recipients.length > 0
      ? await sendUnlessDown(platform.host, relay, ownName(await readSettings(platform.store)), {
          sender,
          recipients,
          bytes,
        })
      : { verdicts: deferredFor(recipients, 'No relay has been set.') };
  return { ...away, verdicts: [...here.flatMap((verdict) => verdict ?? []), ...away.verdicts] };
}

const failureOf = ({ recipient, outcome, reply = '' }: Verdict): Failure => ({
  recipient,
  status: outcome === 'deferred' ? '4.4.7' : (/^\d{3}[ -](5\.\d{1,3}\.\d{1,3})\b/.exec(reply)?.[1] ?? '5.0.0'),
  reason: outcome === 'deferred' ? `It was tried for five days. The last answer was: ${reply}` : reply,
});

/** Calls the relay, and commits what it said before anything else can fail. */
async function send(platform: Platform, { key, data, revision }: Row<Queued>): Promise<Row<Queued>> {
  const { store, host, clock } = platform;
  const going = { ...data, doubts: doubtsOf(data), sending: newLease(host, ATTEMPT_MS + MINUTE) };
  const leased = await store.write([
    put(key, going, revision),
    ...(data.sending ? reportWrites(going, 'interrupted') : []),
  ]);
  const { verdicts, inDoubt = false } = await attempt(platform, data);
  const isLast = (await clock.now()) - data.triedSince >= PATIENCE_MS;
  const taken = verdicts.filter(({ outcome }) => outcome === 'taken');
  const waiting = verdicts.filter(({ outcome }) => outcome === 'deferred' && !isLast);
  const failures = verdicts.filter((one) => !taken.includes(one) && !waiting.includes(one)).map(failureOf);
  const after: Queued = {
    ...data,
    recipients: waiting.map(({ recipient }) => recipient),
    attempts: data.attempts + 1,
    lastError: waiting[0]?.reply ?? failures[0]?.reason,
    failures: failures.length > 0 ? failures : undefined,
    doubts: going.doubts + Number(inDoubt),
    sending: undefined,
  };
  const outcome = failures.length > 0 ? 'refused' : inDoubt ? 'interrupted' : waiting.length > 0 ? 'deferred' : 'taken';
  const reports = reportWrites(after, outcome, after.lastError ?? taken[0]?.reply);
  const [sender, id] = [data.sender || 'mailer-daemon', data.id];
  const entries = [
    ...(taken.length > 0 ? [trafficWrite(platform, sender, 'relayed', { id, recipients: taken })] : []),
    ...(failures.length > 0 ? [trafficWrite(platform, sender, 'failed', { id, recipients: failures })] : []),
  ];
  return {
    key,
    data: after,
    revision: await store.write([put(key, after, leased), ...reports, ...(await Promise.all(entries))]),
  };
}

/** False if there is nobody to tell. */
async function bounce(platform: Platform, mail: Queued): Promise<boolean> {
  if (mail.sender === '') return false;
  const host = ownName(await readSettings(platform.store));
  const bytes = bounceOf(mail, await readContent(platform, mail), host, await platform.clock.now());
  const mailbox = await findMailbox(platform.store, mail.sender);
  try {
    if (mailbox) await deliver(new Mailstore(platform, mailbox), '', bytes);
    else await submit(platform, { sender: '', recipients: [mail.sender], bytes });
    return true;
  } catch (error) {
    if (error instanceof Undeliverable) return false;
    throw error;
  }
}

/** Mail that can be neither sent nor bounced is held for the administrator, and never dropped. */
async function settle(platform: Platform, { key, data, revision }: Row<Queued>): Promise<Write[]> {
  const { failures, ...mail } = data;
  if (failures && !(await bounce(platform, data))) {
    const recipients = [...mail.recipients, ...failures.map(({ recipient }) => recipient)];
    return [put(key, { ...mail, recipients, nextAt: undefined }, revision)];
  }
  if (mail.recipients.length === 0) return [remove(key, revision), discard([mail])];
  const nextAt = Date.now() + waitAfter(mail.attempts);
  return [put(key, { ...mail, nextAt }, revision), schedule(relayDue(mail.id, nextAt))];
}

/** A process has at most eight connections to the relay. */
export const relayTask = (platform: Platform): Task => ({
  kind: 'relay',
  run: (_payload, { id, at }) =>
    inTurn(platform.host, `mail.relay#${shardOf(id)}`, async () => {
      const row = await platform.store.get(queuedKey(id));
      if (row?.data.nextAt !== at) return;
      const { sending, failures, recipients } = row.data;
      if (isHeld(platform.host, sending)) throw new Error('Another worker is sending this mail.');
      return { writes: await settle(platform, failures || recipients.length === 0 ? row : await send(platform, row)) };
    }),
});

export const queueAge: Gauge = {
  name: `${MAIL}-queue-age`,
  unit: 'Seconds',
  access: { reads: [QUEUE_AREA] },
  alarm: { atLeast: 3600, forMinutes: 5, meaning: 'Outgoing mail has waited an hour for the relay.' },
  async measure({ store, clock }) {
    for await (const { nextAt, triedSince } of listQueue(store))
      if (nextAt !== undefined) return ((await clock.now()) - triedSince) / SECOND;
    return 0;
  },
};
