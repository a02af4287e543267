import { createHash } from 'node:crypto';
import { mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import type { Dossier } from '../../case.ts';
import type { Engine } from '../../engine.ts';
import { numbersIn } from '../../number-ranges.ts';
import type { Rule } from '../../profile.ts';
import { receiptKey } from '../../receipts.ts';
import { executionOf } from '../daily/records.ts';
import { scheduleFacts } from '../facts.ts';
import { folioKey } from '../keys.ts';
import type { MxContext } from '../process.ts';
import { listParticipants } from '../reference/participants.ts';
import { planAt } from '../reference/plan.ts';
import { loadReference, type Reference } from '../reference/reference.ts';
import { rangeFault } from '../rules/numbers.ts';
import { MX } from '../service.ts';
import { holdingOf, registerOf } from '../serving.ts';
import { adoptionFault, adoptPort, portOf, type AdoptionFacts } from './adopt-port.ts';
import { importedEntry, lastMoves, noteRegisterChange, takeOverEvent } from './moves.ts';
import { IMPORTED, refused, UNCHANGED, type PortRow, type RowOutcome } from './rows.ts';

const WIDTH = 16;

/** Thrown, not decided: the engine would answer a refusal with a 9999, and no participant sent this. */
class Unadoptable extends Error {}

async function factsOf(context: MxContext, row: PortRow): Promise<Omit<AdoptionFacts, 'participants'>> {
  const { platform, work, now } = context;
  const numbers = rangeFault(row.numbers) ? [] : row.numbers;
  const { held } = await context.survey(numbers);
  const [plan, moves] = [await planAt(platform, now), await lastMoves(platform, numbers)];
  return {
    ...(await scheduleFacts(context, { id: row.portId })),
    held,
    holdings: [...numbersIn(numbers)].map((number) => ({
      ...holdingOf(number, plan.assignmentOf(number), moves.get(number)),
      last: moves.get(number),
    })),
    folioOwner: await work.get(folioKey(row.folioId)),
  };
}

/** A reversal needs the register to name this port as each number's last move. */
async function recordMoves(platform: Platform, row: PortRow): Promise<void> {
  const now = await platform.clock.now();
  const port = portOf(row, await loadReference(platform), now);
  const { execution, moves } = executionOf(port, row.execution, await planAt(platform, now));
  const lasts = await lastMoves(platform, row.numbers);
  const isMissing = (number: string): boolean => {
    const last = lasts.get(number);
    return !last || (last.portId !== port.id && (last.imported ?? Infinity) <= execution.at);
  };
  await registerOf(platform.store).record(
    moves.flatMap(({ numbers, move }) =>
      [...numbersIn(numbers)].filter(isMissing).map((number) => importedEntry(number, execution.at, move)),
    ),
  );
}

/** Opens a case for each of another hub's ports that is scheduled, or may yet be reversed. */
export async function importPorts(
  platform: Platform,
  engine: Engine<Reference>,
  rows: readonly PortRow[],
  dryRun: boolean,
): Promise<RowOutcome[]> {
  const participants = new Set((await listParticipants(platform.store)).map(({ code }) => code));
  const adopt: Rule<Reference, PortRow> = async (_none, row, context) => {
    const facts = { ...(await factsOf(context, row)), participants };
    const fault = adoptionFault(row, facts, context.now);
    if (fault) throw new Unadoptable(fault);
    return adoptPort(row, facts, context.now);
  };
  const isTaken = ({ case: current, stored }: Dossier): boolean => current !== undefined || stored?.data.spent === true;
  const inUse = refused('This hub has another case under this PortID.');

  async function open(row: PortRow): Promise<RowOutcome> {
    const event = takeOverEvent(row.portId, row, createHash('sha256').update(JSON.stringify(row)).digest('hex'));
    if (isTaken(await engine.load(row.portId)))
      return (await platform.store.get(receiptKey(MX, event))) ? UNCHANGED : inUse;
    try {
      const { refusal } = await (dryRun ? engine.rehearse(event, adopt) : engine.receive(event, adopt));
      return refusal ? inUse : IMPORTED;
    } catch (error) {
      if (error instanceof Unadoptable) return refused(error.message);
      throw error;
    }
  }

  const outcomes = await mapInParallel(rows, WIDTH, async (row) => {
    if (rows.find(({ portId }) => portId === row.portId) !== row) return refused('An earlier row has this PortID.');
    const result = await open(row);
    // Also for a port that was here already, since an earlier try may have died in between.
    if (!dryRun && row.state === 'PORTED' && result.outcome !== 'refused') await recordMoves(platform, row);
    return result;
  });
  if (!dryRun) await noteRegisterChange(platform);
  return outcomes;
}
