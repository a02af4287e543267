import { z } from 'zod';
import type { Attachment } from '../../../shared/platform/attachments.ts';
import type { Caller } from '../../../shared/platform/credentials.ts';
import type { Instant } from '../../../shared/platform/time/instant.ts';
import type { Dossier } from '../../../shared/porting/case.ts';
import { FlowTables } from '../../../shared/porting/flow-tables.ts';
import { portFlow } from '../../../shared/porting/mx/flows.ts';
import type { MxCase } from '../../../shared/porting/mx/process.ts';
import { flows } from '../../../shared/porting/mx/profile.ts';
import type { Reference } from '../../../shared/porting/mx/reference/reference.ts';
import { asEnforced } from '../../../shared/porting/mx/rules/extend.ts';
import type { Port, Scheduled } from '../../../shared/porting/mx/rules/port.ts';
import { T5 } from '../../../shared/porting/mx/rules/timers.ts';
import { zone } from '../../../shared/porting/mx/service.ts';

const range = z.object({ from: z.string(), to: z.string() });
export const attachmentSchema = z.object({ name: z.string(), bytes: z.int(), url: z.string() });

export const caseSchema = z.object({
  portId: z.string(),
  process: z.string(),
  state: z.string(),
  parties: z.record(z.string(), z.string()),
  awaits: z
    .string()
    .optional()
    .meta({ description: "Whose turn it is: a participant's code, `reviewer` or `hub`. Absent at rest" }),
  numbers: z.array(range),
  folioId: z.string().optional(),
  request: z
    .record(z.string(), z.string())
    .optional()
    .meta({ description: "What a port's request said beyond its numbers and parties, by the message's own names" }),
  executionDate: z.string().optional(),
  deadlines: z.record(z.string(), z.string()),
  overdueSince: z.string().optional(),
  rejection: z
    .object({
      code: z.string().optional(),
      ranges: z.array(range.extend({ code: z.string() })).optional(),
      comments: z.string().optional(),
    })
    .optional(),
  reversal: z
    .object({
      origin: z.string(),
      numbers: z.array(range),
      comments: z.string().optional(),
      date: z.string().optional(),
    })
    .optional(),
  attachments: z.array(attachmentSchema).optional(),
  history: z.array(
    z.object({
      at: z.string(),
      event: z.string(),
      by: z.string(),
      state: z.string(),
      sent: z.array(z.object({ messageId: z.string(), to: z.array(z.string()) })),
    }),
  ),
});
type CaseView = z.input<typeof caseSchema>;

export const attachmentView = (
  portId: string,
  { name, bytes, path }: Attachment,
): z.input<typeof attachmentSchema> => ({
  name,
  bytes,
  url: `/mx/ports/${portId}/attachments/${encodeURIComponent(name)}?sha256=${path.slice(-64)}`,
});

const isOnlyNetwork = (caller: Caller, { parties }: MxCase): boolean =>
  caller.role === 'party' && ![parties.RIDA, parties.DIDA].includes(caller.id);

/** A subscriber's documents are for the two providers and the reviewer. A network that only carries calls gets none. */
export const attachmentsFor = (caller: Caller, current: MxCase): readonly Attachment[] =>
  current.flow === portFlow.name && caller.staff?.role !== 'regulator' && !isOnlyNetwork(caller, current)
    ? (current as Port).data.attachments
    : [];

const tables = new FlowTables(flows);

function awaitedIn(current: MxCase): string | undefined {
  const { timers, signals = {} } = tables.rowOf(current);
  const movesOn = timers || Object.values(signals).some((targets) => targets.some((to) => to !== current.state));
  return tables.turnIn(current) ?? (movesOn ? 'hub' : undefined);
}

const optionally = (instant: Instant | undefined): string | undefined =>
  instant === undefined ? undefined : zone.iso(instant);

function portView(
  port: Port,
  caller: Caller,
  reference: Reference,
): Partial<CaseView> & { guards: Record<string, Instant | undefined> } {
  const { request, rejection, reversal, execution, lastActivation } = port.data as Port['data'] & Partial<Scheduled>;
  const attachments = attachmentsFor(caller, port).map((attachment) => attachmentView(port.id, attachment));
  const { PortType, SubscriberType, RecoveryFlagType, SubsReqTime, ReqPortExecDate, Comments } = request;
  // The recipient's comments go to the donor only with the documents, and never to a network.
  const readsComments = caller.role === 'admin' || caller.id === request.RIDA || attachments.length > 0;
  const isNetwork = isOnlyNetwork(caller, port);
  return {
    folioId: request.FolioID,
    request: {
      ...{ PortType, SubscriberType, RecoveryFlagType, SubsReqTime },
      ...(ReqPortExecDate && { ReqPortExecDate }),
      ...(Comments && readsComments && { Comments }),
    },
    overdueSince: optionally(reversal?.overdueSince),
    rejection:
      rejection && !isNetwork
        ? { ...rejection, ranges: 'ranges' in rejection ? [...rejection.ranges] : undefined }
        : undefined,
    reversal: reversal && {
      origin: reversal.origin,
      numbers: [...reversal.numbers],
      comments: isNetwork ? undefined : reversal.comments,
      date: optionally(reversal.execution?.at),
    },
    attachments: attachments.length > 0 ? attachments : undefined,
    guards: {
      T9: port.state === 'READY_TO_BE_SCHEDULED' ? lastActivation : undefined,
      T4: port.state === 'PORT_SCHEDULED' ? execution?.cancelBy : undefined,
      T5: port.state === 'PORTED' ? T5(reference, execution!.day) : undefined,
    },
  };
}

/** Deadlines are shown as they will be enforced, with any outage allowed for. */
export function caseView(dossier: Dossier, caller: Caller, reference: Reference): CaseView {
  const current = asEnforced(dossier, reference) as MxCase;
  const { guards, ...particulars } =
    current.flow === portFlow.name ? portView(current as Port, caller, reference) : { guards: {} };
  const deadlines = Object.entries({ ...current.deadlines, ...guards }).flatMap(([name, at]) =>
    at ? [[name, zone.iso(at)] as const] : [],
  );
  return {
    portId: current.id,
    process: current.flow,
    state: current.state,
    parties: current.parties,
    awaits: awaitedIn(current),
    numbers: [...(current.data.numbers ?? [])],
    executionDate: ['CANCELLED', 'TERMINATED'].includes(current.state)
      ? undefined
      : optionally(current.data.execution?.at),
    deadlines: Object.fromEntries(deadlines),
    ...particulars,
    history: dossier.history.map(({ at, event, actor, state, sent }) => ({
      at: zone.iso(at),
      event,
      by: actor,
      state,
      sent: sent.map(({ type, to }) => ({ messageId: type, to: [...to] })),
    })),
  };
}
