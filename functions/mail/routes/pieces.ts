import * as z from 'zod';
import { attachmentAnswer } from '../../../shared/platform/http/download.ts';
import type { Answer } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { MAX_ANSWER_BYTES } from '../../../shared/platform/http/route.ts';

export const BYTES = 'application/octet-stream';
export const pieceQuery = z.object({
  piece: z.coerce.number().int().min(0).optional().meta({
    description: 'For a file over 4 MiB, which comes in pieces of that size and then a shorter one. The first is 0',
  }),
});

/** For a file that lies inside a message, and so has no link of its own. */
export function pieceAnswer(name: string, bytes: Buffer, piece: number | undefined): Answer {
  const last = Math.floor(bytes.length / MAX_ANSWER_BYTES);
  if (piece === undefined ? bytes.length > MAX_ANSWER_BYTES : piece > last)
    throw badField('piece', `must be from 0 to ${last}, since the file has ${bytes.length} bytes`);
  const start = (piece ?? 0) * MAX_ANSWER_BYTES;
  return attachmentAnswer(bytes.subarray(start, start + MAX_ANSWER_BYTES), BYTES, name);
}
