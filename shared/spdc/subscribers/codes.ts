import { randomInt } from 'node:crypto';
import { keyedDigest } from '../../platform/secrets.ts';
import type { EnrolmentCode, Subscriber } from './subscriber.ts';

// No letter that is read as another.
const ALPHABET = '23456789ABCDEFGHJKMNPQRSTUVWXYZ';
const LENGTH = 8;

/** A password to issue out of band, as long as RCC.14 allows. */
export const newCode = (): string =>
  Array.from({ length: LENGTH }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');

export const codeDigest = (dataKey: string, code: string): string => keyedDigest(dataKey, 'enrolment-code', code);

/** Replaces a server's code, or takes it away. */
export const withCode = (subscriber: Subscriber, server: string | undefined, code?: EnrolmentCode): Subscriber => ({
  ...subscriber,
  codes: [...(subscriber.codes ?? []).filter((one) => one.server !== server), ...(code ? [code] : [])],
});
