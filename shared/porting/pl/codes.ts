import type { Refusal } from '../profile.ts';
import { STATE_NUMBERS, type State } from './flows.ts';
import type { InboundType } from './wire/messages.ts';

// Exx sections 1.5 to 1.7 and 5.

/** The messages for which a code ends the case. */
type Closes = readonly InboundType[];
const [NONE, ALL]: [Closes, Closes] = [[], ['E03', 'E13', 'E14', 'E23', 'E41']];

/** Each reason of an E16. One that closes nothing leaves a case as it is, and gives an opening message none. */
const E16 = {
  BAD_DATE: ['100', NONE, 'Fecha futura o mal escrita.', 'A date is malformed, or the event is in the future.'],
  FOREIGN_CASE_ID: ['101', NONE, 'El case-id es de otro operador.', "The case-id does not begin with the sender's id."],
  CASE_ID_USED: ['102', NONE, 'El case-id ya se usó.', 'The case-id has been used.'],
  NOT_RECIPIENT: ['103', ['E03', 'E23'], 'El remitente no es el receptor.', 'The sender is not the recipient.'],
  UNASSIGNED: ['104', ['E03'], 'El número no está asignado.', 'The number is in no assigned range.'],
  NOT_DONORS: ['105', ['E03'], 'El número no es del donante.', 'The donor does not serve the number.'],
  DONOR_EXEMPT: ['107', ALL, 'El donante está exento de portar.', "The donor's duty to port is suspended."],
  NUMBER_EXCLUDED: ['108', ALL, 'El número no se puede portar.', 'The number is excluded from porting.'],
  BUSY_SAME: ['109', ALL, 'El número ya va al mismo receptor.', 'Another case is taking the number to this recipient.'],
  BUSY_OTHER: ['110', ALL, 'El número va a otro receptor.', 'Another case is taking the number to another recipient.'],
  BAD_START: ['113', ALL, 'Fecha de inicio no válida.', 'The date asked for is not allowed.'],
  UNKNOWN_CASE: ['114', NONE, 'No existe el caso.', 'You are party to no case with this case-id.'],
  MISMATCH: [
    '115',
    ['E03', 'E23'],
    'Los datos no coinciden.',
    'The data does not agree with the case or the register.',
  ],
  FOREIGN_EVENT_ID: [
    '116',
    NONE,
    'El event-id es de otro operador.',
    "The event-id does not begin with the sender's id.",
  ],
  NOT_REOPENED: ['117', NONE, 'El caso no se puede reabrir.', 'An intervention cannot reopen this case.'],
  BAD_MODE: [
    '119',
    ALL,
    'El modo exige poder, o DAY.',
    'Prepaid needs mode DAY, and mode DAY needs a power of attorney.',
  ],
  UNKNOWN_ROUTING: ['120', ALL, 'Número de encaminamiento desconocido.', 'No operator has this routing number.'],
  BAD_PORTING_DATE: ['122', ['E23'], 'Fecha de portación no válida.', 'The porting date is not allowed.'],
  NOT_DONOR: ['123', ['E14'], 'El remitente no es el donante.', 'The sender is not the donor.'],
  EVENT_ID_USED: ['124', NONE, 'El event-id ya se usó.', 'The event-id has been used.'],
  EVENT_ID_TWICE: [
    '125',
    NONE,
    'El event-id se repite en el paquete.',
    'An earlier message of the package has this event-id.',
  ],
  DISPLACED: [
    '126',
    ['E12'],
    'Llegó una solicitud con poder.',
    'A request with a power of attorney has come for the number.',
  ],
  NOT_PORTED_IN: ['127', ALL, 'El número no se portó al remitente.', 'The number has not been ported to the sender.'],
  BAD_REASON: ['129', NONE, 'Motivo no válido.', 'The message cannot give this reason.'],
  TYPE_EXCLUDED: ['130', ALL, 'Este tipo de número no se porta.', 'Numbers of this type are excluded from porting.'],
  TOO_LATE: ['135', NONE, 'No se puede cancelar tras el E12.', 'A case cannot be stopped after its E12.'],
  TOO_FAR: ['141', ['E03'], 'La fecha supera el límite.', "The date is beyond the case's life."],
  WRONG_RECIPIENT: ['142', ALL, 'Receptor incorrecto.', 'The number does not go back to this recipient.'],
  WRONG_KIND: ['143', ALL, 'Tipo de número ajeno al paquete.', 'The number is not of the kind of its package.'],
  CURFEW: ['146', NONE, 'No se aceptan E12 de 20:30 a 06:00.', 'No E12 is taken from 20:30 to 06:00.'],
  DISCONNECTED: ['147', ALL, 'Un operador no está conectado.', 'An operator that it names is not connected.'],
  NOT_RESERVE: ['154', ALL, 'El número no es de la reserva de UKE.', "The number is not in UKE's reserve."],
  CLOSED_BY_STAFF: ['155', ALL, 'Cerrado por el personal.', "The hub's staff closed the case."],
  NO_E06: ['301', ALL, 'No llegó el E06 a tiempo.', 'No E06 came in time.'],
  NO_E12: ['302', ALL, 'No llegó el E12 a tiempo.', 'No E12 came in time.'],
  NO_E13: ['304', ALL, 'No llegó el E13 a tiempo.', "No E13 came within the case's life."],
  NO_E41: ['306', ALL, 'No llegó el E41 a tiempo.', 'No E41 came in time.'],
  OPERATOR_LEFT: ['307', ALL, 'Un operador fue desconectado.', 'One of its operators was disconnected.'],
  UNSENT_E03: ['310', ALL, 'No se pudo entregar el E03.', 'The E03 could not be delivered in time.'],
  UNSENT_E06: ['311', ALL, 'No se pudo entregar el E06.', 'The E06 could not be delivered in time.'],
  UNSENT_E12: ['312', ALL, 'No se pudo entregar el E12.', 'The E12 could not be delivered in time.'],
  UNSENT_E13: ['313', ALL, 'No se pudo entregar el E13.', 'The E13 could not be delivered in time.'],
  UNSENT_E40: ['314', ALL, 'No se pudo entregar el E40.', 'The E40 could not be delivered in time.'],
  UNSENT_E14: ['315', ALL, 'No se pudo entregar el E14.', 'The E14 could not be delivered in time.'],
  UNSENT_E16: ['316', ALL, 'No se pudo entregar el E16.', 'The E16 could not be delivered in time.'],
} as const satisfies Record<string, readonly [code: string, closes: Closes, es: string, en: string]>;

