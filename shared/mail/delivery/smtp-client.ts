import { isAscii } from 'node:buffer';
import SMTPConnection from 'nodemailer/lib/smtp-connection';
import { MINUTE, SECOND } from '../../platform/time/instant.ts';
import type { Relay } from '../settings.ts';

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

/** Sends one mail on a connection of its own. It never throws. */
export function sendBySmtp(
  { host, port, security, user, password, ca }: Relay,
  name: string,
  { sender, recipients, bytes }: { sender: string; recipients: readonly string[]; bytes: Buffer },
  silenceMs = 2 * MINUTE,
): Promise<Attempt> {
  const connection = new SMTPConnection({
    ...{ host, port, name, tls: { ca } },
    ...{ secure: security === 'tls', requireTLS: security === 'starttls', ignoreTLS: security === 'none' },
    ...{ connectionTimeout: 10 * SECOND, greetingTimeout: 30 * SECOND, socketTimeout: silenceMs },
  });
  return new Promise((resolve) => {
    let isSending = false;
    const end = (attempt: Attempt): void => (clearTimeout(impatience), resolve(attempt));
    const breakOff = (error: SmtpError): void => {
      const verdicts = recipients.map((recipient) => ({
        recipient,
        outcome: 'deferred' as const,
        reply: wordsOf(error),
      }));
      end(isSending ? { verdicts, inDoubt: true } : { verdicts, unusable: wordsOf(error) });
      connection.close();
    };
    const impatience = setTimeout(() => breakOff(new Error('The server took too long.')), ATTEMPT_MS);
    const send = (): void => {
      isSending = true;
      const envelope = { from: sender, to: [...recipients], size: bytes.length, use8BitMime: !isAscii(bytes) };
      connection.send(envelope, bytes, (error: SmtpError | null, info) => {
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
