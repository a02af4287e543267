import { NOT_XML_CHARACTER } from '../../platform/xml/write-xml.ts';

interface Format {
  /** Completes "must be". */
  readonly wanted: string;
  /** The text of the `parm`, or undefined if the value is not of this format. */
  read(value: string | number | boolean): string | undefined;
}

const matching = (wanted: string, pattern: RegExp): Format => ({
  wanted,
  read: (value) => (pattern.test(String(value).trim()) ? String(value).trim() : undefined),
});

const text: Format = { wanted: 'text', read: (value) => (typeof value === 'boolean' ? undefined : String(value)) };

// RCC.14 Table 19 writes a `bool` as a digit.
const BOOLEANS = new Map(Object.entries({ true: '1', false: '0', 1: '1', 0: '0' }));

/** The values of a leaf's DFFormat. */
const FORMATS = {
  chr: text,
  xml: text,
  // Each management object has its own way to write these bytes as text.
  bin: text,
  b64: matching('base64', /^([A-Za-z\d+/]{4})*([A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/),
  bool: { wanted: 'true or false', read: (value) => BOOLEANS.get(String(value).trim().toLowerCase()) },
  int: matching('a whole number', /^[+-]?\d+$/),
  float: matching('a number', /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i),
  date: matching('an ISO 8601 date, such as 2026-03-31', /^\d{4}(-?)(0[1-9]|1[0-2])\1(0[1-9]|[12]\d|3[01])$/),
  time: matching(
    'an ISO 8601 time, such as 23:30:00',
    /^([01]\d|2[0-3])(:?[0-5]\d){1,2}([.,]\d+)?(Z|[+-]\d\d(:?\d\d)?)?$/,
  ),
  null: matching('an empty string', /^$/),
} satisfies Record<string, Format>;

export type LeafFormat = keyof typeof FORMATS;

export const isLeafFormat = (name: string): name is LeafFormat => Object.hasOwn(FORMATS, name);

const PLACEHOLDER = /\{\{[^{}]+\}\}/;

/** A leaf's value as a `parm` holds it. What a placeholder stands for is not known yet, so it is not checked. */
export function leafText(format: LeafFormat, value: unknown): { text: string } | { cause: string } {
  if (typeof value === 'string' && NOT_XML_CHARACTER.test(value))
    return { cause: 'has a control character, which XML does not allow' };
  if (typeof value === 'string' && PLACEHOLDER.test(value)) return { text: value };
  if (Number.isInteger(value) && !Number.isSafeInteger(value))
    return { cause: 'has more digits than a JSON number keeps. Put it in quotes' };
  const isScalar = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  const read = isScalar ? FORMATS[format].read(value) : undefined;
  return read === undefined ? { cause: `must be ${FORMATS[format].wanted} (DFFormat ${format})` } : { text: read };
}
