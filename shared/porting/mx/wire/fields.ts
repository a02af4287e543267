import * as z from 'zod';
import { numericFields } from '../../../platform/xml/schema-xml.ts';
import { NOT_XML_CHARACTER } from '../../../platform/xml/write-xml.ts';
import type { NumberRange } from '../../number-ranges.ts';
import { isTimestamp } from './timestamp.ts';

export const MAX_NUMBERS = 10_000;
export const MAX_COMMENT = 4000;

function digits(count: number, meaning = ''): z.ZodString {
  const error = `must be a string of ${count} digits${meaning}`;
  return z.string(error).regex(new RegExp(`^\\d{${count}}$`), { error, abort: true });
}

export const participantCode = digits(3, ', with its leading zeros');
export const phoneNumber = digits(10, ', with no country code');
export const messageId = digits(4);
export const pin = digits(4, ', with its leading zeros');
export const timestamp = digits(14, ': YYYYMMDDhhmmss').refine(isTimestamp, 'is not a real date and time');
export const portId = digits(21, ": the sender's IDA, YYYYMMDDhhmmss and 4 more");
export const folioId = digits(18, ": the sender's IDA, YYMMDDhhmm and 5 more");
export const flag = z.enum(['Y', 'N']);
export const count = z
  .string('must be a count')
  .regex(/^\d{1,6}$/, 'must be a count')
  .register(numericFields);

export const text = (max: number): z.ZodString =>
  z
    .string()
    .max(max)
    .refine((value) => !NOT_XML_CHARACTER.test(value), 'has a control character, which XML cannot carry');

export const comments = text(MAX_COMMENT);
export const reasonCode = text(32);

/** Section 1.2.2. */
export const PORT_TYPES = { addition: '5', cpp: '6', mpp: '7', fixed: '8', 'non-geographic': '9' } as const;
export const portType = z.enum(Object.values(PORT_TYPES)).register(numericFields);
export type PortType = z.output<typeof portType>;

export const PERSON = '0';
export const subscriberType = z.enum([PERSON, '1']).register(numericFields);

export const numberRange = z.object({ NumberFrom: phoneNumber, NumberTo: phoneNumber });
export const numbers = z.object({ NumberRange: z.array(numberRange).min(1) });
export type Numbers = z.output<typeof numbers>;

export const rangesOf = ({ NumberRange }: Numbers): NumberRange[] =>
  NumberRange.map(({ NumberFrom, NumberTo }) => ({ from: NumberFrom, to: NumberTo }));

export const numbersOf = (ranges: readonly NumberRange[]): Numbers => ({
  NumberRange: ranges.map(({ from, to }) => ({ NumberFrom: from, NumberTo: to })),
});

/** `TotalPhoneNums` counts ranges, not numbers (section 1.2.1). */
export const listOf = (ranges: readonly NumberRange[]): { TotalPhoneNums: string; Numbers: Numbers } => ({
  TotalPhoneNums: String(ranges.length),
  Numbers: numbersOf(ranges),
});

export const isMobile = (type: PortType | undefined): boolean => type === PORT_TYPES.cpp || type === PORT_TYPES.mpp;

/** Why a reversal is asked for (section 4). */
export const ORIGINS = { agreement: '1001', order: '1002', donor: '1003' } as const;
export const origin = z.enum(Object.values(ORIGINS)).register(numericFields);
export type Origin = z.output<typeof origin>;

/** 1 accepts, and 0 rejects (Table 31). */
export const response = z.enum(['1', '0']);
