import { latin1 } from '../line-ends.ts';
import { StoreError } from '../record.ts';

const MAGIC = 0xd9758;
const HEADER_BYTES = 32;
const FIXED_BYTES = 20;

/** Its offsets are signed 32-bit numbers. */
export const MAX_NEXT_BYTES = 2 ** 31 - 1;

/** One message's record in `table_of_contents`. Its text is bytes, as Latin-1. */
export interface IndexRecord {
  readonly offset: number;
  readonly length: number;
  /** The year from bit 9, the month in bits 5 to 8, and the day below. */
  readonly date: number;
  readonly status: string;
  readonly type: string;
  /** Two bytes that nobody has explained. */
  readonly spare: string;
  readonly from: string;
  readonly subject: string;
  /** That of its attachments. */
  readonly directory: string;
}

export interface Index {
  /** When `mbox` was last changed. */
  readonly seconds: number;
  /** Each with its own place in the index. */
  readonly records: readonly (IndexRecord & { readonly at: number })[];
}

/** @throws StoreError */
export function readIndexFile(bytes: Buffer): Index {
  if (bytes.length < HEADER_BYTES) throw new StoreError(bytes.length, 'The index ends within its header.');
  if (bytes.readUInt32BE(0) !== MAGIC) throw new StoreError(0, "This is not the number that starts NeXT Mail's index.");
  const records = [];
  const count = bytes.readUInt32BE(4);
  let at = HEADER_BYTES;
  while (records.length < count) {
    const size = at + FIXED_BYTES <= bytes.length ? bytes.readUInt32BE(at) : Infinity;
    if (at + size > bytes.length)
      throw new StoreError(at, `The index ends within record ${records.length + 1} of ${count}.`);
    const [from, subject, directory, rest] = bytes.toString('latin1', at + FIXED_BYTES, at + size).split('\0', 4);
    if (rest === undefined) throw new StoreError(at, 'This record is too short for its three strings.');
    const [offset, length, date] = [4, 8, 12].map((field) => bytes.readUInt32BE(at + field)) as [
      number,
      number,
      number,
    ];
    const marks = bytes.toString('latin1', at + 16, at + FIXED_BYTES);
    const strings = { from: from!, subject: subject!, directory: directory! };
    records.push({ at, offset, length, date, status: marks[0]!, type: marks[1]!, spare: marks.slice(2), ...strings });
    at += size;
  }
  if (at < bytes.length) throw new StoreError(at, `The index goes on after its ${count} records.`);
  return { seconds: bytes.readUInt32BE(8), records };
}

export function indexHeader(count: number, seconds: number): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  [MAGIC, count, seconds].forEach((value, at) => header.writeUInt32BE(value, 4 * at));
  return header;
}

export function indexRecord({
  offset,
  length,
  date,
  status,
  type,
  spare,
  from,
  subject,
  directory,
}: IndexRecord): Buffer {
  const strings = [from, subject, directory].map((text) => `${text.replaceAll('\0', ' ')}\0`).join('');
  const record = Buffer.concat([Buffer.alloc(16), latin1(status + type + spare + strings)]);
  [record.length, offset, length, date].forEach((value, at) => record.writeUInt32BE(value, 4 * at));
  return record;
}
