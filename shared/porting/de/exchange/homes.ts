import { joinAccess, type Access } from '../../../platform/access.ts';
import type { Platform } from '../../../platform/platform.ts';
import { decrypt } from '../../../platform/secrets.ts';
import { participantArea } from '../../reference/participants.ts';
import { isHosted } from '../operators.ts';
import { DE } from '../service.ts';
import {
  HOME_ACCESS,
  homeFileKey,
  listHomeFiles,
  putHomeFile,
  removeHomeFile,
  type Folder,
  type HomeId,
} from './home-files.ts';
import { findPeering, PEERING_AREA, type ServerLogin } from './peerings.ts';

/** A home directory, on this node or on a peer's server. */
export interface Home {
  /** Its files, in order of name. A folder that the server lacks is empty. */
  list(folder: Folder): Promise<{ readonly name: string; readonly size: number }[]>;
  /** Undefined if the file is gone. The caller sets a limit to what it reads. */
  read(folder: Folder, name: string): Promise<AsyncIterable<Uint8Array> | undefined>;
  /** Nobody sees it before it is whole. */
  put(folder: Folder, name: string, content: Buffer): Promise<void>;
  /** Does nothing if the file is gone. */
  remove(folder: Folder, name: string): Promise<void>;
}

/** The peer's server failed or refused. Its message is a sentence for the node's staff. */
export class PeerError extends Error {
  override readonly name = 'PeerError';

  /** SFTP's status, if the server refused this one request and can still take others. */
  get status(): number | undefined {
    const { code } = (this.cause ?? {}) as { code?: unknown };
    return typeof code === 'number' ? code : undefined;
  }
}

export const VISITING: Access = joinAccess(HOME_ACCESS, {
  reads: [PEERING_AREA, participantArea(DE)],
  secrets: ['data-key'],
});

const hostedHome = (platform: Platform, home: HomeId): Home => ({
  list: (folder) => listHomeFiles(platform.store, home, folder),
  async read(folder, name) {
    const row = await platform.store.get(homeFileKey(home, folder, name));
    return row && platform.files.stream(row.data.path);
  },
  put: (folder, name, content) => putHomeFile(platform, home, folder, name, content),
  remove: (folder, name) => removeHomeFile(platform, home, folder, name),
});

/**
 * Opens a home for as long as `use` takes, and on a peer's server for `mostMs` at most.
 * @returns undefined, without calling `use`, if the publisher is remote and the reader knows no server of it
 * @throws PeerError
 */
export async function visitHome<T>(
  platform: Platform,
  home: HomeId,
  use: (home: Home) => Promise<T>,
  mostMs?: number,
): Promise<T | undefined> {
  const { store, secrets } = platform;
  if (await isHosted(store, home.publisher)) return use(hostedHome(platform, home));
  const { server, login } = (await findPeering(store, { operator: home.reader, peer: home.publisher })) ?? {};
  if (!server || !login) return undefined;
  const { overSftp } = await import('./remote-home.ts');
  return overSftp(server, decrypt<ServerLogin>(await secrets.get('data-key'), login), use, mostMs);
}
