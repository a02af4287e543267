import type { AnswerOf } from './routes.ts';

// Reads what people type, for the console and the commands alike.

export type Numbering = Pick<AnswerOf<'GET /mx/profile'>, 'numbering' | 'shapes'>;

const PUNCTUATION = /[\s().\-–—/]/g;

/** A number as people write it: with spaces, brackets or dashes, and with or without the country's code. */
export function readNumber(text: string, { numbering, shapes }: Numbering): string | undefined {
  const { callingCode, formerPrefix = '', trunkPrefix } = numbering;
  const bare = text.replace(PUNCTUATION, '');
  const written =
    trunkPrefix === undefined
      ? [callingCode, callingCode + formerPrefix].map((start) => bare.replace(new RegExp(`^(?:\\+|00)?${start}`), ''))
      : [bare.replace(new RegExp(`^(?:(?:\\+|00)${callingCode}(?:${trunkPrefix})?|${trunkPrefix})`), callingCode)];
  const shape = new RegExp(shapes.number);
  // A national number may itself begin like the country's code.
  return [bare, ...written].find((digits) => shape.test(digits));
}

/** A German number as people write it, such as `+49 (0)30 23125-100`, as records have it. */
export const germanNumber = (text: string): string => text.replace(PUNCTUATION, '').replace(/^((\+|00)490?|0)/, '');

export interface Sought {
  readonly by: 'number' | 'folio' | 'caseId';
  readonly value: string;
}

/** All that a search may be for. In some countries a folio looks like a case's id. */
export function readSearch(text: string, profile: Numbering): Sought[] {
  const number = readNumber(text, profile);
  if (number) return [{ by: 'number', value: number }];
  return (['caseId', 'folio'] as const).flatMap((by) => {
    const shape = new RegExp(profile.shapes[by] ?? '(?!)');
    const value = [text.trim(), text.replace(PUNCTUATION, '')].find((one) => shape.test(one));
    return value === undefined ? [] : [{ by, value }];
  });
}
