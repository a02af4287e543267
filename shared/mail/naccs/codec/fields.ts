import { shorten } from '../../../platform/http/problem.ts';
import { CodecError } from './errors.ts';
import { fromEuc, toEuc } from './euc-jp.ts';
import type { Item, Layout, Value, Values } from './layout.ts';

// NACCS EDI specification, 3.1.2.2 and 3.1.2.3. A line here has a character for each byte, and no CRLF.

const MAX_BODY_BYTES = 700_000 - 400;

const RULES = {
  n: [/^(-?(\d+(\.\d+)?|\.\d+))?$/, 'must be digits, with perhaps a minus sign and a point'],
  an: [/^[ -`{-~]*$/, 'must be ASCII with no lower case'],
  sn: [/^[ -~]*$/, 'must be ASCII'],
  j: [/^/, ''],
} as const;

type Field = Required<Pick<Item, 'type' | 'width'>>;

function checked(text: string, { type }: Field, path: string): string {
  const [pattern, cause] = RULES[type];
  if (!pattern.test(text)) throw new CodecError('field', path, cause);
  return text;
}

/** Padded to its width. It is never cut. */
export function writeField(value: unknown, field: Field, path: string): string {
  // JSON's parser may have rounded a longer number.
  const isExact = typeof value === 'number' && field.type === 'n' && String(value).replace(/\D/g, '').length <= 15;
  if (typeof value !== 'string' && !isExact)
    throw new CodecError(
      'field',
      path,
      `must be a string${field.type === 'n' ? ', or a number of up to 15 digits' : ''}`,
    );
  const bytes = toEuc(String(value), path);
  checked(bytes, field, path);
  if (bytes.length > field.width)
    throw new CodecError('field', path, `takes ${bytes.length} bytes in EUC-JP, and has room for ${field.width}`);
  return field.type === 'n' ? bytes.padStart(field.width) : bytes.padEnd(field.width);
}

export const unpadded = (bytes: string): string => bytes.slice(0, bytes.search(/(?<! ) *$/));

/** @param isStrict whether it must also keep to its type */
function readField(line: string, field: Field, path: string, isStrict: boolean): string {
  if (line.length !== field.width)
    throw new CodecError('field', path, `has ${line.length} bytes, and must be padded to exactly ${field.width}`);
  const text = fromEuc(field.type === 'n' ? line.replace(/^ +/, '') : unpadded(line), path);
  return isStrict ? checked(text, field, path) : text;
}

/** Lines, among which each run of blank repetitions stays a count, since most of a large layout is never sent. */
type Run = string | { readonly blank: Item; readonly times: number };

const isNone = (value: unknown): value is null | undefined => value === undefined || value === null;

const byName = (values: object): Map<string, unknown> =>
  new Map(Object.entries(values).map(([name, value]) => [name.normalize('NFC'), value]));

function addOnce(runs: Run[], item: Item, value: unknown, path: string): void {
  if (isNone(value)) runs.push({ blank: item, times: 1 });
  else if (item.items) addAll(runs, item.items, value, path);
  else runs.push(writeField(value, item as Field, path));
}

function addAll(runs: Run[], items: readonly Item[], values: unknown, path: string): void {
  if (typeof values !== 'object' || values === null || Array.isArray(values))
    throw new CodecError('field', path, 'must be an object');
  const given = byName(values);
  for (const item of items) {
    const [value, own] = [given.get(item.name), `${path}.${item.name}`];
    given.delete(item.name);
    if (item.repeat === undefined) addOnce(runs, item, value, own);
    else {
      const list = value ?? [];
      if (!Array.isArray(list) || list.length > item.repeat)
        throw new CodecError('field', own, `must be a list of at most ${item.repeat}`);
      list.forEach((one, at) => addOnce(runs, item, one, `${own}[${at}]`));
      runs.push({ blank: item, times: item.repeat - list.length });
    }
    if (runs.length > MAX_BODY_BYTES) throw tooLong();
  }
  for (const name of given.keys()) throw new CodecError('field', `${path}.${shorten(name)}`, 'is not in the layout');
}

const tooLong = (): CodecError => new CodecError('length', 'The message', 'would be longer than 700,000 bytes');

function* blankLines({ items, width }: Item): Generator<string> {
  if (!items) yield ' '.repeat(width!);
  for (const item of items ?? []) for (let count = 0; count < (item.repeat ?? 1); count++) yield* blankLines(item);
}

const hasValue = (run: Run): boolean => typeof run === 'string' && /[^ ]/.test(run);

function textOf(runs: readonly Run[]): string {
  let text = '';
  const add = (line: string): void => {
    if ((text += `${line}\r\n`).length > MAX_BODY_BYTES) throw tooLong();
  };
  for (const run of runs) {
    if (typeof run === 'string') add(run);
    else for (let count = 0; count < run.times; count++) for (const line of blankLines(run.blank)) add(line);
  }
  return text;
}

/**
 * What follows a message's header, with a character for each byte.
 * @param isTrimmed stops after the last field that has a value, as requests and results of the types R and U do
 */
export function writeFields({ items, ending = 'repeating' }: Layout, values: unknown, isTrimmed: boolean): string {
  const runs: Run[] = [];
  addAll(runs, items, values, 'fields');
  if (isTrimmed) return textOf(runs.slice(0, runs.findLastIndex(hasValue) + 1));
  const last = items.at(-1);
  if (last?.repeat === undefined || ending === 'common') return textOf(runs);
  // Only the repetitions up to the last that is used, each of them whole.
  const given = byName(values as Values);
  const repetitions = ((given.get(last.name) ?? []) as unknown[]).map((value) => {
    const own: Run[] = [];
    return (addOnce(own, last, value, ''), own);
  });
  const common = runs.slice(0, runs.length - repetitions.flat().length - 1);
  const used = repetitions.slice(0, repetitions.findLastIndex((own) => own.some(hasValue)) + 1).flat();
  return textOf([
    ...common,
    ...used,
    ...(used.length === 0 && ending === 'repeating' ? [{ blank: last, times: 1 }] : []),
  ]);
}

const isBlank = (value: Value): boolean => (typeof value === 'string' ? value === '' : Object.keys(value).length === 0);

/**
 * The lines may end anywhere.
 * @param isRequest holds them to their types, and to the rule that none follows the last value
 */
export function readFields({ items }: Layout, lines: readonly string[], isRequest: boolean): Values {
  let [at, lastPath] = [0, ''];
  const readOnce = (item: Item, path: string): Value =>
    item.items ? readAll(item.items, path) : readField(lines[at++]!, item as Field, (lastPath = path), isRequest);

  function readAll(items: readonly Item[], path: string): Values {
    const values: [string, Value][] = [];
    for (const item of items) {
      const [own, list] = [`${path}.${item.name}`, [] as Value[]];
      while (at < lines.length && list.length < (item.repeat ?? 1))
        list.push(readOnce(item, item.repeat ? `${own}[${list.length}]` : own));
      list.length = list.findLastIndex((value) => !isBlank(value)) + 1;
      if (list.length > 0) values.push([item.name, item.repeat ? list : list[0]!]);
    }
    return Object.fromEntries(values);
  }

  const values = readAll(items, 'fields');
  if (at < lines.length)
    throw new CodecError('field', 'The message', `has ${lines.length} fields, and its layout ends after ${at}`);
  if (isRequest && at > 0 && !hasValue(lines[at - 1]!))
    throw new CodecError('field', lastPath, 'is blank, and a request ends with its last value');
  return values;
}
