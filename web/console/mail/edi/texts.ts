import { defineTexts } from '../../kit.ts';

export const texts = defineTexts({
  title: ['Intercambios EDI', 'EDI exchanges'],
  lead: [
    'Cada mensaje de NACCS y de GKV, del más nuevo al más antiguo, con el motivo de lo rechazado o descartado.',
    'Each NACCS and GKV message, newest first, with the reason for anything refused or discarded.',
  ],
  kind: ['Perfil y extremo', 'Profile and end'],
  'naccs-centre': ['Centro NACCS', 'NACCS centre'],
  'naccs-gateway': ['Usuarios NACCS', 'NACCS users'],
  'gkv-acceptance': ['Recepción GKV', 'GKV acceptance'],
  'gkv-sender': ['Remitentes GKV', 'GKV senders'],
  any: ['Todos', 'Any'],
  party: ['Parte', 'Party'],
  exchange: ['Intercambio', 'Exchange'],
  at: ['Fecha', 'Time'],
  none: ['Ningún intercambio coincide.', 'No exchange matches.'],
  journal: ['Bitácora', 'Journal'],
  earlier: ['Solo se muestran los últimos pasos.', 'Only the latest steps are shown.'],
  step: ['Paso', 'Step'],
  detail: ['Detalle', 'Detail'],
});

/** A fact that is not here is shown by its own name. */
export const factNames = defineTexts({
  form: ['Formato', 'Form'],
  tag: ['Etiqueta', 'Tag'],
  reference: ['Referencia de entrada', 'Input reference'],
  code: ['Código', 'Code'],
  continues: ['Continúa a', 'Continues'],
  number: ['Número de resultado', "Result's number"],
  point: ['Punto de recepción', 'Acceptance point'],
  recipient: ['Destinatario lógico', 'Logical recipient'],
  blocks: ['Bloques de texto', 'Text blocks'],
  receiptTo: ['Acuse enviado a', 'Receipt sent to'],
  to: ['Enviado a', 'Sent to'],
  key: ['Clave del remitente', "Sender's key"],
  trackingReference: ['Referencia de seguimiento', 'Tracking reference'],
});
