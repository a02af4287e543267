import { Problem } from '../../../platform/http/problem.ts';

/** A value that its field cannot hold, or a message that breaks its format. It never quotes a value. */
export class CodecError extends Problem {
  /** What a notice calls it: see `notices.ts`. */
  readonly fault: 'length' | 'header' | 'field' | 'form';
  readonly field: string;

  constructor(fault: CodecError['fault'], field: string, cause: string) {
    super(400, `${field} ${cause}.`, { field });
    this.fault = fault;
    this.field = field;
  }
}
