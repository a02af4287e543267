import { mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { ABSENT, put, type Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { broadcastTask } from '../../broadcast.ts';
import type { Committed } from '../../profile.ts';
import { everyone, loadReference, operatorOf, sitesOf, type Reference } from '../reference.ts';
import { PL, type Stream } from '../service.ts';
import { askedKey, roundAt, type Line } from './lines.ts';
import { nextTick } from './timetable.ts';

// The timetable follows the hub's clock, and calls follow real time. A tick is where the one hands over to the other.

const TICK = 'tick';

interface Tick {
  readonly stream: Stream;
  /** Without them, everyone. */
  readonly parties?: readonly string[];
  /** The case whose broadcast must be in the mailboxes first. */
  readonly caseId?: string;
}

export const tickAt = (at: Instant, id: string, tick: Tick): Write =>
  schedule({ service: PL, lane: 'hub', at, kind: TICK, id }, tick);

export const callForBroadcast = (at: Instant, id: string): Write => tickAt(at, `X15#${id}`, { stream: 'broadcast' });

/** A row of its own for each message, since one for each minute would be written by every case at once. */
export const ticksFor = ({ caseId, entry, sent, at }: Committed, reference: Reference): Write[] =>
  sent.flatMap(({ type, to, channel }, index) => {
    const stream = channel as Stream;
    const parties = to.filter((code) => sitesOf(operatorOf(reference, code), stream).length > 0);
    const tick = type === 'E13' || type === 'E14' ? { stream, caseId } : { stream, parties };
    return parties.length > 0 ? [tickAt(nextTick(type, at), `${caseId}#${entry}.${index}`, tick)] : [];
  });

export function tickTask(platform: Platform): Task<Tick> {
  const { store } = platform;
  const ask = (line: Line): Promise<void> =>
    retryOnConflict(async () => {
      if (await store.get(askedKey(line))) return;
      await store.write([put(askedKey(line), null, ABSENT), roundAt(line, Date.now())]);
    });

  return {
    kind: TICK,
    async run({ stream, parties, caseId }, due) {
      if (caseId) await broadcastTask(platform, PL).run(caseId, due);
      const reference = await loadReference(platform);
      const lines = (parties ?? everyone(reference))
        .filter((party) => sitesOf(operatorOf(reference, party), stream).length > 0)
        .map((party) => ({ party, stream }));
      const asked = await store.getMany(lines.map(askedKey));
      await mapInParallel(
        lines.filter((_, index) => !asked[index]),
        16,
        ask,
      );
    },
  };
}
