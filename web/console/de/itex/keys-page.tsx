import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  defineTexts,
  Dialog,
  PageHeader,
  saveBlob,
  SchemaForm,
  Table,
  TextField,
  useAction,
  useBodySchema,
  useGet,
  usePaged,
  useTexts,
  useViewer,
  type Answer,
  type Controls,
} from '../../kit.ts';
import { ForOperator, words } from './parts.tsx';
import { Terms } from './terms.tsx';
import { fields } from './words.ts';

type Profile = Answer<'get', '/de/itex/operators'>['operators'][number];

const texts = defineTexts({
  title: ['Llaves ITEX', 'ITEX keys'],
  lead: [
    'Compare cada huella con su dueño por teléfono antes de confiar en ella.',
    'Compare each fingerprint with its owner by telephone before you rely on it.',
  ],
  operators: ['Operadores', 'Operators'],
  id: ['Clave ITEX', 'ITEX id'],
  'id?': [
    'Su clave de portabilidad y su código de operador, como D001-033.',
    'Its porting id and carrier code, such as D001-033.',
  ],
  fingerprint: ['Huella', 'Fingerprint'],
  publicKey: ['Llave pública', 'Public key'],
  privateKey: ['Llave privada', 'Private key'],
  'privateKey?': ['Sin ella, el nodo crea la primera.', 'Without one, the node makes the first.'],
  passphrase: ['Frase de la llave', 'Passphrase'],
  newKey: ['Crear una llave nueva', 'Make a new key'],
  'newKey?': ['La anterior sigue descifrando.', 'The one before still decrypts.'],
  abandonOrders: ['Abandonar los pedidos pendientes', 'Abandon unsettled orders'],
  'abandonOrders?': [
    'Solo al cambiar la clave ITEX: ya no pasará ningún registro sobre ellos.',
    'Only when the ITEX id changes: no record about them will pass.',
  ],
  join: ['Dar de alta', 'Set up'],
});

const FIELDS = { hosted: ['id', 'contact', 'privateKey', 'passphrase'], remote: ['id', 'publicKey'] };
/** Only for an operator that has been set up. */
const CHANGES = { hosted: ['newKey', 'abandonOrders'], remote: ['abandonOrders'] };

const CONTROLS: Controls = {
  passphrase: ({ label, name, value, onChange }) => (
    <TextField
      {...{ label, name }}
      type="password"
      optional
      value={(value as string | undefined) ?? ''}
      onChange={(typed) => onChange(typed || undefined)}
    />
  ),
};

interface Party {
  readonly code: string;
  readonly name: string;
  readonly kind: string;
  readonly profile?: Profile;
}

function KeysDialog({ party: { code, kind, profile }, onClose }: { party: Party; onClose: () => void }): ReactNode {
  const words = { ...useTexts(fields), ...useTexts(texts) };
  const { properties = {} } = useBodySchema('PUT /de/itex/operators/{code}');
  const names = [...FIELDS[kind as keyof typeof FIELDS], ...(profile ? CHANGES[kind as keyof typeof FIELDS] : [])];
  const schema = {
    properties: Object.fromEntries(names.map((name) => [name, properties[name]!])),
    required: ['id', 'contact', 'newKey', 'abandonOrders', ...(profile ? [] : ['publicKey'])],
  };
  const save = useAction((api, body: object) => api.call('put', `/de/itex/operators/${code}`, { body }), onClose);
  return (
    <Dialog title={code} wide onClose={onClose}>
      <SchemaForm<object>
        {...{ schema, words }}
        controls={CONTROLS}
        initial={profile ?? { id: `${code}-` }}
        action={save}
        onSubmit={save.mutate}
        onCancel={onClose}
      />
    </Dialog>
  );
}

export function KeysPage(): ReactNode {
  const [t, w, c, isAdministrator] = [
    useTexts(texts),
    useTexts(words),
    useTexts(common),
    useViewer().role === 'administrator',
  ];
  const directory = useGet('/de/participants/directory');
  const list = usePaged('/de/itex/operators', { query: { limit: 1000 } }, ({ operators }) => operators);
  const [editing, setEditing] = useState<Party>();
  const parties = directory.data?.participants
    .map((party): Party => ({ ...party, profile: list.data?.find(({ code }) => code === party.code) }))
    // One that is past the last page may have a profile yet.
    .filter(({ code, profile }) => profile ?? (isAdministrator && (!list.more || code < list.data!.at(-1)!.code)));
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Card title={t.operators}>
        <Table
          label={t.operators}
          from={list}
          rows={list.data && parties}
          rowKey={({ code }) => code}
          pageSize={100}
          columns={[
            { header: w.operator, cell: ({ code, name }) => `${code} · ${name}` },
            { header: t.id, cell: ({ profile }) => profile?.id },
            {
              header: t.fingerprint,
              cell: ({ profile }) => <span className="mono">{profile?.fingerprint.replace(/.{4}/g, '$& ')}</span>,
            },
            {
              header: c.actions,
              kind: 'actions',
              cell: ({ profile, ...party }) => (
                <>
                  {profile && (
                    <button type="button" onClick={() => saveBlob(new Blob([profile.publicKey]), `${profile.id}.asc`)}>
                      {t.publicKey}
                    </button>
                  )}
                  {isAdministrator && (
                    <button type="button" onClick={() => setEditing({ ...party, profile })}>
                      {profile ? c.edit : t.join}
                    </button>
                  )}
                </>
              ),
            },
          ]}
        />
      </Card>
      <ForOperator>{(participant) => <Terms participant={participant} />}</ForOperator>
      {editing && <KeysDialog party={editing} onClose={() => setEditing(undefined)} />}
    </>
  );
}
