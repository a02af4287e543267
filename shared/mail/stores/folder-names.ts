import { canonicalName } from '../folders/names.ts';

// What would leave a directory, hide a file, or pass for one of a store's own files.
const UNSAFE = /[\p{Cc}/\\]|%(?=[0-7][\dA-F])|^\.|\.(?=(?:sbd|msf|mbox|lock|attach)$)/giu;
const ESCAPE = /%([0-7][\dA-F])/g;

const escaped = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

/** One level of a folder's name, as a file's name. Maildir++ parts its levels with dots, so there it can have none. */
export function fileNameOf(level: string, mayHaveDots = true): string {
  const name = level.replace(UNSAFE, escaped);
  return mayHaveDots ? name : name.replaceAll('.', escaped('.'));
}

/** An escape that we would not have written is part of the name. */
export function levelOf(fileName: string, mayHaveDots = true): string {
  const level = fileName.replace(ESCAPE, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return fileNameOf(level, mayHaveDots) === fileName ? level : fileName;
}

/** A name that a mailbox takes, whatever the levels hold. */
export const folderOf = (levels: readonly string[]): string =>
  canonicalName(levels.map((level) => level.replace(/[\p{Cc}\p{Cs}/]|^\.{0,2}$/gu, '_')).join('/'));
