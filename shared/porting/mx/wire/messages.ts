import * as z from 'zod';
import type { Attachment } from '../../../platform/attachments.ts';
import * as field from './fields.ts';

const { participantCode: code, portId: PortID, timestamp: Timestamp, numbers: Numbers, reasonCode: ReasonCode } = field;
const Comments = field.comments.optional();

const head = { PortType: field.portType, SubscriberType: field.subscriberType, RecoveryFlagType: field.flag, PortID };
const recipient = { RIDA: code, RCR: code };
const list = { TotalPhoneNums: field.count, Numbers };
const files = {
  NumOfFiles: field.count.optional(),
  AttachedFiles: z.object({ FileName: z.array(field.text(200)).max(10).optional() }).optional(),
};

/** What the hub's messages about a port begin with. */
const aboutPort = z.object({ ...head, Timestamp, DIDA: code, DCR: code, ...recipient, ...list });
/** A request that ends in the queue may be for numbers that nobody serves. */
const aboutRequest = aboutPort.partial({ DIDA: true, DCR: true });
/** A party's later messages may leave out what only repeats the 1001. What they do repeat is checked. */
const repeatingPort = aboutPort.partial().extend({ PortID });

const portRequest = z.object({
  ...head,
  FolioID: field.folioId,
  Timestamp,
  SubsReqTime: Timestamp,
  ReqPortExecDate: Timestamp.optional(),
  DIDA: code.optional(),
  DCR: code.optional(),
  ...recipient,
  ...list,
  Pin: field.pin.optional(),
  Comments,
  ...files,
});

const portScheduled = repeatingPort.extend({
  PortExecDate: Timestamp,
  ReqPortExecDate: Timestamp.optional(),
  Comments,
});
const personResponse = repeatingPort.extend({ DIDAResponse: field.flag, Comments });
const rejected = aboutPort.extend({ ReasonCode, Comments });

const rangesWith = <S extends z.ZodRawShape>(shape: S) =>
  z.object({ NumberRange: z.array(field.numberRange.extend(shape)).min(1) });

/** What a party's other messages begin with, and what the hub's do. */
const fromParty = { PortID, Timestamp: Timestamp.optional() };
const fromHub = { PortID, Timestamp };
const pinParties = { DIDA: code, RIDA: code, Numbers };
const pinDelivered = z.object({ ...fromHub, ...pinParties, ReceiptTime: Timestamp, DeliveryTime: Timestamp, Comments });
const response = { Response: field.response, ReasonCode: ReasonCode.optional() };
const pair = { IDA: code, CR: code };

interface Described<B> {
  readonly element: string;
  readonly title: string;
  readonly body: B;
  readonly ours?: boolean;
}

const known = <B>(element: string, title: string, body: B): Described<B> => ({ element, title, body });
/** An element whose name no public source confirms. */
const ours = <B>(element: string, title: string, body: B): Described<B> => ({ element, title, body, ours: true });

/**
 * Every message: the name of its body element, and its fields in the order that they are written.
 * A message is told by its `MessageID`, never by that name.
 */
