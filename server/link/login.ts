import type { Duplex } from 'node:stream';
import { isSecretOf, ownerOf } from '../../shared/platform/credentials.ts';
import type { Store } from '../../shared/platform/store/store.ts';

export interface Login {
  readonly party: string;
  readonly secret: string;
  readonly receipts: boolean;
}

/** What a socket brings, until it ends in any way. It stays open for writing. */
export async function* chunksOf(socket: Duplex): AsyncGenerator<Buffer, undefined> {
  try {
    yield* socket.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
  } catch {
    // A connection that breaks has ended like any other.
  }
}

const USAGE = 'The first line must be your secret, and may end in " receipts".';

/** Reads the first line. Gives the reason for refusing it, or the login and all that follows the line. */
export async function logIn(
  store: Store,
  service: string,
  chunks: AsyncGenerator<Buffer, undefined>,
  mostBytes: number,
): Promise<string | (Login & { readonly rest: AsyncIterable<Buffer> })> {
  let bytes = Buffer.alloc(0);
  while (!bytes.includes('\n')) {
    const chunk = bytes.length > mostBytes ? undefined : (await chunks.next()).value;
    if (!chunk) return USAGE;
    bytes = Buffer.concat([bytes, chunk]);
  }
  const end = bytes.indexOf('\n');
  const [, secret, receipts] =
    /^\s*(\S+)( +receipts)?\s*$/i.exec(bytes.toString('latin1', 0, Math.min(end, mostBytes))) ?? [];
  if (secret === undefined) return USAGE;
  const owner = ownerOf(secret);
  if (owner?.service !== service || !(await isSecretOf(store, service, owner.id, secret)))
    return 'The secret is not valid.';
  async function* rest(): AsyncGenerator<Buffer> {
    yield bytes.subarray(end + 1);
    yield* chunks;
  }
  return { party: owner.id, secret, receipts: receipts !== undefined, rest: rest() };
}
