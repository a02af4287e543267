import { shorten } from '../../../platform/http/problem.ts';
import { TableError } from '../../../platform/tabular/table-error.ts';
import { textLines } from '../../../platform/tabular/text-lines.ts';
import type { Refusal } from '../../profile.ts';
import { because } from '../codes.ts';
import { namesIn, type MessageType, type Table } from './messages.ts';
import type { Fields } from './parameters.ts';

/** A message before any table is applied: its names and values in order, and its first fault of form. */
export interface Pairs {
  readonly pairs: readonly (readonly [name: string, value: string])[];
  readonly fault?: Refusal;
}

export const CODE = 'CodigoMensagem';

/** Several times the longest message that the tables allow, in any encoding. */
export const MAX_MESSAGE_BYTES = 32_768;

/** Reads `Name=value;` lines. It reads on after a fault, so that the 019 can say which message it is about. */
export function readLines(bytes: Uint8Array): Pairs & { readonly text: string } {
  if (bytes.length > MAX_MESSAGE_BYTES)
    return { text: '', pairs: [], fault: because('TOO_LONG', `A message has at most ${MAX_MESSAGE_BYTES} bytes.`) };
  let lines;
  try {
    lines = [...textLines(bytes)].flatMap((batch) => batch.lines);
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    return { text: '', pairs: [], fault: because('INVALID', 'The message is not plain text.') };
  }
  const pairs: [string, string][] = [];
  let fault: Refusal | undefined;
  for (const { line, text } of lines) {
    const content = text.trim();
    const equals = content.indexOf('=');
    const isEnded = content.endsWith(';');
    if (!isEnded) fault ??= because('NO_SEMICOLON', `Line ${line} does not end with a semicolon: ${shorten(content)}`);
    if (equals < 1) fault ??= because('MISSING', `Line ${line} is not of the form Name=value; ${shorten(content)}`);
    else pairs.push([content.slice(0, equals).trim(), content.slice(equals + 1, isEnded ? -1 : undefined).trim()]);
  }
  return { text: lines.map(({ text }) => text).join('\n'), pairs, fault };
}

/** The same message as a JSON object of strings. Its type comes with the route. */
export function readObject(type: string, body: Readonly<Record<string, unknown>>): Pairs {
  const pairs: [string, string][] = [];
  let fault: Refusal | undefined;
  for (const [name, value] of Object.entries(body)) {
    // A JSON number would already have lost its leading zeros.
    if (typeof value !== 'string') fault ??= because('INVALID', `${shorten(name)} must be a string.`, shorten(name));
    else if (name.toLowerCase() !== CODE.toLowerCase()) pairs.push([name, value.trim()]);
    else if (value.trim() !== type) fault ??= because('INVALID', `${CODE} must be ${type}, as in the path.`, CODE);
  }
  return { pairs: [[CODE, type], ...pairs], fault };
}

/** Writes what the table has a place for, and nothing else: this is what keeps a customer's data out of a broadcast. */
export function writeLines(type: MessageType, table: Table, fields: Fields): string {
  let text = `${CODE}=${type};\r\n`;
  for (const name of namesIn(table)) {
    const value = fields[name];
    if (table[name] === 'M' && !value) throw new Error(`A ${type} needs ${name}.`);
    if (value !== undefined || table[name] !== 'O') text += `${name}=${value ?? ''};\r\n`;
  }
  return text;
}
