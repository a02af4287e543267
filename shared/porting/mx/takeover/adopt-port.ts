import { put } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Decision } from '../../profile.ts';
import { portFlow } from '../flows.ts';
import { folioKey } from '../keys.ts';
import type { Move } from '../move.ts';
import { explain } from '../reference/catalogue.ts';
import type { Reference } from '../reference/reference.ts';
import { enlist, firstActivation, takesActivations, type ScheduleFacts } from '../rules/activation.ts';
import { portTypesOf, rangeFault } from '../rules/numbers.ts';
import type { Port, Scheduled } from '../rules/port.ts';
import { activationOn, T4 } from '../rules/timers.ts';
import type { Holding } from '../serving.ts';
import { isTimestamp, timestampOf } from '../wire/timestamp.ts';
import { strangerFault, type PortRow } from './rows.ts';

export interface AdoptionFacts extends ScheduleFacts {
  readonly participants: ReadonlySet<string>;
  readonly held: readonly string[];
  /** Each number after its last move, even one that has yet to take effect. */
  readonly holdings: readonly (Holding & { readonly last?: Move })[];
  readonly folioOwner?: string;
}

/** The case that the other hub's port would be, had it come here. What its row does not say is read from its PortID. */
export function portOf(row: PortRow, reference: Reference, now: Instant): Port<Scheduled> {
  const { portId, portType, parties, numbers, execution: day } = row;
  const { DIDA, DCR, RIDA, RCR } = parties;
  const at = activationOn(reference, day);
  const Timestamp = isTimestamp(portId.slice(3, 17)) ? portId.slice(3, 17) : timestampOf(now);
  return {
    id: portId,
    flow: portFlow.name,
    state: row.state,
    parties,
    deadlines: {},
    claim: row.state === 'PORTED' ? { numbers, until: at } : { numbers },
    data: {
      request: {
        PortType: portType,
        SubscriberType: row.subscriberType,
        RecoveryFlagType: row.recovery,
        PortID: portId,
        FolioID: row.folioId,
        Timestamp,
        SubsReqTime: Timestamp,
        RIDA,
        RCR,
        TotalPhoneNums: String(numbers.length),
      },
      portType,
      numbers,
      attachments: [],
      arrivedAt: now,
      donor: { DIDA, DCR },
      lastActivation: at,
      target: timestampOf(at),
      execution: { day, at, cancelBy: T4(reference, day) },
    },
  };
}

/** Opens the case. Its parties heard of it from the other hub, so it sends nothing. */
export function adoptPort(row: PortRow, facts: AdoptionFacts, now: Instant): Decision {
  const port = portOf(row, facts.reference, now);
  const listed = row.state === 'PORT_SCHEDULED' ? [enlist(port.id, port.data.execution)] : [];
  return { case: port, writes: [put(folioKey(row.folioId), port.id), ...listed] };
}

/** Why a port cannot be taken over. */
export function adoptionFault(row: PortRow, facts: AdoptionFacts, now: Instant): string | undefined {
  const { RIDA, RCR, DIDA, DCR } = row.parties;
  const ranges = rangeFault(row.numbers);
  if (ranges) return explain(ranges, facts.reference, 'en').Comments;
  if (!row.portId.startsWith(RIDA)) return `PortID must begin with the RIDA, ${RIDA}.`;
  if (RIDA === DIDA && RCR === DCR) return 'The recipient and the donor are the same.';
  if (facts.folioOwner) return `FolioID is that of the port ${facts.folioOwner}.`;
  const misfit = facts.holdings.find((holding) => !portTypesOf(holding).includes(row.portType));
  if (misfit)
    return misfit.kind
      ? `${misfit.number} is ${misfit.kind}, which PortType ${row.portType} is not for.`
      : `The numbering plan does not assign ${misfit.number}.`;
  return (
    strangerFault(row.parties, facts.participants) ??
    (row.state === 'PORTED' ? portedFault(row, facts, now) : scheduledFault(row, facts, now))
  );
}

const heldFault = ({ held }: AdoptionFacts): string | undefined => held[0] && `Another case holds ${held[0]}.`;

const servedBy = ({ number, server }: Holding): string => `${number} is served by IDA ${server?.ida}, CR ${server?.cr}`;

function scheduledFault({ execution, parties }: PortRow, facts: AdoptionFacts, now: Instant): string | undefined {
  const first = firstActivation(facts, now).day;
  if (execution < first)
    return `The first day that this hub can still cut is ${first}. If the other hub has cut the port, its State is PORTED.`;
  if (!takesActivations(execution, facts)) return `${execution} is not a business day on this hub.`;
  const foreign = facts.holdings.find(({ server }) => server?.ida !== parties.DIDA || server.cr !== parties.DCR);
  return foreign ? `${servedBy(foreign)}, not by the donor. Import the full download first.` : heldFault(facts);
}

/** The full download says who serves a number. A port only adds what that cannot: a move to the assignee's network. */
function portedFault({ portId, execution, parties }: PortRow, facts: AdoptionFacts, now: Instant): string | undefined {
  if (execution >= firstActivation(facts, now).day)
    return `The files for ${execution} have yet to be cut, so its State is PORT_SCHEDULED.`;
  const at = activationOn(facts.reference, execution);
  const foreign = facts.holdings.find(
    ({ server, last }) =>
      server?.cr !== parties.RCR ||
      (last && (server.ida !== parties.RIDA || (last.portId !== portId && (last.imported ?? Infinity) > at))),
  );
  if (foreign)
    return `${servedBy(foreign)}, and not by this port. Import the full download first, and leave out numbers that have moved since.`;
  return at > now ? heldFault(facts) : undefined;
}
