import { MINUTE, SECOND } from '../../shared/platform/time/instant.ts';

/** Each holds for one process. docs/mail.md states them, and the settings have the others. */
export const LIMITS = {
  /** Connections from one address that have not logged in yet. */
  strangersAnAddress: 100,
  failedLogins: 10,
  commandsBeforeLogin: 200,
  handshakeMs: 30 * SECOND,
  /** Silences, from docomo's 3.4, which also meet RFC 3501 and RFC 2177. */
  beforeLoginMs: 3 * MINUTE,
  imapMs: 40 * MINUTE,
  idleMs: 30 * MINUTE,
  pop3Ms: 10 * MINUTE,
  smtpMs: 5 * MINUTE,
  /** An IMAP command with its literals, but for APPEND's message. Sets of UIDs can be long. */
  commandBytes: 256 * 1024,
  commandBytesBeforeLogin: 8 * 1024,
  pop3LineBytes: 1024,
  /** Messages that are on their way in, all together, and as much again for those on their way out. */
  heldBytes: 512 * 1024 * 1024,
  /** The share of one mailbox, or of one address's strangers. */
  heldBytesAHolder: 128 * 1024 * 1024,
  /** How often an idle session looks for another process's changes. */
  pollMs: SECOND,
  /** How often a session proves its login again. */
  renewalMs: MINUTE,
};

export type Limits = typeof LIMITS;
