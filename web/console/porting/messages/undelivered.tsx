import { useState, type ReactNode } from 'react';
import {
  Card,
  Dialog,
  ErrorNotice,
  Form,
  Instant,
  InstantField,
  JobProgress,
  Notice,
  Table,
  useAction,
  useJob,
  usePaged,
  useService,
  useTexts,
} from '../../kit.ts';
import { CaseLink, MessageName } from '../parts.tsx';
import { REFRESH_MS, texts as shared } from '../texts.ts';
import { texts } from './texts.ts';

function Replay({ participant, onClose }: { participant: string; onClose: () => void }): ReactNode {
  const [t, service] = [useTexts(texts), useService()];
  const [from, setFrom] = useState<string>();
  const [until, setUntil] = useState<string>();
  const start = useAction((api) =>
    api.post('/{country}/deliveries/replays', { body: { participant, from: from!, until } }),
  );
  const job = useJob(start.data && `/${service}/deliveries/replays/${start.data.id}`);
  return (
    <Dialog title={t.replay} onClose={onClose}>
      {start.data ? (
        <JobProgress job={job}>
          {(result) => <Notice tone="good">{t.replayed((result as { messages: number }).messages)}</Notice>}
        </JobProgress>
      ) : (
        <Form action={start} submit={t.start} onSubmit={() => start.mutate()} onCancel={onClose}>
          <p>{t.replayEffect}</p>
          <InstantField name="from" label={t.from} required value={from} onChange={setFrom} />
          <InstantField name="until" label={t.until} optional value={until} onChange={setUntil} />
        </Form>
      )}
    </Dialog>
  );
}

export function Undelivered({ participant }: { participant: string }): ReactNode {
  const [t, words] = [useTexts(texts), useTexts(shared)];
  const [replaying, setReplaying] = useState(false);
  const list = usePaged('/{country}/deliveries', { query: { participant, limit: 25 } }, (page) => page.undelivered, {
    everyMs: REFRESH_MS,
  });
  const retry = useAction((api, id: string) => api.post('/{country}/deliveries/retry', { body: { participant, id } }));
  const delivered = retry.data?.outcome === 'delivered';

  return (
    <Card
      title={t.undelivered}
      lead={t.undeliveredLead}
      actions={
        <button type="button" onClick={() => setReplaying(true)}>
          {t.replay}
        </button>
      }
    >
      <ErrorNotice error={retry.error} />
      {retry.data && (
        <Notice tone={delivered ? 'good' : 'bad'}>
          <strong>{delivered ? t.delivered : t.failed}</strong> <span lang="en">{retry.data.cause}</span>
        </Notice>
      )}
      <Table
        label={t.undelivered}
        from={list}
        rows={list.data}
        rowKey={({ id }) => id}
        empty={t.allDelivered}
        columns={[
          {
            header: words.message,
            cell: ({ messageId, at }) => (
              <>
                <MessageName type={messageId} />
                <small>
                  <Instant at={at} />
                </small>
              </>
            ),
          },
          { header: words.case, cell: ({ portId }) => <CaseLink id={portId} /> },
          {
            header: t.why,
            cell: ({ gateway, why }) =>
              gateway ? (
                <span lang="en" className="cause">
                  {why}
                </span>
              ) : (
                t.noGateway
              ),
          },
          { header: t.attempts, kind: 'number', cell: ({ attempts }) => attempts },
          {
            header: words.actions,
            kind: 'actions',
            cell: ({ id, gateway }) =>
              gateway && (
                <button type="button" aria-busy={retry.isPending} onClick={() => retry.isPending || retry.mutate(id)}>
                  {t.retry}
                </button>
              ),
          },
        ]}
      />
      {replaying && <Replay participant={participant} onClose={() => setReplaying(false)} />}
    </Card>
  );
}
