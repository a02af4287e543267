import * as z from 'zod';
import { RECORDED_PORT_ID } from '../daily/layouts.ts';
import type { PortType } from '../wire/fields.ts';
import type { Timestamp } from '../wire/timestamp.ts';

// One ported number of another hub is a line of text, which costs a fraction of a JSON object to write, sort and read.

/** The fields of a row, by the names that a download gives them. */
export const ROW_FIELDS = [
  'Number',
  'RIDA',
  'RCR',
  'DIDA',
  'DCR',
  'PortType',
  'isMPP',
  'ActionDate',
  'PortID',
] as const;

const PORT_ID = RECORDED_PORT_ID.source.slice(1, -1);
const ROW = new RegExp(
  String.raw`^[1-9]\d{9},\d\d\d,\d\d\d,(?:\d\d\d)?,(?:\d\d\d)?,[5-9]?,[YN]?,(?:\d{14})?,(?:${PORT_ID})?$`,
);
const description = `${ROW_FIELDS.join(',')}, of which the last six may be empty`;

export const numberRow = z
  .string(`must be a line of ${description}`)
  .regex(ROW, `must be a line of ${description}`)
  .meta({ description, examples: ['5510000000,202,202,061,061,6,N,20200102020000,A1'] });

export const isNumberRow = (text: string): boolean => ROW.test(text);
export const numberIn = (row: string): string => row.slice(0, 10);
export const networkIn = (row: string): string => row.slice(15, 18);

export interface PortedNumber {
  readonly number: string;
  readonly ida: string;
  readonly cr: string;
  readonly dida?: string;
  readonly dcr?: string;
  readonly portType?: PortType;
  readonly mpp?: boolean;
  readonly since?: Timestamp;
  readonly portId?: string;
}

export function portedNumberOf(row: string): PortedNumber {
  let at = 0;
  const field = (length: number): string | undefined => {
    const text = row[at] === ',' ? undefined : row.slice(at, (at += length));
    at++;
    return text;
  };
  const number = field(10)!,
    ida = field(3)!,
    cr = field(3)!,
    dida = field(3),
    dcr = field(3);
  const portType = field(1) as PortType | undefined,
    mpp = field(1),
    since = field(14);
  return {
    number,
    ida,
    cr,
    dida,
    dcr,
    portType,
    mpp: mpp === undefined ? mpp : mpp === 'Y',
    since,
    portId: row.slice(at) || undefined,
  };
}
