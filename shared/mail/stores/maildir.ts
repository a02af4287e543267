import { ANSWERED, DELETED, DRAFT, FLAGGED, flagList, FORWARDED, SEEN } from '../flags.ts';
import { INBOX } from '../folders/names.ts';
import { decodeFolderName, encodeFolderName } from '../mime/utf7.ts';
import { fileNameOf, levelOf } from './folder-names.ts';
import { flagsThatFit } from './losses.ts';
import type { Mail, Note } from './record.ts';

const FLAGS = new Map(Object.entries({ D: DRAFT, F: FLAGGED, P: FORWARDED, R: ANSWERED, S: SEEN, T: DELETED }));
const LETTERS = new Map([...FLAGS].map(([letter, flag]) => [flag, letter]));
const KEYWORD_LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** Dovecot's names for a folder's letters `a` to `z`, by letter. */
export type Keywords = Map<string, string>;

export function readKeywords(text: string): Keywords {
  const lines = [...text.matchAll(/^(\d\d?) ([^\r\n]+)/gm)].filter(([, index]) => Number(index) < 26);
  return new Map(lines.map(([, index, name]) => [KEYWORD_LETTERS[Number(index)]!, name!]));
}

export const writeKeywords = (keywords: Keywords): string =>
  [...keywords].map(([letter, name]) => `${KEYWORD_LETTERS.indexOf(letter)} ${name}\n`).join('');

const letterOf = (flag: string, keywords: Keywords): string | undefined =>
  LETTERS.get(flag) ?? [...keywords].find(([, name]) => name.toLowerCase() === flag.toLowerCase())?.[0];

/** With a letter for each of the message's keywords that has none, while the letters last. */
export function withKeywords(keywords: Keywords, { flags, extras }: Mail): Keywords {
  const more = new Map(keywords);
  for (const flag of flagList(flags)) {
    if (letterOf(flag, more)) continue;
    const free = [...KEYWORD_LETTERS].find((letter) => !more.has(letter) && !extras.maildir?.letters?.includes(letter));
    if (free) more.set(free, flag);
  }
  return more;
}

/** Where a colon cannot be in a name, programs write `;` or `!` before `2,`. */
export function splitName(name: string): { unique: string; info?: string } {
  const at = name.includes(':') ? name.indexOf(':') : name.search(/[;!]2,[A-Za-z]*$/);
  return at < 0 ? { unique: name } : { unique: name.slice(0, at), info: name.slice(at + 1) };
}

export function readInfo(info: string | undefined, keywords: Keywords, note: Note): Pick<Mail, 'flags' | 'extras'> {
  if (!info?.startsWith('2,')) return { flags: '', extras: info ? { maildir: { info } } : {} };
  // Dovecot's own fields may follow another comma.
  const given = [...new Set(info.split(',')[1])];
  const letters = given.filter((letter) => !FLAGS.has(letter) && !keywords.has(letter)).join('');
  const names = given.flatMap((letter) => FLAGS.get(letter) ?? keywords.get(letter) ?? []);
  return { flags: flagsThatFit(names, note), extras: letters ? { maildir: { letters } } : {} };
}

/** Undefined for mail that has no flags, which belongs in `new`. */
export function writeInfo({ flags, extras: { maildir } }: Mail, keywords: Keywords, note: Note): string | undefined {
  const letters = new Set<string>();
  for (const flag of flagList(flags)) {
    const letter = letterOf(flag, keywords);
    if (letter) letters.add(letter);
    else note(`The keyword ${flag} was lost: a folder has letters for 26.`);
  }
  for (const letter of maildir?.letters ?? '') {
    if (keywords.has(letter) || !/[!-+\-.0-~]/.test(letter)) note(`The maildir flag letter ${letter} was lost.`);
    else letters.add(letter);
  }
  if (maildir?.info !== undefined) {
    if (letters.size === 0 && /^[ -.0-~]{1,80}$/.test(maildir.info)) return maildir.info;
    note(`The maildir info ${maildir.info} was lost.`);
  }
  return letters.size === 0 ? undefined : `2,${[...letters].sort().join('')}`;
}

interface Delivery {
  readonly microseconds: number;
  readonly pid: number;
  readonly count: number;
  /** In hexadecimal. */
  readonly random: string;
  readonly host: string;
}

/** Containers share process ids and host names, so it has all of M, P, Q and R. */
export const uniqueName = ({ microseconds, pid, count, random, host }: Delivery): string =>
  [
    Math.floor(microseconds / 1e6),
    `M${microseconds % 1e6}P${pid}Q${count}R${random}`,
    host.replaceAll('/', '\\057').replaceAll(':', '\\072'),
  ].join('.');

/** Maildir++: a folder is a maildir within the top one, such as `.A.B`. */
export function directoryOf(folder: string): string {
  const levels = folder.split('/').map((level) => `.${encodeFolderName(fileNameOf(level, false))}`);
  return folder === INBOX ? '' : levels.join('');
}

/** Some programs write names in UTF-8, and a directory to a level. */
export const levelsOf = (directory: string): string[] =>
  (directory.startsWith('.') ? directory.slice(1).split('.') : [directory]).map((level) =>
    levelOf(decodeFolderName(level) ?? level, false),
  );

/** Dovecot's UID of each unique name, from `dovecot-uidlist`. */
export const readUids = (text: string): Map<string, number> =>
  new Map([...text.matchAll(/^(\d+) (?:[^:\n]*:)?([^:\n]+)/gm)].map(([, uid, unique]) => [unique!, Number(uid)]));
