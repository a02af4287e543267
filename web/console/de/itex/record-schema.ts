import type { Answer, Schema } from '../../kit.ts';

export type Tables = Answer<'get', '/de/itex/tables'>;
export type Draft = Readonly<Record<string, unknown>> & { readonly reply?: { class?: string; reason?: string } };

/** What a form is for. */
export interface Purpose {
  readonly kind: string;
  readonly message: string;
  /** The segments that the node writes, or repeats from the order. */
  readonly known?: readonly string[];
  /** The classes that an answer may have. */
  readonly answers?: readonly string[];
}

// The node fills these in, and the specification has no use for the last two.
const FILLED = ['request.operator', 'reply.class'];
const UNUSED = ['unitKind', 'units'];

/** The form of one record, from the tables. A reply's reason and class decide which segments it has. */
export function schemaOf({ segments, records, reasons }: Tables, purpose: Purpose, { reply }: Draft): Schema {
  const { kind, message, known = [], answers } = purpose;
  const classes = reasons[kind]?.[reply?.reason ?? ''] ?? [];
  const chosen = classes.find((one) => one === reply?.class) ?? classes[0] ?? '';
  const types = records.filter((one) => one.kind === kind && one.message === message);
  const { slots } = types.find((one) => one.classes?.includes(chosen)) ?? types[0]!;
  const choices: Record<string, readonly string[] | undefined> = {
    'answer.class': answers,
    'reply.class': classes,
    // Two parts have two reasons, which are typed.
    'reply.reason': /^PRE[WG]$/.test(kind) || message === 'STR' ? undefined : Object.keys(reasons[kind] ?? {}),
  };
  const applies: Record<string, boolean> = {
    'reply.class': classes.length > 1,
    'reply.date': chosen === 'B4' || /NAT/.test(reply?.reason ?? ''),
  };

  function valuesOf({ name: segment, fields }: Tables['segments'][number]): Schema {
    const isShown = ({ name, length }: { name: string; length: number }): boolean =>
      length > 0 && !UNUSED.includes(name) && (applies[`${segment}.${name}`] ?? true);
    const shown = fields.filter(isShown).map((field) => ({ ...field, path: `${segment}.${field.name}` }));
    return {
      properties: Object.fromEntries(
        shown.map(({ name, path, length, isDate, values }) => [
          name,
          { type: 'string', enum: choices[path] ?? values, ...(isDate ? { format: 'date' } : { maxLength: length }) },
        ]),
      ),
      required: shown
        .filter(({ mandatory, path }) => mandatory && segment !== 'contact' && !FILLED.includes(path))
        .map(({ name }) => name),
    };
  }

  const parts = slots
    .flatMap((slot) =>
      segments.filter(({ name }) => slot.segments.includes(name)).map((segment) => ({ slot, segment })),
    )
    .filter(({ segment }) => !['order', 'bracket', ...known].includes(segment.name));
  return {
    properties: Object.fromEntries(
      parts.map(({ slot, segment }) => [
        segment.name,
        segment.repeats ? { items: valuesOf(segment), minItems: slot.least, maxItems: slot.most } : valuesOf(segment),
      ]),
    ),
    required: parts
      .filter(({ slot, segment }) => slot.least > 0 && slot.segments.length === 1 && segment.name !== 'contact')
      .map(({ segment }) => segment.name),
  };
}
