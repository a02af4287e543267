export function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** Each field after its length (RFC 4251, section 5). */
export const sshStrings = (...fields: (string | Buffer)[]): Buffer =>
  Buffer.concat(fields.flatMap((field) => [uint32(Buffer.byteLength(field)), Buffer.from(field)]));

/** Undefined unless the bytes are a whole number of fields. */
export function readSshStrings(bytes: Buffer): Buffer[] | undefined {
  const fields: Buffer[] = [];
  for (let at = 0; at < bytes.length;) {
    const start = at + 4;
    if (start > bytes.length) return undefined;
    at = start + bytes.readUInt32BE(at);
    if (at > bytes.length) return undefined;
    fields.push(bytes.subarray(start, at));
  }
  return fields;
}
