import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Card, common, defineTexts, ErrorNotice, PageHeader, Table, useAction, usePaged, useTexts } from '../kit.ts';
import { orderPath } from './itex/parts.tsx';
import { Said, useMayAct, When, words } from './parts.tsx';

const texts = defineTexts({
  title: ['Alarmas', 'Alarms'],
  lead: [
    'Lo que espera a una persona. Una alarma descartada vuelve si su causa persiste.',
    'What waits for a person. A dismissed alarm comes back if its cause lasts.',
  ],
  none: ['Nada espera a una persona.', 'Nothing waits for a person.'],
  what: ['Qué pasó', 'What happened'],
  dismiss: ['Descartar', 'Dismiss'],
  order: ['Ver el pedido', 'Open the order'],
});

/** Their subject is an order's id. */
const OF_ORDERS = ['itex-overdue', 'itex-undelivered'];

export function AlarmsPage(): ReactNode {
  const [t, w, c, mayAct] = [useTexts(texts), useTexts(words), useTexts(common), useMayAct()];
  const list = usePaged('/de/alarms', undefined, ({ alarms }) => alarms, { everyMs: 5000 });
  const dismiss = useAction((api, id: string) => api.call('delete', `/de/alarms/${id}`));
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <ErrorNotice error={dismiss.error} />
      <Card>
        <Table
          label={t.title}
          from={list}
          rowKey={({ id }) => id}
          empty={t.none}
          columns={[
            { header: w.since, cell: ({ since }) => <When at={since} /> },
            { header: w.operator, cell: ({ operator }) => operator },
            { header: t.what, cell: ({ text }) => <Said text={text} /> },
            mayAct() && {
              header: c.actions,
              kind: 'actions',
              cell: ({ id, kind, subject, operator }) => (
                <>
                  {OF_ORDERS.includes(kind) && subject && operator && (
                    <Link className="button" href={orderPath(subject, operator)}>
                      {t.order}
                    </Link>
                  )}
                  <button type="button" onClick={() => dismiss.mutate(id)}>
                    {t.dismiss}
                  </button>
                </>
              ),
            },
          ]}
        />
      </Card>
    </>
  );
}
