import { bigEndian } from './bytes.ts';

export const CODE = { request: 1, response: 2 } as const;
export const SUBTYPE = { challenge: 1, authenticationReject: 2, synchronizationFailure: 4, clientError: 14 } as const;
export const AT = { rand: 1, autn: 2, res: 3, auts: 4, mac: 11, clientErrorCode: 22 } as const;

/** An EAP-AKA packet (RFC 4187, 8.1). */
export interface EapPacket {
  code: number;
  id: number;
  subtype: number;
  /** By type, in the packet's order. A value is all that follows the length, with its reserved bytes and padding. */
  attributes: Map<number, Buffer>;
}

export interface Malformed {
  /** Completes the sentence "The packet ...". */
  flaw: string;
}

const EAP_AKA = 23;
const HEADER_BYTES = 8;
const FIRST_SKIPPABLE = 128;
const KNOWN = new Set<number>(Object.values(AT));

function writeAttribute([type, value]: [number, Buffer]): Buffer {
  const words = Math.ceil((value.length + 2) / 4);
  return Buffer.concat([Buffer.of(type, words), value], words * 4);
}

export function writePacket({ code, id, subtype, attributes }: EapPacket): Buffer {
  const body = Buffer.concat([...attributes].map(writeAttribute));
  const length = bigEndian(HEADER_BYTES + body.length, 2);
  return Buffer.concat([Buffer.of(code, id), length, Buffer.of(EAP_AKA, subtype, 0, 0), body]);
}

function readAttributes(body: Buffer): Map<number, Buffer> | Malformed {
  const attributes = new Map<number, Buffer>();
  for (let rest = body; rest.length > 0;) {
    const [type = 0, words = 0] = rest;
    if (words === 0 || words * 4 > rest.length) return { flaw: `gives attribute ${type} an impossible length` };
    if (type < FIRST_SKIPPABLE && !KNOWN.has(type)) return { flaw: `has the unexpected attribute ${type}` };
    if (type < FIRST_SKIPPABLE && attributes.has(type)) return { flaw: `repeats attribute ${type}` };
    attributes.set(type, rest.subarray(2, words * 4));
    rest = rest.subarray(words * 4);
  }
  return attributes;
}

/** Bytes beyond a packet's stated length are padding (RFC 3748, 4). */
export const withoutPadding = (bytes: Buffer): Buffer => bytes.subarray(0, bytes.readUInt16BE(2));

/** The attributes' values are views of the bytes given, not copies. */
export function readPacket(bytes: Buffer): EapPacket | Malformed {
  if (bytes.length < 4 || bytes.readUInt16BE(2) > bytes.length) return { flaw: 'is cut short' };
  const packet = withoutPadding(bytes);
  const [code = 0, id = 0, , , type, subtype = 0] = packet;
  if (type !== EAP_AKA) return { flaw: 'is not of the type EAP-AKA' };
  if (packet.length < HEADER_BYTES) return { flaw: 'is cut short' };
  const attributes = readAttributes(packet.subarray(HEADER_BYTES));
  return 'flaw' in attributes ? attributes : { code, id, subtype, attributes };
}
