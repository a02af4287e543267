const LF = 10;
const PIECE_BYTES = 256 * 1024;

/**
 * A message as a multi-line answer, in pieces, with its closing dot (RFC 1939, section 3). A dot after a bare LF is doubled too,
 * since most clients end a line there.
 */
export function* stuffed(message: Buffer): Generator<Buffer> {
  for (let at = 0; at < message.length; at += PIECE_BYTES) {
    // The byte before a piece tells whether it starts a line.
    const text =
      at === 0
        ? `\n${message.toString('latin1', 0, PIECE_BYTES)}`
        : message.toString('latin1', at - 1, at + PIECE_BYTES);
    yield Buffer.from(text.replaceAll('\n.', '\n..').slice(1), 'latin1');
  }
  const hasEnd = message.length === 0 || message.subarray(-2).toString('latin1') === '\r\n';
  yield Buffer.from(hasEnd ? '.\r\n' : '\r\n.\r\n');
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
