import { isDeepStrictEqual } from 'node:util';
import { mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { loadDossier, type Dossier } from '../../case.ts';
import { numbersIn, rangeHolding, normalised, type NumberRange } from '../../number-ranges.ts';
import type { NumberEntry } from '../../register.ts';
import { fault, orUnreadable, some, type Fault } from '../../verify/fault.ts';
import { executionOf } from '../daily/records.ts';
import { readSeal } from '../daily/schedule.ts';
import { scheduleKey } from '../keys.ts';
import type { Activation, MxCase } from '../process.ts';
import { loadPlan } from '../reference/plan.ts';
import type { Scheduled } from '../rules/port.ts';
import { MX, zone } from '../service.ts';
import type { Move } from '../move.ts';
import { registerOf } from '../serving.ts';
import { cutOf, type Cuts } from './cuts.ts';

/** A move of a case's numbers: one that this hub has cut, one that waits for its cut, or one that another hub made. */
interface Execution extends Activation {
  readonly stage: 'cut' | 'scheduled' | 'adopted';
  readonly numbers: readonly NumberRange[];
  /** When the case came to this stage. */
  readonly since: Instant;
}

/** As the case's history tells them, which is checked against its journal. */
function executionsOf({ case: current, history }: Dossier): Execution[] {
  const { execution, numbers, reversal } = (current?.data ?? {}) as Partial<Scheduled>;
  const of = (state: string, stage: Execution['stage'], since: Instant): Execution =>
    state.startsWith('REVERS')
      ? { ...reversal!.execution!, numbers: reversal!.numbers, stage, since }
      : { ...execution!, numbers: numbers!, stage, since };
  const past = history.flatMap(({ event, state, at }) =>
    event === 'cut'
      ? [of(state, 'cut', at)]
      : event === 'take-over' && state === 'PORTED'
        ? [of(state, 'adopted', at)]
        : [],
  );
  // A case that is scheduled waits for a cut, whichever its process.
  return current?.state.endsWith('_SCHEDULED') && current.state !== 'READY_TO_BE_SCHEDULED'
    ? [...past, of(current.state, 'scheduled', history.at(-1)!.at)]
    : past;
}

/** From a case to the register, which must have each move that the case has made. */
export async function moveFaults(platform: Platform, dossier: Dossier, cuts: Cuts): Promise<Fault[]> {
  const { store } = platform;
  const faults: Fault[] = [];
  const note = (numbers: readonly string[], cause: string): void => {
    if (numbers.length > 0) faults.push(fault('register', dossier.id, `${cause} ${some(numbers)}.`));
  };
  for (const { stage, day, at, numbers, since } of executionsOf(dossier)) {
    if (stage === 'scheduled') {
      if (!(await store.get(scheduleKey(day, dossier.id))))
        faults.push(fault('case', dossier.id, `It is scheduled, and is not on the list for ${day}.`));
    } else if (stage === 'adopted') {
      // The other hub's full download may give the move another time.
      const lacking = await mapInParallel([...numbersIn(numbers)], 8, async (number) =>
        (await registerOf(store).history(number)).some(({ serving }) => serving.portId === dossier.id) ? [] : [number],
      );
      note(lacking.flat(), 'It was taken over as ported, and the register lacks its move of');
    } else {
      const cut = cutOf(cuts, day, since);
      if (!cut && since < cuts.pendingSince)
        faults.push(fault('case', dossier.id, `It was cut for ${day}, and no cut's row covers that day.`));
      const { moves } = executionOf(dossier.case as MxCase, day, await loadPlan(platform, cut?.plan));
      const found = await registerOf(store).over(numbers, at);
      const expected = moves.flatMap(({ numbers, move }) =>
        [...numbersIn(numbers)].map((number) => ({ number, move })),
      );
      const isOwn = (number: string): boolean => found.get(number)?.portId === dossier.id;
      const lacking = expected.filter(({ number }) => !isOwn(number));
      // A cut that is under way has yet to say which plan it goes by.
      const altered = expected.filter(({ number, move }) => cut && isOwn(number) && !isSame(found.get(number)!, move));
      note(
        lacking.map(({ number }) => number),
        `The register lacks its move, on ${day}, of`,
      );
      note(
        altered.map(({ number }) => number),
        `The register differs from its move, on ${day}, of`,
      );
    }
  }
  return faults;
}

/** As they are stored, where a field that is undefined is absent. */
const isSame = (...moves: [Move, Move]): boolean =>
  isDeepStrictEqual(...(JSON.parse(JSON.stringify(moves)) as [Move, Move]));

/** From the register to the cases. An entry that came with a take-over has no case, and says so itself. */
export async function entryFaults(platform: Platform, entries: readonly NumberEntry<Move>[]): Promise<Fault[]> {
  const faults: Fault[] = [];
  const byCase = new Map<string, NumberEntry<Move>[]>();
  const wrong = ({ number, since }: NumberEntry<Move>, cause: string): Fault =>
    fault('register', number, `Its entry of ${zone.iso(since)} ${cause}.`);
  for (const entry of entries) {
    const { imported, portId } = entry.serving;
    if (imported === undefined) {
      if (!byCase.get(portId)?.push(entry)) byCase.set(portId, [entry]);
    } else if (imported !== entry.since) faults.push(wrong(entry, `was imported for ${zone.iso(imported)}`));
  }
  // A cut seals its day first, and can write a large case's entries before it tells the case.
  const sealed = (byCase.size > 0 && (await readSeal(platform.store)).seal.through) || '';
  const ofCases = await mapInParallel([...byCase], 16, ([portId, own]) =>
    orUnreadable('case', portId, async () => {
      const dossier = await loadDossier(platform, MX, portId);
      const made = executionsOf(dossier)
        .filter(({ stage, day }) => stage === 'cut' || (stage === 'scheduled' && day <= sealed))
        .map(({ at, numbers }) => ({ at, numbers: normalised(numbers) }));
      return own
        .filter(({ number, since }) => !made.some(({ at, numbers }) => at === since && rangeHolding(numbers, number)))
        .map((entry) =>
          wrong(entry, `names ${portId}, ${dossier.case ? 'which made no such move' : 'which is no case'}`),
        );
    }),
  );
  return [...faults, ...ofCases.flat()];
}
