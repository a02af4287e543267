import { BATCH_CHANGES, type Change } from '../entry.ts';
import type { Finding } from '../sg18/findings.ts';
import { imeisOf, isFinding, readRecord, type Sender, type UploadRecord } from '../sg18/upload-record.ts';
import type { Holdings, Stamp } from './instances.ts';
import { judgeRecord } from './judge-record.ts';

export interface ReadLine {
  readonly number: number;
  readonly fields: readonly string[];
  readonly reading: UploadRecord | Finding;
}

/** Reads as many lines from `first` on as one batch of the ledger can take, and names the IMEIs that they are about. */
export function takeBatch<L extends { readonly number: number }>(
  all: readonly L[],
  first: number,
  fieldsOf: (line: L) => readonly string[],
  sender: Sender,
): { lines: ReadLine[]; imeis: string[] } {
  const [lines, imeis]: [ReadLine[], string[]] = [[], []];
  for (const line of all.slice(first, first + BATCH_CHANGES)) {
    const fields = fieldsOf(line);
    const reading = readRecord(fields, sender);
    if (!isFinding(reading)) {
      if (imeis.length + reading.count > BATCH_CHANGES) break;
      imeis.push(...imeisOf(reading));
    }
    lines.push({ number: line.number, fields, reading });
  }
  return { lines, imeis };
}

/** Each record meets the holdings as those before it left them. */
export function judgeLines(
  holdings: Holdings,
  lines: readonly ReadLine[],
  sender: Sender,
  { batch, at, origin }: Stamp & { readonly origin: string },
): { findings: (ReadLine & { finding: Finding })[]; changes: Change[] } {
  const judged: ReturnType<typeof judgeLines> = { findings: [], changes: [] };
  for (const line of lines) {
    const { reading, number } = line;
    const { finding, changes } = isFinding(reading)
      ? { finding: reading, changes: [] }
      : judgeRecord(holdings, reading, sender, { batch, at, origin, line: number });
    if (finding) judged.findings.push({ ...line, finding });
    judged.changes.push(...changes);
  }
  return judged;
}
