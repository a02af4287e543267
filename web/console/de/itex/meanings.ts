import { defineTexts, useTexts } from '../../kit.ts';
import { reasons } from './words.ts';

const yesOrNo = defineTexts({
  J: ['Sí', 'Yes'],
  N: ['No', 'No'],
});

const roles = defineTexts({
  LA: ['Instalación', 'Site'],
  BA: ['Facturación', 'Billing'],
  CA: ['Titular', 'Subscriber'],
});

const classes = defineTexts({
  A1: ['Como se pidió', 'As ordered'],
  A2: ['Rechazo', 'Refusal'],
  A3: ['Con cambios', 'With changes'],
  A4: ['En parte', 'In part'],
  B1: ['Como se pidió', 'As ordered'],
  B2: ['En otra fecha', 'On another date'],
  B3: ['Rechazo', 'Refusal'],
  B4: ['Alternativa', 'Alternative'],
  C1: ['Confirmar la cita', 'Confirm the appointment'],
  C2: ['Aceptar la nueva fecha', 'Accept the new date'],
  C3: ['Ejecutar con los cambios', 'Execute with the changes'],
});

const changes = defineTexts({
  1: ['De baja a alta velocidad', 'Low to high bit rate'],
  2: ['De alta a baja velocidad', 'High to low bit rate'],
  3: ['De alta a otra alta', 'High to another high'],
});

const products = defineTexts({
  1: ['Cobre, 2 hilos', 'Copper, 2 wires'],
  2: ['Cobre, 2 hilos, alta velocidad', 'Copper, 2 wires, high bit rate'],
  3: ['Cobre, 4 hilos', 'Copper, 4 wires'],
  4: ['Cobre, 4 hilos, alta velocidad', 'Copper, 4 wires, high bit rate'],
  5: ['Cobre, 2 hilos, con regenerador', 'Copper, 2 wires, with a repeater'],
  6: ['Cobre, 4 hilos, con regenerador', 'Copper, 4 wires, with a repeater'],
  7: ['Una fibra', 'One fibre'],
  8: ['Dos fibras', 'Two fibres'],
  9: ['CCA-A', 'CCA-A'],
  10: ['CCA-B sin regenerador', 'CCA-B without a repeater'],
  11: ['CCA-B con regenerador', 'CCA-B with a repeater'],
  12: ['CCA-P', 'CCA-P'],
  13: ['Línea analógica por OPAL', 'Analogue line on OPAL'],
  14: ['Acceso básico por OPAL', 'Basic access on OPAL'],
  15: ['Línea analógica por ISIS', 'Analogue line on ISIS'],
  16: ['Acceso básico por ISIS', 'Basic access on ISIS'],
  17: ['Acceso primario por ISIS', 'Primary access on ISIS'],
});

const METHODS = {
  ...{ H01: 'HDB3', H02: 'HDSL, 2B1Q', H03: 'HDSL, 2B1Q', H04: 'ADSL', H05: 'HDSL, 2B1Q' },
  ...{ H06: 'HDSL, CAP', H07: 'HDSL, CAP', H08: 'ADSL Lite', H10: 'ADSL, POTS', H11: 'SHDSL' },
};

const FLAGS = [
  'paysFee',
  'project',
  'terminates',
  'appointment',
  'highBitRate',
  'repeater',
  'resourceCheck',
  'used',
  'newPairs',
];

/** What each code means, by its field's name. */
export function useMeanings(): Readonly<Record<string, Readonly<Record<string, string>>>> {
  const flag = useTexts(yesOrNo);
  return {
    ...Object.fromEntries(FLAGS.map((name) => [name, flag])),
    ...{ reason: useTexts(reasons), role: useTexts(roles), class: useTexts(classes) },
    ...{ change: useTexts(changes), product: useTexts(products) },
    ...{ method: METHODS, oldMethod: METHODS, newMethod: METHODS },
  };
}
