import type { Answer } from '../kit.ts';

type Catalogue = Answer<'get', '/{country}/reason-codes'>;
export type Rejections = NonNullable<Catalogue['rejections']>;

/** A catalogue that can be edited lists them. One that a specification fixes has them by code. */
export function rejectionsIn({ rejections, suggestedRejections }: Catalogue): Rejections {
  const given: Rejections | Record<string, Rejections[number]> = rejections ?? suggestedRejections ?? [];
  return Array.isArray(given)
    ? given
    : Object.entries<Rejections[number]>(given).map(([code, words]) => ({ ...words, code }));
}
