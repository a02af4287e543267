import type { paths } from '../../client/api-types.ts';

export type Status = paths['/mx/status']['post']['responses'][200]['content']['application/json'];
export type Language = 'es' | 'en';

/** A status's parts, already in words. */
interface Facts {
  readonly at: string;
  readonly reason?: string;
  readonly provider?: string;
}

type States = Record<Status['state'], readonly [title: string, tell: (facts: Facts) => string]>;

const because = (label: string, reason?: string): string => (reason ? ` ${label}: ${reason}` : '');

const es = {
  otherLanguage: 'English',
  title: 'Consulte su portabilidad',
  lead: 'Vea en qué va el cambio de compañía de su número.',
  folio: 'Folio',
  folioHint: 'Los 18 dígitos que le dio su nueva compañía.',
  number: 'Número telefónico',
  numberHint: 'Los 10 dígitos del número que quiere portar.',
  ask: 'Consultar',
  folioFault: 'El folio debe tener 18 dígitos.',
  numberFault: 'El número debe tener 10 dígitos.',
  notFound:
    'No encontramos una portación con ese folio y ese número. Revise ambos. Las que concluyeron hace más de 10 días ya no aparecen.',
  tooMany: (minutes: number): string => `Demasiados intentos. Vuelva a consultar en ${minutes} min.`,
  failed: 'No pudimos hacer la consulta. Revise su conexión e inténtelo de nuevo.',
  overdue: 'Su compañía anterior pidió deshacer el cambio. La revisión de esa petición está retrasada.',
  code: 'código',
  timeZone: 'Hora de la Ciudad de México.',
  progress: 'Avance',
  steps: ['Solicitada', 'Aprobada', 'Programada', 'Portado'],
  states: {
    QUEUED: ['Inicial', ({ at }) => `Recibimos su solicitud. Se revisará a partir del ${at}.`],
    PORT_REQUESTED: [
      'Portación solicitada',
      ({ at }) => `Su solicitud fue admitida. Su compañía actual tiene hasta el ${at} para responder.`,
    ],
    PORT_INDVAL_REQUESTED: [
      'Portación de persona física solicitada',
      ({ at }) =>
        `Su solicitud fue admitida. Su compañía actual tiene hasta el ${at} para confirmar el tipo de suscriptor.`,
    ],
    REJECT_PENDING: [
      'Rechazo pendiente',
      ({ at, reason }) =>
        `Su compañía actual rechazó ${reason ? 'la solicitud' : 'otros números de la solicitud, pero no este'}. ` +
        `Revisaremos el rechazo a más tardar el ${at}.${because('Motivo', reason)}`,
    ],
    READY_TO_BE_SCHEDULED: [
      'Lista para ser programada',
      ({ at }) => `Su solicitud fue aprobada. Su nueva compañía tiene hasta el ${at} para fijar la fecha del cambio.`,
    ],
    PORT_SCHEDULED: ['Portación programada', ({ at }) => `Su número cambiará de compañía el ${at}.`],
    PORTED: [
      'Portado',
      ({ at, provider }) => `Su número fue portado el ${at}.${provider ? ` Ahora le da servicio ${provider}` : ''}`,
    ],
    PORT_REJECTED: [
      'Portación rechazada',
      ({ at, reason }) => `La solicitud fue rechazada el ${at}.${because('Motivo', reason)}`,
    ],
    CANCELLED: [
      'Cancelada',
      ({ at }) => `La solicitud se canceló el ${at}. Pida más información a la compañía que la presentó.`,
    ],
    TERMINATED: [
      'Terminada',
      ({ at }) => `La solicitud se dio por terminada el ${at}. Pida más información a la compañía que la presentó.`,
    ],
    REVERSAL_PENDING: [
      'Reversión pendiente',
      ({ at, provider }) =>
        `Su compañía anterior pidió deshacer el cambio. ${provider ? `${provider} debe responder` : 'La petición debe revisarse'} a más tardar el ${at}.`,
    ],
    REVERSAL_SCHEDULED: ['Reversión programada', ({ at }) => `Su número volverá a su compañía anterior el ${at}.`],
    REVERSAL_REJECTED: [
      'Reversión rechazada',
      ({ at, reason }) => `La petición de deshacer el cambio fue rechazada el ${at}.${because('Motivo', reason)}`,
    ],
    REVERSED: [
      'Revertido',
      ({ at, provider }) => `El cambio se deshizo el ${at}.${provider ? ` Ahora le da servicio ${provider}` : ''}`,
    ],
  } satisfies States as States,
};

