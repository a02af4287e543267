import { ANSWERED, DELETED, DRAFT, FLAGGED, flagList, FORWARDED, SEEN, type Flags } from '../../flags.ts';
import { fieldsIn, valueOf, type FieldRange } from '../../mime/lines.ts';
import { fieldOf } from '../fields.ts';
import { flagsThatFit } from '../losses.ts';
import type { Note } from '../record.ts';

const X_STATUS = Object.entries({ A: ANSWERED, F: FLAGGED, T: DRAFT, D: DELETED });
const MOZILLA_BITS = Object.entries({ [SEEN]: 1, [ANSWERED]: 2, [FLAGGED]: 4, [DELETED]: 8, [FORWARDED]: 0x1000 });
// The last three are the numbering of Dovecot and UW IMAP, which means nothing outside their file.
const STATE = new Set(['status', 'x-status', 'x-keywords', 'x-uid', 'x-imap', 'x-imapbase']);

/** The header fields that belong to the file, and not to the message. */
export function stateFields(bytes: Buffer, hasLength = false): FieldRange[] {
  const fields: FieldRange[] = [];
  for (const field of fieldsIn(bytes))
    if (STATE.has(field.name) || (hasLength && field.name === 'content-length')) fields.push(field);
  return fields;
}

export function readState(bytes: Buffer, fields: readonly FieldRange[], note: Note): Flags {
  const valuesOf = (name: string): string[] =>
    fields.filter((field) => field.name === name).map((field) => valueOf(bytes, field).trim());
  const lettersOf = (name: string): string => {
    const values = valuesOf(name);
    // A sender's own field, such as "Status: Delivered", names no flag.
    const letters = values.filter((value) => /^[A-Z$ ]{0,8}$/.test(value));
    if (letters.length < values.length) note('A Status or X-Status field that names no flags was dropped.');
    return letters.join('');
  };
  const [status, more] = [lettersOf('status'), lettersOf('x-status')];
  const mozilla = valuesOf('status').length > 0 ? 0 : parseInt(fieldOf(bytes, 'x-mozilla-status') ?? '0', 16);
  return flagsThatFit(
    [
      ...(status.includes('R') ? [SEEN] : []),
      ...X_STATUS.filter(([letter]) => more.includes(letter)).map(([, flag]) => flag),
      ...MOZILLA_BITS.filter(([, bit]) => mozilla & bit).map(([flag]) => flag),
      ...valuesOf('x-keywords').flatMap((value) => value.split(/[\s,]+/).filter(Boolean)),
    ],
    note,
  );
}

/** The fields that say a message's flags. Mail that has none is left as it came, unless Thunderbird's would show. */
export function writeState(bytes: Buffer, flags: Flags, note: Note): string {
  if (flags === '' && fieldOf(bytes, 'x-mozilla-status') === undefined) return '';
  const list = flagList(flags);
  const letters = X_STATUS.flatMap(([letter, flag]) => (list.includes(flag) ? letter : [])).join('');
  const keywords = list.filter((flag) => !flag.startsWith('\\'));
  for (const keyword of keywords) if (keyword.includes(',')) note(`The keyword ${keyword} was split at its comma.`);
  return [
    `Status: ${list.includes(SEEN) ? 'RO' : 'O'}\n`,
    letters && `X-Status: ${letters}\n`,
    keywords.length > 0 ? `X-Keywords: ${keywords.join(' ')}\n` : '',
  ].join('');
}

/** Dovecot and UW IMAP keep a file's numbering in a first message that is not mail. */
export const isFolderData = (bytes: Buffer): boolean =>
  fieldOf(bytes, 'x-imap') !== undefined && !!fieldOf(bytes, 'subject')?.includes('FOLDER INTERNAL DATA');
