import { open } from 'node:fs/promises';
import { DownloadError, DownloadReader } from '../../../shared/porting/mx/takeover/download-reader.ts';
import { readRecord, type PlainRecord } from '../../../shared/porting/mx/takeover/read-record.ts';
import { refused } from '../../../shared/porting/mx/takeover/rows.ts';
import { figure, findHub, sizeOf } from '../../api.ts';
import { progressBar } from '../../progress.ts';
import { Tally, type Options } from './batches.ts';
import { Loader } from './loader.ts';
import { SortedRows } from './sorted-rows.ts';

const READ_BYTES = 1024 * 1024;
// A longer text would get pages of memory to itself, which are slow to come by.
const PIECE_BYTES = 64 * 1024;

/** Each piece is valid until the next. A stream's new buffers would each time hasten a full garbage collection. */
async function* piecesOf(path: string): AsyncGenerator<Buffer> {
  const [file, buffer] = [await open(path), Buffer.allocUnsafe(READ_BYTES)];
  try {
    for (let length; (length = (await file.read(buffer, 0, READ_BYTES, null)).bytesRead) > 0;)
      for (let at = 0; at < length; at += PIECE_BYTES) yield buffer.subarray(at, Math.min(length, at + PIECE_BYTES));
  } finally {
    await file.close();
  }
}

/** Gives what is wrong with the file as a whole, if anything. The records before such a fault are still loaded. */
async function readFile(
  [file, path]: [number, string],
  rows: SortedRows,
  tally: Tally,
  onBytes: (count: number) => void,
): Promise<string | undefined> {
  const reader = new DownloadReader();
  let [records, numbers] = [0, 0];
  async function keep(): Promise<void> {
    const entries: PlainRecord[] = [];
    for (const record of reader.take()) {
      records++;
      for (const reading of readRecord(record)) {
        numbers++;
        if ('cause' in reading) tally.add(path, reading.line, reading.number, refused(reading.cause));
        // A short record can stand for any count of numbers.
        else if (entries.push(reading) === 1000) await rows.add(file, entries.splice(0));
      }
    }
    await rows.add(file, entries);
  }

  let fault: string | undefined;
  try {
    for await (const bytes of piecesOf(path)) {
      reader.write(bytes);
      await keep();
      onBytes(bytes.length);
    }
    reader.end();
  } catch (error) {
    if (!(error instanceof DownloadError)) throw error;
    fault = `${path}:${error.line}: ${error.message}`;
  }
  await keep();
  if (fault) return fault;

  const { declared } = reader;
  if (declared === undefined) return records > 0 ? undefined : `${path}: It has no records. Is it a full download?`;
  // Another hub may count either.
  return declared === records || declared === numbers
    ? undefined
    : `${path}: NumberOfMessages is ${figure(declared)}, but the records in it are ${figure(records)}.`;
}

/** `portico mx import-ported`. */
export async function importDownloads(paths: readonly string[], options: Options): Promise<void> {
  const total = (await Promise.all(paths.map(sizeOf))).reduce((sum, size) => sum + size, 0);
  const tally = new Tally(options);
  const loader = new Loader(await findHub(options.data), paths, tally, options);
  await loader.check();
  const rows = new SortedRows(loader);
  const progress = progressBar();
  const faults: string[] = [];
  let read = 0;
  // A row that waits to be sorted counts as half done.
  const show = (): void => progress.show((read / total) * (1 - rows.waitingShare / 2), 'Importing');
  try {
    for (const file of paths.entries()) {
      const fault = await readFile(file, rows, tally, (bytes) => {
        read += bytes;
        show();
      });
      if (fault) faults.push(fault);
    }
    await rows.end(show);
  } finally {
    progress.stop();
    await rows.close();
  }
  for (const fault of faults) console.log(fault);
  loader.print();
  tally.end(faults.length);
}
