import type { Platform } from '../../../platform/platform.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Case } from '../../case.ts';
import { formOf } from '../../forms.ts';
import { say, type Field, type Form, type FormField, type Label, type MessageDraft } from '../../presentation.ts';
import { newId } from '../presentation/draft.ts';
import { WARSAW, type NumberType } from '../service.ts';
import { schemaOf } from '../wire/schema.ts';
import { reasonsFor } from './agree.ts';
import { X02_REASONS } from './codes.ts';
import type { Role, Sharing, SharingState } from './flow.ts';
import { chainsOf } from './rights.ts';

// The sharing flow's part of Poland's presentation.

const toned = <T extends string>(tone: T, es: string, en: string): Label & { tone: T } => ({ es, en, tone });

const roles: Record<Role, Label> = {
  providing: say('Cedente', 'Providing operator'),
  using: say('Cesionario', 'Using operator'),
  services: say('Operador de servicios', 'Services operator'),
  network: say('Operador de red', 'Network operator'),
};

const numberKinds: Record<NumberType, Label> = {
  1: say('Geográfico', 'Geographic'),
  2: say('Red inteligente', 'Intelligent network'),
  3: say('No geográfico (39)', 'Non-geographic (39)'),
  7: say('Móvil', 'Mobile'),
  9: say('M2M', 'M2M'),
  10: say('M2M transfronterizo', 'Cross-border M2M'),
};

/** To be merged, part by part, into `Presentation.labels`. */
export const SHARING_LABELS = {
  processes: { sharing: say('Cesión de rangos', 'Sharing of ranges') },
  states: {
    AWAITING_X02: toned('open', 'Espera confirmaciones', 'Awaiting confirmations'),
    AGREED: toned('good', 'Acordado', 'Agreed'),
    IN_FORCE: toned('good', 'En vigor', 'In force'),
    NOT_AGREED: toned('bad', 'Cerrado sin acuerdo', 'Closed without agreement'),
  } satisfies Record<SharingState, unknown>,
  messages: {
    X01: say('Cesión de rangos', 'Sharing of ranges'),
    X02: say('Respuesta a una cesión', 'Answer to a sharing'),
    X15: say('Cambios de rangos del día', "The day's changes of ranges"),
  },
  timers: {
    X02_DUE: {
      ...say('Plazo para confirmar', 'Time to confirm'),
      lapse: say('PLI CBD lo cierra con el motivo 204.', 'PLI CBD closes it with reason 204.'),
    },
    EFFECTIVE_DATE: {
      ...say('Fecha de efecto', 'Effective date'),
      lapse: say('Cambian los derechos sobre los rangos.', 'The rights to the ranges change.'),
      isPlanned: true,
    },
  },
  signals: { OPERATOR_LEFT: say('Baja de un operador', 'An operator left') },
  roles,
  numberKinds,
};

const choices = (labels: Readonly<Record<string, Label>>): NonNullable<Field['choices']> =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

/** The fields that no Exx message has. To be merged into `Presentation.fields`. */
export const SHARING_FIELDS = {
  'reference-id': { kind: 'case-id', label: say('Referencia', 'Reference') },
  'create-date': { kind: 'now', label: say('Fecha del mensaje', 'Date of the message') },
  'response-date': { kind: 'now', label: say('Fecha de la respuesta', 'Date of the answer') },
  'effective-date': {
    kind: 'date',
    template: 'YYYY-MM-DD',
    label: say('Fecha de efecto', 'Effective date'),
    help: say('Desde hoy hasta dentro de un año.', 'From today to a year ahead.'),
  },
  'providing-operator': { kind: 'participant', label: roles.providing },
  'using-operator': {
    kind: 'participant',
    label: roles.using,
    help: say('En una implementación, usted mismo.', 'For an implementation, yourself.'),
  },
  'response-operator': { kind: 'participant', label: say('Responde', 'Answered by') },
  'number-type': { kind: 'choice', label: say('Tipo de números', 'Type of numbers'), choices: choices(numberKinds) },
  'allocation-type': {
    kind: 'choice',
    label: say('Derecho', 'Right'),
    choices: choices({
      U: say('U: cesión para la venta', 'U: sharing for retail'),
      I: say('I: implementación en otra red', 'I: implementation in a host network'),
    }),
  },
  DEL: { kind: 'text', label: say('Rangos que terminan (DEL)', 'Ranges that end (DEL)') },
  INS: { kind: 'text', label: say('Rangos que empiezan (INS)', 'Ranges that begin (INS)') },
  description: { kind: 'long-text', label: say('Descripción', 'Description') },
} satisfies Record<string, Field>;

