import { FORWARDED, PROTECTED, SYSTEM_FLAGS } from '../flags.ts';

/** How a command ended. */
export interface Outcome {
  readonly status: 'OK' | 'NO' | 'BAD';
  /** What goes between the brackets. */
  readonly code?: string;
  /** For people. docomo's port never shows it. */
  readonly reason?: string;
}

/** What differs on the wire between an ordinary server and docomo's. */
export interface Profile {
  readonly name: 'standard' | 'docomo';
  readonly tags: RegExp;
  /** The zone of the dates that it shows and searches by. */
  readonly offsetMinutes: number;
  readonly charsets: readonly string[];
  capabilities(state: { isLoggedIn: boolean; isSecure: boolean; mayLogIn: boolean; hasCoi: boolean }): string;
  /** The text of an untagged line or a continuation. */
  words(text: string): string;
  /** A tagged line, after its tag. @param command its name in lower case, or none for a bad tag */
  ending(command: string, outcome: Outcome): string;
}

const line = (status: string, code: string | undefined, text: string): string =>
  `${status} ${code ? `[${code}] ` : ''}${text}`;

// A reason may quote a client's text, which must not end the line or pass for a code or a literal.
const printable = (text: string): string => text.replace(/[^ -~]|[[\]{}]/g, '?').slice(0, 300);

export const STANDARD: Profile = {
  name: 'standard',
  tags: /^[!#$&',-[\]-z|-~]+$/,
  offsetMinutes: 0,
  charsets: ['US-ASCII', 'UTF-8', 'ISO-2022-JP', 'ISO-8859-1', 'SHIFT_JIS', 'EUC-JP'],
  capabilities: ({ isLoggedIn, isSecure, mayLogIn, hasCoi }) =>
    [
      'IMAP4rev1 LITERAL+ SASL-IR ID ENABLE IDLE NAMESPACE UIDPLUS MOVE UNSELECT CHILDREN QUOTA',
      ...(isLoggedIn || isSecure ? [] : ['STARTTLS']),
      ...(isLoggedIn ? [] : [mayLogIn ? 'AUTH=PLAIN AUTH=LOGIN' : 'LOGINDISABLED']),
      ...(hasCoi ? ['COI'] : []),
    ].join(' '),
  words: printable,
  ending: (_command, { status, code, reason = 'Done.' }) => line(status, code, printable(reason)),
};

// Where the specification's tables have a bare dot in place of "NAME failed".
const TERSE = new Set(['BAD ', 'NO login', 'NO subscribe', 'BAD subscribe', 'NO list', 'BAD list']);
const DOCOMO_CODES = /^(READ-ONLY|READ-WRITE|TRYCREATE|APPENDUID|COPYUID)\b/;

export const DOCOMO: Profile = {
  name: 'docomo',
  tags: /^(?!\+)[!#$&'+-[^-z|-~]{1,8}$/,
  offsetMinutes: 9 * 60,
  charsets: ['US-ASCII', 'ISO-2022-JP'],
  capabilities: () => 'IMAP4rev1 NAMESPACE IDLE LITERAL+ UIDPLUS QUOTA AUTH=LOGIN ID',
  words: () => '.',
  ending(command, { status, code = '' }) {
    const isTerse = status === 'OK' || TERSE.has(`${status} ${command}`);
    return line(status, DOCOMO_CODES.test(code) ? code : undefined, isTerse ? '.' : `${printable(command)} failed`);
  },
};

/** The only flags that docomo's port shows or takes. Every folder of the other port offers them too. */
export const FIXED_FLAGS: readonly string[] = [...SYSTEM_FLAGS, FORWARDED, PROTECTED];
