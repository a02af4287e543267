import * as z from 'zod';

export const SECTION_DIGITS = 5;
export const KEY_DIGITS = 6;
/** Every key of one to six digits (Annex C). */
export const KEYS_IN_SECTION = 1_111_111;

/** Section 7.13. */
export const SECTION = /^0[1-9]\d{3}$/;
/** Section 7.6. */
export const KEY = /^\d{1,6}$/;
/** A number or a prefix: a Section, and a key in it. */
export const NUMBER = /^0[1-9]\d{4,9}$/;

export const sectionSchema = z.string().regex(SECTION, 'must be a Section, from 01000 to 09999');
export const numberSchema = z
  .string()
  .regex(NUMBER, 'must be a national number or prefix of 6 to 11 digits, such as 01414960223');

export const sectionOf = (number: string): string => number.slice(0, SECTION_DIGITS);
export const keyOf = (number: string): string => number.slice(SECTION_DIGITS);

/** Of a number whose key has so many digits. The country code takes the place of the Section's leading zero. */
export const e164LengthOf = (keyDigits: number): number => '44'.length + SECTION_DIGITS - 1 + keyDigits;

/** A key and the shorter keys that it starts with, longest first. */
export const prefixesOf = (key: string): string[] => Array.from(key, (_, index) => key.slice(0, key.length - index));

/** Sections, each given whole or by its first digits. `0` is all of them. */
export const selectionSchema = z
  .array(z.string().regex(/^0([1-9]\d{0,3})?$/, 'must be a Section or its first digits, such as 01414 or 014'))
  .max(9000)
  .meta({ description: 'Sections, or their first digits. 0 stands for all' });

export const selects = (selection: readonly string[], section: string): boolean =>
  selection.some((start) => section.startsWith(start));

/** A number as people write it, such as `+44 (0)141 496 0223`, in its national form. */
export function nationalNumber(text: string): string | undefined {
  const number = text.replace(/[\s().\p{Dash}]/gu, '').replace(/^(\+|00)440?/, '0');
  return NUMBER.test(number) ? number : undefined;
}
