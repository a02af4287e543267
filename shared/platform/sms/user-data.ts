import smpp from 'smpp';
import type { SmsMessage } from './sms.ts';

const CODING = { gsm: 0, ucs2: 8 };
const MAX_BYTES = 140;

export interface UserData {
  readonly coding: number;
  /** Any header, then the text. GSM's alphabet takes a byte a character here, and the centre packs it. */
  readonly bytes: Buffer;
}

/** Application port addressing with 16 bits, from port 0 (TS 23.040, 9.2.3.24.4). */
const headerOf = (port: number): Buffer => Buffer.from([6, 5, 4, port >> 8, port & 0xff, 0, 0]);

/** Undefined if it does not fit in one SMS. An application is sent UCS2 where that fits, since some read no other. */
export function userDataOf({ text, port }: Pick<SmsMessage, 'text' | 'port'>): UserData | undefined {
  const { ASCII: gsm, UCS2: ucs2 } = smpp.encodings;
  const header = port === undefined ? Buffer.alloc(0) : headerOf(port);
  const room = MAX_BYTES - header.length;
  const fitting = (coding: number, bytes: Buffer, most: number): UserData | undefined =>
    bytes.length <= most ? { coding, bytes: Buffer.concat([header, bytes]) } : undefined;
  const narrow = gsm.match(text) ? fitting(CODING.gsm, gsm.encode(text), Math.floor((room * 8) / 7)) : undefined;
  const wide = fitting(CODING.ucs2, ucs2.encode(text), room);
  return port === undefined ? (narrow ?? wide) : (wide ?? narrow);
}
