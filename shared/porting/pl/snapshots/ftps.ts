import { once } from 'node:events';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TLSSocket } from 'node:tls';
import { Client, FTPError } from 'basic-ftp';
import * as z from 'zod';
import type { Place } from './layout.ts';

// A line's end in any of these would start another FTP command.
const word = (most: number): z.ZodString =>
  z
    .string()
    .min(1)
    .max(most)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must have no control characters');

export const ftpsServerSchema = z.strictObject({
  host: z.union([z.hostname(), z.ipv6()], 'must be a host name or an IP address, with no scheme or port'),
  port: z.int().min(1).max(65_535).optional().meta({ description: '21, or 990 if it is implicit' }),
  isImplicit: z.boolean().default(false).meta({ description: 'TLS from the first byte, and not after AUTH TLS' }),
  user: word(200),
  password: word(200),
  folder: word(500).optional().meta({ description: "Where E24 and X25 are, if not in the user's first folder" }),
});
export type FtpsServer = z.output<typeof ftpsServerSchema>;

/** The hub's client certificate, and the authorities that may vouch for the server. */
export interface Trust {
  readonly cert: string;
  readonly key: string;
  readonly ca: string[];
}

/** The operator's server did not take a file. Its message is for the administrator. */
export class UploadError extends Error {
  override readonly name = 'UploadError';
}

const SILENCE_MS = 30_000;
// So that a server that only trickles cannot make three tries outlast a job's step.
const TRY_MS = 3 * 60_000;
const PAUSES_MS = [500, 2000];
const CHUNK_BYTES = 64 * 1024;

/** Stores one file, over a connection of its own. What may be a passing fault is tried three times. */
export async function upload(server: FtpsServer, trust: Trust, place: Place, content: Buffer): Promise<void> {
  for (let tries = 0; ; tries++) {
    try {
      return await uploadOnce(server, trust, place, content);
    } catch (error) {
      if (error instanceof UploadError) throw error;
      const { code, message } = error as { code?: string | number; message: string };
      // OpenSSL's own text is mostly addresses and file names.
      const reason = /:SSL routines:\w*:([^:]+)/.exec(message)?.[1] ?? message;
      const isLasting =
        typeof code === 'number' ? code >= 500 : /CERT|SSL|TLS|SIGNATURE|ISSUER|PURPOSE/.test(code ?? '');
      if (isLasting || tries === PAUSES_MS.length)
        throw new UploadError(`${place.name} could not be stored: ${(reason.trim() || String(code)).slice(0, 300)}`);
      await sleep(PAUSES_MS[tries]);
    }
  }
}

async function uploadOnce(server: FtpsServer, trust: Trust, { folders, name }: Place, content: Buffer): Promise<void> {
  const { host, isImplicit, port = isImplicit ? 990 : 21, user, password, folder } = server;
  const client = new Client(SILENCE_MS);
  const timer = setTimeout(() => client.ftp.closeWithError(new Error('The upload took too long.')), TRY_MS);
  try {
    const secureOptions = { ...trust, minVersion: 'TLSv1.2' as const };
    await client
      .access({ host, port, user, password, secure: isImplicit ? 'implicit' : true, secureOptions })
      // The server's own words could repeat the password.
      .catch(refusedAs('The FTPS server refused TLS, the user or the password'));
    const [top, ...below] = folders;
    if (folder) await client.cd(folder).catch(refusedAs(`The FTPS server has no folder ${folder}`));
    await client.cd(top).catch(refusedAs(`The FTPS server has no folder ${top}, which the operator must make`));
    for (const next of below) {
      await client.sendIgnoringError(`MKD ${next}`);
      await client.cd(next).catch(refusedAs(`The FTPS server does not let the hub make the folder ${next}`));
    }
    await client.uploadFrom(Readable.from(chunksOf(content, client), { objectMode: false }), name);
  } finally {
    clearTimeout(timer);
    client.close();
  }
}

const refusedAs =
  (cause: string) =>
  (error: unknown): never => {
    throw error instanceof FTPError && error.code >= 500 ? new UploadError(`${cause} (reply ${error.code}).`) : error;
  };

/** In pieces, so that the library sees a slow transfer move. */
async function* chunksOf(content: Buffer, { ftp }: Client): AsyncGenerator<Buffer> {
  // On a resumed session the library does not wait for the handshake, and an empty file would close it half done.
  if (!(ftp.dataSocket as TLSSocket).authorized) await once(ftp.dataSocket!, 'secureConnect');
  for (let at = 0; at < content.length; at += CHUNK_BYTES) yield content.subarray(at, at + CHUNK_BYTES);
}
