import { bytesOf, readFrame } from './frame.ts';
import type { RejectCause } from './fields.ts';

const lineOf = ([name, value]: [string, unknown]): string[] =>
  name === 'rejectCauses'
    ? (value as RejectCause[]).map(({ code, explanation = '' }) => `rejectCause: ${code} ${explanation}`.trim())
    : [`${name}: ${value as string}`];

/** A stored frame for people, for programs, and as it goes on the wire. */
export function show(body: string): { text: string; fields: Record<string, unknown>; frame: string } {
  const bytes = bytesOf(body);
  const { type, fields } = readFrame(bytes);
  return {
    text: [type, ...Object.entries(fields).flatMap(lineOf)].join('\n'),
    fields,
    frame: bytes.toString('base64'),
  };
}
