const LF = 10;

/**
 * A message as a multi-line answer, with its closing dot (RFC 1939, section 3). A dot after a bare LF is doubled too,
 * since most clients end a line there.
 */
export function stuffed(message: Buffer): Buffer {
  const text = message.toString('latin1').replace(/(?<=^|\n)\./g, '..');
  return Buffer.from(`${text}${text === '' || text.endsWith('\r\n') ? '' : '\r\n'}.\r\n`, 'latin1');
}

/** The header, its blank line, and so many lines of the body. */
export function topOf(message: Buffer, lines: number): Buffer {
  let [end, left] = [0, Infinity];
  while (end < message.length && left > 0) {
    const next = message.indexOf(LF, end) + 1 || message.length;
    const isBlank = next - end === (message[end] === 13 ? 2 : 1);
    [end, left] = [next, left === Infinity && isBlank ? lines : left - 1];
  }
  return message.subarray(0, end);
}
