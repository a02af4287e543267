import { FlowTables } from '../../flow-tables.ts';
import { flows } from '../flows.ts';
import { hasEnded, isOpen, type Port } from '../rules/port.ts';

const tables = new FlowTables(flows);

/** Of the many messages that a port's state allows, those that make sense from a party. The one that is due leads. */
export function movesOf(port: Port, party: string): string[] {
  const { state, parties, data } = port;
  const { asked, round, agreed, wasAccepted, isAmending } = data;
  const isReportDue =
    !hasEnded(port) && (state === 'PENDING' || state === 'UNMATCHED' || (agreed ? isAmending : wasAccepted));
  const isConsulting = isOpen(asked.consultation);
  const sensible = {
    B2: party === parties.initialDonor ? isConsulting : isOpen(asked.B1),
    C2: isOpen(asked.C1),
    C4: isOpen(asked.C3),
    D2: isOpen(asked.D1),
    K1: isReportDue && !round.recipient,
    K2: isReportDue && !round.donor,
    B1: party === parties.donor ? isOpen(asked.B1) && !isConsulting : state !== 'ORDER_SENT',
    C1: state !== 'ORDER_SENT',
    C3: !hasEnded(port),
    D1: true,
    L1: agreed !== undefined,
  };
  const { messages = {} } = tables.rowOf(port);
  return Object.entries(sensible).flatMap(([type, makesSense]) =>
    makesSense && messages[type]?.from.some((role) => parties[role] === party) ? [type] : [],
  );
}
