import { hash } from 'node:crypto';
import { joinAccess } from '../platform/access.ts';
import { badField, Problem } from '../platform/http/problem.ts';
import type { Platform } from '../platform/platform.ts';
import { pack, unpack, type Packed } from '../platform/store/packed.ts';
import { put, type Key } from '../platform/store/store.ts';
import { BATCH_CHANGES } from './entry.ts';
import { Ledger, LEDGER_ACCESS } from './ledger.ts';
import { judgeLines, takeBatch } from './rules/judge-lines.ts';
import { DEVICES } from './service.ts';
import { isNotice } from './sg18/findings.ts';
import { UPLOAD_RECORD, type Sender } from './sg18/upload-record.ts';

const RECEIPT_AREA = `${DEVICES}.receipt`;
export const FLAGGING = joinAccess(LEDGER_ACCESS, { writes: [RECEIPT_AREA] });

/** A record 55, by its fields' names. */
export interface Flag {
  readonly imei: string;
  readonly to?: string;
  readonly list: string;
  readonly action: string;
  readonly reason: string;
  readonly clarify?: string;
  readonly source?: string;
  readonly comments?: string;
}

export interface FlagResult {
  readonly applied: boolean;
  readonly code?: string;
  readonly message?: string;
}

interface Receipt {
  readonly digest: string;
  readonly results: Packed<FlagResult[]>;
}

/**
 * Judges and applies records as an upload's are, in one batch.
 * @param token a request with this token again gets the first one's results
 */
export async function applyFlags(
  platform: Platform,
  flags: readonly Flag[],
  sender: Sender,
  { actor, token }: { readonly actor: string; readonly token?: string },
): Promise<FlagResult[]> {
  const { store, files } = platform;
  const numbered = flags.map(
    ({ imei, to = '', list, action, reason, clarify = '', source = '', comments = '' }, index) => ({
      number: index + 1,
      fields: [UPLOAD_RECORD, imei, to, list, action, reason, clarify, source, comments],
    }),
  );
  const { lines, imeis } = takeBatch(numbered, 0, ({ fields }) => fields, sender);
  if (lines.length < flags.length)
    throw badField('records', `may name ${BATCH_CHANGES} IMEIs in all. Upload a file for more`, 413);
  const key: Key<Receipt> | undefined =
    token === undefined ? token : { pk: `${RECEIPT_AREA}#${sender.id}`, sk: hash('sha256', token) };
  const digest = hash('sha256', JSON.stringify(numbered));

  return new Ledger(platform).append(async ({ batch, at, read }) => {
    const receipt = key && (await store.get(key))?.data;
    if (receipt && receipt.digest !== digest)
      throw new Problem(409, 'This Idempotency-Key came with other records. Use a new one.');
    if (receipt) return { changes: [], result: await unpack(files, receipt.results) };
    const { findings, changes } = judgeLines(await read(imeis), lines, sender, {
      batch,
      at,
      origin: `json by ${actor}`,
    });
    const result = lines.map((): FlagResult => ({ applied: true }));
    for (const { number, finding } of findings) result[number - 1] = { applied: isNotice(finding), ...finding };
    return { changes, writes: key && [put(key, { digest, results: await pack(files, DEVICES, result) })], result };
  });
}
