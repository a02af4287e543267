import { useState, type ReactNode } from 'react';
import { NewSecretButton } from '../country/secrets.tsx';
import {
  Card,
  common,
  Confirm,
  defineTexts,
  ErrorNotice,
  JobProgress,
  Notice,
  PageHeader,
  Table,
  useAction,
  useJob,
  usePaged,
  useTexts,
  useViewer,
} from '../kit.ts';
import { Line, Said, useMayAct, When, words } from './parts.tsx';
import { PeerDialog, peerWords, RequestDialog, type Peer } from './peer-dialogs.tsx';

const texts = defineTexts({
  title: ['Pares', 'Peers'],
  lead: [
    'Cada par tiene aquí un directorio por operador alojado. Su propio servidor se visita a las 04:00.',
    'Each peer has a home directory here for each hosted operator. Its own server is visited at 04:00.',
  ],
  none: ['Todavía no hay pares.', 'There are no peers yet.'],
  login: ['Su usuario aquí', 'Its user here'],
  visit: ['Última visita', 'Last visit'],
  noServer: ['Sin servidor', 'No server'],
  requests: ['Peticiones abiertas', 'Open requests'],
  fetch: ['Recoger ahora', 'Fetch now'],
  taken: [(names: string) => `Se recogió: ${names}.`, (names: string) => `Fetched: ${names}.`],
  nothing: ['nada nuevo', 'nothing new'],
  removal: [
    'Se cierra su directorio y ya no se le visita. Sus registros se conservan.',
    'Its home is locked, and it is visited no more. Its records stay.',
  ],
});

const pathOf = ({ operator, peer }: Peer): string => `/de/participants/${operator}/peers/${peer}`;

/** The job's result, which the OpenAPI document leaves open. */
interface Visit {
  readonly taken: readonly string[];
  readonly unreadable: readonly { readonly name: string; readonly reason: string }[];
}

function Visited({ taken, unreadable }: Visit): ReactNode {
  const t = useTexts(texts);
  return (
    <>
      <Notice tone="good">{t.taken(taken.join(', ') || t.nothing)}</Notice>
      {unreadable.map(({ name, reason }) => (
        <Notice key={name} tone="warning">
          <Said text={`${name}: ${reason}`} />
        </Notice>
      ))}
    </>
  );
}

export function PeersPage(): ReactNode {
  const [t, p, w, c, mayAct] = [useTexts(texts), useTexts(peerWords), useTexts(words), useTexts(common), useMayAct()()];
  const [isAdministrator, list] = [
    useViewer().role === 'administrator',
    usePaged('/de/peers', undefined, ({ peers }) => peers, { everyMs: 5000 }),
  ];
  const [open, setOpen] = useState<{ dialog: 'edit'; peering?: Peer } | { dialog: 'ask' | 'remove'; peering: Peer }>();
  const close = (): void => setOpen(undefined);
  const visit = useAction((api, peering: Peer) => api.call<{ id: string }>('post', `${pathOf(peering)}/visits`));
  const job = useJob(visit.data && `/de/jobs/${visit.data.id}`);
  const remove = useAction((api) => api.call('delete', pathOf(open!.peering!)));
  const button = (text: string, onClick: () => void): ReactNode => (
    <button type="button" onClick={onClick}>
      {text}
    </button>
  );
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        {isAdministrator && (
          <button type="button" className="primary" onClick={() => setOpen({ dialog: 'edit' })}>
            {p.add}
          </button>
        )}
      </PageHeader>
      <ErrorNotice error={visit.error} />
      {visit.data && <JobProgress job={job}>{(result) => <Visited {...(result as Visit)} />}</JobProgress>}
      <Card>
        <Table
          label={t.title}
          from={list}
          rowKey={pathOf}
          empty={t.none}
          columns={[
            { header: w.peer, cell: ({ peer }) => <strong>{peer}</strong> },
            { header: t.login, cell: ({ user }) => <span className="mono">{user}</span> },
            {
              header: t.visit,
              cell: ({ server, visitedAt, error }) => (
                <>
                  <When at={visitedAt} />
                  <div className="muted">
                    {server ? <Said text={error ?? `${server.host}:${server.port}`} /> : t.noServer}
                  </div>
                </>
              ),
            },
            { header: t.requests, cell: ({ requests }) => <Line text={requests.map(({ name }) => name).join(' ')} /> },
            mayAct && {
              header: c.actions,
              kind: 'actions',
              cell: (peering) => (
                <>
                  {peering.server && isAdministrator && button(t.fetch, () => visit.mutate(peering))}
                  {peering.server && button(p.ask, () => setOpen({ dialog: 'ask', peering }))}
                  {isAdministrator && button(c.edit, () => setOpen({ dialog: 'edit', peering }))}
                  {isAdministrator && <NewSecretButton route={`${pathOf(peering)}/secret`} />}
                  {isAdministrator && button(c.remove, () => setOpen({ dialog: 'remove', peering }))}
                </>
              ),
            },
          ]}
        />
      </Card>
      {open?.dialog === 'edit' && <PeerDialog peering={open.peering} onClose={close} />}
      {open?.dialog === 'ask' && <RequestDialog peering={open.peering} onClose={close} />}
      {open?.dialog === 'remove' && (
        <Confirm title={`${c.remove} ${open.peering.user}`} confirm={c.remove} danger action={remove} onClose={close}>
          <p>{t.removal}</p>
        </Confirm>
      )}
    </>
  );
}
