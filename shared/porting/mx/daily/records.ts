import type { Day } from '../../../platform/time/zone.ts';
import { numbersIn, single, type NumberRange } from '../../number-ranges.ts';
import { additionFlow, deletionFlow } from '../flows.ts';
import type { Activation, MxCase } from '../process.ts';
import type { Assignment, Plan } from '../reference/plan.ts';
import type { Addition } from '../rules/add-number.ts';
import type { Deletion } from '../rules/delete-numbers.ts';
import type { Port, Scheduled } from '../rules/port.ts';
import { isOnTime } from '../rules/schedule-port.ts';
import type { Move } from '../move.ts';
import { PORT_TYPES } from '../wire/fields.ts';
import { timestampOf, type Timestamp } from '../wire/timestamp.ts';
import type { RecordFields } from './layouts.ts';

export type DailyFile = 'NumbersPorted' | 'NumbersDeleted';

export interface DailyRecord {
  readonly file: DailyFile;
  readonly fields: RecordFields;
}

type Pair = Pick<Assignment, 'ida' | 'cr'>;

/** What a case does to its numbers on a day, whichever process it is of. */
interface Movement {
  readonly action: RecordFields['Action'];
  readonly numbers: readonly NumberRange[];
  readonly execution: Activation;
  /** As the record names them. A reversal keeps its port's, so its numbers go from `recipient` to `donor`. */
  readonly recipient: Pair;
  readonly donor?: Pair;
  readonly port?: Scheduled;
}

function movementOf(current: MxCase, day: Day): Movement {
  if (current.flow === deletionFlow.name) {
    const { numbers, execution, ida, cr } = (current as Deletion).data;
    return { action: 'Delete', numbers, execution: execution!, recipient: { ida, cr } };
  }
  if (current.flow === additionFlow.name) {
    const { numbers, execution, request } = (current as Addition).data;
    return { action: 'Port', numbers, execution: execution!, recipient: { ida: request.RIDA, cr: request.RCR } };
  }
  const port = (current as Port<Scheduled>).data;
  const { request, donor, reversal } = port;
  const parties = { recipient: { ida: request.RIDA, cr: request.RCR }, donor: { ida: donor.DIDA, cr: donor.DCR } };
  return reversal?.execution?.day === day
    ? { action: 'Reverse', numbers: reversal.numbers, execution: reversal.execution, ...parties }
    : { action: 'Port', numbers: port.numbers, execution: port.execution, ...parties, port };
}

/** What becomes of one number. `assignee` is set when it goes back to the assignee's network. */
interface Fate {
  readonly move: Move;
  readonly assignee?: Pair;
}

function fateOf(
  { id, data }: MxCase,
  { action, recipient, donor }: Movement,
  assignment: Assignment | undefined,
): Fate {
  const portType = data.portType!;
  const mpp = assignment && assignment.kind !== 'mobile' ? assignment.kind === 'mpp' : portType === PORT_TYPES.mpp;
  const [from, to] = action === 'Reverse' ? [recipient, donor!] : [donor, recipient];
  if (action === 'Delete') {
    // A number that the plan lacks, such as an added one, has no assignee to go back to.
    const { ida, cr } = assignment ?? { ida: '', cr: '' };
    return { move: { ida, cr, ported: false, portId: id, portType, mpp, withAssignee: true }, assignee: { ida, cr } };
  }
  const home = portType !== PORT_TYPES.addition && assignment?.cr === to.cr;
  const move = { ida: to.ida, cr: to.cr, ported: !home, portId: id, portType, mpp, dida: from?.ida, dcr: from?.cr };
  return home
    ? { move: { ...move, withAssignee: assignment.ida === to.ida || undefined }, assignee: { ida: to.cr, cr: to.cr } }
    : { move };
}

/** What a case puts in the register and in the night's files. Its ranges are cut wherever the plan gives another fate. */
export function executionOf(
  current: MxCase,
  day: Day,
  plan: Plan,
): { execution: Activation; moves: { numbers: NumberRange[]; move: Move }[]; records: DailyRecord[] } {
  const movement = movementOf(current, day);
  const fates = new Map<string, Fate & { numbers: NumberRange[] }>();
  for (const range of movement.numbers) {
    let last: string | undefined;
    for (const number of numbersIn([range])) {
      const fate = fateOf(current, movement, plan.assignmentOf(number));
      const name = JSON.stringify(fate);
      if (!fates.has(name)) fates.set(name, { numbers: [], ...fate });
      const { numbers } = fates.get(name)!;
      numbers.push(name === last ? { from: numbers.pop()!.from, to: number } : single(number));
      last = name;
    }
  }
  const byAssignee = new Map<string | undefined, (Fate & { numbers: NumberRange[] })[]>();
  for (const fate of fates.values()) {
    const name = JSON.stringify(fate.assignee) as string | undefined;
    byAssignee.set(name, [...(byAssignee.get(name) ?? []), fate]);
  }
  return {
    execution: movement.execution,
    moves: [...fates.values()],
    records: [...byAssignee.values()].map((alike) => recordOf(current, movement, alike)),
  };
}

function recordOf(
  { id, data }: MxCase,
  movement: Movement,
  fates: readonly (Fate & { numbers: NumberRange[] })[],
): DailyRecord {
  const { action, recipient, donor, execution, port } = movement;
  const { assignee } = fates[0]!;
  const named = data.portType === PORT_TYPES.addition ? recipient : assignee;
  const NumberRange = fates.flatMap(({ numbers, move }) =>
    numbers.map(({ from, to }) => ({
      NumberFrom: from,
      NumberTo: to,
      isMPP: move.mpp ? ('Y' as const) : ('N' as const),
    })),
  );
  return {
    file: assignee ? 'NumbersDeleted' : 'NumbersPorted',
    fields: {
      PortID: id,
      FolioID: port?.request.FolioID,
      PortType: data.portType!,
      Action: action,
      NumberRanges: { NumberRange },
      RIDA: recipient.ida,
      RCR: recipient.cr,
      DIDA: donor?.ida ?? '',
      DCR: donor?.cr ?? '',
      AssigneeIDA: named?.ida ?? '',
      AssigneeCR: named?.cr ?? '',
      ActionDate: timestampOf(execution.at),
      ...(port && assignee && requestTimes(port)),
      ...(port && { TargetExecDate: port.target, ExecutedOnTime: isOnTime(port) ? 'Y' : 'N' }),
    },
  };
}

const requestTimes = ({ request, pin }: Scheduled): Record<string, Timestamp> => ({
  SubsReqTime: request.SubsReqTime,
  RIDATimestamp: request.Timestamp,
  ReqPortExecDate: request.ReqPortExecDate ?? '',
  PinGenerationTime: pin && 'madeAt' in pin ? timestampOf(pin.madeAt) : '',
});
