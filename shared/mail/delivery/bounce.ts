import { isAscii } from 'node:buffer';
import type { Instant } from '../../platform/time/instant.ts';
import { mailDate } from '../mail-date.ts';
import { MAX_MESSAGE_BYTES } from '../service.ts';
import type { Queued } from './queue.ts';

const MAX_HEADER_BYTES = 64 * 1024;
// Leaves room for the report itself.
const MAX_RETURNED_BYTES = MAX_MESSAGE_BYTES - 1024 * 1024;

/** A server's words, made safe for a line of a report. */
const plain = (text: string): string => text.replace(/[^ -~]/g, '?');

/** A delivery status notification (RFC 3464), which returns the whole mail if it has room. */
export function bounceOf(
  { id, sender, queuedAt, failures = [] }: Queued,
  bytes: Buffer,
  host: string,
  now: Instant,
): Buffer {
  // The id is random, and was drawn after the mail was written, so no line of the mail has it.
  const boundary = `=_${id}`;
  const isWhole = bytes.length <= MAX_RETURNED_BYTES;
  const returned = isWhole ? bytes : bytes.subarray(0, Math.min(MAX_HEADER_BYTES, bytes.indexOf('\r\n\r\n') + 2));
  const encoding = isAscii(returned) ? [] : ['Content-Transfer-Encoding: 8bit'];
  const lines = [
    `From: Mail Delivery <MAILER-DAEMON@${host}>`,
    `To: <${plain(sender)}>`,
    'Subject: Your mail could not be delivered',
    `Date: ${mailDate(now)}`,
    `Message-ID: <bounce.${id}.${now}@${host}>`,
    'Auto-Submitted: auto-replied',
    'MIME-Version: 1.0',
    `Content-Type: multipart/report; report-type=delivery-status; boundary="${boundary}"`,
    ...encoding,
    '',
    `--${boundary}`,
    'Content-Type: text/plain; charset=us-ascii',
    '',
    'Your mail did not reach these recipients, and will not be tried again:',
    ...failures.flatMap(({ recipient, reason }) => ['', `  ${plain(recipient)}`, `    ${plain(reason)}`]),
    '',
    `--${boundary}`,
    'Content-Type: message/delivery-status',
    '',
    `Reporting-MTA: dns; ${host}`,
    `Arrival-Date: ${mailDate(queuedAt)}`,
    ...failures.flatMap(({ recipient, status, reason }) => [
      '',
      `Final-Recipient: rfc822; ${plain(recipient)}`,
      'Action: failed',
      `Status: ${status}`,
      ...(/^\d{3}\b/.test(reason) ? [`Diagnostic-Code: smtp; ${plain(reason)}`] : []),
    ]),
    '',
    `--${boundary}`,
    `Content-Type: ${isWhole ? 'message/rfc822' : 'text/rfc822-headers'}`,
    ...encoding,
    '',
    '',
  ];
  return Buffer.concat([Buffer.from(lines.join('\r\n')), returned, Buffer.from(`\r\n--${boundary}--\r\n`)]);
}
