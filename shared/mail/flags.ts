export const ANSWERED = '\\Answered';
export const FLAGGED = '\\Flagged';
export const DELETED = '\\Deleted';
export const SEEN = '\\Seen';
export const DRAFT = '\\Draft';
export const FORWARDED = '$Forwarded';
/** Nothing removes a message that has it (docomo 2.3.4). */
export const PROTECTED = 'Protected';

export const SYSTEM_FLAGS: readonly string[] = [ANSWERED, FLAGGED, DELETED, SEEN, DRAFT];

/** What one message's flags may take together. It keeps a page of a folder's index within a row. */
export const MAX_FLAGS_LENGTH = 500;

/** A message's flags with a space between them: the system's in their order, then keywords in theirs. */
export type Flags = string;

const KNOWN = [...SYSTEM_FLAGS, FORWARDED, PROTECTED, '$MDNSent'];
const SPELLINGS = new Map(KNOWN.map((flag) => [flag.toLowerCase(), flag])).set('\\drafts', DRAFT);
// RFC 3501's atom.
const KEYWORD = /^(?:(?![(){%*"\\\]])[!-~])+$/;

/** A flag in its usual spelling, or undefined if no message can be given it. */
export const flagOf = (text: string): string | undefined =>
  SPELLINGS.get(text.toLowerCase()) ?? (KEYWORD.test(text) ? text : undefined);

export const flagList = (flags: Flags): string[] => (flags === '' ? [] : flags.split(' '));

/** @param flags each from `flagOf`. Keywords that differ only in case are one, in its first spelling */
export function flagsOf(flags: readonly string[]): Flags {
  const keywords = new Map<string, string>();
  for (const flag of flags.toReversed()) if (!flag.startsWith('\\')) keywords.set(flag.toLowerCase(), flag);
  return [...SYSTEM_FLAGS.filter((flag) => flags.includes(flag)), ...[...keywords.values()].sort()].join(' ');
}

/** @param flag from `flagOf` */
export const hasFlag = (flags: Flags, flag: string): boolean =>
  flag.startsWith('\\') ? flags.includes(flag) : ` ${flags.toLowerCase()} `.includes(` ${flag.toLowerCase()} `);

export const withFlags = (flags: Flags, added: readonly string[]): Flags => flagsOf([...flagList(flags), ...added]);

export const withoutFlags = (flags: Flags, removed: readonly string[]): Flags =>
  flagList(flags)
    .filter((flag) => !removed.some((other) => other.toLowerCase() === flag.toLowerCase()))
    .join(' ');
