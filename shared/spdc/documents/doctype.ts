const COMMENT_OR_INSTRUCTION = /<!--[^]*?-->|<\?[^]*?\?>/.source;

/**
 * Puts a comment of as many lines in the place of a document's DOCTYPE. Nothing in it is read, so no DTD is fetched and
 * its entities stay unknown. One that never ends is left for the XML reader to refuse.
 */
export function withoutDoctype(xml: string): string {
  const start = endOfProlog(xml);
  const end = xml.startsWith('<!DOCTYPE', start) ? endOfDoctype(xml, start) : undefined;
  if (end === undefined) return xml;
  return `${xml.slice(0, start)}<!--${xml.slice(start, end).replace(/[^\r\n]/g, '')} -->${xml.slice(end)}`;
}

function endOfProlog(xml: string): number {
  const token = new RegExp(`\\s+|${COMMENT_OR_INSTRUCTION}`, 'y');
  let end = 0;
  while (token.test(xml)) end = token.lastIndex;
  return end;
}

/** A `>` does not end it inside quotes, or inside the internal subset's brackets. */
function endOfDoctype(xml: string, start: number): number | undefined {
  const token = new RegExp(`${COMMENT_OR_INSTRUCTION}|"[^"]*"|'[^']*'|<(?!!--|\\?)|[[\\]>]|[^"'<>[\\]]+`, 'y');
  token.lastIndex = start;
  let inSubset = false;
  for (let found; (found = token.exec(xml)?.[0]);) {
    if (found === '[' || found === ']') inSubset = found === '[';
    if (found === '>' && !inSubset) return token.lastIndex;
  }
  return undefined;
}
