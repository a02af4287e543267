import { SECOND } from '../../shared/platform/time/instant.ts';

/** Each holds for one process. docs/sweden-transports.md states them. */
export const LIMITS = {
  connections: 512,
  connectionsAParty: 16,
  /** Connections from one address that have not logged in yet. */
  strangersAnAddress: 32,
  /** For the handshake and the first line. */
  loginMs: 30 * SECOND,
  loginBytes: 512,
  /** Frames that are sent before their receipts are awaited. */
  window: 100,
  /** For a window to be read, and its receipts to come. */
  receiptMs: 30 * SECOND,
  /** An idle connection looks for mail ever less often, between these two. */
  soonestLookMs: 20,
  latestLookMs: 2 * SECOND,
  /** How often a connection proves its secret again, and renews its turn to get the mail. */
  renewalMs: 10 * SECOND,
};

export type Limits = typeof LIMITS;
