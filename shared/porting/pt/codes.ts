import type { Refusal } from '../profile.ts';

type Entry = readonly [code: string, es: string, en: string];

/** The hub's codes of section 7.1. A text must fit the 100 characters of DescricaoErro. */
export const ERRORS = {
  NO_SEMICOLON: ['100', 'Una línea no termina en punto y coma.', 'A line does not end with a semicolon.'],
  MISSING: ['101', 'Falta un parámetro obligatorio.', 'A mandatory parameter is missing.'],
  REPEATED: ['102', 'Un parámetro está repetido.', 'A parameter is repeated.'],
  INVALID: ['103', 'Un parámetro tiene un valor inválido.', 'A parameter has an invalid value.'],
  EMPTY: ['104', 'Un parámetro obligatorio está vacío.', 'A mandatory parameter is empty.'],
  NOT_UNIQUE: ['105', 'Los números no tienen un solo NRN.', 'The numbers do not share one NRN.'],
  NO_BLOCK: ['106', 'Un número no está en ningún bloque del plan.', 'A number is in no block of the plan.'],
  TOO_LONG: ['107', 'Un valor es demasiado largo.', 'A value is too long.'],
  BAD_INDEX: ['108', 'NumeroSequencial está fuera de rango o ya se usó.', 'NumeroSequencial is out of range or taken.'],
  NUMBER_BUSY: ['200', 'Un número está en otro proceso activo.', 'A number is in another active flow.'],
  BAD_TOTAL: ['201', 'NumTotalPedidos no es el de la solicitud.', "NumTotalPedidos is not the request's."],
  UPDATED_EARLY: ['202', 'La ventana aún no ha abierto.', 'The window has not opened yet.'],
  UPDATED_LATE: ['203', 'La ventana ya ha cerrado.', 'The window has closed.'],
  OTHER_FLOW: ['204', 'NumeroOrdemER es de otro tipo de proceso.', 'NumeroOrdemER belongs to another kind of flow.'],
  NO_PROVIDER: ['205', 'Ningún operador tiene este código.', 'No provider has this code.'],
  NO_ORDER: ['206', 'NumeroOrdemPrestador es desconocido.', 'NumeroOrdemPrestador is not known.'],
  CONFIRMED_TWICE: ['207', 'Usted ya respondió a esto.', 'You have answered this already.'],
  NO_FLOW: ['208', 'Ningún proceso tiene este NumeroOrdemER.', 'No flow has this NumeroOrdemER.'],
  ENDED: ['209', 'El proceso ya terminó.', 'The flow has ended.'],
  NUMBER_ELSEWHERE: ['210', 'Los números no son de este proceso.', 'The numbers are not in this flow.'],
  OTHER_PROCESS: ['211', 'IDprocesso no es de este NumeroOrdemER.', 'IDprocesso is not of this NumeroOrdemER.'],
  ORDER_CHANGED: ['212', 'NumeroOrdemPrestador no es el del proceso.', "NumeroOrdemPrestador is not the flow's."],
  ORDER_BUSY: [
    '213',
    'Otro proceso activo tiene este NumeroOrdemPrestador.',
    'Another active flow has this NumeroOrdemPrestador.',
  ],
  FORMER_PROCESS: [
    '214',
    'IDprocesso no es el del último mensaje de la ER.',
    "IDprocesso is not that of the hub's last message.",
  ],
  REVERSED: ['215', 'El último número es menor que el primero.', 'The last number is below the first.'],
  NOT_PORTED: ['216', 'Los números están con su donante.', 'The numbers are with their donor.'],
  WRONG_HOLDER: ['217', 'El titular no corresponde a los números.', 'The holder does not match the numbers.'],
  PAST: ['218', 'La fecha ya pasó.', 'The time has passed.'],
  BEFORE_WINDOWS: [
    '219',
    'La hora acordada es anterior a las propuestas.',
    'The agreed time is before all those proposed.',
  ],
  AFTER_WINDOWS: [
    '220',
    'La hora acordada es posterior a las propuestas.',
    'The agreed time is after all those proposed.',
  ],
  NO_WINDOW: ['221', 'La hora no está en una ventana válida.', 'The time is not in a valid window.'],
  RANGE_DIFFERS: ['222', 'El rango no es el de la solicitud.', "The range is not the request's."],
  UNKNOWN_NRN: ['223', 'El NRN no es de este operador.', "The NRN is not one of this provider's."],
  WRONG_DONOR: ['224', 'Los números no tienen un solo donante.', 'The numbers do not share one donor.'],
  NOT_REQUESTED: ['225', 'No hay solicitud que admita este mensaje.', 'No request stands ready for this message.'],
  NOTHING_TO_CONCLUDE: ['226', 'El proceso no es una portación.', 'The flow is not a port.'],
  NOT_CONFIRMED: ['227', 'La portación no está confirmada.', 'The port has not been confirmed.'],
  CONCLUDED_TWICE: ['228', 'Usted ya lo dio por concluido.', 'You have reported it done already.'],
  NO_UPDATE: ['229', 'No hay actualización que confirmar.', 'There is no update to confirm.'],
  FORBIDDEN: ['230', 'Un parámetro no puede ir en este mensaje.', 'A parameter has no place in this message.'],
  TOO_SOON: ['231', 'La primera ventana es anterior a T4.', 'The first window is sooner than T4.'],
  TOO_SOON_MOBILE: ['232', 'La primera ventana es anterior a T4M.', 'The first window is sooner than T4M.'],
  TOO_FAR: ['233', 'La última ventana es posterior a T5.', 'The last window is later than T5.'],
  UNANSWERED: ['234', 'El titular no respondió dentro de T3.', 'The holder did not answer within T3.'],
  PAST_T9: ['235', 'Pasó T9: la portación ya no se cancela.', 'T9 has passed: the port can no longer be cancelled.'],
  PAST_T13: ['236', 'Pasó T13: el cambio ya no se cancela.', 'T13 has passed: the change can no longer be cancelled.'],
  NOT_AUTHORISED: ['237', 'Usted no puede hacer esto.', 'You may not do this.'],
  INCOMPLETE: [
    '238',
    'La solicitud coherente no se completó dentro de T2.',
    'The coherent request was not whole within T2.',
  ],
} as const satisfies Record<string, Entry>;

