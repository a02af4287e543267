import { describeFaults, validate } from '../../platform/http/problem.ts';
import { RowFault, type Row } from '../../platform/tabular/row.ts';
import { changeSchema, subscriberId, type Change } from '../subscribers/change.ts';
import { amfIn, imsiIn, keyIn, msisdnIn, sqnIn, valueIn } from './cells.ts';
import { VALUES } from './layout.ts';

type Sim = NonNullable<Change['sim']>;

/** What one row asks for. It may hold a SIM's keys in the clear. */
export interface SubscriberRow {
  readonly line: number;
  readonly id: string;
  readonly change: Change;
  /** The SIM's fields that the row leaves empty, for which `change` has the defaults. */
  readonly unsaid?: readonly (keyof Sim)[];
}

export interface Reading {
  readonly columns: readonly string[];
  readonly international: boolean;
}

/** An empty cell leaves a field as it is, so removing one takes a word. */
const CLEAR = '(clear)';
const EXPORTED_NULL = /^(NULL|\\N|#N\/A|)$/;
const TYPED_NULL = /^(-+|#?n\/a|null|nan|none|\\N|)$/i;

// A dash or `none` may be just what a template's value is meant to be.
const isBlank = (row: Row, column: string): boolean =>
  (column.startsWith(VALUES) ? EXPORTED_NULL : TYPED_NULL).test(row.text(column));

function cell<T>(row: Row, column: string, read: (text: string) => T): T | null | undefined {
  if (isBlank(row, column)) return undefined;
  const text = row.text(column);
  return text.toLowerCase() === CLEAR ? null : read(text);
}

function idIn(row: Row, columns: readonly string[]): string {
  if (!isBlank(row, 'imsi')) return imsiIn(row, 'imsi');
  const isName = !isBlank(row, 'id') && /^(?!imsi-\d)\p{L}/iu.test(row.text('id'));
  if (!isName) {
    // Beside an IMSI's column, a number under `id` is another system's.
    if (columns.includes('imsi')) throw row.fault('imsi', 'is empty. Fill it in, or give a name under id.');
    return imsiIn(row, 'id');
  }
  const name = row.text('id').toLowerCase();
  if (subscriberId.safeParse(name).success) return name;
  throw row.fault('id', 'must be an IMSI, or a name of up to 64 letters, digits, dots, - and _.');
}

function simIn(row: Row): Partial<Sim> | null | undefined {
  const k = cell(row, 'k', () => keyIn(row, 'k'));
  if (k === null) return null;
  const given = ['opc', 'op', 'amf', 'sqn'].filter((column) => !isBlank(row, column));
  if (k === undefined) {
    if (given.length === 0) return undefined;
    throw row.fault('k', `is empty, and ${given[0]} is not. Give a SIM's keys together, or none of them.`);
  }
  if (given.includes('opc') === given.includes('op'))
    throw row.fault('k', `needs one of opc and op, and the row has ${given.includes('op') ? 'both' : 'neither'}.`);
  return {
    k,
    opc: given.includes('opc') ? keyIn(row, 'opc') : undefined,
    op: given.includes('op') ? keyIn(row, 'op') : undefined,
    amf: given.includes('amf') ? amfIn(row) : undefined,
    sqn: given.includes('sqn') ? sqnIn(row) : undefined,
  };
}

function valuesIn(row: Row, columns: readonly string[]): Change['values'] {
  let values: Record<string, string | null> | undefined;
  for (const column of columns) {
    const value = column.startsWith(VALUES) ? cell(row, column, () => valueIn(row, column)) : undefined;
    if (value !== undefined) (values ??= {})[column.slice(VALUES.length)] = value;
  }
  return values;
}

/** A fault of the API's, in the file's words. */
export const byColumn = (fault: string): string =>
  fault
    .replace(/\bsipUri\b/g, 'sip_uri')
    .replace(/\bsim\./g, '')
    .replace(/^sim /, 'k ');

export function readRow(row: Row, { columns, international }: Reading): SubscriberRow {
  const id = idIn(row, columns);
  const given = {
    msisdn: cell(row, 'msisdn', () => msisdnIn(row, international)),
    impi: cell(row, 'impi', (text) => text),
    sipUri: cell(row, 'sip_uri', (text) => text),
    state: cell(row, 'state', (text) => text.toLowerCase()),
    values: valuesIn(row, columns),
    sim: simIn(row),
  };
  const checked = validate(changeSchema, given, 'The row');
  if ('faults' in checked) throw new RowFault(byColumn(describeFaults(checked.faults)));
  const unsaid = given.sim ? (['amf', 'sqn'] as const).filter((field) => given.sim![field] === undefined) : undefined;
  return { line: row.line, id, change: checked.value, unsaid };
}
