import * as z from 'zod';
import { isTimestamp } from './timestamp.ts';

/** What one length octet can count (section 11.9). */
export const MAX_OCTETS = 255;

/** As many numbers as one message may name. */
export const MAX_NUMBERS = 10_000;

// Without the C1 controls, most text that was sent as UTF-8 by mistake is refused rather than garbled.
const LATIN_1 = /^[\t\n\r\x20-\x7e\xa0-\xff]*$/;

const shaped = (shape: RegExp, error: string): z.ZodString => z.string(error).regex(shape, { error, abort: true });

/** Section 11.11. */
export const text = z
  .string()
  .min(1)
  .max(MAX_OCTETS)
  .refine((value) => LATIN_1.test(value), 'has a character that is not printable in ISO 8859-1');

/** Section 11.4 leaves the form to other standards. */
const OPERATOR_ID = /^[A-Za-z0-9]{1,16}$/;
export const operatorId = shaped(OPERATOR_ID, 'must be 1 to 16 letters and digits');

/** Section 11.5. */
export const timestamp = shaped(/^\d{14}$/, 'must be 14 digits: CCYYMMDDhhmmss').refine(
  isTimestamp,
  'must be a real date and time in the years 2000 to 2199',
);

/** Section 11.6. */
export const messageId = shaped(/^\d{5,40}$/, 'must be a year and a sequence number, in 40 digits at most');

/** Section 11.7. */
export const NUMBER = /^46[1-9]\d{4,12}$/;
export const directoryNumber = shaped(NUMBER, 'must be 46 and the national number without its 0, in 7 to 15 digits');
export const contactNumber = shaped(/^[1-9]\d{4,14}$/, 'must be a country code and a national number, in digits only');

/** Section 11.8. */
export const version = shaped(/^[1-9]\d{0,2}$/, 'must be a number from 1 to 999');

/** Section 11.13. */
export const yesOrNo = z.enum(['Yes', 'No']);

/** Section 11.15, and the spelling of table 10.17. */
export const priority = z.enum(['No priority', 'Priority', 'No Priority']);

/** Section 11.20. */
export const result = z.enum(['OK', 'Not OK']);

/** Section 11.22. */
export const orderNumber = shaped(/^\d{1,3}$/, 'must be a number from 0 to 999');

/** Section 11.19. */
export const REJECT_CODES = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '10', '11', '99'] as const;
export type RejectCode = (typeof REJECT_CODES)[number];

/** Table 11.5 points to an explanation for these. Table 7.2 adds 8 and 10, for which one is taken but not required. */
const EXPLAINED_CODES: readonly RejectCode[] = ['0', '1', '6', '7', '99'];

export const MAX_REJECT_CAUSES = 20;

const rejectCause = z
  .strictObject({
    // Table 7.2 writes the codes with a leading zero.
    code: z.preprocess(
      (code) => (typeof code === 'string' ? code.replace(/^0(?=\d$)/, '') : code),
      z.enum(REJECT_CODES),
    ),
    explanation: text.optional(),
  })
  .refine(({ code, explanation }) => explanation !== undefined || !EXPLAINED_CODES.includes(code), {
    path: ['explanation'],
    error: `is required with the codes ${EXPLAINED_CODES.join(', ')}`,
  });
export type RejectCause = z.output<typeof rejectCause>;

/** Stands for three parameters: the indicator (section 11.21), and a code and an explanation for each cause. */
export const rejectCauses = z.array(rejectCause).min(1).max(MAX_REJECT_CAUSES);
