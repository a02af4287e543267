// A name needs no value and a quotation no end: were either to fail, the same text would be scanned again and again.
const PARAMETER = /([^\s,="]+)(?:\s*=\s*(?:"((?:[^"\\]|\\[^])*)"?|([^\s,]*)))?/g;

/** The `name=value` list of an authentication header (RFC 9110, 11.2), by lower-case name. The first of a name counts. */
export function readAuthParameters(text: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [, name, quoted, bare] of text.matchAll(PARAMETER)) {
    const value = quoted?.replace(/\\([^])/g, '$1') ?? bare;
    if (name && value !== undefined && !parameters.has(name.toLowerCase())) parameters.set(name.toLowerCase(), value);
  }
  return parameters;
}

/** Drops what no header may hold, line breaks above all. */
const quote = (value: string): string => `"${value.replace(/[^\x20-\x7e\x80-\xff]/g, '').replace(/["\\]/g, '\\$&')}"`;

const isToken = (value: string): boolean => /^[\w.-]+$/.test(value);

/** Quotes every value but those of the names in `bare`, and leaves out those that are undefined. */
export const writeAuthParameters = (parameters: Record<string, string | undefined>, bare: string[]): string =>
  Object.entries(parameters)
    .flatMap(([name, value]) =>
      value === undefined ? [] : `${name}=${bare.includes(name) && isToken(value) ? value : quote(value)}`,
    )
    .join(', ');
