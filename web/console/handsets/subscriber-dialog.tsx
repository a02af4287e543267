import { useState, type ReactNode } from 'react';
import {
  ApiError,
  defineTexts,
  Dialog,
  SchemaForm,
  useAction,
  useBodySchema,
  useTexts,
  type Body,
  type Schema,
} from '../kit.ts';
import type { Subscriber } from './states.tsx';

export const subscriberWords = defineTexts({
  add: ['Agregar suscriptor', 'Add a subscriber'],
  exists: ['Ese suscriptor ya existe.', 'That subscriber exists already.'],
  imsi: ['IMSI', 'IMSI'],
  'imsi?': ['O un nombre en minúsculas, si no tiene SIM.', 'Or a name in lower case, if it has no SIM.'],
  msisdn: ['Número', 'Number'],
  'msisdn?': ['Con + y el código de país.', 'With + and the country code.'],
  sipUri: ['URI SIP', 'SIP URI'],
  impi: ['Identidad privada (IMPI)', 'Private identity (IMPI)'],
  'impi?': ['Por omisión se deriva del IMSI.', 'By default it derives from the IMSI.'],
  values: ['Valores para las plantillas', 'Values for templates'],
  'values.name': ['Nombre', 'Name'],
  'values.value': ['Valor', 'Value'],
  sim: ['Cargar claves de la SIM', "Set the SIM's keys"],
  'sim?': [
    'Se cifran y no se vuelven a mostrar. Unas claves nuevas revocan todos los tokens.',
    'They are encrypted, and never shown again. New keys revoke every token.',
  ],
  k: ['K', 'K'],
  opc: ['OPc', 'OPc'],
  op: ['OP, en vez de OPc', 'OP, in place of OPc'],
  amf: ['AMF', 'AMF'],
  sqn: ['Último SQN', 'Last SQN'],
});

interface Fields extends Pick<Body<'put', '/spdc/subscribers/{imsi}'>, 'msisdn' | 'sipUri' | 'impi' | 'sim'> {
  readonly imsi: string;
  readonly values?: readonly { name: string; value?: string }[];
}

const TEXT: Schema = { type: 'string' };
const PAIRS: Schema = {
  type: 'array',
  items: { type: 'object', properties: { name: TEXT, value: TEXT }, required: ['name'] },
};

interface Props {
  readonly tenant: string;
  /** Without it, a new one is added. */
  readonly before?: Subscriber;
  readonly onSaved: (saved: Subscriber) => void;
  readonly onClose: () => void;
}

export function SubscriberDialog({ tenant, before: shown, onSaved, onClose }: Props): ReactNode {
  const [before] = useState(shown);
  const words = useTexts(subscriberWords);
  const sim = useBodySchema('PUT /spdc/subscribers/{imsi}').properties?.sim?.anyOf?.[0] ?? {};
  const schema = {
    properties: { imsi: TEXT, msisdn: TEXT, sipUri: TEXT, impi: TEXT, values: PAIRS, sim },
    required: ['imsi'],
  };
  const save = useAction(async (api, { imsi, msisdn = null, sipUri = null, impi = null, values = [], sim }: Fields) => {
    const address = { path: { imsi: imsi.trim() }, query: { tenant } };
    const isAbsent = (error: unknown): boolean => error instanceof ApiError && error.status === 404;
    // The route would change it without a word.
    if (
      !before &&
      (await api.get('/spdc/subscribers/{imsi}', address).then(
        () => true,
        (error: Error) => (isAbsent(error) ? false : Promise.reject(error)),
      ))
    )
      throw new Error(words.exists);
    // Only null removes a value.
    const cleared = Object.keys(before?.values ?? {}).map((name) => [name, null] as const);
    const given = values.map(({ name, value = '' }) => [name, value] as const);
    // The route keeps what is left out, so what someone else has changed meanwhile stays.
    const changed = Object.entries(Object.fromEntries<string | null>([...cleared, ...given])).filter(
      ([name, value]) => value !== before?.values[name],
    );
    const identities = Object.entries({ msisdn, sipUri, impi }).filter(
      ([name, value]) => value !== (before?.[name as 'msisdn' | 'sipUri' | 'impi'] ?? null),
    );
    const body = { ...Object.fromEntries(identities), sim, values: Object.fromEntries(changed) };
    return api.put('/spdc/subscribers/{imsi}', { ...address, body });
  }, onSaved);
  const initial = before && {
    ...before,
    imsi: before.id,
    values: Object.entries(before.values).map(([name, value]) => ({ name, value })),
  };
  return (
    <Dialog wide title={before?.id ?? words.add} onClose={onClose}>
      <SchemaForm<Fields>
        {...{ schema, words, initial }}
        controls={before && { imsi: () => null }}
        action={save}
        onSubmit={save.mutate}
        onCancel={onClose}
      />
    </Dialog>
  );
}
