import { promisify } from 'node:util';
import { constants, crc32, deflateRaw } from 'node:zlib';

// A gzip file that several steps of a job write. Each piece is compressed alone and ends on a byte, so the pieces
// simply follow one another in one member (RFC 1952). Some readers stop after the first of several members.

/** Of the content so far. */
export interface Checksum {
  readonly crc: number;
  readonly bytes: number;
}

export const NO_CONTENT: Checksum = { crc: 0, bytes: 0 };

export const summed = ({ crc, bytes }: Checksum, piece: Buffer): Checksum => ({
  crc: crc32(piece, crc),
  bytes: bytes + piece.length,
});

export const compressed = (piece: Buffer): Promise<Buffer> =>
  promisify(deflateRaw)(piece, { level: 1, finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 64 * 1024 });

export async function* gzipOf(pieces: AsyncIterable<Uint8Array>, { crc, bytes }: Checksum): AsyncGenerator<Uint8Array> {
  yield Buffer.from('1f8b08000000000000ff', 'hex');
  yield* pieces;
  // An empty last block, and the trailer.
  const end = Buffer.from([3, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
  end.writeUInt32LE(crc, 2);
  end.writeUInt32LE(bytes % 2 ** 32, 6);
  yield end;
}
