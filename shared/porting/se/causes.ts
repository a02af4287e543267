import { say, type Label } from '../presentation.ts';
import type { Decision, Refusal } from '../profile.ts';
import { MAX_OCTETS, type RejectCode } from './wire/fields.ts';

// Section 11.11 leaves every cause as free text. The hub's own are a name from these lists, a colon and a sentence.

/** For Z1. */
export const REFUSALS = {
  BAD_FRAME: say('La trama no se puede leer', 'The frame cannot be read'),
  BAD_PARAMETER: say('Falta un parámetro o es incorrecto', 'A parameter is missing or incorrect'),
  HUB_MESSAGE: say('Solo el SNPAC envía este mensaje', 'Only the SNPAC sends this message'),
  FALSE_SENDER: say('El remitente no es quien inició la sesión', 'The sender is not the user who signed in'),
  NOT_AN_OPERATOR: say('Solo un operador envía este mensaje', 'Only an operator sends this message'),
  WRONG_RECEIVER: say('El mensaje no puede ir a ese destinatario', 'The message cannot go to that receiver'),
  WRONG_SENDER: say('Este mensaje le corresponde a otra parte', "This message is another party's to send"),
  UNKNOWN_CASE: say('El remitente no tiene tal portación o mensaje', 'The sender has no such porting or message'),
  ID_IN_USE: say('El identificador ya está en uso', 'The identity is already in use'),
  WRONG_STATE: say('El estado actual no admite este mensaje', 'The present state does not allow this message'),
  UNKNOWN_MESSAGE: say('No responde a un mensaje pendiente', 'It answers no message that awaits this sender'),
  ALREADY_ANSWERED: say('El mensaje ya tuvo otra respuesta', 'The message has already had another answer'),
  TOO_LATE: say('Falta menos de REFDATA2 para la portación', 'Less than REFDATA2 is left before the porting time'),
  WRONG_TIME: say('La fecha y hora no son posibles', 'The time is not possible'),
  UNKNOWN_NETWORK: say('Ningún operador tiene esa red', 'No operator has that network identity'),
  NOT_OWN_IDENTITY: say('La identidad no es del remitente', "The identity is not the sender's"),
  NOT_ASSIGNED: say('Los números no son de un solo asignatario', 'The plan does not give the numbers to one operator'),
  NOT_HOLDER: say('El operador no atiende todos los números', 'The operator does not serve all of the numbers'),
  NUMBERS_BUSY: say('Otro proceso abierto tiene los números', 'Another open process has some of the numbers'),
  NO_RECORD: say('La base no tiene tal registro', 'The reference database has no such record'),
  NOT_ONE_RECORD: say('Los números no están en un solo registro', 'The numbers are not all in one record'),
  ALREADY_PORTED: say('Algunos números ya tienen registro', 'Some of the numbers already have a record'),
  OTHER_RANGE_HOLDER: say('Los números nuevos son de otro asignatario', 'The new numbers have another initial donor'),
  NO_TRANSFER: say('El remitente no está cediendo ese rango', 'The sender is not transferring that range'),
  TOO_MANY_RECORDS: say('Hay demasiados registros; use P10', 'Too many records match: ask for fewer, or send P10'),
  BAD_SEQUENCE: say('Contadores incorrectos; la orden termina', 'The counters are wrong, and the coherent order ends'),
} satisfies Record<string, Label>;
type Reason = keyof typeof REFUSALS;

/** For L3, L4 and Q4. */
export const CAUSES = {
  MISMATCH: 'K1 and K2 differ',
  REPORT_MISSING: 'A porting notification has not come',
  PORT_ACTIVE: 'The port took effect before the second notification came',
  COHERENT_ORDER_ENDED: 'The coherent order has ended',
  PORT_CANCELLED: 'The porting was cancelled',
  NUMBER_RETURNED: 'The numbers have returned to the initial donor',
  RANGE_TRANSFERRED: 'The range has passed to the operator that serves the numbers',
  NUMBER_CHANGED: 'The numbers have been replaced',
};
export type Cause = keyof typeof CAUSES;

const withDetail = (sentence: string, detail?: string): string => (detail ? `${sentence}: ${detail}` : sentence);

export const causeText = (cause: Cause, detail?: string): string => `${cause}: ${withDetail(CAUSES[cause], detail)}`;

export const explain = ({ reason, detail }: Refusal): { code: string; detail: string } => ({
  code: reason,
  detail: withDetail(REFUSALS[reason as Reason].en, detail),
});

export const refusalText = (refusal: Refusal): string =>
  `${refusal.reason}: ${explain(refusal).detail}`.slice(0, MAX_OCTETS);

export const refuse = (reason: Reason, field?: string, detail?: string): Decision & { refusal: Refusal } => ({
  refusal: { reason, field, detail },
});

/** Table 11.5. */
export const REJECTIONS: Record<RejectCode, Label> = {
  0: say('Número portado a otro operador', 'The number is ported to another operator'),
  1: say('Hay otra orden en curso', 'Another order is under way'),
  2: say('El número es parte de un rango DDI', 'The number belongs to a DDI range'),
  3: say('El número no es de ese suscriptor', "The number is not that subscriber's"),
  4: say('El suscriptor no es de este operador', "The subscriber is not this operator's"),
  5: say('El número no tiene suscriptor', 'The number has no subscriber'),
  6: say('Faltan datos', 'Information is lacking'),
  7: say('La fecha pedida no es posible', 'The porting time is not possible'),
  8: say('El número no es portable', 'The number cannot be ported'),
  9: say('El número tiene un nuevo suscriptor', 'The number has a new subscriber'),
  10: say('Hay un contrato vigente', 'A contract binds the subscriber'),
  11: say('Suscripción de prepago desconocida', 'The prepaid subscription is unknown'),
  99: say('Otro motivo', 'Another reason'),
};
