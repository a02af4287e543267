import { defineTexts } from '../../kit.ts';

export const texts = defineTexts({
  send: ['Enviar', 'Send'],
  check: ['Comprobar sin enviar', 'Check without sending'],
  wouldPass: ['Se aceptaría. Aún no se ha enviado.', 'It would be accepted. It has not been sent yet.'],
  unchecked: [
    'Lo que autoriza el suscriptor se verifica al enviar.',
    "The subscriber's authority is checked on sending.",
  ],
  waits: ['Esperaría al horario hábil:', 'It would wait for business hours:'],
  accepted: ['Mensaje aceptado:', 'Message accepted:'],
  refused: ['No se aceptó.', 'It was refused.'],
  wouldFail: ['No se aceptaría.', 'It would be refused.'],
  required: ['Falta este dato.', 'This is required.'],
  noOptions: ['Por ahora no hay ninguna opción válida.', 'There is no valid option at present.'],
  rangesHint: [
    (example: string) => `Un número o rango por línea, como ${example}. Puede pegarlos de una hoja de cálculo.`,
    (example: string) => `One number or range a line, such as ${example}. You can paste them from a spreadsheet.`,
  ],
  unread: [
    (entries: string) => `No es un número, ni un rango de menor a mayor: ${entries}`,
    (entries: string) => `This is no number, nor a range from low to high: ${entries}`,
  ],
  notANumber: [
    (example: string) => `No es un número como ${example}.`,
    (example: string) => `This is no number such as ${example}.`,
  ],
  optionalFields: [(count: number) => `Campos opcionales (${count})`, (count: number) => `Optional fields (${count})`],
  nothingToAdd: [
    'No hay nada que llenar: el sistema pone todos los datos.',
    'There is nothing to fill in: the hub has it all.',
  ],
  oneNumber: ['Escriba un solo número.', 'Give one number only.'],
  servedBy: [(number: string) => `${number} está hoy con`, (number: string) => `${number} is now with`],
  rowRange: [(row: number) => `Número o rango ${row}`, (row: number) => `Number or range ${row}`],
  rowReason: [(row: number) => `Motivo ${row}`, (row: number) => `Reason ${row}`],
  addRange: ['Agregar otro rango', 'Add another range'],
  pick: [
    'Elija un rango de la solicitud, o escriba una parte:',
    "Pick one of the request's ranges, or type a part of one:",
  ],
  documentsHint: [
    (types: string, size: string) => `${types}. Hasta ${size} entre todos.`,
    (types: string, size: string) => `${types}. Up to ${size} in all.`,
  ],
  oneDocument: ['Adjunte al menos un documento.', 'Attach at least one document.'],
  tooLarge: ['Los documentos pesan demasiado.', 'The documents are too large.'],
  wrongType: [
    (name: string) => `${name} no es de un tipo admitido.`,
    (name: string) => `${name} is of a type that is not taken.`,
  ],
  notNow: [
    'El estado del trámite ya no le permite enviar este mensaje.',
    "The case's state does not let you send this message now.",
  ],
  unknown: ['Mensaje no encontrado', 'Message not found'],
  choose: ['Elija qué desea solicitar.', 'Choose what you want to ask for.'],
});
