import { field } from '../../forms.ts';
import { say, type Field } from '../../presentation.ts';

const text = (es: string, en: string): Field => field('text', es, en);
const time = (es: string, en: string): Field => field('timestamp', es, en);

const choice = (es: string, en: string, choices: Record<string, [es: string, en: string]>): Field => ({
  ...field('choice', es, en),
  choices: Object.entries(choices).map(([value, words]) => ({ value, label: say(...words) })),
});
const yesOrNo = (es: string, en: string): Field => choice(es, en, { Yes: ['Sí', 'Yes'], No: ['No', 'No'] });

const international = say(
  'Con el código de país, solo dígitos: 46701234567.',
  'With the country code, in digits: 46701234567.',
);
const number = (es: string, en: string): Field => ({ ...text(es, en), help: international });

export const FIELDS: Record<string, Field> = {
  sender: field('sender', 'Remitente', 'Sender'),
  receiver: field('participant', 'Destinatario', 'Receiver'),
  timestamp: field('derived', 'Hora del mensaje', 'Time stamp'),
  messageId: field('case-id', 'Identidad del mensaje', 'Message identity'),
  firstNumber: field('phone', 'Primer número', 'First number'),
  lastNumber: {
    ...field('phone', 'Último número', 'Last number'),
    help: say('Solo para un rango.', 'Only for a range.'),
  },
  version: field('derived', 'Versión', 'Version'),
  previousTimestamp: field('derived', 'Hora de la versión anterior', 'Time of the preceding version'),
  oppositeMessageId: text('Mensaje al que responde', 'The message that it answers'),
  portingId: text('Porting ID', 'Porting ID'),
  subscriberId: {
    ...text('Número de identidad', 'Identity number'),
    help: say('12 dígitos. El de una empresa empieza con 00.', "12 digits. A company's begins with 00."),
  },
  subscriberName: text('Nombre del suscriptor', "Subscriber's name"),
  subscriberAddress: text('Dirección', 'Address'),
  subscriberPostalCode: text('Código postal', 'Postal code'),
  subscriberCity: text('Ciudad', 'City'),
  contactDepartment: text('Departamento de contacto', 'Contact department'),
  contactPerson: text('Persona de contacto', 'Contact person'),
  contactPhone: number('Teléfono de contacto', 'Contact phone'),
  contactFax: number('Fax de contacto', 'Contact fax'),
  contactEmail: text('Correo de contacto', 'Contact e-mail'),
  contactRequested: text('Se pide contacto', 'Contact requested'),
  portingTime: time('Hora de portación', 'Porting time'),
  cutOffTime: time('Corte en el donante', "Donor's cut-off time"),
  retainSubscription: yesOrNo('Conserva la suscripción', 'Retain the subscription'),
  retainDirectoryInformation: yesOrNo('Conserva los datos de directorio', 'Retain directory information'),
  retainNumber: yesOrNo('El receptor conserva el número', 'The recipient keeps the number'),
  priority: choice('Prioridad', 'Priority', {
    'No priority': ['Sin prioridad', 'No priority'],
    Priority: ['Con prioridad', 'Priority'],
  }),
  totalOrderNumber: text('Partes de la orden coherente', 'Parts in the coherent order'),
  sequenceOrderNumber: text('Número de esta parte', "This part's number"),
  orderStatus: text('Estado de la orden', 'Order status'),
  result: choice('Resultado', 'Result', { OK: ['Sí (OK)', 'OK'], 'Not OK': ['No (Not OK)', 'Not OK'] }),
  rejectCauses: field('derived', 'Motivos de rechazo', 'Reject causes'),
  rejectCode: field('reason', 'Motivo de rechazo', 'Reject cause'),
  rejectExplanation: {
    ...text('Explicación', 'Explanation'),
    help: say('Obligatoria con 0, 1, 6, 7 y 99.', 'Required with 0, 1, 6, 7 and 99.'),
  },
  recipientServiceProvider: text('Proveedor receptor', 'Recipient service provider'),
  recipientNetwork: text('Red receptora', 'Recipient network'),
  donorServiceProvider: text('Proveedor donante', 'Donor service provider'),
  donorNetwork: text('Red donante', 'Donor network'),
  geographicalInformation: text('Zona geográfica', 'Geographical information'),
  specialPointOfInterconnection: text('Punto especial de interconexión', 'Special point of interconnection'),
  serviceInformation: text('Información del servicio', 'Service information'),
  additionalChargingInformation: text('Datos adicionales de cobro', 'Additional charging information'),
  pricePerMinute: text('Precio por minuto', 'Price per minute'),
  pricePerCall: text('Precio por llamada', 'Price per call'),
  priceCode: text('Código de precio', 'Price code'),
  invoiceDate: time('Fecha de factura', 'Invoice date'),
  firstNewNumber: field('phone', 'Primer número nuevo', 'First new number'),
  lastNewNumber: field('phone', 'Último número nuevo', 'Last new number'),
  enableTime: time('Inicio de los números nuevos', 'The new numbers begin'),
  disableTime: time('Fin de los números anteriores', 'The old numbers end'),
  startTime: time('Hora de la copia', 'When to make the copy'),
  file: text('Archivo', 'File'),
  disconnectTime: time('Hora de la baja', 'Disconnect time'),
  vacancyEndTime: time('Fin de la cuarentena', 'End of the vacancy'),
  terminationTime: time('Fin de la portación', 'End of the porting'),
  cause: text('Causa', 'Cause'),
};

export const REFUSED_FIELDS: Record<string, string> = {
  WRONG_RECEIVER: 'receiver',
  ALREADY_ANSWERED: 'result',
  BAD_SEQUENCE: 'sequenceOrderNumber',
  OTHER_RANGE_HOLDER: 'firstNewNumber',
  ...Object.fromEntries(
    ['NOT_ASSIGNED', 'NOT_HOLDER', 'NUMBERS_BUSY', 'NO_RECORD', 'NOT_ONE_RECORD', 'NO_TRANSFER'].map((reason) => [
      reason,
      'firstNumber',
    ]),
  ),
};
