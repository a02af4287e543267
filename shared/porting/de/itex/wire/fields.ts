import { isDate } from '../../../../platform/tabular/read-date.ts';

/** A field of a segment. Its value is text, with a date as `YYYY-MM-DD`. */
export interface Field {
  /** The most characters on the wire. */
  readonly length: number;
  readonly mandatory: boolean;
  readonly values?: readonly string[];
  readonly form?: readonly [pattern: RegExp, description: string];
  readonly isDate?: true;
}

type Mandatory = Field & { readonly mandatory: true };

/** Section 6.3.1: a porting id and a carrier code, either of which an operator may lack. */
export const ID = '(?:[DP]\\d{3}|XXXX)-(?:\\d{3}|XXX)';

export const text = (length: number): Mandatory => ({ length, mandatory: true });
export const formed = (length: number, pattern: RegExp, description: string): Mandatory => ({
  ...text(length),
  form: [pattern, description],
});
export const digits = (length: number): Mandatory => formed(length, /^\d+$/, 'digits');
export const oneOf = (...values: string[]): Mandatory => ({
  ...text(Math.max(...values.map(({ length }) => length))),
  values,
});
export const optional = (field: Field): Field & { readonly mandatory: false } => ({ ...field, mandatory: false });

export const date: Mandatory = { ...text(8), isDate: true };
/** B018's has a time, which counts for nothing. */
export const dateAndTime: Mandatory = { ...date, length: 12 };
export const operatorId = formed(8, new RegExp(`^${ID}$`), 'an operator id such as D001-033, P102-018 or XXXX-031');

export const toWire = (field: Field, value = ''): string =>
  field.isDate && value ? value.replaceAll('-', '').padEnd(field.length, '0') : value;

export function fromWire(field: Field, value: string): string {
  if (!field.isDate) return value;
  const [, year, month, day] = (value.length <= field.length && /^(\d{4})(\d\d)(\d\d)(?:\d{4})?$/.exec(value)) || [];
  // Otherwise a date that came in our own form would pass.
  return year ? `${year}-${month}-${day}` : `${value}?`;
}

/** What is wrong with a value. It is never quoted, since it may be a subscriber's. */
export function faultOf({ length, values, form, isDate: isDay }: Field, value: string): string | undefined {
  if (isDay) return /^\d{4}-\d\d-\d\d$/.test(value) && isDate(value) ? undefined : 'must be a date';
  if (values) return values.includes(value) ? undefined : `must be one of ${values.join(', ')}`;
  if (value.length > length) return length === 0 ? 'must be empty' : `must have at most ${length} characters`;
  // UTF-8 would pass for other letters, and a subscriber's name would match nobody's.
  if (/[\xc2\xc3][\x80-\xbf]/.test(value)) return 'must be in ISO 8859-1, and has a letter in UTF-8';
  if (/[^ -~\xa0-\xff]|;/.test(value)) return 'must be in ISO 8859-1, with no semicolon, tab or line break';
  return form && !form[0].test(value) ? `must be ${form[1]}` : undefined;
}
