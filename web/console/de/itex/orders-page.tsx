import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { Card, common, defineTexts, PageHeader, Table, Tabs, TimeLeft, usePaged, useTexts } from '../../kit.ts';
import { ForOperator, OrderLink, REFRESH, State, words, ZONE, type Summary } from './parts.tsx';
import { fields, kinds } from './words.ts';

const texts = defineTexts({
  lead: [
    'Portaciones, bucles y preselecciones que un operador pide a otro.',
    'Ports, loops and preselections that one operator orders from another.',
  ],
  place: ['Hacer un pedido', 'Place an order'],
  waiting: ['Por atender', 'Waiting for us'],
  all: ['Todos', 'All'],
  kind: ['Tipo', 'Kind'],
  orderer: [(peer: string) => `A ${peer}`, (peer: string) => `To ${peer}`],
  contractor: [(peer: string) => `De ${peer}`, (peer: string) => `From ${peer}`],
  due: ['Respuesta', 'Reply due'],
});

function Orders({ participant }: { participant: string }): ReactNode {
  const [t, w, c, f, kind] = [useTexts(texts), useTexts(words), useTexts(common), useTexts(fields), useTexts(kinds)];
  const [view, setView] = useState<'waiting' | 'all'>('all');
  const query = { participant, waiting: view === 'waiting' ? ('true' as const) : undefined };
  const list = usePaged('/de/itex/orders', { query }, ({ work }) => work, REFRESH);
  const each =
    (cell: (order: Summary) => ReactNode) =>
    ({ orders }: { orders: Summary[] }): ReactNode =>
      orders.map((order) => <div key={order.id}>{cell(order)}</div>);
  return (
    <>
      <div className="row">
        <Tabs
          label={w.orders}
          options={[
            ['all', t.all],
            ['waiting', t.waiting],
          ]}
          value={view}
          onChange={setView}
        />
        <Link className="button primary" href={`/de/itex/orders/new?operator=${participant}`}>
          {t.place}
        </Link>
      </div>
      <Card>
        <Table
          label={w.orders}
          from={list}
          rowKey={({ change }) => change}
          columns={[
            { header: f.order, cell: each(({ id }) => <OrderLink {...{ id, participant }} />) },
            {
              header: w.peer,
              cell: ({ bracket, orders: [first] }) => (
                <>
                  {t[first!.role](first!.peer)}
                  {bracket && <div className="muted">{`${f.bracket} ${Number(bracket)}`}</div>}
                </>
              ),
            },
            { header: t.kind, cell: each((order) => kind[order.kind]) },
            { header: f.numbers, cell: each(({ numbers }) => numbers.join(', ') || '—') },
            { header: f.date, cell: each(({ date }) => date) },
            { header: c.state, cell: each((order) => <State of={order} />) },
            { header: t.due, cell: each(({ dueAt }) => (dueAt ? <TimeLeft at={dueAt} zone={ZONE} /> : '—')) },
          ]}
        />
      </Card>
    </>
  );
}

export const OrdersPage = (): ReactNode => (
  <>
    <PageHeader title={useTexts(words).orders} lead={useTexts(texts).lead} />
    <ForOperator>{(participant) => <Orders participant={participant} />}</ForOperator>
  </>
);
