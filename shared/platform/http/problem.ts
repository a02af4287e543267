import { STATUS_CODES } from 'node:http';
import type * as z from 'zod';

export interface FieldFault {
  readonly field: string;
  readonly cause: string;
}

/** A refusal that the caller can act on. JSON routes send it as an RFC 9457 document. */
export class Problem extends Error {
  override readonly name = 'Problem';
  readonly status: number;
  /** Extension members of the document. */
  readonly members: Readonly<Record<string, unknown>>;

  constructor(status: number, detail: string, members: Readonly<Record<string, unknown>> = {}) {
    super(detail);
    this.status = status;
    this.members = members;
  }

  toJSON(): object {
    const { status } = this;
    return { type: 'about:blank', title: STATUS_CODES[status], status, detail: this.message, ...this.members };
  }
}

const MAX_FAULTS = 10;

export const describeFaults = (faults: readonly FieldFault[]): string =>
  faults.map(({ field, cause }) => `${field} ${cause}.`).join(' ');

export const badFields = (faults: readonly FieldFault[], status = 400): Problem =>
  new Problem(status, describeFaults(faults), { field: faults[0]?.field, errors: faults });

export const noSuchRoute = (method: string, path: string): Problem =>
  new Problem(404, `There is no route ${shorten(`${method} ${path}`)}. /openapi.json lists those that there are.`);

export const badField = (field: string, cause: string, status = 400): Problem => badFields([{ field, cause }], status);

/** Checks input against a schema. Each fault reads as a sentence whose subject is the field. */
export function validate<S extends z.ZodType>(
  schema: S,
  input: unknown,
  whole: string,
): { value: z.output<S> } | { faults: FieldFault[] } {
  // Only a failure is worth a second pass, with our own wording.
  const plain = schema.safeParse(input);
  const result = plain.success ? plain : schema.safeParse(input, { error: causeOf });
  if (result.success) return { value: result.data };
  const faults = result.error.issues.slice(0, MAX_FAULTS).map((issue) => {
    const path = issue.code === 'unrecognized_keys' ? [...issue.path, shorten(issue.keys[0] ?? '')] : issue.path;
    const field = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`)).join('');
    const missing = issue.code !== 'unrecognized_keys' && valueAt(input, path) === undefined && issue.code !== 'custom';
    return { field: field.replace(/^\./, '') || whole, cause: missing ? 'is required' : issue.message };
  });
  return { faults };
}

export function validated<S extends z.ZodType>(schema: S, input: unknown, whole: string): z.output<S> {
  const result = validate(schema, input, whole);
  if ('faults' in result) throw badFields(result.faults);
  return result.value;
}

/** Keeps a user's text short enough to quote in an answer. */
export const shorten = (text: string): string => (text.length > 60 ? `${text.slice(0, 60)}…` : text);

const valueAt = (input: unknown, path: readonly PropertyKey[]): unknown =>
  path.reduce((value, step) => (value as Record<PropertyKey, unknown> | undefined)?.[step], input);

function causeOf(issue: z.core.$ZodRawIssue): string {
  const unit = (origin: string): string => (origin === 'string' ? ' characters' : origin === 'array' ? ' items' : '');
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${/^[aeiou]/.test(issue.expected) ? 'an' : 'a'} ${issue.expected.replace(/^int$/, 'integer')}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map(String).join(', ')}`;
    case 'too_big':
      return `must ${unit(issue.origin) ? 'have' : 'be'} at most ${issue.maximum}${unit(issue.origin)}`;
    case 'too_small':
      if (unit(issue.origin) && issue.minimum === 1) return 'must not be empty';
      return `must ${unit(issue.origin) ? 'have' : 'be'} at least ${issue.minimum}${unit(issue.origin)}`;
    case 'unrecognized_keys':
      return 'is not a known field';
    case 'invalid_key':
      return `is not a valid name: it ${issue.issues[0]?.message}`;
    case 'invalid_format':
      return `must be a valid ${issue.format}`;
    default:
      return 'is not valid';
  }
}
