import { cached } from '../../../platform/cached.ts';
import { isDate } from '../../../platform/tabular/read-date.ts';
import { quoted } from '../../../platform/tabular/table-error.ts';
import type { Day } from '../../../platform/time/zone.ts';
import type { NumberRange } from '../../number-ranges.ts';

/** A Portierungskennung: D and three digits. */
export type OperatorId = string;

/** Why a line cannot be read. It is no Error, since a file may hold millions. */
export class Malformed {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

const NUMBER = /^[1-9]\d{1,10}$/;
// Ten times the largest private exchange. A wider range is a slip, and would be filed on too many pages.
const MOST_NUMBERS = 1_000_000;

export const isOperatorId = (text: string): boolean => /^D\d{3}$/.test(text);

export const noOperator = (field: string, text: string): Malformed =>
  new Malformed(`The ${field}, ${quoted(text)}, is not D and three digits.`);

/** Section 4.3.2. A single number leaves the second empty. */
export function readNumbers(from: string, second: string): NumberRange | Malformed {
  if (second === '' && NUMBER.test(from)) return { from, to: from };
  const to = second || from;
  for (const number of [from, to])
    if (!NUMBER.test(number))
      return new Malformed(`${quoted(number)} is not a number of up to 11 digits without its leading 0.`);
  if (from.length !== to.length) return new Malformed(`${from} and ${to} differ in length.`);
  if (Number(to) - Number(from) >= MOST_NUMBERS)
    return new Malformed(`${from} to ${to} is more than a million numbers.`);
  return from <= to ? { from, to } : new Malformed(`The range from ${from} to ${to} runs backwards.`);
}

const days = new Map<string, Day | Malformed>();

export function readDay(text: string): Day | Malformed {
  const read = (): Day | Malformed => {
    const day = `${text.slice(4)}-${text.slice(2, 4)}-${text.slice(0, 2)}`;
    return /^\d{8}$/.test(text) && isDate(day) ? day : new Malformed(`${quoted(text)} is not a date as ddmmyyyy.`);
  };
  return text.length === 8 ? cached(days, text, read) : read();
}

export const writeDay = (day: Day): string => day.slice(8) + day.slice(5, 7) + day.slice(0, 4);

/** `String.split` is slower on so short a line, and a stock has millions. */
function split(line: string): string[] {
  const fields: string[] = [];
  let start = 0;
  for (let end; (end = line.indexOf(',', start)) >= 0; start = end + 1) fields.push(line.slice(start, end));
  fields.push(line.slice(start));
  return fields;
}

/** A line's fields, without the spaces and lower case that people type. */
export function fieldsOf(line: string, count: number): string[] | Malformed {
  const fields = /[\sa-z]/.test(line) ? line.split(',').map((field) => field.trim().toUpperCase()) : split(line);
  if (fields.length === count) return fields;
  return new Malformed(`It needs ${count} fields with commas between them, and has ${fields.length}.`);
}
