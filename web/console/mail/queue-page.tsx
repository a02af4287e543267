import { useState, type ReactNode } from 'react';
import {
  Badge,
  Card,
  common,
  Confirm,
  defineTexts,
  DownloadButton,
  ErrorNotice,
  Instant,
  PageHeader,
  Table,
  useAction,
  useFormat,
  usePaged,
  useTexts,
} from '../kit.ts';

export const texts = defineTexts({
  title: ['Cola de salida', 'Outgoing queue'],
  lead: [
    'Correo que el servidor de salida aún no acepta, del más antiguo al más nuevo.',
    'Mail that the relay has yet to take, oldest first.',
  ],
  none: ['No hay correo en espera.', 'No mail is waiting.'],
  mail: ['Correo', 'Mail'],
  from: [(sender: string) => `De ${sender}`, (sender: string) => `From ${sender}`],
  queued: ['En cola desde', 'Queued'],
  next: ['Próximo intento', 'Next try'],
  tries: [(count: number) => `Intentos: ${count}`, (count: number) => `Tries: ${count}`],
  held: ['Retenido', 'Held'],
  hold: ['Retener', 'Hold'],
  release: ['Intentar ahora', 'Try now'],
  drop: ['Descartar', 'Drop'],
  dropping: ['El correo se pierde, y no se avisa a su remitente.', 'The mail is lost, and its sender is not told.'],
});

const POLL_MS = 10_000;

export function QueuePage(): ReactNode {
  const [t, c, format] = [useTexts(texts), useTexts(common), useFormat()];
  const list = usePaged('/mail/queue', { query: { limit: 50 } }, ({ messages }) => messages, { everyMs: POLL_MS });
  const [dropping, setDropping] = useState<string>();
  const change = useAction((api, { id, step }: { id: string; step: 'hold' | 'release' }) =>
    api.post(`/mail/queue/{id}/${step}`, { path: { id } }),
  );
  const drop = useAction((api) => api.delete('/mail/queue/{id}', { path: { id: dropping! } }));
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <ErrorNotice error={change.error} />
      <Card>
        <Table
          label={t.title}
          from={list}
          rowKey={({ id }) => id}
          empty={t.none}
          columns={[
            {
              header: t.mail,
              cell: ({ recipients, sender, size }) => (
                <div className="anywhere">
                  {recipients.join(', ')}
                  <div className="muted">
                    {t.from(sender || '<>')} · {format.bytes(size)}
                  </div>
                </div>
              ),
            },
            { header: t.queued, cell: ({ queuedAt }) => <Instant at={queuedAt} /> },
            {
              header: t.next,
              cell: ({ nextAt, attempts, lastError }) => (
                <>
                  {nextAt ? <Instant at={nextAt} /> : <Badge tone="warning">{t.held}</Badge>}
                  {attempts > 0 && (
                    <div className="muted anywhere">
                      {t.tries(attempts)} · <span lang="en">{lastError}</span>
                    </div>
                  )}
                </>
              ),
            },
            {
              header: c.actions,
              kind: 'actions',
              cell: ({ id, held }) => (
                <>
                  <button type="button" onClick={() => change.mutate({ id, step: 'release' })}>
                    {t.release}
                  </button>
                  {!held && (
                    <button type="button" onClick={() => change.mutate({ id, step: 'hold' })}>
                      {t.hold}
                    </button>
                  )}
                  <DownloadButton path={`/mail/queue/${id}/message`} name={`${id}.eml`} />
                  <button type="button" onClick={() => setDropping(id)}>
                    {t.drop}
                  </button>
                </>
              ),
            },
          ]}
        />
      </Card>
      {dropping && (
        <Confirm title={t.drop} confirm={t.drop} danger action={drop} onClose={() => setDropping(undefined)}>
          <p>{t.dropping}</p>
        </Confirm>
      )}
    </>
  );
}
