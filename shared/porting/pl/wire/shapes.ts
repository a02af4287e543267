import { NUMBER_TYPES } from '../service.ts';
import { ELEMENTS, MOST_IN_PACKAGE, OPTIONAL, type Element, type ExxType } from './messages.ts';

// One table for the checks of XML, the checks of JSON, the order of writing and the published XSDs.

/** A simple type. */
export type Value = { readonly name: string } & (
  | { readonly kind: 'pattern'; readonly pattern: string; readonly must: string }
  | { readonly kind: 'choice'; readonly values: readonly string[] }
  | { readonly kind: 'text'; readonly least: number; readonly most: number }
  | { readonly kind: 'date' | 'int' | 'boolean' }
);

export interface Child {
  readonly name: string;
  readonly type: Value | Shape;
  readonly isOptional?: boolean;
  /** From 1 to 1,000 of them. */
  readonly isRepeated?: boolean;
}

/** A complex type: required attributes, and a sequence of elements. */
export interface Shape {
  readonly kind: 'shape';
  readonly attributes: Readonly<Record<string, Value>>;
  readonly children: readonly Child[];
}

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';

const digits = (name: string, count: number): Value => ({
  name,
  kind: 'pattern',
  pattern: `[0-9]{${count}}`,
  must: `must be ${count} digits`,
});
const choice = (name: string, ...values: readonly string[]): Value => ({ name, kind: 'choice', values });
const text = (name: string, least: number, most: number): Value => ({ name, kind: 'text', least, most });

const OPERATOR = digits('TypeOperatorCode', 5);
const NUMBER = digits('TypeNumberFormat', 9);
const DATE: Value = { name: 'TypeDate', kind: 'date' };
const INT: Value = { name: 'TypeInt', kind: 'int' };

const shape = (attributes: Shape['attributes'], children: Readonly<Record<string, Value>>): Shape => ({
  kind: 'shape',
  attributes,
  children: Object.entries(children).map(([name, type]) => ({ name, type })),
});
const listOf = (name: string, type: Shape, attributes: Shape['attributes']): Shape => ({
  kind: 'shape',
  attributes,
  children: [{ name, type, isRepeated: true }],
});

const ID = digits('TypeId', 18);
// A bad date is E16 100, a bad reason 129, and verification-type 2 is 115. So none of them may sink its package.
const MOMENT = text('TypeMoment', 0, 64);

const EXX_VALUES: Readonly<Record<Exclude<Element, 'operation'>, Value>> = {
  'verification-type': choice('TypeVerification', '1', '2'),
  'event-id': ID,
  'event-date': MOMENT,
  'porting-date': MOMENT,
  'case-id': ID,
  dirnum: NUMBER,
  recipient: OPERATOR,
  donor: OPERATOR,
  'services-operator': OPERATOR,
  'network-operator': OPERATOR,
  // Exx section 1 gives its length, and says that the hub does not check its form.
  'case-document-1-id': text('TypeDocumentId', 0, 18),
  'case-document-1-expiration-date': MOMENT,
  'case-pending-activation-date': MOMENT,
  'case-termination-date': MOMENT,
  'porting-mode': choice('TypePortingMode', 'DAY', 'END', 'EOP'),
  'routing-number': {
    name: 'TypeRoutingNumber',
    kind: 'pattern',
    pattern: 'C[0-9]{4}',
    must: 'must be C and 4 digits',
  },
  'process-type': choice('TypeProcess', '1', '2'),
  attorney: { name: 'TypeBoolean', kind: 'boolean' },
  name: text('TypeName', 0, 256),
  'identifier-type': choice('TypeIdentifier', 'PES', 'REG', 'NIP', 'DOC'),
  'identifier-value': text('TypeIdentifierValue', 1, 64),
  reason: INT,
  status: choice('TypeCheck', '0', '1'),
};

const INSERT = choice('TypeInsert', 'INSERT');
const URGENT = choice('TypeInsertOrIntervention', 'INSERT', 'INTERVENTION');
const ANY = choice('TypeAnyOperation', 'INSERT', 'INTERVENTION', 'TRANSFORMATION');
const OPERATIONS: Readonly<Partial<Record<ExxType, Value>>> = { E03: ANY, E06: URGENT, E13: ANY, E23: URGENT };

export const EXX_TYPES = Object.keys(ELEMENTS) as ExxType[];

const byType = (make: (type: ExxType) => Shape): Readonly<Record<ExxType, Shape>> =>
  Object.fromEntries(EXX_TYPES.map((type) => [type, make(type)])) as Record<ExxType, Shape>;

export const EVENTS = byType((type) => ({
  kind: 'shape',
  attributes: {},
  children: ELEMENTS[type].map((name) => ({
    name,
    type: name === 'operation' ? (OPERATIONS[type] ?? INSERT) : EXX_VALUES[name],
    isOptional: OPTIONAL[type]?.includes(name),
  })),
}));

const NUMBERED = { date: DATE, package: INT };

export const PACKAGES = byType((type) => listOf(`event-${type}`, EVENTS[type], NUMBERED));

const REFERENCE_ID = digits('TypeReferenceId', 18);
const RANGE = { 'number-from': NUMBER, 'number-to': NUMBER };
const USERS = { 'using-operator': OPERATOR, 'services-operator': OPERATOR, 'network-operator': OPERATOR };

/** Xnn section 6.1. */
export const EXCHANGES: Readonly<Record<'X01' | 'X02', Shape>> = {
  X01: listOf('item', shape({}, { ...RANGE, 'operation-type': choice('TypeOperationType', 'INS', 'DEL') }), {
    'create-date': DATE,
    'effective-date': DATE,
    'providing-operator': OPERATOR,
    ...USERS,
    'number-type': choice('TypeNumberType', '1', '2', '3', '7'),
    'allocation-type': choice('TypeAllocationType', 'I', 'U'),
    'reference-id': REFERENCE_ID,
  }),
  X02: shape(
    { 'response-operator': OPERATOR, 'response-date': DATE, 'reference-id': REFERENCE_ID },
    { status: choice('TypeStatus', 'ACCEPT', 'REJECT'), reason: INT, description: text('TypeDescription', 0, 256) },
  ),
};

/** Xnn section 6.2. */
export const BROADCAST = listOf(
  'X15',
  shape(
    {},
    {
      ...RANGE,
      ...USERS,
      'number-type': choice('TypeNumberType', ...NUMBER_TYPES),
      'allocation-type': choice('TypeAllocationType', 'D', 'I', 'U'),
      'operation-type': choice('TypeOperationType', 'INS', 'DEL', 'XHG'),
    },
  ),
  NUMBERED,
);

/** How many of a child there may be. */
export const occurrencesOf = ({ isOptional, isRepeated }: Child): { least: number; most: number } => ({
  least: isOptional ? 0 : 1,
  most: isRepeated ? MOST_IN_PACKAGE : 1,
});
