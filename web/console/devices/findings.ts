import { defineTexts, useTexts } from '../kit.ts';

// SG.18, table 13. A log's own message is wire text, in English, and names the field.
const meanings = defineTexts({
  '0001': ['Su organización ya lo tiene reportado.', 'Your organisation has flagged it already.'],
  '0002': ['El reporte es de otra organización.', "The flag is another organisation's."],
  '0003': ['No hay un reporte que retirar.', 'There is no flag to remove.'],
  '0009': [
    'Un campo es demasiado corto, o el rango está invertido.',
    'A field is too short, or the range runs backwards.',
  ],
  '0010': [
    'El motivo no es válido para esta acción u organización.',
    'The reason is not one for this action or organisation.',
  ],
  '0011': ['Un campo tiene caracteres no permitidos.', 'A field has characters that are not allowed.'],
  '0012': ['Un campo no es válido o es demasiado largo.', 'A field is not valid, or is too long.'],
  '0013': ['Falta un campo.', 'A field is missing.'],
  '0016': ['El IMEI debe tener solo dígitos.', 'The IMEI must have only digits.'],
  '0017': ['Ese motivo no retira el reporte vigente.', 'That reason does not remove the flag that stands.'],
  '0100': ['Se aplicó. Otra organización también lo reportó.', 'Applied. Another organisation has flagged it too.'],
  '0101': ['Se aplicó. Consta como IMEI duplicado.', 'Applied. It is known as a duplicated IMEI.'],
});

export function useMeaning(): (code: string) => string {
  const known: Readonly<Record<string, string>> = useTexts(meanings);
  return (code) => known[code] ?? '';
}
