import * as z from 'zod';
import { xsdDocument, xsdElement } from '../../../platform/xml/schema-xml.ts';
import * as field from '../wire/fields.ts';

const { participantCode: code, timestamp, flag } = field;

// A table's null is an empty element.
const codeOrNull = z.string().regex(/^(\d{3})?$/);
const timestampOrNull = z.string().regex(/^(\d{14})?$/);
const total = z.string().regex(/^\d+$/);

/** Wider than a message's, because a full download repeats the ids of the hub that this one took over. */
export const RECORDED_PORT_ID = /^[A-Za-z0-9_-]{1,40}$/;
const recordedPortId = z.string().regex(RECORDED_PORT_ID, 'must be 1 to 40 letters and digits');

const parties = {
  RIDA: code,
  RCR: code,
  DIDA: codeOrNull,
  DCR: codeOrNull,
  AssigneeIDA: codeOrNull,
  AssigneeCR: codeOrNull,
  ActionDate: timestamp,
};
const anyAction = z.enum(['Port', 'Reverse', 'Delete']);
const punctuality = { TargetExecDate: timestamp.optional(), ExecutedOnTime: flag.optional() };

/** Table 46. */
const deletedRecord = z.object({
  PortID: field.portId,
  FolioID: field.folioId.optional(),
  PortType: field.portType,
  Action: anyAction,
  NumberRanges: z.object({ NumberRange: z.array(field.numberRange.extend({ isMPP: flag })) }),
  ...parties,
  SubsReqTime: timestamp.optional(),
  RIDATimestamp: timestamp.optional(),
  ReqPortExecDate: timestampOrNull.optional(),
  PinGenerationTime: timestampOrNull.optional(),
  ...punctuality,
});

/** Table 45. */
const portedRecord = deletedRecord
  .omit({ SubsReqTime: true, RIDATimestamp: true, ReqPortExecDate: true, PinGenerationTime: true })
  .extend({ Action: z.enum(['Port', 'Reverse']) });

/** Table 47. */
const syncRecord = z.object({
  PortID: recordedPortId,
  PortType: field.portType,
  Action: anyAction,
  Numbers: z.object({ Number: z.object({ Number: field.phoneNumber, isMPP: flag }) }),
  ...parties,
});

/** Table 48. */
const participantList = z.object({
  Timestamp: timestamp,
  Count: total,
  ParticipantList: z.object({
    Participant: z.array(z.object({ ParticipantID: code, ParticipantName: z.string() })).optional(),
  }),
});

/** One `PortData` element of a daily file. It is written with its fields in the schema's order. */
export type RecordFields = z.output<typeof deletedRecord>;
export type SyncRecord = z.output<typeof syncRecord>;
export type ParticipantList = z.output<typeof participantList>;

const fileOf = (record: z.ZodType): z.ZodType =>
  z.object({
    MessageName: z.string(),
    Timestamp: timestamp,
    NumberOfMessages: total,
    PortDataList: z.object({ PortData: z.array(record).optional() }),
  });

/** The content of each file's root, by the name of its XSD. */
export const FILE_LAYOUTS: Readonly<Record<string, z.ZodType>> = {
  NumbersPorted: fileOf(portedRecord),
  NumbersDeleted: fileOf(deletedRecord),
  FullDownloadSync: fileOf(syncRecord.extend({ Action: z.enum(['Port']) })),
  DeltaSync: fileOf(syncRecord),
  Participants: participantList,
};

export const fileXsd = (layout: z.ZodType): string => xsdDocument(xsdElement('NPCData', layout));
