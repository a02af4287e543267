import { useState, type ReactNode } from 'react';
import {
  Badge,
  Card,
  common,
  Confirm,
  defineTexts,
  ErrorNotice,
  PageHeader,
  Table,
  useAction,
  useGet,
  useTexts,
  useViewer,
} from '../kit.ts';
import { Selection, When, words } from './parts.tsx';
import { ServerDialog, serverWords, type Server } from './server-dialog.tsx';

const texts = defineTexts({
  title: ['Servidores suscritos', 'Subscribed servers'],
  lead: [
    'A quiénes se avisa cuando cambia una sección. Un servidor suspendido puede seguir descargando.',
    'Who is told when a Section changes. A suspended server may still download.',
  ],
  none: ['No hay servidores suscritos.', 'No server is subscribed.'],
  server: ['Servidor', 'Server'],
  active: ['Activo', 'Active'],
  retrying: ['Reintentando', 'Retrying'],
  suspended: ['Suspendido', 'Suspended'],
  owed: ['Avisos pendientes', 'Notices owed'],
  confirmedAt: ['Última confirmación', 'Last confirmed'],
  nextTry: ['Próximo intento:', 'Next try:'],
  resume: ['Reanudar', 'Resume'],
  removal: ['Ya no se le avisará de ningún cambio.', 'It will no longer be told of any change.'],
});

const TONES = { active: 'good', retrying: 'warning', suspended: 'bad' } as const;
const REFRESH_MS = 2000;

function State({ server: { state, lastFailure, nextTryAt } }: { server: Server }): ReactNode {
  const t = useTexts(texts);
  return (
    <>
      <Badge tone={TONES[state]}>{t[state]}</Badge>
      {state !== 'active' && (
        <div className="muted anywhere" lang="en">
          {lastFailure?.cause}
        </div>
      )}
      {state === 'retrying' && (
        <div className="muted">
          {t.nextTry} <When at={nextTryAt} />
        </div>
      )}
    </>
  );
}

export function ServersPage(): ReactNode {
  const [t, w, c, { add }] = [useTexts(texts), useTexts(words), useTexts(common), useTexts(serverWords)];
  const isAdministrator = useViewer().role === 'administrator';
  const list = useGet('/uk/servers', undefined, { everyMs: REFRESH_MS });
  const [editing, setEditing] = useState<{ server?: Server }>();
  const [removing, setRemoving] = useState<Server>();
  const pathOf = ({ provider, name }: Server): string => `/uk/servers/${provider}/${name}`;
  const resume = useAction((api, server: Server) => api.call('post', `${pathOf(server)}/resume`));
  const remove = useAction((api) => api.call('delete', pathOf(removing!)));
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        {isAdministrator && (
          <button type="button" className="primary" onClick={() => setEditing({})}>
            {add}
          </button>
        )}
      </PageHeader>
      <ErrorNotice error={resume.error} />
      <Card>
        <Table
          label={t.title}
          from={list}
          rows={list.data?.servers}
          rowKey={pathOf}
          pageSize={100}
          empty={t.none}
          columns={[
            {
              header: t.server,
              cell: ({ provider, name, url }) => (
                <>
                  <strong>{`${provider} / ${name}`}</strong>
                  <div className="muted anywhere">{url}</div>
                </>
              ),
            },
            { header: w.sections, cell: ({ sections }) => <Selection of={sections} /> },
            { header: c.state, cell: (server) => <State server={server} /> },
            { header: t.owed, kind: 'number', cell: ({ owed }) => owed },
            { header: t.confirmedAt, cell: ({ confirmedAt }) => <When at={confirmedAt} /> },
            isAdministrator && {
              header: c.actions,
              kind: 'actions',
              cell: (server) => (
                <>
                  {server.state !== 'active' && (
                    <button type="button" className="primary" onClick={() => resume.mutate(server)}>
                      {t.resume}
                    </button>
                  )}
                  <button type="button" onClick={() => setEditing({ server })}>
                    {c.edit}
                  </button>
                  <button type="button" onClick={() => setRemoving(server)}>
                    {c.remove}
                  </button>
                </>
              ),
            },
          ]}
        />
      </Card>
      {editing && <ServerDialog server={editing.server} onClose={() => setEditing(undefined)} />}
      {removing && (
        <Confirm
          title={`${c.remove} ${removing.provider} / ${removing.name}`}
          confirm={c.remove}
          danger
          action={remove}
          onClose={() => setRemoving(undefined)}
        >
          <p>{t.removal}</p>
        </Confirm>
      )}
    </>
  );
}
