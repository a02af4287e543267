import type { Instant } from '../../../platform/time/instant.ts';
import type { Certificate } from '../certificates.ts';
import type { Operator, Reference } from '../reference.ts';
import type { Response } from '../wire/responses.ts';
import { signedContent } from '../wire/signature.ts';

/** Whom a client's certificate names. */
export interface Caller {
  readonly code: string;
  readonly operator?: Operator;
  /** Its certificates that are in force. It may sign with one, and call with another. */
  readonly certificates: readonly Certificate[];
  /** Whether the client's is one of them. */
  readonly isCertified: boolean;
  readonly reference: Reference;
  readonly now: Instant;
}

export interface Reply {
  readonly response: Response;
  readonly xml: string;
  /** For the journal. */
  readonly detail: Readonly<Record<string, unknown>>;
  /** Where the response does not tell what to journal. */
  readonly outcome?: 'repeat' | 'journalled';
}

export const ACCEPT: Response = { status: 'ACCEPT', reason: 0, description: 'OK' };
export const reject = (reason: number, description: string): Response => ({ status: 'REJECT', reason, description });

/**
 * Reads what the caller's signature covers. With a `fault`, `read` is only good for naming the package in its refusal.
 * @throws SchemaError, which comes before a fault in the signature
 */
export function verified<T>(
  { certificates }: Caller,
  xml: string,
  read: (xml: string) => T,
): { readonly read: T } & ({ readonly content: string } | { readonly fault: string }) {
  const signed = signedContent(
    xml,
    certificates.map(({ cert }) => cert),
  );
  return { ...signed, read: read('content' in signed ? signed.content : xml) };
}
