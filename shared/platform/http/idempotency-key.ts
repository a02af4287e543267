import { badField } from './problem.ts';
import type { HttpEvent } from './route.ts';

export function idempotencyKeyOf({ headers }: HttpEvent): string | undefined {
  const key = headers['idempotency-key'];
  if (key !== undefined && !/^[ -~]{1,200}$/.test(key))
    throw badField('Idempotency-Key', 'must be 1 to 200 characters of ASCII');
  return key;
}
