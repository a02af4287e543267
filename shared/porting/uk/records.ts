import * as z from 'zod';
import type { Run } from '../register-pages.ts';
import { keyOf, numberSchema, sectionOf } from './numbers.ts';

/** What the database holds for one number or prefix (section 7.5). With only `ttl` it is an empty record. */
export interface Routing {
  readonly ttl: number;
  readonly pstn?: string;
  /** The full name, in lower case, with no final dot. */
  readonly ims?: string;
  readonly sendN?: number;
}

export const MAX_TTL = 2 ** 31 - 1;
export const [MIN_SEND_N, MAX_SEND_N] = [4, 15];
/** Section 7.11. */
export const PSTN = /^7[2-9]\d{6}$/;

// Annex A.3.2 allows 253 characters, and an absolute name spends one on its final dot.
const IMS = /^(?=.{0,252}$)[a-z0-9-]{1,31}(\.[a-z0-9-]{1,31}){1,63}$/;

/** A full domain name as it is stored and hashed, or undefined if the schema could not carry it. */
export function imsName(text: string): string | undefined {
  const name = (text.endsWith('.') ? text.slice(0, -1) : text).replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return IMS.test(name) ? name : undefined;
}

export const RULES = {
  pstn: 'must be 8 digits, from 72000000 to 79999999',
  ims: 'must be a domain name of two or more labels, each of up to 31 letters, digits and hyphens',
  sendN: 'cannot go with a destination: a record has one or the other',
  last: 'must be in the same Section, as long as the first number, and not lower',
};

/** The fields of its canonical line after the key (section 9.2.1). The register stores just this. */
export const fieldsOf = ({ ttl, pstn = '', ims = '', sendN }: Routing): string =>
  sendN ? `${ttl}   ${sendN}` : ims ? `${ttl} ${pstn} ${ims}` : pstn ? `${ttl} ${pstn}` : `${ttl}`;

export function routingOf(fields: string): Routing {
  const [ttl, pstn, ims, sendN] = fields.split(' ');
  return { ttl: Number(ttl), pstn: pstn || undefined, ims: ims || undefined, sendN: sendN ? Number(sendN) : undefined };
}

export const isRange = (first: string, last: string): boolean =>
  sectionOf(first) === sectionOf(last) && first.length === last.length && first <= last;

export const runOf = (number: string, last: string, routing: Routing): Run => ({
  first: keyOf(number),
  count: Number(last) - Number(number) + 1,
  value: fieldsOf(routing),
});

export const routingFields = {
  ttl: z.int().min(0).max(MAX_TTL).meta({ description: 'Seconds. It expires nothing at the hub' }),
  pstn: z.string().regex(PSTN, RULES.pstn).optional().meta({ description: 'The PSTN destination group' }),
  ims: z
    .string()
    .refine(imsName, RULES.ims)
    .optional()
    .meta({ description: 'The IMS destination group, as a full domain name' }),
  sendN: z
    .int()
    .min(MIN_SEND_N)
    .max(MAX_SEND_N)
    .optional()
    .meta({ description: 'The E.164 length of the shortest number under this prefix' }),
};

export const recordSchema = z
  .strictObject({
    number: numberSchema.meta({ description: 'A number or a prefix' }),
    last: numberSchema.optional().meta({ description: 'The end of a range' }),
    ...routingFields,
  })
  .refine(({ number, last = number }) => isRange(number, last), { path: ['last'], error: RULES.last })
  .refine(({ sendN, pstn, ims }) => !(sendN && (pstn ?? ims)), { path: ['sendN'], error: RULES.sendN });
