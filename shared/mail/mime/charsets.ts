import { isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';

// Names that mail uses and the Encoding Standard lacks.
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(x-)?(cp932|(docomo-)?shift[-_]?jis|sjis)/, 'shift_jis'],
  [/^(iso-?2022-?jp|cp5022\d)/, 'iso-2022-jp'],
  [/^cp949$/, 'euc-kr'],
  [/^cp936$/, 'gbk'],
];
const ESCAPE = 0x1b;
const MAX_REMEMBERED = 1000;

/** Unknown names too, because finding that out is slow. */
const decoders = new Map<string, TextDecoder | undefined>();

function decoderFor(charset: string): TextDecoder | undefined {
  if (decoders.size > MAX_REMEMBERED) decoders.clear();
  if (!decoders.has(charset)) decoders.set(charset, newDecoder(charset.trim().toLowerCase()));
  return decoders.get(charset);
}

function newDecoder(label: string): TextDecoder | undefined {
  // Much mail that says ASCII is not.
  if (label.endsWith('ascii')) return undefined;
  try {
    return new TextDecoder(ALIASES.find(([pattern]) => pattern.test(label))?.[1] ?? label);
  } catch {
    return undefined;
  }
}

/** The Encoding Standard's name for a charset, if it is known. */
export const encodingOf = (charset: string): string | undefined => decoderFor(charset)?.encoding;

/** Without a known charset, the bytes are taken as ISO-2022-JP, UTF-8 or Latin-1, whichever they fit first. */
export function toUnicode(bytes: Buffer, charset = ''): string {
  const isJis = (): boolean => bytes.includes(ESCAPE) && isAscii(bytes);
  const decoder = decoderFor(charset) ?? (isJis() ? decoderFor('iso-2022-jp') : undefined);
  return decoder ? decoder.decode(bytes) : bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}
