import { cached } from '../../../platform/cached.ts';
import { badField, Problem } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import { DAY, type Instant } from '../../../platform/time/instant.ts';
import { spansOf } from '../../blocks.ts';
import type { Engine } from '../../engine.ts';
import { countOf, single } from '../../number-ranges.ts';
import type { NumberEntry } from '../../register.ts';
import { Draft } from '../../sheets.ts';
import { importedMoves, type Move } from '../move.ts';
import { listParticipants } from '../reference/participants.ts';
import { loadPlan, planVersionAt, type Assignment } from '../reference/plan.ts';
import type { Reference } from '../reference/reference.ts';
import { zone } from '../service.ts';
import { registerOf } from '../serving.ts';
import { PORT_TYPES } from '../wire/fields.ts';
import { isTimestamp, minuteOf, type Timestamp } from '../wire/timestamp.ts';
import { noteRegisterChange, takeOverEvent } from './moves.ts';
import { numberIn, portedNumberOf, type PortedNumber } from './number-row.ts';
import { IMPORTED, refused, strangerFault, UNCHANGED, type RowOutcome } from './rows.ts';

/** Stands for a missing date. It is before any port, so that every dated move comes later. */
const UNDATED: Timestamp = '20000101020000';
const EARLIEST = minuteOf(UNDATED);
/** A full download lists moves that are cut and not yet active, and days off can lie in between. */
const MOST_AHEAD_MS = 10 * DAY;
/** How many numbers may be surveyed for each one that is imported. */
const MOST_SPANNED = 100;

const instants = new Map<string, Instant>();

/** Undefined for digits that are no real date and time. Millions of rows share a few thousand dates. */
const instantOf = (digits: string): Instant | undefined =>
  instants.get(digits) ?? (isTimestamp(digits) ? cached(instants, digits, () => minuteOf(digits)) : undefined);

/** What the row leaves out comes from the plan. Undefined if neither gives the port type. */
function moveOf(row: PortedNumber, imported: Instant, assignment: Assignment | undefined): Move | undefined {
  const { ida, cr, dida, dcr, since = UNDATED } = row;
  const kind = assignment?.kind === 'mobile' ? (row.mpp ? 'mpp' : 'cpp') : assignment?.kind;
  const portType = row.portType ?? (kind && PORT_TYPES[kind]);
  if (!portType) return undefined;
  const home = portType !== PORT_TYPES.addition && assignment?.cr === cr;
  return {
    ida,
    cr,
    ported: !home,
    portId: row.portId ?? `${ida}${since}0000`,
    portType,
    mpp: row.mpp ?? portType === PORT_TYPES.mpp,
    dida,
    dcr,
    withAssignee: (home && assignment.ida === ida) || undefined,
    imported,
  };
}

/** What becomes of a row whose number has moved before. Undefined if the row is the later move. */
function againstLast(
  move: Move,
  since: Instant,
  { serving: last, since: lastSince }: NumberEntry<Move>,
): RowOutcome | undefined {
  if (lastSince > since) return { outcome: 'superseded' };
  const isSameServer = last.ida === move.ida && last.cr === move.cr;
  if (lastSince === since && isSameServer) return UNCHANGED;
  const held = `IDA ${last.ida}, CR ${last.cr} since ${zone.iso(lastSince)}, by ${last.portId}`;
  if (last.imported === undefined) return refused(`This hub has moved the number itself, to ${held}.`);
  return lastSince === since
    ? refused(`Another row gave the number to ${held}. To correct that, give this row a later ActionDate.`)
    : undefined;
}

async function heldAmong(engine: Engine<Reference>, numbers: readonly string[]): Promise<Set<string>> {
  // A span is quicker to survey than its numbers, but loads every case that has claimed one in between.
  const spans = spansOf(numbers);
  const ranges = countOf(spans) > MOST_SPANNED * numbers.length ? numbers.map(single) : spans;
  let held: readonly string[] = [];
  await engine.rehearse(takeOverEvent('take-over', null, ''), async (_none, _message, context) => {
    ({ held } = await context.survey(ranges));
    return {};
  });
  return new Set(held);
}

/** Puts a batch of another hub's ported numbers in the register. The same batch again changes nothing. */
export async function importNumbers(
  platform: Platform,
  engine: Engine<Reference>,
  rows: readonly string[],
  dryRun: boolean,
): Promise<RowOutcome[]> {
  const { store, clock } = platform;
  const [now, register] = [await clock.now(), registerOf(store)];
  const version = await planVersionAt(store, now);
  if (!version) throw new Problem(409, 'No numbering plan has been imported. Run portico mx import-plan first.');
  const plan = await loadPlan(platform, version.file);
  const participants = new Set((await listParticipants(store)).map(({ code }) => code));
  const numbers = rows.map(numberIn);
  const stray = numbers.findIndex((number, index) => index > 0 && number < numbers[index - 1]!);
  if (stray >= 0) throw badField(`rows.${stray}`, 'must not have a lower number than the row before it');
  // The locks are read before the register, so that numbers found free have had their last move recorded.
  const held = await heldAmong(engine, numbers);
  const lasts = new Map((await register.entriesAmong(numbers)).map((entry) => [entry.number, entry]));

  const draft = new Draft(importedMoves);
  let previous: NumberEntry<Move> | undefined;
  const outcomes = rows.map((text): RowOutcome => {
    const row = portedNumberOf(text);
    const { number, ida, cr } = row;
    if (!participants.has(cr) || (ida !== cr && !participants.has(ida)))
      return refused(strangerFault({ RCR: cr, RIDA: ida }, participants)!);
    const since = instantOf(row.since ?? UNDATED);
    if (since === undefined) return refused(`ActionDate ${row.since} is no real date and time.`);
    if (since < EARLIEST || since > now + MOST_AHEAD_MS)
      return refused(`ActionDate ${row.since} is before 2000, or over 10 days ahead of the hub's clock.`);
    const assignment = plan.assignmentOf(number);
    const move = moveOf(row, since, assignment);
    if (!move)
      return refused('The numbering plan does not assign the number, and the row has no PortType from 5 to 9.');
    const last = previous?.number === number ? previous : lasts.size > 0 ? lasts.get(number) : undefined;
    const settled = last && againstLast(move, since, last);
    if (settled) return settled;
    if (held.size > 0 && held.has(number))
      return refused('An open case on this hub holds the number. Import it when that has ended.');

    draft.add((previous = { number, since, serving: move }));
    if (!move.ported) return { ...IMPORTED, remark: 'on-assignee-network' };
    return assignment || move.portType === PORT_TYPES.addition ? IMPORTED : { ...IMPORTED, remark: 'outside-plan' };
  });
  if (!dryRun) {
    await register.load(draft);
    await noteRegisterChange(platform);
  }
  return outcomes;
}
