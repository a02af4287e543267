import { choicesOf, drafted, type FormSpec } from '../../forms.ts';
import { say, type FormField } from '../../presentation.ts';
import { GROUNDS } from '../codes.ts';
import type { InboundType } from '../wire/messages.ts';
import { OPERATIONS } from './fields.ts';

type Fields = Record<string, Partial<FormField>>;

const inCase = drafted('case-id', 'dirnum', 'recipient', 'donor', 'operation');

const routing: Fields = { 'routing-number': {}, 'network-operator': {}, 'services-operator': {} };

const groundsOf = (type: keyof typeof GROUNDS): Partial<FormField> => ({
  kind: 'choice',
  choices: choicesOf(GROUNDS[type]),
});

export const FORMS: Readonly<Record<InboundType, FormSpec>> = {
  E03: {
    action: say('Solicitar una portación', 'Request a port'),
    help: say('Cada caso es de un solo número.', 'A case is for one number.'),
    fields: {
      dirnum: {},
      donor: { followsNumber: true },
      ...{ name: {}, 'identifier-type': {}, 'identifier-value': {} },
      ...{ 'process-type': {}, 'porting-mode': {}, attorney: {}, 'case-pending-activation-date': {} },
      ...routing,
      recipient: { kind: 'sender' },
    },
  },
  E06: {
    action: say('Confirmar que se puede portar', 'Confirm that it can be ported'),
    help: say('Indique desde qué día.', 'Say from which day.'),
    fields: inCase,
  },
  E12: {
    action: say('Ordenar la portación', 'Order the port'),
    help: say(
      'Se envía la víspera, antes de las 20:30. Ya no se podrá cancelar.',
      'Send it the day before, by 20:30. It can then not be cancelled.',
    ),
    fields: inCase,
  },
  E13: {
    action: say('Liberar el número', 'Release the number'),
    help: say('Todos los operadores reciben el cambio.', 'Every operator is told of the change.'),
    fields: { ...inCase, ...drafted('services-operator', 'network-operator', 'routing-number') },
  },
  E14: {
    action: say('Devolver un número', 'Return a number'),
    help: say('Vuelve a medianoche a quien tiene su rango.', 'At midnight it goes back to whoever has its range.'),
    fields: { dirnum: {}, recipient: { kind: 'derived' }, donor: { kind: 'sender' }, ...drafted('operation') },
  },
  E17: {
    action: say('Rechazar la portación', 'Turn the port down'),
    help: say('El caso termina, y el número queda libre.', 'The case ends, and the number is free.'),
    grave: true,
    fields: { ...inCase, reason: groundsOf('E17') },
  },
  E18: {
    action: say('Desistir', 'Withdraw'),
    help: say('El caso termina, y el número queda libre.', 'The case ends, and the number is free.'),
    grave: true,
    fields: { ...inCase, reason: groundsOf('E18') },
  },
  E23: {
    action: say('Cambiar el encaminamiento', 'Change the routing'),
    help: say(
      'Un cambio ordinario es para mañana, y uno urgente para hoy.',
      'An ordinary change is for tomorrow, and an urgent one for today.',
    ),
    fields: {
      dirnum: {},
      ...routing,
      operation: {
        choices: (['INSERT', 'INTERVENTION'] as const).map((value) => ({ value, label: OPERATIONS[value] })),
      },
      recipient: { kind: 'sender' },
    },
  },
  E41: {
    action: say('Revisar la devolución', 'Check the return'),
    help: say('Si los datos son incorrectos, el caso se cierra.', 'If the data is wrong, the case is closed.'),
    fields: inCase,
  },
};
