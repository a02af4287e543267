/** Modified UTF-7 (RFC 3501 5.1.3). */
export const encodeFolderName = (unicode: string): string =>
  unicode.replace(/&|[^ -~]+/g, (run) => {
    const base64 = run === '&' ? '' : Buffer.from(run, 'utf16le').swap16().toString('base64');
    return `&${base64.replaceAll('=', '').replaceAll('/', ',')}-`;
  });

/** A name has one valid spelling. Any other gives undefined, as does half of a surrogate pair. */
export function decodeFolderName(wire: string): string | undefined {
  const unicode = wire.replace(/&([\w+,]*)-/g, (_, base64: string) => {
    const bytes = Buffer.from(base64.replaceAll(',', '/'), 'base64');
    return base64 === ''
      ? '&'
      : bytes
          .subarray(0, bytes.length & ~1)
          .swap16()
          .toString('utf16le');
  });
  return encodeFolderName(unicode) === wire && !/\p{Surrogate}/u.test(unicode) ? unicode : undefined;
}
