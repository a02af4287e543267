import type { Attachment } from '../../../shared/platform/attachments.ts';
import type { Caller } from '../../../shared/platform/credentials.ts';
import type { Instant } from '../../../shared/platform/time/instant.ts';
import type { Dossier } from '../../../shared/porting/case.ts';
import { portFlow } from '../../../shared/porting/mx/flows.ts';
import type { MxCase } from '../../../shared/porting/mx/process.ts';
import { loadReference, type Reference } from '../../../shared/porting/mx/reference/reference.ts';
import { asEnforced } from '../../../shared/porting/mx/rules/extend.ts';
import type { Port, Scheduled } from '../../../shared/porting/mx/rules/port.ts';
import { T5 } from '../../../shared/porting/mx/rules/timers.ts';
import { MX, zone } from '../../../shared/porting/mx/service.ts';
import { attachmentView, caseViewer, type CaseView } from '../../porting/routes/case-view.ts';
import type { Viewing } from '../../porting/routes/cases.ts';
import { MEXICO } from '../country.ts';

const isOnlyNetwork = (caller: Caller, { parties }: MxCase): boolean =>
  caller.role === 'party' && ![parties.RIDA, parties.DIDA].includes(caller.id);

/** A subscriber's documents are for the two providers and the reviewer. A network that only carries calls gets none. */
export const attachmentsFor = (caller: Caller, current: MxCase): readonly Attachment[] =>
  current.flow === portFlow.name && caller.staff?.role !== 'regulator' && !isOnlyNetwork(caller, current)
    ? (current as Port).data.attachments
    : [];

const optionally = (instant: Instant | undefined): string | undefined =>
  instant === undefined ? undefined : zone.iso(instant);

function portView(
  port: Port,
  caller: Caller,
  reference: Reference,
): Partial<CaseView> & { guards: Record<string, Instant | undefined> } {
  const { request, rejection, reversal, execution, lastActivation } = port.data as Port['data'] & Partial<Scheduled>;
  const attachments = attachmentsFor(caller, port).map((attachment) => attachmentView(MX, port.id, attachment));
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

const viewOf = caseViewer(MEXICO);

/** Deadlines are shown as they will be enforced, with any outage allowed for. */
export function caseView(dossier: Dossier, caller: Caller, reference: Reference): CaseView {
  const current = asEnforced(dossier, reference) as MxCase;
  const { guards, ...particulars } =
    current.flow === portFlow.name ? portView(current as Port, caller, reference) : { guards: {} };
  const { numbers = [], execution } = current.data;
  const executionDate = ['CANCELLED', 'TERMINATED'].includes(current.state) ? undefined : execution?.at;
  return { ...viewOf(current, dossier.history, { numbers, executionDate, limits: guards }), ...particulars };
}

export const mexicanViewing: Viewing = async (platform, caller) => {
  const reference = await loadReference(platform);
  return (dossier) => caseView(dossier, caller, reference);
};
