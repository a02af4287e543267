import { Scanner, TOKEN } from './scanner.ts';

export type Parameter = [name: string, value: string];

/** A Content-Type or Content-Disposition, in wire text and in the sender's case. */
export interface Labelled {
  /** Empty if it cannot be read. A type may lack its subtype. */
  label: string;
  parameters: Parameter[];
}

// Some programs put an encoded word here without quotes.
const UNQUOTED_WORD = /[^; \t\r\n]*/y;
const PIECE = /^([^*]*)\*(\d{1,9})(\*?)$/;

export function contentType(field: string): Labelled {
  const scanner = new Scanner(field);
  const type = scanner.run(TOKEN);
  if (scanner.next === undefined) return { label: type, parameters: [] };
  const subtype = type !== '' && scanner.take('/') ? scanner.run(TOKEN) : '';
  if (subtype === '' || scanner.isUnclosed || (scanner.next ?? ';') !== ';') return { label: '', parameters: [] };
  return { label: `${type}/${subtype}`, parameters: parametersAt(scanner) };
}

export function contentDisposition(field: string): Labelled {
  const scanner = new Scanner(field);
  const label = scanner.run(TOKEN);
  return { label: scanner.isUnclosed ? '' : label, parameters: parametersAt(scanner) };
}

/** As it was written. Empty unless the field is one token. */
export function transferEncoding(field = ''): string {
  const scanner = new Scanner(field);
  const token = scanner.run(TOKEN);
  return scanner.next === undefined && !scanner.isUnclosed ? token : '';
}

/** @param name in lower case */
export const parameterOf = ({ parameters }: Labelled, name: string): string | undefined =>
  parameters.find(([other]) => other.toLowerCase() === name)?.[1];

function parametersAt(scanner: Scanner): Parameter[] {
  const parameters: Parameter[] = [];
  while (scanner.next !== undefined) {
    const parameter = parameterAt(scanner);
    if (parameter) parameters.push(parameter);
    else scanner.at++;
  }
  return joined(parameters);
}

function parameterAt(scanner: Scanner): Parameter | undefined {
  if (!scanner.take(';')) return undefined;
  const name = scanner.run(TOKEN);
  if (!scanner.take('=')) return undefined;
  const value = scanner.next === '"' ? scanner.quoted() : scanner.run(scanner.next === '=' ? UNQUOTED_WORD : TOKEN);
  return value === undefined || scanner.isUnclosed ? undefined : [name, value];
}

export const percentEncoded = (wireText: string): string =>
  wireText.replace(
    /[^\w!#$&+.^`{|}~-]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );

export const percentDecoded = (wireText: string): string =>
  wireText.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** Joins the numbered pieces of a long value (RFC 2231 3), and leaves it encoded. Pieces with a gap stay apart. */
function joined(parameters: Parameter[]): Parameter[] {
  const whole: Parameter[] = [];
  const split = new Map<string, { number: number; isEncoded: boolean; parameter: Parameter }[]>();
  for (const parameter of parameters) {
    const [, name, number, star] = PIECE.exec(parameter[0]) ?? [];
    if (name === undefined) whole.push(parameter);
    else {
      if (!split.has(name)) split.set(name, []);
      split.get(name)!.push({ number: Number(number), isEncoded: star === '*', parameter });
    }
  }
  for (const name of [...split.keys()].sort()) {
    const pieces = split.get(name)!.sort((a, b) => a.number - b.number);
    if (pieces.some(({ number }, index) => number !== index)) pieces.forEach(({ parameter }) => whole.push(parameter));
    else if (!pieces.some(({ isEncoded }) => isEncoded))
      whole.push([name, pieces.map(({ parameter }) => parameter[1]).join('')]);
    else {
      const values = pieces.map(({ isEncoded, parameter: [, value] }) => (isEncoded ? value : percentEncoded(value)));
      whole.push([`${name}*`, (pieces[0]!.isEncoded ? '' : "''") + values.join('')]);
    }
  }
  return whole;
}
