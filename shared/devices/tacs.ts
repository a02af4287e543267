import type { Entry } from './entry.ts';
import { instancesIn, type Histories, type HistoryRow } from './histories.ts';
import { tacOf } from './service.ts';
import { UNKNOWN_DEVICE, type Device } from './sg18/layouts.ts';

/** A TAC's insert on the Authorised TAC List, if it is there. */
export const allocationIn = (row: HistoryRow): Entry | undefined => instancesIn(row?.data)[0]?.insert;

export const deviceIn = (row: HistoryRow): Device => allocationIn(row)?.device ?? UNKNOWN_DEVICE;

/** By TAC. */
export async function devicesOf(histories: Histories, imeis: readonly string[]): Promise<Map<string, Device>> {
  return new Map([...(await histories.rowsOf(imeis.map(tacOf)))].map(([tac, row]) => [tac, deviceIn(row)]));
}
