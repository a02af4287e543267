import type { ReactNode } from 'react';
import { Link } from 'wouter';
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
  useGet,
  useHub,
  useTexts,
} from '../kit.ts';
import { FailingLines } from '../porting/messages/packages.tsx';
import { useServiceName } from './service-name.ts';

export const texts = defineTexts({
  title: ['Tareas fallidas', 'Dead letters'],
  lead: [
    'Trabajo en segundo plano que sigue fallando. Nada se descarta: se reintenta, cada vez con más espera.',
    'Background work that keeps failing. Nothing is dropped: it is tried again, ever less often.',
  ],
  none: ['Ninguna tarea está fallando.', 'No background work is failing.'],
  task: ['Tarea', 'Task'],
  due: ['Pendiente desde', 'Due since'],
  failures: ['Fallos', 'Failures'],
  error: ['Último error', 'Last error'],
  next: ['Próximo intento', 'Next try'],
  retry: ['Reintentar ahora', 'Try now'],
  retried: ['Reintento solicitado', 'Asked to try again'],
  undelivered: [
    (country: string) => `Mensajes sin entregar en ${country}`,
    (country: string) => `Undelivered messages in ${country}`,
  ],
});

const POLL_MS = 10_000;

export function DeadLettersPage(): ReactNode {
  const [t, c, serviceName, { countries, openApi }] = [useTexts(texts), useTexts(common), useServiceName(), useHub()];
  const list = useGet('/tasks/failing', undefined, { everyMs: POLL_MS });
  const retry = useAction((api, id: string) => api.post('/tasks/retry', { body: { id } }));
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        {countries
          .filter(({ service }) => openApi.paths[`/${service}/deliveries`])
          .map(({ service }) => (
            <Link key={service} className="button" href={`/${service}/messages?view=undelivered`}>
              {t.undelivered(serviceName(service))}
            </Link>
          ))}
      </PageHeader>
      <ErrorNotice error={retry.error} />
      <Card>
        <Table
          label={t.title}
          from={list}
          rows={list.data?.tasks}
          rowKey={({ id }) => id}
          pageSize={50}
          empty={t.none}
          columns={[
            {
              header: t.task,
              cell: ({ service, kind, subject }) => (
                <>
                  <code>
                    {service} · {kind}
                  </code>
                  <div className="muted mono anywhere">{subject}</div>
                </>
              ),
            },
            { header: t.due, cell: ({ dueAt }) => <Instant at={dueAt} /> },
            { header: t.failures, cell: ({ failures }) => failures },
            {
              header: t.error,
              cell: ({ error }) => (
                <span lang="en" className="anywhere">
                  {error}
                </span>
              ),
            },
            { header: t.next, cell: ({ retryAt }) => retryAt && <Instant at={retryAt} /> },
            {
              header: c.actions,
              kind: 'actions',
              cell: ({ id }) => (
                <>
                  <button type="button" onClick={() => retry.mutate(id)}>
                    {t.retry}
                  </button>
                  <span role="status">
                    {retry.isSuccess && retry.variables === id && <Badge tone="info">{t.retried}</Badge>}
                  </span>
                </>
              ),
            },
          ]}
        />
      </Card>
      {openApi.paths['/pl/lines'] && <FailingLines />}
    </>
  );
}