export type Reason = keyof typeof E16;

export const because = (reason: Reason, field?: string, detail?: string): Refusal => ({ reason, field, detail });

/** Its code is 200 and the state's number. */
export const wrongState = (state: State): Refusal => ({
  reason: `STATE_${STATE_NUMBERS[state]}`,
  detail: `It is ${state}.`,
});

export const E16_REASONS: Readonly<Record<string, { code: string; es: string; en: string }>> = {
  ...Object.fromEntries(Object.entries(E16).map(([reason, [code, , es, en]]) => [reason, { code, es, en }])),
  ...Object.fromEntries(
    Object.values(STATE_NUMBERS).map((number) => [
      `STATE_${number}`,
      {
        code: String(200 + number),
        es: `El caso está en el estado ${number}.`,
        en: `A case in state ${number} takes no such message.`,
      },
    ]),
  ),
};

export const codeOf = (reason: string): string => E16_REASONS[reason]!.code;

export const closes = (reason: string, type: InboundType): boolean =>
  Object.hasOwn(E16, reason) && (E16[reason as Reason][1] as Closes).includes(type);

/** What a donor and a recipient may give for ending a case. */
export const GROUNDS: Readonly<Record<'E17' | 'E18', Readonly<Record<string, { es: string; en: string }>>>> = {
  E17: {
    1: { es: 'Los datos del abonado no coinciden', en: "The subscriber's data does not match" },
    2: { es: 'El número está inactivo', en: 'The number is inactive' },
    3: { es: 'El abonado desistió ante el donante', en: 'The subscriber withdrew, with the donor' },
    4: { es: 'Tipo de contrato incorrecto', en: 'Wrong type of contract' },
    6: { es: 'La fecha DAY es posterior al fin del preaviso', en: 'The DAY date is after the notice would end' },
    7: { es: 'El número no es del donante', en: "The number is not the donor's" },
    8: { es: 'La fecha superaría los 120 días', en: 'The date would be beyond 120 days' },
    9: { es: 'El número no vino de quien lo reclama', en: 'The number did not come from the operator that claims it' },
  },
  E18: {
    20: { es: 'El abonado desistió', en: 'The subscriber withdrew' },
    23: { es: 'Error en los datos del abonado', en: "A mistake in the subscriber's data" },
    24: { es: 'Error de sistemas', en: 'A fault in the systems' },
  },
};

/** The answers to a package of Exx messages. */
export const PACKAGE_CODES = {
  FAILURE: 1,
  SITE_CLOSED: 2,
  OUT_OF_HOURS: 3,
  SUSPENDED: 10,
  KIND: 101,
  UNKNOWN_USER: 102,
  NO_CERTIFICATE: 103,
  EMPTY: 104,
  SCHEMA: 105,
  SIGNATURE: 108,
  FUTURE: 109,
  SEQUENCE: 110,
} as const;
