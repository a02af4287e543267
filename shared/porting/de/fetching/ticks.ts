import type { Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Pairing } from '../exchange/peerings.ts';
import { FILES_DUE_AT, nextAt } from '../publishing/queue.ts';
import { DE } from '../service.ts';

export const [DAILY_TICK, RETRY_TICK, VISIT_NOW] = ['daily-tick', 'retry-tick', 'visit-now'];

export const tickAt = (kind: string, { operator, peer }: Pairing, at: Instant): Write =>
  schedule({ service: DE, lane: 'hub', at, kind, id: `${peer}#${operator}` }, { operator, peer });

/** Its row is the same whoever writes it, so saving a peer again starts no second chain. */
export const nextDailyTick = (pairing: Pairing, now: Instant): Write =>
  tickAt(DAILY_TICK, pairing, nextAt(FILES_DUE_AT, now));
