import { CommandError } from '../../api.ts';

/** Why a server gave no document. */
export class HandsetError extends CommandError {
  /** The HTTP status, when the cause is a refusal. */
  readonly status?: number;

  constructor(message: string, status?: number) {
    super(message);
    this.status = status;
  }
}
