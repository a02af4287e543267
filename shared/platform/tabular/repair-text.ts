import { isUtf8 } from 'node:buffer';

const HIGH_BYTES = Uint8Array.from({ length: 128 }, (_, index) => 0x80 + index);
// `stream` avoids the path on which Node 20 confuses Windows-1252 with Latin-1.
const HIGH_CHARACTERS = new TextDecoder('windows-1252').decode(HIGH_BYTES, { stream: true });
const TRAIL = `[\\x80-\\xBF${HIGH_CHARACTERS.slice(0, 32)}]`;

// Only these of the letters that begin with Ä or Å when misread, since Swedish ends words with both.
const POLISH = [...'ąćęłńśźżĄĆĘŁŃŚŹŻ'].map((letter) =>
  [...Buffer.from(letter)].map((byte) => `[\\x${byte.toString(16)}${HIGH_CHARACTERS[byte - 0x80]}]`).join(''),
);

/** Latin letters, combining accents and punctuation in UTF-8, as they look when read as Windows-1252 or Latin-1. */
const MISREAD_UTF8 = new RegExp(`[ÂÃÌ]${TRAIL}|â${TRAIL}{2}|${POLISH.join('|')}`, 'g');

// Each time that a file is opened wrongly and saved adds a layer.
const MAX_MISREADINGS = 3;

const BEYOND_REPAIR = [
  /\uFFFD|ï¿½|[^\P{Cc}\s]/u,
  // A letter that the encoding lacked.
  /\p{L}\?+\p{L}|(^|\s)\?\p{L}/u,
  // Misread UTF-8 that then lost a byte. Portuguese has Ã, but before these letters or at the end of a word.
  /Ã(?![OESoes]|\s|$)|\p{Ll}Ã|â€/u,
  // Accented letters from the DOS and Macintosh code pages.
  /[√ƒ‚„‡]|\p{L}[µ¥¢¤¡]\p{L}|\p{Lu}[àçêîò]\p{Lu}|\p{Ll}[ÖŽ]/u,
];

// Every sign of damage has a question mark, or something other than printable ASCII.
const SUSPECT = /[^ ->@-~]/;

/** Undoes the misreading of UTF-8 as Windows-1252. Returns undefined if a wrong encoding has lost letters for good. */
export function repairText(text: string): string | undefined {
  if (!SUSPECT.test(text)) return text;
  let repaired = text;
  for (let pass = 0; pass < MAX_MISREADINGS; pass += 1) repaired = repaired.replace(MISREAD_UTF8, asUtf8);
  return BEYOND_REPAIR.some((sign) => sign.test(repaired)) ? undefined : repaired.normalize('NFC');
}

function asUtf8(misread: string): string {
  const bytes = Buffer.from([...misread].map((character) => byteOf(character)));
  return isUtf8(bytes) ? bytes.toString('utf8') : misread;
}

function byteOf(character: string): number {
  const code = character.charCodeAt(0);
  return code <= 0xff ? code : 0x80 + HIGH_CHARACTERS.indexOf(character);
}
