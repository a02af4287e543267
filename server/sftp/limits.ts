import { MINUTE } from '../../shared/platform/time/instant.ts';

const MB = 1024 * 1024;

/** Each holds for one process. docs/sftp.md states them. */
export const LIMITS = {
  connections: 512,
  connectionsAParty: 32,
  /** Connections from one address that have not logged in yet. */
  strangersAnAddress: 32,
  /** Each key that a client offers in vain counts, and an agent may hold several. */
  guesses: 10,
  loginMs: MINUTE,
  bytesBeforeLogin: 256 * 1024,
  /** Since the last request was answered. A client's keep-alives do not count. */
  idleMs: 15 * MINUTE,
  channelsAConnection: 8,
  handlesAChannel: 32,
  /** Uploads, blocks of downloads, listings and waiting requests. */
  bufferedBytes: 512 * MB,
  bufferedBytesAParty: 256 * MB,
  /** What a client may leave unread on its socket. */
  unsentBytes: 4 * MB,
  pathLength: 1024,
};

export type Limits = typeof LIMITS;
