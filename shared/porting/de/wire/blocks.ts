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

/** In place of an owner, for a block that goes back to the regulator. */
export const RETURNED: OperatorId = 'D000';

/** Section 6.2.3: a block of 1,000 numbers (RNB) or of 10,000 (zRNB). */
export interface BlockRecord extends NumberRange {
  readonly published: Day;
  readonly effective: Day;
  readonly owner: OperatorId;
}

const isBlock = ({ from, to }: NumberRange): boolean =>
  [3, 4].some((digits) => from.endsWith('0'.repeat(digits)) && to === from.slice(0, -digits) + '9'.repeat(digits));

export function readBlock(line: string): BlockRecord | Malformed {
  const fields = fieldsOf(line, 5);
  if (fields instanceof Malformed) return fields;
  const [first = '', last = '', announced = '', begins = '', owner = ''] = fields;
  const [numbers, published, effective] = [readNumbers(first, last), readDay(announced), readDay(begins)];
  if (numbers instanceof Malformed) return numbers;
  if (published instanceof Malformed) return published;
  if (effective instanceof Malformed) return effective;
  if (!isBlock(numbers)) return new Malformed(`${first} to ${numbers.to} is not a block of 1,000 or 10,000 numbers.`);
  return isOperatorId(owner) ? { ...numbers, published, effective, owner } : noOperator('owner', owner);
}

export const writeBlock = ({ from, to, published, effective, owner }: BlockRecord): string =>
  [from, to, writeDay(published), writeDay(effective), owner].join(',');

const WITHDRAWAL = 'RNB-Fehlerdatensatz:';

/** Section 6.3.3. Gives the withdrawn line as text, since it may be withdrawn for being malformed. */
export const readWithdrawal = (line: string): string | Malformed =>
  line.toUpperCase().startsWith(WITHDRAWAL.toUpperCase())
    ? line.slice(WITHDRAWAL.length).trim()
    : new Malformed(`It does not start with "${WITHDRAWAL}".`);

export const writeWithdrawal = (line: string): string => WITHDRAWAL + line;
