import { Fault } from './faults.ts';

/** Section 6.5.2.3: a file is refused as a whole, or one of its records is. */
export interface Notification {
  readonly code: number;
  readonly file: string;
  /** The faulty record, from its number on. */
  readonly record?: string;
}

/** As a record of a CON file, from its type on. */
export const writeNotification = ({ code, file, record }: Notification): string =>
  record === undefined
    ? `D01;${code};${file};`.padEnd(121)
    : `D02;${code};${file.slice(0, 3)};${file};${record.slice(0, 8124)}`;

export function readNotification(text: string): Notification | Fault {
  const [, code, file = '', record] =
    /^D01;(\d{3});(.{48}); *$/.exec(text) ?? /^D02;(\d{3});[A-Z]{3};(.{48});(.*)$/s.exec(text) ?? [];
  return code ? { code: Number(code), file, record } : new Fault(200, 'A notification', 'must be a D01 or a D02');
}
