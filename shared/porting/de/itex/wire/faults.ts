/** Table 20. */
export const ERRORS = {
  100: 'The file cannot be decrypted',
  101: 'The signature is wrong',
  102: 'The wrapper cannot be read',
  103: "The file's name is wrong",
  104: 'The header is faulty',
  105: 'The trailer is faulty',
  106: 'The body is faulty',
  107: 'A record number is wrong or repeated',
  108: 'The file has been received before',
  200: 'The record is faulty',
  201: 'The segments are in the wrong sequence',
  250: 'A mandatory field is empty',
} as const;

export type ErrorCode = keyof typeof ERRORS;

/** Why a file or a record is refused. It quotes nothing that could be a subscriber's. */
export class Fault {
  readonly code: ErrorCode;
  /** The subject of `cause`: a path in the record's JSON, or a part of the file. */
  readonly field: string;
  readonly cause: string;

  constructor(code: ErrorCode, field: string, cause: string) {
    this.code = code;
    this.field = field;
    this.cause = cause;
  }

  get sentence(): string {
    return `${this.field} ${this.cause}.`;
  }
}

export const meaningOf = (code: number): string =>
  (ERRORS as Record<number, string>)[code] ?? 'The code is not in the specification';
