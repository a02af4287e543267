import { joinAccess } from '../../platform/access.ts';
import type { Platform } from '../../platform/platform.ts';
import type { Store } from '../../platform/store/store.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { numbersIn, type NumberRange } from '../number-ranges.ts';
import { Register, registerArea } from '../register.ts';
import { importedMoves, type Move, type Server } from './move.ts';
import type { NumberKind } from './plan-file/read-plan-file.ts';
import { PLAN_READING, planAt, type Assignment } from './reference/plan.ts';
import { MX } from './service.ts';
import type { PortType } from './wire/fields.ts';

/** What is known of one number at an instant. */
export interface Holding {
  readonly number: string;
  readonly assignment?: Assignment;
  readonly server?: Server;
  /** Absent only if nobody serves it. */
  readonly kind?: NumberKind;
  /** The last move, unless that took it back to its assignee. */
  readonly move?: Move;
  readonly lastPortId?: string;
}

export const SERVING_READING = joinAccess(PLAN_READING, { reads: [registerArea(MX)] });

export const registerOf = (store: Store): Register<Move> => new Register(store, MX, importedMoves);

const KINDS: Record<PortType, NumberKind> = {
  5: 'non-geographic',
  6: 'cpp',
  7: 'mpp',
  8: 'fixed',
  9: 'non-geographic',
};

export function holdingOf(number: string, assignment: Assignment | undefined, last: Move | undefined): Holding {
  const move = last?.withAssignee ? undefined : last;
  const by = move ?? assignment;
  return {
    number,
    assignment,
    server: by && { ida: by.ida, cr: by.cr, ported: move?.ported ?? false },
    // An added number need not be in the plan, and a ported one outlives its block's withdrawal.
    kind: assignment?.kind ?? (move && KINDS[move.portType]),
    move,
    lastPortId: last?.portId,
  };
}

export async function lookUp(platform: Platform, number: string, instant: Instant): Promise<Holding> {
  const [plan, move] = await Promise.all([planAt(platform, instant), registerOf(platform.store).at(number, instant)]);
  return holdingOf(number, plan.assignmentOf(number), move);
}

/** One holding for each number, in the order of the ranges. */
export async function lookUpAll(
  platform: Platform,
  ranges: readonly NumberRange[],
  instant: Instant,
): Promise<Holding[]> {
  const [plan, moves] = await Promise.all([
    planAt(platform, instant),
    registerOf(platform.store).over(ranges, instant),
  ]);
  return [...numbersIn(ranges)].map((number) => holdingOf(number, plan.assignmentOf(number), moves.get(number)));
}
