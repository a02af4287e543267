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
  due: ['Plazo de respuesta', 'Reply due'],
});

function Orders({ participant }: { participant: string }): ReactNode {
  const [t, w, c, f, kind] = [useTexts(texts), useTexts(words), useTexts(common), useTexts(fields), useTexts(kinds)];
  const [view, setView] = useState<'waiting' | 'all'>('all');
  const query = { participant, waiting: view === 'waiting' ? ('true' as const) : undefined };
  const list = usePaged('/de/itex/orders', { query }, ({ work }) => work, REFRESH);
  // A bracket's lines wrap differently in each column, so they are numbered.
  const each =
    (cell: (order: Summary) => ReactNode) =>
    ({ orders }: { orders: Summary[] }): ReactNode =>
      orders.map((order, at) => (
        <div key={order.id}>
          {orders.length > 1 && <span className="muted">{at + 1}.&nbsp;</span>}
          {cell(order)}
        </div>
      ));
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
                  <span className="nowrap">{(first!.role === 'orderer' ? w.to : w.from)(first!.peer)}</span>
                  {bracket && <div className="muted">{`${f.bracket} ${Number(bracket)}`}</div>}
                </>
              ),
            },
            { header: t.kind, cell: each((order) => kind[order.kind]) },
            {
              header: f.numbers,
              cell: each(({ numbers }) =>
                numbers.length > 1 ? `${numbers[0]}\u00a0+${numbers.length - 1}` : (numbers[0] ?? '—'),
              ),
            },
            { header: f.date, cell: each(({ date }) => <time>{date}</time>) },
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
