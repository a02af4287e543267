import { inTurn, type Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import type { Write } from '../../../platform/store/store.ts';
import { isHeld, newLease } from '../../../platform/tasks/lease.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { MINUTE, SECOND } from '../../../platform/time/instant.ts';
import { readContent } from '../../contents.ts';
import { ATTEMPT_MS, sendUnlessDown, type Attempt } from '../../delivery/smtp-client.ts';
import { changeExchange } from '../../edi/exchanges.ts';
import { outlineOf } from '../../mime/outline.ts';
import { withHeading, type Heading } from '../codec/mail.ts';
import { REQUEST, withHeader } from '../codec/message.ts';
import { openGateway, type Gateway } from './gateways.ts';
import { outgoingKey, requeue, SEND, WAKE, type Outgoing, type OutgoingRow } from './outbox.ts';

const PAUSED_MS = 10 * SECOND;
const IN_DOUBT = 'The centre may have it, or not. It is not sent again until a person says so.';

/** With what is the gateway's or this page's own, put into the header. */
function mailOf(
  stored: Buffer,
  heading: Heading,
  { form, tag, continuation }: Outgoing,
  { user, password }: Gateway,
): Buffer {
  // The addresses may have been corrected since it was posted, and Date is that of the sending (table 4.3.18).
  const mail = withHeading(stored, heading);
  if (form !== 'edi') return mail;
  const root = outlineOf(mail);
  const at = (root.parts?.[0] ?? root).body;
  const values = { tag, continuation, password, userCode: user.slice(0, 5), identification: user.slice(5) };
  mail.write(withHeader(REQUEST, mail.toString('latin1', at, at + 400), values), at, 'latin1');
  return mail;
}

function outcomeOf(platform: Platform, row: OutgoingRow, { verdicts: [verdict], inDoubt }: Attempt): Promise<Write[]> {
  const { outcome, reply } = verdict!;
  const data = { ...row.data.data, sending: undefined };
  if (inDoubt)
    return changeExchange(
      platform,
      row,
      { state: 'in-doubt', reason: `${reply} ${IN_DOUBT}`, data },
      { event: 'broken off' },
    );
  if (outcome === 'taken')
    return changeExchange(
      platform,
      row,
      { state: 'sent', data: { ...data, failures: 0 } },
      { event: 'taken', detail: { reply } },
    );
  if (outcome === 'refused')
    return changeExchange(platform, row, { state: 'refused', reason: reply, data }, { event: 'refused' });
  const isNews = row.data.state !== 'queued' || row.data.reason !== reply;
  const changes = {
    reason: reply,
    failures: data.failures + 1,
    sendings: data.sendings - Number(row.data.state === 'sending'),
  };
  return requeue(
    platform,
    row,
    changes,
    isNews ? { event: 'deferred' } : undefined,
    Math.min(5 * MINUTE, 2 * SECOND * 2 ** data.failures),
  );
}

async function send(platform: Platform, row: OutgoingRow): Promise<void> {
  const { store, host } = platform;
  const { id, party, data } = row.data;
  const gateway = await openGateway(platform, party);
  if (gateway.paused) return void (await store.write(await requeue(platform, row, {}, undefined, PAUSED_MS)));
  const to = data.form === 'edifact' ? gateway.edifactCentre : gateway.centre;
  const heading = { from: gateway.address, to, at: await platform.clock.now() };
  const bytes = mailOf(await readContent(platform, data.mail), heading, data, gateway);
  const mail = { sender: gateway.address, recipients: [to], bytes };
  let from = row.data.state;
  // Durable before the first byte of the mail, so that after a kill it is known that the centre may have it.
  const beforeSending = async (): Promise<void> => {
    const sending = { ...data, sendings: data.sendings + 1, sending: newLease(host, ATTEMPT_MS + MINUTE) };
    await store.write(
      await changeExchange(
        platform,
        row,
        { state: 'sending', data: sending },
        { event: 'sending', detail: { time: sending.sendings } },
      ),
    );
    from = 'sending';
  };
  const name = gateway.address.slice(gateway.address.indexOf('@') + 1);
  const attempt = await sendUnlessDown(host, gateway.smtp, name, mail, {
    silenceMs: gateway.watchdogSeconds * SECOND,
    beforeSending,
  });
  await retryOnConflict(async () => {
    // Its result may have come first, or a person may have abandoned it.
    const now = (await store.get(outgoingKey(id)))!;
    if (now.data.state === from && now.data.data.dueAt === data.dueAt)
      await store.write(await outcomeOf(platform, now, attempt));
  });
}

/** A process sends one gateway's requests one at a time. */
export const sendTask = (platform: Platform): Task => ({
  kind: SEND,
  async run(_payload, { id, at }) {
    const { store, host } = platform;
    const { party } = (await store.get(outgoingKey(id)))!.data;
    return inTurn(host, `${SEND}#${party}`, async () => {
      const row = (await store.get(outgoingKey(id)))!;
      const { state, data } = row.data;
      if (data.dueAt !== at) return;
      if (state === 'queued') return send(platform, row);
      if (state !== 'sending') return;
      // In this process its turn has ended, so only another's lease can be alive.
      if (data.sending?.host !== host.id && isHeld(host, data.sending))
        throw new Error('Another worker is sending this request.');
      const reason = `The hub stopped while it was sending this. ${IN_DOUBT}`;
      return { writes: await changeExchange(platform, row, { state: 'in-doubt', reason }, { event: 'broken off' }) };
    });
  },
});

/** T05 has run out, by the hub's clock. */
export const wakeTask = (platform: Platform): Task => ({
  kind: WAKE,
  async run(_payload, { id, at }) {
    const row = (await platform.store.get(outgoingKey(id)))!;
    if (row.data.state !== 'busy' || row.data.data.dueAt !== at) return;
    return { writes: await requeue(platform, row, {}, { event: 'waited out the busy centre' }) };
  },
});
