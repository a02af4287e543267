/** Whether a text has what is sought. */
export type Finder = (text: string) => boolean;

// Past this length V8's own search can compare the whole of it at every place.
const MAX_NATIVE_LENGTH = 250;

/** Its time grows only with the text. For a long string that takes Knuth, Morris and Pratt's method. */
export function finderOf(sought: string): Finder {
  if (sought.length <= MAX_NATIVE_LENGTH) return (text) => text.includes(sought);
  const fallbacks = new Int32Array(sought.length);
  const advance = (matched: number, code: number): number => {
    while (matched > 0 && sought.charCodeAt(matched) !== code) matched = fallbacks[matched - 1]!;
    return sought.charCodeAt(matched) === code ? matched + 1 : 0;
  };
  for (let at = 1; at < sought.length; at++) fallbacks[at] = advance(fallbacks[at - 1]!, sought.charCodeAt(at));
  return (text) => {
    let matched = 0;
    for (let at = 0; at < text.length && matched < sought.length; at++) matched = advance(matched, text.charCodeAt(at));
    return matched === sought.length;
  };
}
