import { caseStream, journalEntry } from '../../../platform/journal.ts';
import { acknowledge } from '../../../platform/outbox.ts';
import { shardOf } from '../../../platform/store/scan.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { MINUTE } from '../../../platform/time/instant.ts';
import type { Engine } from '../../engine.ts';
import { REVIEWER } from '../../flow.ts';
import { portFlow, type PortState } from '../flows.ts';
import { sealKey } from '../keys.ts';
import type { MxCase } from '../process.ts';
import { loadReference, SIMULATE, type Reference } from '../reference/reference.ts';
import { MX } from '../service.ts';
import { behaviourOf, reviewerOf } from './behaviour.ts';
import { moveIn } from './moves.ts';
import type { StandIn } from './stand-in.ts';

/** Follows one entry of a case's journal: takes the simulated participants' mail, and makes the move that is due. */
export const simulationTask = (
  standIn: StandIn,
  engine: Engine<Reference>,
): Task<{ caseId: string; entry: number }> => ({
  kind: SIMULATE,
  // On AWS the worker and a move of the clock both come for it, and the second would be journalled as a resend.
  leaseMs: MINUTE,
  async run({ caseId, entry }) {
    const { platform } = standIn;
    const reference = await loadReference(platform);
    const { sent = [], outcome, detail } = await journalEntry(platform, caseStream(MX, caseId), entry);
    for (const party of new Set(sent.flatMap(({ to }) => to))) {
      const ids = sent.filter(({ to }) => to.includes(party)).map(({ id }) => id);
      if (behaviourOf(reference, party)) await acknowledge(platform, { service: MX, party }, ids);
    }

    // Only a change of the case calls for a move, so neither a refusal nor a resend can start a loop.
    if (outcome !== 'accepted' || detail?.state === undefined) return;
    const { case: current, history } = await engine.fireOverdue(caseId);
    if (!current || current.state !== detail.state) return;

    const reviewer = reviewerOf(reference);
    if (reviewer !== 'silent' && portFlow.states[current.state as PortState]?.awaits === REVIEWER) {
      const input = { uphold: reviewer === 'uphold' };
      await engine.signal({ caseId, name: 'review', input }, { actor: 'simulated-reviewer', detail: input });
      return;
    }
    const seal = (await platform.store.get(sealKey(shardOf(caseId))))?.data ?? {};
    const now = await platform.clock.now();
    const move = moveIn({ current: current as MxCase, version: history.length, facts: { reference, seal }, now });
    if (move) await standIn.send(move);
  },
});
