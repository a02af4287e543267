import iconv from 'iconv-lite';
import { CodecError } from './errors.ts';

// Where Unicode's own table of JIS X 0208 differs from Windows', which the library has. Both are read, and Unicode's is written.
const STANDARD_FORMS = new Map(
  Object.entries({
    '\uff5e': '\u301c',
    '\uff0d': '\u2212',
    '\u2225': '\u2016',
    '\uffe0': '\xa2',
    '\uffe1': '\xa3',
    '\uffe2': '\xac',
  }),
);

interface Tables {
  readonly codes: ReadonlyMap<string, number>;
  readonly characters: ReadonlyMap<number, string>;
}
let tables: Tables | undefined;

/** JIS X 0208 alone. The library would also take makers' own rows and half-width kana, and write `?` for the rest. */
function tablesOf(): Tables {
  const [codes, characters] = [new Map<string, number>(), new Map<number, string>()];
  for (let row = 1; row <= 84; row = row === 8 ? 16 : row + 1) {
    for (let cell = 1; cell <= 94; cell++) {
      const read = iconv.decode(Buffer.of(0xa0 + row, 0xa0 + cell), 'euc-jp');
      if (read.includes('\ufffd')) continue;
      const [code, character] = [((0xa0 + row) << 8) | (0xa0 + cell), STANDARD_FORMS.get(read) ?? read];
      codes.set(read, code).set(character, code);
      characters.set(code, character);
    }
  }
  return { codes, characters };
}

const PRINTABLE = /^[ -~]*$/;
const LINE_BREAKS = new Set(['\t', '\r', '\n']);

/** Gives a character for each byte. @param hasLines lets tabs and line ends through */
export function toEuc(text: string, field: string, hasLines = false): string {
  if (PRINTABLE.test(text)) return text;
  const { codes } = (tables ??= tablesOf());
  return text.replace(/[^ -~]/gu, (character) => {
    if (hasLines && LINE_BREAKS.has(character)) return character;
    const code = codes.get(character);
    if (code !== undefined) return String.fromCharCode(code >> 8, code & 0xff);
    const name = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
    throw new CodecError(
      'field',
      field,
      `has the character ${name}, which is neither printable ASCII nor in JIS X 0208`,
    );
  });
}

/** @param bytes a character for each */
export function fromEuc(bytes: string, field: string, hasLines = false): string {
  if (PRINTABLE.test(bytes)) return bytes;
  const { characters } = (tables ??= tablesOf());
  return bytes.replace(/[\xa1-\xfe]{2}|[^ -~]/g, (found, at: number) => {
    if (hasLines && LINE_BREAKS.has(found)) return found;
    const character = characters.get((found.charCodeAt(0) << 8) | found.charCodeAt(1));
    if (character !== undefined) return character;
    throw new CodecError(
      'field',
      field,
      `has, at its byte ${at + 1}, what is neither printable ASCII nor JIS X 0208 in EUC-JP`,
    );
  });
}