/** With the names that Exx messages have too, as an X01 or an X02 means them. */
const FIELDS: Record<string, Field> = {
  ...SHARING_FIELDS,
  'services-operator': { kind: 'participant', label: roles.services },
  'network-operator': { kind: 'participant', label: roles.network },
  status: {
    kind: 'choice',
    label: say('Respuesta', 'Answer'),
    choices: choices({ ACCEPT: say('Aceptar', 'Accept'), REJECT: say('Rechazar', 'Reject') }),
  },
  reason: {
    kind: 'choice',
    label: say('Motivo', 'Reason'),
    choices: choices({ 0: say('Ninguno: acepta', 'None: it is accepted'), ...X02_REASONS }),
  },
};

/** Items apply in order, so those that end come first: a range can then be given again in part. */
const ITEMS = (['DEL', 'INS'] as const).map((name): FormField => ({
  name,
  label: SHARING_FIELDS[name].label,
  kind: 'ranges',
  required: false,
  joins: { list: 'item', with: { 'operation-type': name } },
}));

/** To be merged into `Presentation.forms`. They need `number-from` and `number-to` in `wire.ranges`. */
export function sharingForms(): Record<'X01' | 'X02', Form> {
  const { 9: m2m, 10: crossBorder, ...shareable } = numberKinds;
  const x01 = formOf(
    schemaOf('X01').omit({ item: true }),
    {
      action: say('Ceder o implementar rangos', 'Share or implement ranges'),
      help: say(
        'Un X01 es un contrato. Rige cuando lo aceptan todos los operadores que nombra.',
        'An X01 is one contract. It stands once every operator that it names has accepted it.',
      ),
      fields: {
        'allocation-type': {},
        'number-type': { choices: choices(shareable), followsNumber: true },
        'using-operator': {},
        'services-operator': { followsNumber: true },
        'network-operator': { followsNumber: true },
        'effective-date': {},
        'providing-operator': { kind: 'sender' },
      },
    },
    FIELDS,
  );
  const x02 = formOf(
    schemaOf('X02'),
    {
      action: say('Responder a la cesión', 'Answer the sharing'),
      help: say('Un solo rechazo cierra todo el X01.', 'One rejection closes the whole X01.'),
      fields: { status: {}, reason: {}, description: {}, 'response-operator': { kind: 'sender' } },
    },
    FIELDS,
  );
  return { X01: { ...x01, fields: [...ITEMS, ...x01.fields], dryRun: true }, X02: { ...x02, dryRun: true } };
}

interface Occasion {
  readonly platform: Platform;
  readonly sender: string;
  readonly now: Instant;
  readonly current?: Case;
  readonly number?: string;
}

export async function draftOfSharing(type: 'X01' | 'X02', occasion: Occasion): Promise<MessageDraft> {
  const { platform, sender, now, number } = occasion;
  const today = WARSAW.dayOf(now);
  if (type === 'X02') return draftOfAnswer(occasion.current as Sharing, sender, today);
  const top = number === undefined ? undefined : (await chainsOf(platform, [number], now))[0]!.at(-1);
  const values = {
    'reference-id': newId(sender),
    'create-date': today,
    'effective-date': today,
    'providing-operator': sender,
    'allocation-type': 'U',
    ...(top && { 'number-type': top.numberType, 'services-operator': top.services, 'network-operator': top.network }),
  };
  return { values, options: {} };
}

function draftOfAnswer(current: Sharing, sender: string, today: string): MessageDraft {
  const reasons = reasonsFor(current, sender).map(String);
  const own = {
    'reference-id': current.data.request['reference-id'],
    'response-operator': sender,
    'response-date': today,
  };
  return sender === current.parties.providing
    ? {
        values: { ...own, status: 'REJECT', reason: '203', description: X02_REASONS[203].en },
        options: { status: ['REJECT'], reason: reasons },
      }
    : { values: { ...own, status: 'ACCEPT', reason: '0', description: 'OK' }, options: { reason: ['0', ...reasons] } };
}
