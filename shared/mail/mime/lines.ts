export const LF = 10;
export const CR = 13;

/** Where the next line starts, or the bytes end. */
export const lineAfter = (bytes: Buffer, at: number): number => bytes.indexOf(LF, at) + 1 || bytes.length;

export const isBlankLine = (bytes: Buffer, at: number): boolean =>
  bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] === LF);

export const isSpace = (byte: number | undefined): boolean => byte === 32 || byte === 9;

/** The length of the line break that ends at an offset. */
export const breakBefore = (bytes: Buffer, at: number): number =>
  bytes[at - 1] !== LF ? 0 : bytes[at - 2] === CR ? 2 : 1;

/** A header field with its folded lines and its last line break. */
export interface FieldRange {
  /** In lower case. Empty for a line that has no colon, whose value is then all of it. */
  readonly name: string;
  readonly start: number;
  readonly value: number;
  readonly end: number;
}

/** Of one header. What follows them counts as one field with no name. */
export const MAX_FIELDS = 10_000;

/** Where the first blank line after an offset starts, or the bytes end. */
function blankLineAfter(bytes: Buffer, from: number): number {
  const first = bytes.indexOf('\n\r\n', from) + 1 || bytes.length;
  return bytes.subarray(0, first).indexOf('\n\n', from) + 1 || first;
}

/** Each field from an offset to the blank line, or to `end`. */
export function* fieldsIn(bytes: Buffer, from = 0, to = bytes.length): Generator<FieldRange, void, void> {
  for (let start = from, end, count = 0; start < to && !isBlankLine(bytes, start); start = end) {
    if (count++ === MAX_FIELDS)
      return yield { name: '', start, value: start, end: blankLineAfter(bytes.subarray(0, to), start) };
    const firstLineEnd = (end = Math.min(lineAfter(bytes, start), to));
    while (end < to && isSpace(bytes[end])) end = Math.min(lineAfter(bytes, end), to);
    let colon = start;
    while (colon < firstLineEnd && bytes[colon] !== 58) colon++;
    if (colon === firstLineEnd) yield { name: '', start, value: start, end };
    else {
      let nameEnd = colon;
      while (nameEnd > start && isSpace(bytes[nameEnd - 1])) nameEnd--;
      yield { name: bytes.toString('latin1', start, nameEnd).toLowerCase(), start, value: colon + 1, end };
    }
  }
}

/** A field's value as unfolded wire text. */
export function valueOf(bytes: Buffer, { value, end }: FieldRange, most = Infinity): string {
  while (value < end && isSpace(bytes[value])) value++;
  const text = bytes.toString('latin1', value, Math.min(end - breakBefore(bytes, end), value + most));
  return text.includes('\n') ? text.replace(/\r?\n/g, '') : text;
}
