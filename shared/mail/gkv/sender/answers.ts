import { createHash } from 'node:crypto';
import type { Platform } from '../../../platform/platform.ts';
import { ABSENT, put, type Key, type Write } from '../../../platform/store/store.ts';
import { discard } from '../../contents.ts';
import type { OwnedMail } from '../../delivery/owners.ts';
import { openExchange } from '../../edi/exchanges.ts';
import { outlineOf } from '../../mime/outline.ts';
import { BLOCKS } from '../codec/blocks.ts';
import { certifiedNumber, readCertificateReply, requestName } from '../codec/certificates.ts';
import { readMail, type ReadMail } from '../codec/read-mail.ts';
import { readReceipt, type Receipt } from '../codec/receipt.ts';
import { describeFile, keepFiles, type KeptFile } from '../kept-files.ts';
import type { Sender } from '../parties.ts';
import { deliveriesOf, differsInSize, namesakes, sentUnder } from './match.ts';
import { changeSent, isOpen, SENDER, SENDER_AREA, type Sent } from './sent.ts';

const MAX_FILES = 20;
const MAX_REPORT_BYTES = 256 * 1024;

interface Arrival {
  readonly platform: Platform;
  readonly sender: Sender;
  readonly owned: OwnedMail;
  readonly mail: ReadMail;
  /** The whole mail, which the exchange that takes it keeps. */
  readonly whole: KeptFile;
  readonly step: { readonly actor: string; readonly detail: Record<string, unknown> };
}

/** Nothing that comes is lost: it was perhaps deleted at a provider. */
function keepApart(
  { platform, sender, owned, mail, whole, step }: Arrival,
  reason: string,
  files: KeptFile[] = [],
): Promise<Write[]> {
  const [type, state] = files.length > 0 ? (['certificate', 'unasked'] as const) : (['mail', 'unmatched'] as const);
  const data: Sent = { type, doubts: 0, files: [...files, whole] };
  const title = mail.subject.replace(/\p{C}/gu, ' ').slice(0, 80).trim() || 'E-Mail';
  const exchange = {
    id: owned.id,
    kind: SENDER,
    at: owned.receivedAt,
    party: sender.name,
    title,
    state,
    reason,
    data,
  } as const;
  return openExchange(platform, exchange, { ...step, event: 'mail' });
}

/** An acceptance stands: a point may reject the second copy of a delivery that it has taken. */
async function takeReceipt(arrival: Arrival, receipt: Receipt): Promise<Write[]> {
  const { platform, sender, mail, whole, step } = arrival;
  const [row, rival] = await deliveriesOf(platform.store, sender, mail, receipt);
  if (!row || row.data.data.files.length >= MAX_FILES)
    return keepApart(
      arrival,
      row
        ? `The delivery ${row.data.id} has too many receipts.`
        : 'The receipt fits no delivery that went to its author.',
    );
  const { state, data } = row.data;
  const counts = isOpen(row.data) || (state === 'rejected' && receipt.isAccepted);
  const notes = [
    ...receipt.blocks
      .filter((block) => !['C0', 'C98', 'C99'].includes(block))
      .map((block) => `${block}: ${BLOCKS[block]}`),
    ...(differsInSize(receipt, data) ? ['The receipt gives the payload another size than was sent.'] : []),
  ];
  if (notes.length === 0 && !receipt.isAccepted) notes.push('The receipt gives its reason in words of its own.');
  if (rival) notes.push(`The receipt fits ${rival.data.id} as well, and may be meant for that.`);
  const note = notes.join(' ') || undefined;
  const changes = counts
    ? { receipt, note }
    : state === 'accepted' && !receipt.isAccepted
      ? { note: `A rejection came after the acceptance. ${note}` }
      : {};
  const after = counts ? (receipt.isAccepted ? 'accepted' : 'rejected') : state;
  const detail = { ...step.detail, blocks: receipt.blocks };
  return changeSent(
    platform,
    row,
    after,
    { ...changes, files: [...data.files, whole] },
    { ...step, event: 'receipt', detail },
  );
}

async function takeCertificate(arrival: Arrival, number: string): Promise<Write[]> {
  const { platform, sender, mail, whole, step } = arrival;
  if (number !== sender.number)
    return keepApart(arrival, `The reply is for ${number}, and this sender is ${sender.number}.`);
  const reply = readCertificateReply(mail, number);
  if (typeof reply === 'string') return keepApart(arrival, reply);
  const { files, writes } = await keepFiles(platform, reply);
  const row = [
    await sentUnder(platform.store, sender, mail.inReplyTo),
    ...(await namesakes(platform.store, sender, requestName(number), mail)),
  ].find((one) => one?.data.data.type === 'certificate' && isOpen(one.data));
  const changes = { note: undefined, files: [...files, whole] };
  return [
    ...writes,
    ...(await (row
      ? changeSent(platform, row, 'answered', changes, { ...step, event: 'certificate' })
      : keepApart(arrival, 'No open request went to its author.', files))),
  ];
}

/** RFC 3464. A notice of a delay is no bounce. */
async function takeReport(arrival: Arrival, bytes: Buffer): Promise<Write[]> {
  const { platform, sender, whole, step } = arrival;
  const text = bytes.toString('latin1', 0, MAX_REPORT_BYTES);
  const row = /^Action:[ \t]*failed/im.test(text) ? await sentUnder(platform.store, sender, text) : undefined;
  if (!row || !isOpen(row.data) || row.data.data.files.length >= MAX_FILES)
    return keepApart(arrival, 'The report tells of no failure of anything that waits for an answer.');
  const cause = /^Diagnostic-Code:[ \t]*([ -~]{1,300})/im.exec(text) ?? /^Status:[ \t]*([\d.]{5,9})/im.exec(text);
  const changes = {
    note: `It was bounced: ${cause?.[1] ?? 'no cause was given'}`,
    files: [...row.data.data.files, whole],
  };
  return changeSent(platform, row, 'undeliverable', changes, { ...step, event: 'bounce' });
}

/** A sender never answers mail, so it can be no part of a loop. */
export async function takeAnswer(
  platform: Platform,
  sender: Sender,
  owned: OwnedMail,
  bytes: Buffer,
): Promise<Write[]> {
  const [mail, { envelope, body }] = [readMail(bytes), outlineOf(bytes)];
  // Without the trace fields, which differ when a relay sends a mail again.
  const digest = createHash('sha256').update(JSON.stringify(envelope)).update(bytes.subarray(body)).digest('hex');
  const seen: Key<true> = { pk: `${SENDER_AREA}#seen#${sender.name}#${digest}`, sk: 'seen' };
  if (await platform.store.get(seen)) return [discard([owned])];
  const step = {
    actor: (mail.from ?? owned.sender).replace(/[^!-~]/g, '?').slice(0, 254) || '<>',
    detail: { subject: mail.subject.slice(0, 200), text: mail.text.slice(0, 4000) || undefined },
  };
  const arrival = { platform, sender, owned, mail, step, whole: describeFile(`${owned.id}.eml`, owned, bytes) };
  const [receipt, number] = [readReceipt(mail), certifiedNumber(mail)];
  const writes = mail.isReport
    ? takeReport(arrival, bytes)
    : receipt
      ? takeReceipt(arrival, receipt)
      : number
        ? takeCertificate(arrival, number)
        : keepApart(arrival, 'It is neither a receipt nor a certificate reply.');
  return [...(await writes), put(seen, true, ABSENT)];
}
