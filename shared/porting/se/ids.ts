import { hash } from 'node:crypto';
import * as z from 'zod';
import type { Instant } from '../../platform/time/instant.ts';
import { timestampOf } from './wire/timestamp.ts';

const CASE_DIGITS = 20;

export const caseId = z.string().regex(/^\d{20}$/, `must be ${CASE_DIGITS} digits`);

/** The parties' own ids are free text, so a case is named by a digest of them. */
export const idOf = (...names: readonly string[]): string =>
  String(BigInt(`0x${hash('sha256', JSON.stringify(names))}`) % 10n ** BigInt(CASE_DIGITS)).padStart(CASE_DIGITS, '0');

export const yearOf = (now: Instant): string => timestampOf(now).slice(0, 4);

/** Section 11.6. The sequence runs within a case, so no counter is shared, and an acknowledgement names its case. */
export const hubMessageId = (id: string, sequence: string, now: Instant): string => yearOf(now) + id + sequence;

export const caseOfHubMessage = (messageId: string): string | undefined => /^\d{4}(\d{20})\d+$/.exec(messageId)?.[1];

/** Section 11.14. */
export const portingIdOf = (operator: string, now: Instant, firstNumber: string): string =>
  operator + timestampOf(now).slice(0, 8) + firstNumber;
