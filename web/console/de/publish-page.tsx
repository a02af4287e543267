import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  defineTexts,
  DownloadButton,
  ErrorNotice,
  JobProgress,
  PageHeader,
  Table,
  useAction,
  useJob,
  usePaged,
  useTexts,
} from '../kit.ts';
import { Line, useHosted, useMayAct, words } from './parts.tsx';
import { RecordDialog, recordWords } from './record-dialog.tsx';

const texts = defineTexts({
  title: ['Por publicar', 'To publish'],
  lead: [
    'Los archivos salen cada noche a las 03:00, hora de Berlín.',
    'The files go out each night at 03:00, Berlin time.',
  ],
  queue: ['En cola', 'Queued'],
  none: ['No hay nada en cola.', 'Nothing is queued.'],
  on: ['Se publica el', 'Goes out on'],
  takeBack: ['Retirar', 'Take back'],
  exports: ['Exportaciones', 'Exports'],
  stock: ['Escribir su inventario', 'Write its stock'],
  register: ['Escribir todos los rangos portados', 'Write every ported range'],
});

const NAMES = { stock: 'stock.txt', register: 'register.csv' };
type Content = keyof typeof NAMES;

function Exports({ participant }: { participant: string }): ReactNode {
  const [t, query] = [useTexts(texts), { participant }];
  const start = useAction((api, content: Content) => api.post('/de/exports', { query, body: { content } }));
  const job = useJob(start.data && `/de/exports/jobs/${start.data.id}`);
  const buttons = (['stock', 'register'] as const).map((content) => (
    <button key={content} type="button" onClick={() => start.mutate(content)}>
      {t[content]}
    </button>
  ));
  return (
    <Card title={t.exports} actions={buttons}>
      <ErrorNotice error={start.error} />
      {start.isSuccess && (
        <JobProgress job={job}>
          {() => (
            <div className="row">
              <DownloadButton path={`/de/exports/${start.variables}`} query={query} name={NAMES[start.variables]} />
            </div>
          )}
        </JobProgress>
      )}
    </Card>
  );
}

function Queue({ participant }: { participant: string }): ReactNode {
  const [t, r, w, c, mayAct] = [
    useTexts(texts),
    useTexts(recordWords),
    useTexts(words),
    useTexts(common),
    useMayAct()(),
  ];
  const [adding, setAdding] = useState<'record' | 'correction'>();
  const list = usePaged('/de/queue', { query: { participant } }, ({ queued }) => queued);
  const takeBack = useAction((api, id: string) => api.call('delete', `/de/queue/${id}`, { query: { participant } }));
  const buttons = (['record', 'correction'] as const).map((kind) => (
    <button
      key={kind}
      type="button"
      className={kind === 'record' ? 'primary' : undefined}
      onClick={() => setAdding(kind)}
    >
      {r[kind]}
    </button>
  ));
  return (
    <>
      <ErrorNotice error={takeBack.error} />
      <Card title={t.queue} actions={mayAct && buttons}>
        <Table
          label={t.queue}
          from={list}
          rowKey={({ id }) => id}
          empty={t.none}
          columns={[
            { header: t.on, cell: ({ publishedOn }) => publishedOn },
            { header: w.line, cell: ({ line }) => <Line text={line} /> },
            mayAct && {
              header: c.actions,
              kind: 'actions',
              cell: ({ id }) => (
                <button type="button" onClick={() => takeBack.mutate(id)}>
                  {t.takeBack}
                </button>
              ),
            },
          ]}
        />
      </Card>
      {mayAct && <Exports participant={participant} />}
      {adding && <RecordDialog participant={participant} kind={adding} onClose={() => setAdding(undefined)} />}
    </>
  );
}

export function PublishPage(): ReactNode {
  const [t, { participant, choice }] = [useTexts(texts), useHosted()];
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        {choice}
      </PageHeader>
      {participant && <Queue key={participant} participant={participant} />}
    </>
  );
}
