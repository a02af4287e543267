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

const decoders = new Map<string, TextDecoder>();

function decoderFor(charset: string): TextDecoder | undefined {
  const label = charset.trim().toLowerCase();
  const name = ALIASES.find(([pattern]) => pattern.test(label))?.[1] ?? label;
  if (name === '' || name.endsWith('ascii')) return undefined;
  try {
    if (!decoders.has(name)) decoders.set(name, new TextDecoder(name));
    return decoders.get(name);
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
