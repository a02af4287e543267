import { quoted } from '../../../platform/tabular/table-error.ts';
import type { Day } from '../../../platform/time/zone.ts';
import type { NumberRange } from '../../number-ranges.ts';
import {
  fieldsOf,
  isOperatorId,
  Malformed,
  noOperator,
  readDay,
  readNumbers,
  writeDay,
  type OperatorId,
} from './fields.ts';

/** Ported in, ported out, or given back. */
export type Status = 'P' | 'L' | 'Z';

/** Section 4.4.2.3. */
export interface PortingRecord extends NumberRange {
  readonly date: Day;
  /** Empty in a Z. */
  readonly gaining: OperatorId;
  readonly losing: OperatorId;
  readonly status: Status;
}

export function readRecord(line: string): PortingRecord | Malformed {
  const fields = fieldsOf(line, 6);
  if (fields instanceof Malformed) return fields;
  const [first = '', last = '', when = '', gaining = '', losing = '', status = ''] = fields;
  const [numbers, date] = [readNumbers(first, last), readDay(when)];
  if (numbers instanceof Malformed) return numbers;
  if (date instanceof Malformed) return date;
  if (status !== 'P' && status !== 'L' && status !== 'Z')
    return new Malformed(`The status, ${quoted(status)}, is not P, L or Z.`);
  if (status === 'Z' && gaining !== '') return new Malformed('A Z has no gaining operator.');
  if (status !== 'Z' && !isOperatorId(gaining)) return noOperator('gaining operator', gaining);
  if (!isOperatorId(losing)) return noOperator('losing operator', losing);
  if (gaining === losing) return new Malformed(`${losing} both gains and loses.`);
  return { from: numbers.from, to: numbers.to, date, gaining, losing, status };
}

export const writeRecord = ({ from, to, date, gaining, losing, status }: PortingRecord): string =>
  `${from},${to === from ? '' : to},${writeDay(date)},${gaining},${losing},${status}`;

/** Who must publish it, by the table of section 4.4.3. */
export const publisherOf = ({ status, gaining, losing }: PortingRecord): OperatorId =>
  status === 'P' ? gaining : losing;
