import { Problem } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { remove, type Key, type Row, type Store } from '../../../platform/store/store.ts';
import { discard } from '../../contents.ts';
import { changeExchange, exchangeKey, type Exchange, type Step } from '../../edi/exchanges.ts';
import type { RoutingRecord } from '../codec/record.ts';
import type { KeptFile } from '../kept-files.ts';
import { GKV_AREA } from '../service.ts';

export const ACCEPTANCE = 'gkv-acceptance';
export const POINT_AREA = `${GKV_AREA}#point`;

/** A pair that passed the checks. Its files are held until the recipient acknowledges it. */
export interface Forwarded {
  readonly point: string;
  readonly fields: RoutingRecord;
  readonly record: KeptFile;
  readonly payload: KeptFile;
  /** The first that had these very files, in another mail. */
  readonly sameFilesAs?: string;
}

export const arrivalKey = (id: string): Key<Exchange<Forwarded | null>> => exchangeKey(ACCEPTANCE, id);

export const waitingPartition = (point: string): string => `${POINT_AREA}#waiting#${point}`;
export const waitingKey = (point: string, id: string): Key<string> => ({ pk: waitingPartition(point), sk: id });

export async function requireForwarded(store: Store, point: string, id: string): Promise<Row<Exchange<Forwarded>>> {
  const row = await store.get(arrivalKey(id));
  if (row?.data.data?.point !== point) throw new Problem(404, 'This point has forwarded nothing under this id.');
  return row as Row<Exchange<Forwarded>>;
}

/** Safe to repeat. */
export const acknowledge = (platform: Platform, point: string, id: string, by: Omit<Step, 'event'>): Promise<void> =>
  retryOnConflict(async () => {
    const row = await requireForwarded(platform.store, point, id);
    const { state, reason, data } = row.data;
    if (state === 'acknowledged') return;
    await platform.store.write([
      ...(await changeExchange(platform, row, { state: 'acknowledged', reason }, { ...by, event: 'acknowledged' })),
      remove(waitingKey(point, id)),
      discard([data.record, data.payload]),
    ]);
  });
