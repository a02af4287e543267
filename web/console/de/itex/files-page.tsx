import { useState, type ReactNode } from 'react';
import {
  Badge,
  Card,
  common,
  defineTexts,
  ErrorNotice,
  Instant,
  PageHeader,
  Table,
  useAction,
  usePaged,
  useTexts,
  type Tone,
} from '../../kit.ts';
import { Line } from '../parts.tsx';
import { ForOperator, REFRESH, words, ZONE } from './parts.tsx';
import { RefusalDialog, refusalWords } from './refusal-dialog.tsx';

const texts = defineTexts({
  title: ['Archivos ITEX', 'ITEX files'],
  lead: [
    'Los buzones se vacían cada hora. Un archivo enviado se da por aceptado a las dos horas.',
    'The mailboxes are emptied each hour. A file that was sent counts as accepted after two hours.',
  ],
  poll: ['Recoger ahora', 'Fetch now'],
  files: ['Archivos', 'Files'],
  at: ['Hora', 'Time'],
  records: ['Registros', 'Records'],
  record: ['Registro', 'Record'],
  resend: ['Enviar de nuevo', 'Send again'],
  queued: ['En cola', 'Queued'],
  sent: ['Enviado', 'Sent'],
  accepted: ['Aceptado', 'Accepted'],
  fetched: ['Recogido', 'Fetched'],
  reading: ['En proceso', 'Being read'],
  processed: ['Procesado', 'Processed'],
  refused: ['Rechazado', 'Refused'],
});

const TONES: Record<string, Tone> = { accepted: 'good', processed: 'good', refused: 'bad' };

/** A well-formed name breaks only before its sender. */
function Name({ name }: { name: string }): ReactNode {
  const [, ...parts] = /^(\w{26})(_\S{21})$/.exec(name) ?? [];
  if (parts.length === 0) return <Line text={name} />;
  return parts.map((part) => (
    <div key={part} className="mono nowrap">
      {part}
    </div>
  ));
}

function Files({ participant }: { participant: string }): ReactNode {
  const [t, w, c, query] = [useTexts(texts), useTexts(words), useTexts(common), { participant }];
  const [r, [refusing, setRefusing]] = [useTexts(refusalWords), useState<{ id: string; name: string }>()];
  const list = usePaged('/de/itex/files', { query }, ({ files }) => files, REFRESH);
  const poll = useAction((api) => api.post('/de/itex/polls', { query }));
  const resend = useAction((api, id: string) => api.post('/de/itex/files/{id}/resend', { path: { id }, query }));
  const save = useAction((api, { id, name }: { id: string; name: string }) =>
    api.download(`/de/itex/files/${id}/content`, name, { query }),
  );
  return (
    <Card
      title={t.files}
      actions={
        <button type="button" aria-busy={poll.isPending} onClick={() => poll.mutate()}>
          {t.poll}
        </button>
      }
    >
      <ErrorNotice error={poll.error ?? resend.error ?? save.error} />
      <Table
        label={t.files}
        from={list}
        rowKey={({ id }) => id}
        columns={[
          { header: c.name, cell: ({ name }) => <Name name={name} /> },
          {
            header: w.peer,
            cell: ({ direction, peer }) => (
              <span className="nowrap">{(direction === 'out' ? w.to : w.from)(peer)}</span>
            ),
          },
          { header: t.at, cell: ({ at }) => <Instant at={at} zone={ZONE} /> },
          { header: t.records, kind: 'number', cell: ({ records }) => records },
          {
            header: c.state,
            cell: ({ state, refusals }) => (
              <>
                <Badge tone={state !== 'refused' && refusals.length > 0 ? 'warning' : TONES[state]}>{t[state]}</Badge>
                {refusals.map(({ record, code, cause }, at) => (
                  <div key={at} className="muted anywhere">
                    {record && `${t.record} ${record}: `}
                    <span lang="en">{`${code}, ${cause}`}</span>
                  </div>
                ))}
              </>
            ),
          },
          {
            header: c.actions,
            kind: 'actions',
            cell: (file) => (
              <>
                {file.direction === 'out' && file.state === 'refused' && (
                  <button type="button" className="primary" onClick={() => resend.mutate(file.id)}>
                    {t.resend}
                  </button>
                )}
                {['sent', 'accepted'].includes(file.state) &&
                  file.name.startsWith('EOD') &&
                  file.refusals.length === 0 && (
                    <button type="button" onClick={() => setRefusing(file)}>
                      {r.title}
                    </button>
                  )}
                <button type="button" onClick={() => save.mutate(file)}>
                  {c.download}
                </button>
              </>
            ),
          },
        ]}
      />
      {refusing && <RefusalDialog file={refusing} participant={participant} onClose={() => setRefusing(undefined)} />}
    </Card>
  );
}

export function FilesPage(): ReactNode {
  const t = useTexts(texts);
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <ForOperator>{(participant) => <Files participant={participant} />}</ForOperator>
    </>
  );
}
