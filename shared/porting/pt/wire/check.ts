import { shorten } from '../../../platform/http/problem.ts';
import type { Refusal } from '../../profile.ts';
import { because } from '../codes.ts';
import { CODE, type Pairs } from './lines.ts';
import { isInbound, isMessageType, namesIn, tableToHub, type InboundType, type Table } from './messages.ts';
import { parameterNamed, PARAMETERS, type Fields, type Format, type Parameter } from './parameters.ts';

/** With a refusal, `fields` has those parameters that could be read. */
type Checked =
  | { readonly type: InboundType; readonly fields: Fields; readonly refusal?: undefined }
  | { readonly type?: InboundType; readonly fields: Fields; readonly refusal: Refusal };

// These would break a line, or show that an earlier decoding lost a letter.
const NOT_TEXT = /[\p{Cs}\p{Zl}\p{Zp}\uFFFD]|[^\P{Cc}\t]/u;

/** Holds a provider's message to its table (section 5.1) and its parameters to their formats (section 6). */
export function checkMessage({ pairs, fault }: Pairs): Checked {
  const codes = pairs.flatMap(([name, value]) => (name.toLowerCase() === CODE.toLowerCase() ? [value] : []));
  const type = codes.find(isInbound);
  const fields: Partial<Record<Parameter, string>> = {};
  const seen = new Set<Parameter>();
  let refusal = fault ?? codeFault(codes);
  let stray: Refusal | undefined;
  const faults = new Map<Parameter, Refusal>();

  for (const [spelling, stated] of pairs) {
    const name = parameterNamed(spelling);
    if (!name) {
      if (spelling.toLowerCase() !== CODE.toLowerCase())
        stray ??= because('FORBIDDEN', `No parameter is called ${shorten(spelling)}.`, shorten(spelling));
    } else if (seen.has(name)) {
      refusal ??= because('REPEATED', `${name} is present more than once.`, name);
    } else {
      seen.add(name);
      const value = stated.normalize('NFC');
      const format: Format = PARAMETERS[name];
      const wrong = value === '' ? undefined : contentFault(name, format, value);
      if (wrong) faults.set(name, wrong);
      else fields[name] = (value && format.canonical?.(value)) || value;
    }
  }
  if (refusal || !type) return { type, fields, refusal: refusal! };

  const table = tableToHub(type, fields);
  // The type of number chooses a 001's column, so nothing else can be judged without it.
  const names = type === '001' ? ['TipoNumero' as const, ...namesIn(table)] : namesIn(table);
  for (const name of names) refusal ??= faults.get(name) ?? presenceFault(name, table, fields);
  const forbidden = [...seen].find((name) => !table[name]);
  if (forbidden) stray ??= because('FORBIDDEN', `${forbidden} cannot be present in this ${type}.`, forbidden);
  refusal ??= stray;
  return refusal ? { type, fields, refusal } : { type, fields };
}

function codeFault([code, second]: readonly string[]): Refusal | undefined {
  if (code === undefined) return because('MISSING', `${CODE} is missing.`, CODE);
  if (second !== undefined) return because('REPEATED', `${CODE} is present more than once. Send one message.`, CODE);
  if (code === '') return because('EMPTY', `${CODE} is empty.`, CODE);
  if (isInbound(code)) return undefined;
  if (isMessageType(code)) return because('NOT_AUTHORISED', `Only the Reference Entity sends a ${code}.`, CODE);
  return because('INVALID', `${CODE} must be 001 to 019, on a line of its own.`, CODE);
}

function contentFault(
  name: Parameter,
  { length, expected, pattern, holds }: Format,
  value: string,
): Refusal | undefined {
  if (value.length > length && [...value].length > length)
    return because('TOO_LONG', `${name} has at most ${length} characters.`, name);
  const isValid = !NOT_TEXT.test(value) && (pattern?.test(value) ?? true) && (holds?.(value) ?? true);
  return isValid ? undefined : because('INVALID', `${name} must be ${expected}.`, name);
}

function presenceFault(name: Parameter, table: Table, fields: Fields): Refusal | undefined {
  if (table[name] === 'O') return undefined;
  if (fields[name] === undefined) return because('MISSING', `${name} is missing.`, name);
  return fields[name] === '' && table[name] === 'M' ? because('EMPTY', `${name} is empty.`, name) : undefined;
}
