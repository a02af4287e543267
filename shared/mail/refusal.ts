import { Problem } from '../platform/http/problem.ts';

// RFC 5530's response codes, and RFC 7889's TOOBIG, each with the status that a route gives it.
const STATUSES = {
  NONEXISTENT: 404,
  ALREADYEXISTS: 409,
  INUSE: 409,
  CANNOT: 400,
  LIMIT: 400,
  OVERQUOTA: 413,
  TOOBIG: 413,
} as const;

/** What a mailbox will not do. IMAP answers with the code, and a route with the status. */
export class Refusal extends Problem {
  readonly code: keyof typeof STATUSES;

  constructor(code: keyof typeof STATUSES, detail: string) {
    super(STATUSES[code], detail);
    this.code = code;
  }
}
