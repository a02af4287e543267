import { X509Certificate } from 'node:crypto';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { badField } from '../http/problem.ts';

/** Refuses certificates and keys when they are set, and not at the first connection. */
export function checkTls(
  field: string,
  { ca, cert, key }: Pick<SecureContextOptions, 'ca' | 'cert' | 'key'> = {},
): void {
  if (!cert !== !key) throw badField(field, 'must have both cert and key, or neither');
  try {
    createSecureContext({ ca, cert, key });
    // A context passes over an authority that it cannot read.
    for (const one of [ca ?? []].flat()) new X509Certificate(one);
  } catch (error) {
    throw badField(field, `has a certificate or key that cannot be used: ${(error as NodeJS.ErrnoException).code}`);
  }
}
