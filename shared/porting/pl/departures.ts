import { mapInParallel } from '../../platform/batches.ts';
import type { Platform } from '../../platform/platform.ts';
import type { Write } from '../../platform/store/store.ts';
import { schedule } from '../../platform/tasks/due-rows.ts';
import type { Task } from '../../platform/tasks/task.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { isPartyTo } from '../case.ts';
import { runningTimers } from '../commit.ts';
import type { Engine } from '../engine.ts';
import { loadReference, type Reference } from './reference.ts';
import { isExx } from './rules/case.ts';
import { PL } from './service.ts';

const DEPARTURE = 'departure';

export const departureOf = (code: string, at: Instant, id: string): Write =>
  schedule({ service: PL, lane: 'hub', at, kind: DEPARTURE, id: `${code}#${id}` }, code);

/** Closes the open cases of an operator that was disconnected, and also the open X01s of one that was removed. */
export const departureTask = (platform: Platform, engine: Engine<Reference>): Task<string> => ({
  kind: DEPARTURE,
  async run(code) {
    const { status = 'connected' } = (await loadReference(platform)).participants.get(code) ?? {};
    if (status === 'connected') return;
    // A host is no party, and so is in no list. But every open case has a timer.
    const open = new Set<string>();
    for await (const { caseId } of runningTimers(platform.store, PL)) open.add(caseId);
    await mapInParallel([...open], platform.host.width, async (caseId) => {
      const dossier = await engine.load(caseId);
      if (isExx(dossier.case!) || (status === 'removed' && isPartyTo(dossier.case!, code)))
        await engine.signal({ caseId, name: 'OPERATOR_LEFT', input: code }, undefined, dossier);
    });
  },
});
