import type { TreeRule } from '../folders/folders.ts';
import { canonicalName, DRAFTS, INBOX, isWithin, SENT, SPAM, TRASH } from '../folders/names.ts';
import { Refusal } from '../refusal.ts';

// The docomo Mail IMAP Interface Specification, 2.3.1.1, 2.3.3 and 3.3.6 to 3.3.9.
const MAX_NAME_BYTES = 30;
const MAX_FOLDERS_A_SIDE = 50;
const MAX_SUBSCRIPTIONS = 300;
const CHILDLESS = [DRAFTS, TRASH, SPAM];

export const docomoName = (name: string): string => canonicalName(name).replace(/^sent(?=\/|$)/i, SENT);

export const isSystemFolder = (name: string): boolean => [INBOX, SENT, ...CHILDLESS].includes(name);
export const isChildless = (name: string): boolean => CHILDLESS.includes(name);

/** A user's folder is on Sent's side if it is below Sent, and else on INBOX's. */
export const sideOf = (name: string): string => (isWithin(name, SENT) ? SENT : INBOX);

/** Such a folder can only have come by another way. It is listed, but cannot be selected or renamed. */
export const isBannedName = (name: string): boolean => /[\p{Cc}%*"\\]|(^|\/)(#|\.{0,2}(\/|$))/u.test(name);

export const mayBeMade = (name: string): boolean =>
  !isBannedName(name) &&
  !CHILDLESS.some((parent) => isWithin(name, parent)) &&
  Buffer.byteLength(name.replace(/^Sent\//, '')) <= MAX_NAME_BYTES;

/** It judges only what the change brings, so that a mailbox which is past a limit can still be tidied. */
export const docomoTree: TreeRule = (after, before) => {
  const known = new Set(before.folders.map(({ name }) => name));
  if (after.folders.some(({ name }) => !known.has(name) && !mayBeMade(name)))
    throw new Refusal('CANNOT', 'No folder may have this name.');
  for (const side of [INBOX, SENT]) {
    const [was, is] = [before, after].map(
      ({ folders }) => folders.filter(({ name }) => !isSystemFolder(name) && sideOf(name) === side).length,
    );
    if (is! > Math.max(was!, MAX_FOLDERS_A_SIDE)) throw new Refusal('LIMIT', 'There are too many folders.');
  }
  if (after.subscribed.length > Math.max(before.subscribed.length, MAX_SUBSCRIPTIONS))
    throw new Refusal('LIMIT', 'There are too many subscriptions.');
};

/** The table of 3.3.21.4. */
export const mayCopy = (from: string, to: string): boolean =>
  to !== SPAM && (from !== SPAM || (sideOf(to) === INBOX && to !== DRAFTS));
