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
  } catch (error) {
    throw badField(field, `has a certificate or key that cannot be used: ${(error as NodeJS.ErrnoException).code}`);
  }
}
