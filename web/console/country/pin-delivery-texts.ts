import { defineTexts } from '../kit.ts';
import { tlsWords } from './tls-words.ts';

export const texts = defineTexts({
  title: ['Entrega del NIP', 'PIN delivery'],
  lead: ['Por dónde le llega el NIP al usuario.', 'How a PIN reaches its subscriber.'],
  sms: ['Centro de SMS', 'SMS centre'],
  voice: ['Sistema de voz', 'Voice system'],
  unset: ['Sin configurar.', 'Not set.'],
  set: ['Configurar', 'Set up'],
  retype: [
    'Al guardar se reemplaza todo. Las contraseñas, los tokens y los certificados nunca se muestran: escríbalos de nuevo, o se perderán.',
    'Saving replaces everything. Passwords, tokens and certificates are never shown: enter them again, or they are lost.',
  ],
  removal: [
    'Se olvidarán sus credenciales, y ningún NIP saldrá por esta vía.',
    'Its credentials will be forgotten, and no PIN will go this way.',
  ],
});

export const words = defineTexts({
  ...tlsWords,
  kind: ['Tipo', 'Kind'],
  'kind=smpp': ['SMPP', 'SMPP'],
  'kind=sns': ['Amazon SNS', 'Amazon SNS'],
  host: ['Servidor', 'Host'],
  port: ['Puerto', 'Port'],
  tls: ['TLS', 'TLS'],
  systemId: ['ID de sistema', 'System ID'],
  systemType: ['Tipo de sistema', 'System type'],
  source: ['Remitente', 'Source address'],
  sourceTon: ['TON del remitente', 'Source TON'],
  sourceNpi: ['NPI del remitente', 'Source NPI'],
  timeoutSeconds: ['Espera máxima (s)', 'Time-out (s)'],
  receipts: ['Acuses de entrega', 'Delivery receipts'],
  'receipts=on': ['Sí', 'On'],
  'receipts=decimal': ['Sí, con ID decimal', 'On, with decimal ids'],
  'receipts=off': ['No', 'Off'],
  collectSeconds: ['Acuses cada (s)', 'Receipts every (s)'],
  countryCode: ['Código de país', 'Country code'],
  tries: ['Intentos', 'Tries'],
  retrySeconds: ['Primer reintento (s)', 'First retry after (s)'],
  'retrySeconds?': ['Se duplica tras cada intento.', 'It doubles after each try.'],
  region: ['Región de AWS', 'AWS region'],
  senderId: ['ID de remitente', 'Sender ID'],
  webhook: ['Webhook', 'Webhook'],
  'webhook?': ['Solo un entorno de pruebas puede omitirlo.', 'Only a sandbox can do without.'],
  token: ['Token de portador', 'Bearer token'],
  spacingSeconds: ['Entre dos llamadas (s)', 'Between two calls (s)'],
});
