import { choice, field } from '../../forms.ts';
import { say, type Field, type Label } from '../../presentation.ts';
import type { Reason } from '../reference/reasons.ts';
import { PORT_TYPES } from '../wire/fields.ts';
import { LABELS } from './labels.ts';

const { numberKinds, reversalOrigins, roles, terms } = LABELS;

const party = (label: Label): Field => ({ kind: 'participant', label });
const yesOrNo = { Y: say('Sí', 'Yes'), N: say('No', 'No') };
const agreesOrNot = { Y: say('Acepta', 'Accepts'), N: say('Rechaza', 'Rejects') };

export const PORTS = {
  [PORT_TYPES.cpp]: numberKinds.cpp,
  [PORT_TYPES.mpp]: numberKinds.mpp,
  [PORT_TYPES.fixed]: numberKinds.fixed,
  [PORT_TYPES['non-geographic']]: numberKinds['non-geographic'],
};

/** Every field of every message, the hub's too. */
export const FIELDS: Readonly<Record<string, Field>> = {
  PortID: { kind: 'case-id', label: terms.caseId },
  FolioID: { kind: 'text', label: terms.folio },
  Timestamp: field('now', 'Fecha y hora del mensaje', 'Time of the message'),
  PortType: choice('Tipo de portación', 'Type of port', {
    [PORT_TYPES.addition]: say('Alta de número no geográfico', 'Addition of a non-geographic number'),
    ...PORTS,
  }),
  SubscriberType: choice('Tipo de suscriptor', 'Subscriber', {
    0: say('Persona física', 'A person'),
    1: say('Persona moral', 'A company'),
  }),
  RecoveryFlagType: choice('Recuperación de un número cancelado', 'Recovery of a cancelled number', yesOrNo),
  SubsReqTime: field('timestamp', 'Fecha de la solicitud del suscriptor', 'When the subscriber asked'),
  ReqPortExecDate: field('date', 'Fecha que pide el suscriptor', 'Date that the subscriber wants'),
  PortExecDate: field('timestamp', 'Fecha de ejecución', 'Date of execution'),
  DIDA: party(roles.DIDA),
  DCR: party(roles.DCR),
  RIDA: party(roles.RIDA),
  RCR: party(roles.RCR),
  IDA: party(roles.IDA),
  CR: party(roles.CR),
  TotalPhoneNums: field('count', 'Total de rangos', 'Count of ranges'),
  Numbers: field('ranges', 'Números', 'Numbers'),
  NumberFrom: field('text', 'Número inicial', 'First number'),
  NumberTo: field('text', 'Número final', 'Last number'),
  Pin: field('text', 'NIP', 'PIN'),
  Comments: field('long-text', 'Comentarios', 'Comments'),
  NumOfFiles: field('derived', 'Total de documentos', 'Count of documents'),
  AttachedFiles: field('derived', 'Documentos', 'Documents'),
  DIDAResponse: choice('Respuesta del donante', "The donor's answer", agreesOrNot),
  RIDAResponse: choice('Respuesta del receptor', "The recipient's answer", agreesOrNot),
  CRResponse: choice('Respuesta de la red', "The network's answer", agreesOrNot),
  Response: choice('Respuesta', 'Answer', { 1: agreesOrNot.Y, 0: agreesOrNot.N }),
  ReasonCode: field('reason', 'Motivo', 'Reason'),
  PartialFlag: choice('Parcial', 'Partial', yesOrNo),
  DeadlineToSchedulePort: field('timestamp', 'Límite para programar', 'Schedule by'),
  DeadlineToExecutePort: field('timestamp', 'Límite para ejecutar', 'Execute by'),
  ReceiptTime: field('timestamp', 'Hora de recepción', 'Received at'),
  DeliveryTime: field('timestamp', 'Hora de entrega', 'Delivered at'),
  OriginOfReq: choice('Origen de la reversión', 'Grounds for the reversal', reversalOrigins),
  DocType: choice('Documento requerido', 'Document wanted', { ND: say('Ninguno', 'None') }),
  ReversalDate: field('timestamp', 'Fecha de reversión', 'Date of reversal'),
  AssignmentID: field('text', 'ID de asignación', 'Assignment ID'),
  DownloadType: choice('Tipo de descarga', 'Download', {
    Delta: say('Los cambios de un periodo', 'The changes of a period'),
    Full: say('La base de datos completa', 'The whole database'),
  }),
  StartDate: field('date', 'Fecha inicial', 'First day'),
  EndDate: field('date', 'Fecha final', 'Last day'),
  Location: field('text', 'Ubicación de los archivos', 'Where the files are'),
  RejectedMessageID: field('text', 'Mensaje rechazado', 'Refused message'),
};

const ABOUT: Readonly<Record<string, readonly Reason[]>> = {
  Numbers: [
    'RANGE_REVERSED',
    'RANGES_OVERLAP',
    'TOO_MANY_NUMBERS',
    'ONE_NUMBER_ONLY',
    'NOT_ASSIGNED',
    'NUMBER_IN_PROCESS',
    'SEVERAL_DONORS',
    'ALREADY_SERVED',
    'NUMBERS_NOT_IN_PORT',
    'PIN_NOT_MOBILE',
    'PORTED_SINCE',
    'NOT_PORTED',
    'NOT_YOUR_NUMBERS',
    'SEVERAL_ASSIGNEES',
    'SEVERAL_TYPES',
    'NOT_IN_NNGE',
    'NNGE_OTHER_HOLDER',
    'ALREADY_ADDED',
  ],
  PortType: ['WRONG_NETWORK_TYPE', 'WRONG_CONTRACT_MODE'],
  RCR: ['RCR_IS_RESELLER', 'RCR_KIND', 'NO_ASSOCIATION'],
  CR: ['CR_IS_RESELLER', 'OWN_NETWORK', 'ASSOCIATION_EXISTS', 'ASSOCIATION_PENDING'],
  IDA: ['NO_SUCH_ASSOCIATION'],
  SubsReqTime: ['SUBSCRIBER_TIME'],
  FolioID: ['FOLIO_IN_USE'],
  Pin: ['PIN_MISSING', 'NO_VALID_PIN', 'PIN_WRONG', 'PIN_BLOCKED'],
  ReasonCode: ['REASON_MISSING', 'REASON_NOT_ALLOWED'],
  PortExecDate: ['EXECUTION_TIME', 'EXECUTION_NOT_BUSINESS_DAY', 'EXECUTION_TOO_SOON', 'EXECUTION_TOO_LATE'],
  OriginOfReq: ['TOO_LATE_TO_REVERSE'],
  StartDate: ['SYNC_PERIOD_MISSING', 'SYNC_PERIOD_TOO_LONG'],
  EndDate: ['SYNC_PERIOD_REVERSED'],
  Attachments: ['ATTACHMENT_EMPTY', 'WRONG_DOCUMENTS'],
};

export const REFUSED_FIELDS: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(ABOUT).flatMap(([name, reasons]) => reasons.map((reason) => [reason, name])),
);
