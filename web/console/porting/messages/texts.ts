import { defineTexts } from '../../kit.ts';

export const texts = defineTexts({
  mailbox: ['Buzón', 'Mailbox'],
  undelivered: ['Sin entregar', 'Undelivered'],
  unreadable: ['Ilegibles', 'Unreadable'],
  choose: ['Elija un participante.', 'Choose a participant.'],
  mailboxLead: [
    'Cada mensaje se queda aquí hasta que se acusa su recibo. Acusarlo no responde al trámite.',
    'Each message stays here until it is acknowledged. That does not answer its case.',
  ],
  emptyMailbox: ['El buzón está vacío.', 'The mailbox is empty.'],
  read: ['Leer', 'Read'],
  acknowledge: ['Acusar recibo', 'Acknowledge'],
  acknowledgeAll: [(count: number) => `Acusar recibo de los ${count}`, (count: number) => `Acknowledge these ${count}`],
  acknowledged: [(count: number) => `Acuses registrados: ${count}.`, (count: number) => `Acknowledged: ${count}.`],
  undeliveredLead: [
    'Lo que aún no acepta el sistema del participante, y por qué.',
    "What the participant's system has not yet taken, and why.",
  ],
  allDelivered: ['Todo se ha entregado.', 'Everything has been delivered.'],
  why: ['Causa', 'Cause'],
  noGateway: ['No hay gateway: espera en el buzón.', 'There is no gateway, so it waits in the mailbox.'],
  attempts: ['Intentos', 'Attempts'],
  retry: ['Reintentar', 'Try now'],
  delivered: ['Entregado.', 'Delivered.'],
  failed: ['No se entregó.', 'It was not delivered.'],
  replay: ['Reenviar un periodo', 'Replay a period'],
  replayEffect: [
    'Los mensajes de ese periodo vuelven al buzón, y al gateway si lo hay, con sus mismos identificadores.',
    "That period's messages go to the mailbox again, and to any gateway, under their old ids.",
  ],
  from: ['Desde', 'From'],
  until: ['Hasta', 'Until'],
  start: ['Reenviar', 'Replay'],
  replayed: [(count: number) => `Mensajes reenviados: ${count}.`, (count: number) => `Messages replayed: ${count}.`],
  unreadableLead: [
    'Mensajes del participante que no llegaron a ningún trámite. Su texto no se guarda.',
    "The participant's messages that reached no case. Their text is not kept.",
  ],
  allRead: ['No ha habido mensajes ilegibles.', 'No message has been unreadable.'],
});
