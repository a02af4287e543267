import { joinAccess } from '../../platform/access.ts';
import { callFor } from '../../platform/delivery/rounds.ts';
import type { Platform } from '../../platform/platform.ts';
import type { Write } from '../../platform/store/store.ts';
import { schedule } from '../../platform/tasks/due-rows.ts';
import { Engine, engineAccess } from '../engine.ts';
import type { Flow } from '../flow.ts';
import type { Committed, Profile } from '../profile.ts';
import { ASSOCIATION_AREA, FOLIO_AREA, PIN_AREA } from './keys.ts';
import { pinProcess } from './pin/process.ts';
import type { MxCase } from './process.ts';
import { associationProcess } from './processes/association.ts';
import { additionProcess, deletionProcess } from './processes/numbers.ts';
import { portProcess } from './processes/port.ts';
import { PARTICIPANT_AREA } from './reference/participants.ts';
import { loadReference, REFERENCE_AREA, SIMULATE, type Reference } from './reference/reference.ts';
import { errorNotice } from './rules/error-notice.ts';
import { extend } from './rules/extend.ts';
import { rangeFault } from './rules/numbers.ts';
import type { Queued } from './rules/port.ts';
import { MX } from './service.ts';
import { SERVING_READING } from './serving.ts';
import { syncProcesses } from './sync/process.ts';
import { writeDocument } from './wire/document.ts';
import { isMobile, PORT_TYPES, portType, type PortType } from './wire/fields.ts';
import type { MessageType } from './wire/messages.ts';
import { timestampOf } from './wire/timestamp.ts';

const processes = [portProcess, pinProcess, deletionProcess, additionProcess, associationProcess, ...syncProcesses];

export const flows: readonly Flow[] = processes.map(({ flow }) => flow);

const portTypeIn = (fields: unknown): PortType | undefined =>
  portType.safeParse((fields as { PortType?: unknown } | undefined)?.PortType).data;

const mexico: Profile<Reference> = {
  service: MX,
  flows,
  rules: Object.fromEntries(processes.map(({ flow, rules }) => [flow.name, rules])),
  loadReference,
  extend,
  followUp,
  numbersOf(current) {
    const { numbers = [], requested = numbers } = current.data as Partial<Queued>;
    // A queued or rejected request can name anything.
    return rangeFault(requested) ? [] : requested;
  },
  encode: ({ type, fields }, { settings }, now) =>
    writeDocument(type as MessageType, settings.sender, timestampOf(now), fields),
  channelOf({ type, fields }, current) {
    // A 9999 may be to a stranger, so it goes by what it says itself.
    const stated = type === '9999' ? portTypeIn(fields) : (current as MxCase | undefined)?.data.portType;
    return isMobile(stated) ? 'mobile' : stated === PORT_TYPES.fixed ? 'fixed' : undefined;
  },
  refusalNotice({ caseId, type, sender, message }, refusal, current, { reference }) {
    const PortType = (current as MxCase | undefined)?.data.portType ?? portTypeIn(message);
    return [errorNotice(sender, { PortID: caseId, PortType, RejectedMessageID: type }, refusal, reference)];
  },
};

function followUp({ caseId, entry, sent, at }: Committed, { gateways, simulated }: Reference): Write[] {
  const lastTo = new Map(
    sent.flatMap(({ id, to }) => to.filter((party) => gateways.has(party)).map((party) => [party, id])),
  );
  const calls = [...lastTo].map(([party, id]) => callFor({ service: MX, party }, id));
  const simulation = { service: MX, lane: 'hub', at, kind: SIMULATE, id: `${caseId}#${entry}` } as const;
  return Object.keys(simulated).length > 0 ? [...calls, schedule(simulation, { caseId, entry })] : calls;
}

export const mexicanEngine = (platform: Platform): Engine<Reference> => new Engine(platform, mexico);

/** What any function that runs the engine needs, because any event first fires its case's overdue timers. */
export const ENGINE_ACCESS = joinAccess(engineAccess(MX), SERVING_READING, {
  reads: [REFERENCE_AREA, PARTICIPANT_AREA, ASSOCIATION_AREA],
  writes: [PIN_AREA, FOLIO_AREA],
  secrets: ['data-key'],
});
