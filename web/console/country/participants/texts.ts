import { defineTexts } from '../../kit.ts';
import { tlsWords } from '../tls-words.ts';

export const texts = defineTexts({
  title: ['Participantes', 'Participants'],
  lead: [
    'Los operadores conectados y cómo reciben sus mensajes.',
    'The carriers of this hub, and how each gets its messages.',
  ],
  mailboxLead: [
    'Los conectados a este sistema. Cada uno tiene su buzón.',
    'Those who use this hub. Each has a mailbox.',
  ],
  add: ['Agregar participante', 'Add a participant'],
  none: [
    'Aún no hay participantes. Agregue uno, o importe el plan de numeración.',
    'There are no participants yet. Add one, or import the numbering plan.',
  ],
  noMatch: ['Ningún participante coincide.', 'No participant matches.'],
  filter: ['Código o nombre', 'Code or name'],
  unknown: ['Ningún participante tiene este código.', 'No participant has this code.'],
  taken: [
    (code: string) => `Ya hay un participante con el código ${code}.`,
    (code: string) => `A participant already has the code ${code}.`,
  ],
  delivery: ['Entrega de mensajes', 'Delivery'],
  mailbox: ['Buzón', 'Mailbox'],
  mailboxOnly: [
    'No tiene gateway: sus mensajes lo esperan en su buzón y en la consola.',
    'It has no gateway: its messages wait in its mailbox and in the console.',
  ],
  gateway: ['Gateway', 'Gateway'],
  active: ['Activo', 'Active'],
  suspended: ['Suspendido', 'Suspended'],
  madeUp: ['Código provisional', 'Made-up code'],
  madeUpWhy: [
    (code: string) =>
      `El código ${code} lo inventó una importación del plan. Al guardar, el participante recibe su primer secreto y el código queda fijo para siempre: la lista de operadores del regulador, con el código real, ya no se aceptará. Importe antes esa lista en «Plan de numeración», con «Crear los participantes que falten».`,
    (code: string) =>
      `A plan's import made up the code ${code}. Saving gives the participant its first secret and fixes that code for good: the regulator's list of operators, with the real code, is then refused. Import that list first, under "Numbering plan", with "Create the participants that are missing".`,
  ],
  keepCode: [
    (code: string) => `Conservar el código ${code} para siempre`,
    (code: string) => `Keep the code ${code} for good`,
  ],
  newSecret: ['Nuevo secreto', 'New secret'],
  changed: [
    'Alguien cambió su código o sus gateways mientras tanto. Recargue la página y edítelo de nuevo.',
    'Someone has changed its code or its gateways meanwhile. Reload the page, and edit it again.',
  ],
  firstSecret: [(name: string) => `Secreto de ${name}`, (name: string) => `The secret of ${name}`],
  retype: [
    'Al guardar se reemplazan los gateways. Sus contraseñas, certificados y llaves nunca se muestran: escríbalos de nuevo, o se perderán.',
    'Saving replaces the gateways. Their passwords, certificates and keys are never shown: enter them again, or they are lost.',
  ],
  drop: [
    (urls: string) => `Dejar de llamar a ${urls} y olvidar sus credenciales`,
    (urls: string) => `Stop calling ${urls}, and forget its credentials`,
  ],
  dropCertificates: [
    (url: string) => `Olvidar los certificados de ${url} que no escribí de nuevo`,
    (url: string) => `Forget the certificates of ${url} that I have not entered again`,
  ],
  suspend: ['Suspender', 'Suspend'],
  lift: ['Levantar la suspensión', 'Lift the suspension'],
  suspension: [
    'Un participante suspendido no puede iniciar trámites ni recibir números, pero sigue respondiendo.',
    'A suspended participant can start nothing and receive no numbers, but still answers.',
  ],
  keys: ['Llaves SFTP', 'SFTP keys'],
  noKeys: ['No tiene llaves registradas.', 'It has no registered key.'],
  publicKey: ['Llave pública', 'Public key'],
  publicKeyHint: ['Como en authorized_keys.', 'As in authorized_keys.'],
  addKey: ['Agregar llave', 'Add a key'],
  removeKey: ['Quitar la llave', 'Remove the key'],
  removeKeyWhy: ['Esta llave ya no podrá entrar por SFTP:', 'This key will no longer log in by SFTP:'],
  fingerprint: ['Huella', 'Fingerprint'],
});

export const words = defineTexts({
  ...tlsWords,
  code: ['Código', 'Code'],
  name: ['Nombre', 'Name'],
  kind: ['Tipo', 'Kind'],
  'kind=mobile': ['Móvil', 'Mobile'],
  'kind=fixed': ['Fijo', 'Fixed'],
  'kind=intermodal': ['Fijo y móvil', 'Fixed and mobile'],
  'kind=long-distance': ['Larga distancia', 'Long distance'],
  'kind=reseller': ['Comercializadora', 'Reseller'],
  gateways: ['Entregar sus mensajes a un gateway', 'Deliver its messages to a gateway'],
  'gateways.default': ['Gateway principal', 'Default gateway'],
  'gateways.mobile': ['Gateway para portaciones móviles', 'Gateway for mobile ports'],
  'gateways.fixed': ['Gateway para portaciones fijas', 'Gateway for fixed ports'],
  userId: ['Usuario', 'User ID'],
  reason: ['Motivo', 'Reason'],
});
