import type { Block } from '../codec/blocks.ts';
import type { Attachment } from '../codec/read-mail.ts';

export interface Finding {
  readonly block: Block;
  /** For the operator. A receipt has only the block's own words. */
  readonly cause: string;
}

// The procedure and the transfer number. Check 2 ignores the payload's extension, which only must make no path.
const PAYLOAD_NAME = /^[ETet][A-Za-z\d]{4}\d{3}(\.[^\p{C}/\\]{0,190})?$/u;
const RECORD_NAME = /^[ET][A-Z\d]{4}\d{3}\.auf$/i;

export const stemOf = (name: string): string => name.slice(0, 8).toUpperCase();

const isRecord = ({ name }: Attachment): boolean => /\.auf$/i.test(name);
const fits = ({ name }: Attachment): boolean => PAYLOAD_NAME.test(name);

interface Pair {
  readonly record?: Attachment;
  readonly payload?: Attachment;
}

/** The first complete pair, or else what comes nearest to one. */
function choose(attachments: readonly Attachment[]): Pair {
  const [records, others] = [attachments.filter(isRecord), attachments.filter((one) => !isRecord(one))];
  const named = others.filter(fits);
  // A virus scanner may name its log after the payload.
  const bare = named.filter(({ name }) => !name.includes('.'));
  for (const payloads of [[...bare, ...named], others])
    for (const record of records) {
      const payload = payloads.find(({ name }) => stemOf(name) === stemOf(record.name));
      if (payload) return { record, payload };
    }
  return { record: records[0], payload: named[0] ?? (others.length === 1 ? others[0] : undefined) };
}

/** Checks 1, 2, 6 and 8 of section 3.2.1, which need only the names. */
export function findPair(attachments: readonly Attachment[]): Pair & { findings: Finding[] } {
  const [{ record, payload }, count] = [choose(attachments), attachments.length];
  const findings: Finding[] = [];
  const find = (block: Block, cause: string): number => findings.push({ block, cause });
  if (count === 0) find('C1', 'The mail has no attachment');
  else if (!record) find(count === 1 ? 'C4' : 'C11', 'No file is named as a routing record, with .auf');
  else if (!payload) find(count === 1 ? 'C5' : 'C13', 'No file is named as a payload');
  else if (count > 2) find('C2', `Attachments beside the pair were deleted unread: ${count - 2}`);
  if (payload?.name === '' || (!(record && payload) && attachments.some(({ name }) => name === '')))
    find('C6', 'An attachment has no name');
  if ((record && !RECORD_NAME.test(record.name)) || (payload?.name && !fits(payload)))
    find('C14', "A file's name is not a procedure and a transfer number, as in EDUA0004");
  else if (record && payload?.name && stemOf(record.name) !== stemOf(payload.name))
    find('C14', "The files' names differ in their first 8 characters");
  return { record, payload, findings };
}