export type Reason = keyof typeof ERRORS;

export interface Ground {
  readonly es: string;
  readonly en: string;
  /** The only values of TipoNumero that it applies to. */
  readonly types?: readonly string[];
  /** Observacoes must say why. */
  readonly needsNote?: boolean;
}

const MOBILE = ['01'];

/** The holder's grounds for a 018 (section 7.1). */
export const GROUNDS: Readonly<Record<string, Ground>> = {
  300: { es: 'El titular o su identificación no coinciden.', en: 'The subscriber or their identity does not match.' },
  301: { es: 'El contrato no se rescindió ni se modificó.', en: 'The contract has been neither ended nor changed.' },
  302: { es: 'El número no está en servicio.', en: 'The number is not in service.' },
  303: { es: 'La dirección no es la de instalación.', en: "The address is not the installation's.", types: ['00'] },
  304: { es: 'Hay un cambio de número pendiente.', en: 'A change of number is pending.' },
  305: { es: 'Seguridad nacional.', en: 'National security.' },
  306: { es: 'La SIM no existe.', en: 'There is no such SIM.', types: MOBILE },
  307: { es: 'La SIM no es la del número.', en: "The SIM is not the number's.", types: MOBILE },
  308: { es: 'La SIM se perdió.', en: 'The SIM is lost.', types: MOBILE },
  309: { es: 'El número está en reserva.', en: 'The number is in its reserve period.' },
  310: { es: 'El número no es portable.', en: 'The number cannot be ported.', needsNote: true },
};

export const because = (reason: Reason, detail?: string, field?: string): Refusal => ({ reason, detail, field });
