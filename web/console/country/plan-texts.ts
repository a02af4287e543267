import { defineTexts } from '../kit.ts';

export const texts = defineTexts({
  title: ['Plan de numeración', 'Numbering plan'],
  lead: [
    'A quién está asignado cada número antes de cualquier portación.',
    'Whom each number is assigned to, before any port.',
  ],
  inForce: ['Versión vigente', 'The version in force'],
  none: ['Aún no se ha importado ningún plan.', 'No plan has been imported yet.'],
  source: ['Archivo', 'File'],
  since: ['Vigente desde', 'In force since'],
  ranges: ['Rangos', 'Ranges'],
  numbers: ['Números', 'Numbers'],
  import: ['Importar', 'Import'],
  importLead: [
    'Se importa completo o no se importa: un error en una línea deja todo como estaba.',
    'It is all or nothing: a fault in one line leaves everything as it was.',
  ],
  file: ['Archivo del plan', "The plan's file"],
  createParticipants: ['Crear los participantes que falten', 'Create the participants that are missing'],
  createHint: [
    (box: string) => `En esta página, --create-participants es la casilla «${box}».`,
    (box: string) => `On this page, --create-participants is the box "${box}".`,
  ],
  dryRun: ['Solo revisar, sin cambiar nada', 'Only check it, and change nothing'],
  check: ['Revisar', 'Check'],
  uploading: ['Subiendo', 'Uploading'],
  checked: ['El archivo es válido. No se cambió nada.', 'The file is valid. Nothing has been changed.'],
  imported: ['El archivo se importó.', 'The file has been imported.'],
  rows: ['Filas', 'Rows'],
  before: ['Números en la versión anterior', 'Numbers in the version before'],
  changed: ['Números que cambian', 'Numbers that change'],
  created: ['Participantes nuevos', 'New participants'],
  cases: ['Trámites afectados', 'Affected cases'],
  ported: ['Números portados afectados', 'Affected ported numbers'],
});
