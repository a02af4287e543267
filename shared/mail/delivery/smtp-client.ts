import { isAscii } from 'node:buffer';
import { Readable } from 'node:stream';
import SMTPConnection from 'nodemailer/lib/smtp-connection';
import type { Host } from '../../platform/platform.ts';
import { MINUTE, SECOND, type Instant } from '../../platform/time/instant.ts';
import type { Relay } from '../settings.ts';
import type { Submission } from './submit.ts';

/** A server's word on one recipient. With no `reply` it never gave one. */
export interface Verdict {
  readonly recipient: string;
  readonly outcome: 'taken' | 'deferred' | 'refused';
  readonly reply?: string;
}

export interface Attempt {
  readonly verdicts: readonly Verdict[];
  /** Why the server as a whole could not be used: no connection, no TLS, or no login. */
  readonly unusable?: string;
  /** The connection broke after the mail had started to go, so the server may have it. */
  readonly inDoubt?: boolean;
}

interface SmtpError extends Error {
  readonly code?: string;
  readonly response?: string;
  readonly responseCode?: number;
  readonly recipient?: string;
  readonly rejectedErrors?: readonly SmtpError[];
}

/** However slowly a server answers, an attempt ends by then. */
export const ATTEMPT_MS = 5 * MINUTE;

const wordsOf = ({ response, message }: SmtpError): string => (response ?? message).replace(/\s+/g, ' ').slice(0, 300);

const verdictOf = (recipient: string, error: SmtpError): Verdict => ({
  recipient,
  // The library refuses by itself, with no reply, a mail that is larger than the server says that it takes.
  outcome:
    (error.responseCode ?? (/^E(MESSAGE|ENVELOPE)$/.test(error.code ?? '') ? 500 : 0)) >= 500 ? 'refused' : 'deferred',
  reply: wordsOf(error),
});

interface Sending {
  readonly silenceMs?: number;
  /** Runs once the server has taken the envelope, and must succeed before any of the mail goes. */
  readonly beforeSending?: () => Promise<void>;
}

export const deferredFor = (recipients: readonly string[], reply: string): Verdict[] =>
  recipients.map((recipient) => ({ recipient, outcome: 'deferred', reply }));

const BREAKER_MS = 5 * SECOND;
const outages = new WeakMap<Host, Map<string, { readonly until: Instant; readonly cause: string }>>();

/** While a server is known to be down, mail is deferred without a call, so a backlog does not wait out a time-out each. */
export async function sendUnlessDown(
  host: Host,
  server: Relay,
  name: string,
  mail: Submission,
  sending?: Sending,
): Promise<Attempt> {
  const [known, id] = [
    outages.get(host) ?? new Map<string, { until: Instant; cause: string }>(),
    JSON.stringify(server),
  ];
  outages.set(host, known);
  const outage = known.get(id);
  if (outage && outage.until > Date.now()) return { verdicts: deferredFor(mail.recipients, outage.cause) };
  known.delete(id);
  const attempt = await sendBySmtp(server, name, mail, sending);
  if (attempt.unusable !== undefined) known.set(id, { until: Date.now() + BREAKER_MS, cause: attempt.unusable });
  return attempt;
}

/** Sends one mail on a connection of its own. It throws only what `beforeSending` does. */
export function sendBySmtp(
  { host, port, security, user, password, ca }: Relay,
  name: string,
  { sender, recipients, bytes }: Submission,
  { silenceMs = 2 * MINUTE, beforeSending }: Sending = {},
): Promise<Attempt> {
  const connection = new SMTPConnection({
    ...{ host, port, name, tls: { ca } },
    ...{ secure: security === 'tls', requireTLS: security === 'starttls', ignoreTLS: security === 'none' },
    ...{ connectionTimeout: 10 * SECOND, greetingTimeout: 30 * SECOND, socketTimeout: silenceMs },
  });
  return new Promise((resolve, reject) => {
    let [isSending, hasEnded] = [false, false];
    let preparing: Promise<void> | undefined;
    const end = (attempt: Attempt): void => {
      hasEnded = true;
      clearTimeout(impatience);
      Promise.resolve(preparing).then(() => resolve(attempt), reject);
    };
    const breakOff = (error: SmtpError): void => {
      const last = connection.lastServerResponse || '';
      const cause = wordsOf(last.startsWith('421') ? new Error(last) : error);
      end({ verdicts: deferredFor(recipients, cause), ...(isSending ? { inDoubt: true } : { unusable: cause }) });
      connection.close();
    };
    const impatience = setTimeout(() => breakOff(new Error('The server took too long.')), ATTEMPT_MS);
    // The library reads it only once the server has said 354.
    async function* message(): AsyncGenerator<Buffer> {
      await (preparing = beforeSending?.());
      if (hasEnded) throw new Error('The connection has ended.');
      isSending = true;
      yield bytes;
    }
    const send = (): void => {
      const envelope = { from: sender, to: [...recipients], size: bytes.length, use8BitMime: !isAscii(bytes) };
      connection.send(envelope, Readable.from(message()).on('error', breakOff), (error: SmtpError | null, info) => {
        if (error && !/^E(MESSAGE|ENVELOPE)$/.test(error.code ?? '')) return breakOff(error);
        const rejections: readonly SmtpError[] = error?.rejectedErrors ?? info?.rejectedErrors ?? [];
        const verdicts = recipients.map((recipient): Verdict => {
          const fault = rejections.find((one) => one.recipient === recipient) ?? error;
          return fault
            ? verdictOf(recipient, fault)
            : { recipient, outcome: 'taken', reply: info?.response?.slice(0, 300) };
        });
        end({ verdicts });
        connection.quit();
      });
    };
    connection.on('error', breakOff).on('end', () => breakOff(new Error('The server closed the connection.')));
    connection.connect((error) => {
      if (error) return breakOff(error);
      if (user === undefined) return send();
      connection.login({ user, pass: password }, (refused) => (refused ? breakOff(refused) : send()));
    });
  });
}