export const MESSAGES = {
  '1001': known('PortRequest', 'Port request', portRequest),
  '1002': known('PortRequestAck', 'Port request acknowledged', aboutPort.extend({ Comments })),
  '1003': ours('PortRequest', 'Port request for the donor', portRequest),
  '1004': ours(
    'PortResponse',
    "The donor's answer",
    repeatingPort.extend({
      Numbers: rangesWith({ ReasonCode: ReasonCode.optional() }).optional(),
      DIDAResponse: field.flag.optional(),
      ReasonCode: ReasonCode.optional(),
      Comments,
      ...files,
    }),
  ),
  '1005': known(
    'PortToBeScheduled',
    'Ready to be scheduled',
    aboutPort.extend({
      DeadlineToSchedulePort: Timestamp,
      DeadlineToExecutePort: Timestamp,
      DIDAResponse: field.flag.optional(),
      ReasonCode: ReasonCode.optional(),
      Comments,
      PartialFlag: field.flag.optional(),
    }),
  ),
  '1006': known('PortScheduled', 'Schedule the port', portScheduled),
  '1007': known('PortScheduled', 'Port scheduled', portScheduled),
  '1091': ours('PortRejected', 'Port rejected', rejected),
  '1092': ours('PortTerminated', 'Terminated', aboutRequest.extend({ ReasonCode, Comments })),
  '1093': ours(
    'PortPartialRejected',
    'The verdict on each range',
    aboutPort.extend({
      Numbers: rangesWith({ DIDAResponse: field.flag, ReasonCode: ReasonCode.optional() }),
      Comments,
    }),
  ),
  '1201': ours('IndividualPortValidation', 'Is the subscriber a person?', z.object({ ...fromHub, Numbers })),
  '1202': ours('IndPortValResponse', "The donor's answer about a person", personResponse),
  '1203': ours('IndPortValResponse', 'The donor takes the subscriber for a company', personResponse),
  '2001': ours('PinGenerationRequest', 'PIN request', z.object({ ...fromParty, ...pinParties, Comments })),
  '2002': ours('PinDeliveryConfirm', 'PIN handed to the SMS centre', pinDelivered),
  '2004': ours(
    'PinNotification',
    'A PIN was requested',
    z.object({ ...fromHub, Numbers, ReceiptTime: Timestamp, Comments }),
  ),
  '2005': ours('PinConfirm', 'PIN delivered to the handset', pinDelivered),
  '3001': known('PortCancellationRequest', 'Cancel the port', repeatingPort.extend({ Comments })),
  '3002': ours('PortCancellationAccept', 'Port cancelled', aboutRequest.extend({ Comments })),
  '4001': known(
    'PortRevRequest',
    'Reverse the port',
    repeatingPort.extend({ PortExecDate: Timestamp.optional(), OriginOfReq: field.origin, Comments, ...files }),
  ),
  '4002': ours(
    'RevDocRequest',
    'Does the recipient agree to reverse?',
    aboutPort.extend({ DocType: z.enum(['ND']), OriginOfReq: field.origin, Comments }),
  ),
  '4003': ours(
    'RevDocResponse',
    "The recipient's answer about a reversal",
    repeatingPort.extend({
      RIDAResponse: field.flag.optional(),
      Comments,
      ReasonCode: ReasonCode.optional(),
      ...files,
    }),
  ),
  '4004': ours(
    'PortRevAccept',
    'Reversal scheduled',
    aboutPort.extend({ PartialFlag: field.flag.optional(), ReasonCode, ReversalDate: Timestamp, Comments }),
  ),
  '4005': ours('PortRevReject', 'Reversal rejected', rejected),
  '5001': known('NumberDelRequest', 'Delete ported numbers', z.object({ ...fromParty, IDA: code, ...list, Comments })),
  '5002': ours(
    'NumberDelResponse',
    'The answer to a deletion',
    z.object({ ...fromHub, IDA: code, ...response, ...list, Comments }),
  ),
  '6001': ours(
    'NumberAddRequest',
    'Add a non-geographic number',
    z.object({ PortType: field.portType, ...fromParty, ...recipient, Numbers, Comments, AssignmentID: field.text(30) }),
  ),
  '6002': ours(
    'NumberAddResponse',
    'The answer to an addition',
    z.object({
      PortType: field.portType,
      ...fromHub,
      ...recipient,
      Numbers,
      ...response,
      Comments,
      AssignmentID: field.text(30),
    }),
  ),
  '7001': ours(
    'SyncRequest',
    'Ask for the changes of a period',
    z.object({
      ...fromParty,
      DownloadType: z.enum(['Delta', 'Full']).optional(),
      StartDate: Timestamp.optional(),
      EndDate: Timestamp.optional(),
      Comments,
    }),
  ),
  '7002': ours('SyncResponse', 'The files are ready', z.object({ ...fromHub, Location: field.text(4000), Comments })),
  '8101': ours('AssociationRequest', 'Ask a network for an association', z.object({ ...fromParty, ...pair })),
  '8102': ours('AssociationApproval', 'Does the network agree?', z.object({ ...fromHub, IDA: code })),
  '8103': ours(
    'AssociationAuthorization',
    "The network's answer",
    z.object({ ...fromParty, IDA: code.optional(), CRResponse: field.flag }),
  ),
  '8104': ours(
    'AssociationResponse',
    'The answer to an association',
    z.object({ ...fromHub, IDA: code, CRResponse: field.flag }),
  ),
  '8201': ours('DisassociationRequest', 'End an association', z.object({ ...fromParty, ...pair })),
  '8202': ours('DisassociationComplete', 'Association ended', z.object({ ...fromHub, ...pair })),
  '9999': known(
    'ErrorNotification',
    'Error',
    z.object({
      PortType: field.portType.optional(),
      ...fromHub,
      ReasonCode,
      RejectedMessageID: field.messageId,
      Comments,
    }),
  ),
} as const;

export type MessageType = keyof typeof MESSAGES;
export type Body<T extends MessageType> = z.output<(typeof MESSAGES)[T]['body']>;
/** A party's message, with the documents that came with it. */
export type Received<T extends MessageType> = Body<T> & { readonly attachments?: readonly Attachment[] };
export type Documented = Pick<Received<'4003'>, 'PortID' | 'NumOfFiles' | 'AttachedFiles' | 'attachments'>;
export type AboutPort = z.output<typeof aboutPort>;
export type RepeatingPort = z.output<typeof repeatingPort>;

/** A message for the hub to send. It gets its `Timestamp` when it is encoded. */
export const message = <T extends MessageType>(
  type: T,
  to: readonly string[],
  fields: Omit<Body<T>, 'Timestamp'>,
): { type: T; to: readonly string[]; fields: object } => ({ type, to, fields });
