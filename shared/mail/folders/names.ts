import { Refusal } from '../refusal.ts';

export const INBOX = 'INBOX';
export const SENT = 'Sent';
export const DRAFTS = 'Drafts';
export const TRASH = 'Trash';
export const SPAM = '迷惑メール_ドコモ用';

const MAX_NAME_BYTES = 500;

/** INBOX is the same in any case, and no other name is (RFC 3501, 5.1). */
export const canonicalName = (name: string): string => name.replace(/^inbox(?=\/|$)/i, INBOX);

export const isWithin = (name: string, parent: string): boolean => name === parent || name.startsWith(`${parent}/`);

/** From the top down. */
export const ancestorsOf = (name: string): string[] =>
  [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index));

export function checkName(name: string): void {
  if (Buffer.byteLength(name) > MAX_NAME_BYTES)
    throw new Refusal('LIMIT', `A folder's name may have ${MAX_NAME_BYTES} bytes, with its parents'.`);
  if (/[\p{Cc}\p{Cs}]/u.test(name)) throw new Refusal('CANNOT', "A folder's name may have no control character.");
  if (name.split('/').some((level) => ['', '.', '..'].includes(level)))
    throw new Refusal('CANNOT', "No level of a folder's name may be empty, or only one or two dots.");
}