const en: typeof es = {
  otherLanguage: 'Español',
  title: 'Check your number’s port',
  lead: 'See how far your number’s move to another carrier has come.',
  folio: 'Folio',
  folioHint: 'The 18 digits that your new carrier gave you.',
  number: 'Telephone number',
  numberHint: 'The 10 digits of the number that is to move.',
  ask: 'Check',
  folioFault: 'The folio must have 18 digits.',
  numberFault: 'The number must have 10 digits.',
  notFound: 'No port has that folio and that number. Check both. One that ended over 10 days ago is no longer shown.',
  tooMany: (minutes) => `Too many tries. Check again in ${minutes} min.`,
  failed: 'The check could not be made. Look at your connection, and try again.',
  overdue: 'Your earlier carrier has asked to undo the move. The review of that is late.',
  code: 'code',
  timeZone: 'Mexico City time.',
  progress: 'Progress',
  steps: ['Requested', 'Approved', 'Scheduled', 'Ported'],
  states: {
    QUEUED: ['Received', ({ at }) => `We have your request. It will be looked at from ${at}.`],
    PORT_REQUESTED: [
      'Port requested',
      ({ at }) => `Your request was admitted. Your present carrier has until ${at} to answer.`,
    ],
    PORT_INDVAL_REQUESTED: [
      'A person’s port requested',
      ({ at }) => `Your request was admitted. Your present carrier has until ${at} to confirm the type of subscriber.`,
    ],
    REJECT_PENDING: [
      'Rejection under review',
      ({ at, reason }) =>
        `Your present carrier rejected ${reason ? 'the request' : 'other numbers of the request, but not this one'}. ` +
        `We will review that by ${at}.${because('Reason', reason)}`,
    ],
    READY_TO_BE_SCHEDULED: [
      'Ready to be scheduled',
      ({ at }) => `Your request was approved. Your new carrier has until ${at} to set the date.`,
    ],
    PORT_SCHEDULED: ['Port scheduled', ({ at }) => `Your number will change carrier on ${at}.`],
    PORTED: [
      'Ported',
      ({ at, provider }) => `Your number was ported on ${at}.${provider ? ` It is now served by ${provider}` : ''}`,
    ],
    PORT_REJECTED: [
      'Port rejected',
      ({ at, reason }) => `The request was rejected on ${at}.${because('Reason', reason)}`,
    ],
    CANCELLED: [
      'Cancelled',
      ({ at }) => `The request was cancelled on ${at}. The carrier that made it can tell you more.`,
    ],
    TERMINATED: [
      'Terminated',
      ({ at }) => `The request was closed on ${at}. The carrier that made it can tell you more.`,
    ],
    REVERSAL_PENDING: [
      'Reversal pending',
      ({ at, provider }) =>
        `Your earlier carrier has asked to undo the move. ${provider ? `${provider} must answer` : 'That must be reviewed'} by ${at}.`,
    ],
    REVERSAL_SCHEDULED: [
      'Reversal scheduled',
      ({ at }) => `Your number will go back to your earlier carrier on ${at}.`,
    ],
    REVERSAL_REJECTED: [
      'Reversal rejected',
      ({ at, reason }) => `The request to undo the move was rejected on ${at}.${because('Reason', reason)}`,
    ],
    REVERSED: [
      'Reversed',
      ({ at, provider }) =>
        `The move was undone on ${at}.${provider ? ` Your number is now served by ${provider}` : ''}`,
    ],
  },
};

export const TEXTS: Record<Language, typeof es> = Object.freeze({ es, en });
