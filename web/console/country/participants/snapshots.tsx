import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  defineTexts,
  Dialog,
  Empty,
  ErrorNotice,
  JobProgress,
  SchemaForm,
  Table,
  useAction,
  useBodySchema,
  useGet,
  useJob,
  useTexts,
  type Body,
} from '../../kit.ts';

const texts = defineTexts({
  title: ['Copias completas', 'Snapshots'],
  lead: [
    'Los números portados (E24) y los rangos (X25) se dejan en su servidor FTPS.',
    'The ported numbers (E24) and the ranges (X25) are put on its FTPS server.',
  ],
  noServer: ['No tiene servidor FTPS.', 'It has no FTPS server.'],
  server: ['Configurar su servidor FTPS', 'Set its FTPS server'],
  host: ['Servidor', 'Host'],
  port: ['Puerto', 'Port'],
  isImplicit: ['TLS implícito', 'Implicit TLS'],
  user: ['Usuario', 'User'],
  password: ['Contraseña', 'Password'],
  folder: ['Carpeta', 'Folder'],
  'folder?': ['La que contiene E24 y X25.', 'The one that holds E24 and X25.'],
  snapshot: ['Copia', 'Snapshot'],
  last: ['Último pedido', 'Last order'],
  next: ['La siguiente, desde', 'The next, from'],
  order: ['Enviar', 'Send'],
});

const [FTPS, SNAPSHOTS] = ['/pl/participants/{code}/ftps', '/pl/participants/{code}/snapshots'] as const;
const NAMES = ['E24-MNP', 'E24-FNP', 'X25'] as const;

function Server({ code, initial, onClose }: { code: string; initial?: object; onClose: () => void }): ReactNode {
  const [t, schema] = [useTexts(texts), useBodySchema(`PUT ${FTPS}`)];
  const save = useAction((api, body: Body<'put', typeof FTPS>) => api.put(FTPS, { path: { code }, body }), onClose);
  return (
    <Dialog title={t.server} onClose={onClose}>
      <SchemaForm schema={schema} initial={initial} words={t} action={save} onSubmit={save.mutate} onCancel={onClose} />
    </Dialog>
  );
}

function Order({ id }: { id: string }): ReactNode {
  return <JobProgress job={useJob(`/pl/jobs/${id}`)} />;
}

export function Snapshots({ code }: { code: string }): ReactNode {
  const [t, c, list] = [useTexts(texts), useTexts(common), useGet(SNAPSHOTS, { path: { code } }, { everyMs: 10_000 })];
  const [editing, setEditing] = useState(false);
  const order = useAction((api, snapshot: (typeof NAMES)[number]) =>
    api.post(SNAPSHOTS, { path: { code }, body: { snapshot } }),
  );
  const { ftps, snapshots = [] } = list.data ?? {};
  return (
    <Card
      title={t.title}
      lead={t.lead}
      actions={
        <button type="button" onClick={() => setEditing(true)}>
          {t.server}
        </button>
      }
    >
      <ErrorNotice error={order.error ?? list.error} />
      {list.data && !ftps && <Empty>{t.noServer}</Empty>}
      {ftps && (
        <>
          <code className="anywhere">{`${ftps.user}@${ftps.host}`}</code>
          <Table
            label={t.title}
            rows={NAMES.map((name) => ({ name, ...snapshots.find(({ snapshot }) => snapshot === name) }))}
            columns={[
              { header: t.snapshot, cell: ({ name }) => <code>{name}</code> },
              { header: t.last, cell: ({ job }) => job && <Order id={job} /> },
              { header: t.next, cell: ({ nextDay }) => nextDay },
              {
                header: c.actions,
                kind: 'actions',
                cell: ({ name }) => (
                  <button type="button" onClick={() => order.mutate(name)}>
                    {t.order}
                  </button>
                ),
              },
            ]}
          />
        </>
      )}
      {editing && <Server code={code} initial={ftps} onClose={() => setEditing(false)} />}
    </Card>
  );
}
