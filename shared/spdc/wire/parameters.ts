import { malformed } from './reply.ts';

/** By name in lower case. An empty value counts as none, but leaves its name. */
export type Parameters = ReadonlyMap<string, readonly string[]>;

function parametersOf(pairs: Iterable<readonly [string, string]>): Parameters {
  const parameters = new Map<string, string[]>();
  for (const [written, text] of pairs) {
    const [name, value] = [written.toLowerCase(), text.trim()];
    const values = parameters.get(name) ?? [];
    if (value !== '' && !values.includes(value)) values.push(value);
    parameters.set(name, values);
  }
  return parameters;
}

export const readQuery = (query: string): Parameters => parametersOf(new URLSearchParams(query));

/** A client of TS.43 may send its parameters as one JSON object. */
export function readMembers(members: Readonly<Record<string, unknown>>): Parameters {
  const isPlain = (value: unknown): boolean => typeof value === 'string' || typeof value === 'number';
  return parametersOf(
    Object.entries(members).flatMap(([name, value]) =>
      [value]
        .flat()
        .filter(isPlain)
        .map((one) => [name, String(one)] as const),
    ),
  );
}

export function readJsonObject(body: Buffer): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(body.toString());
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  } catch {
    // Refused below, in words that quote none of it.
  }
  throw malformed('The body must be a JSON object.');
}

/** The one value of a parameter, whose name is given in lower case. */
export function only(parameters: Parameters, name: string): string | undefined {
  const values = parameters.get(name);
  if (values && values.length > 1) throw malformed(`${name} is given twice, with different values.`);
  return values?.[0];
}
