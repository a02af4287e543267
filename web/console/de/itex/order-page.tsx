import { useState, type ReactNode } from 'react';
import { useParams } from 'wouter';
import {
  Card,
  common,
  defineTexts,
  Facts,
  Instant,
  Loaded,
  Notice,
  PageHeader,
  Table,
  TimeLeft,
  useGet,
  useTexts,
  wordFor,
} from '../../kit.ts';
import { useHosted } from '../parts.tsx';
import { useMeanings } from './meanings.ts';
import { MoveDialog, moves, type Move, type Order } from './move-dialog.tsx';
import { OrderLink, REFRESH, State, words, ZONE } from './parts.tsx';
import { fields, kinds } from './words.ts';

const texts = defineTexts({
  AUF: ['Pedido', 'Order'],
  AUR: ['Respuesta', 'Reply'],
  ANT: ['Contestación', 'Answer'],
  STO: ['Cancelación', 'Cancellation'],
  STR: ['Respuesta a la cancelación', 'Reply to the cancellation'],
  in: ['Recibido', 'Received'],
  out: ['Enviado', 'Sent'],
  aside: ['Se refiere a otro pedido con el mismo número.', 'This is about a second order with the same number.'],
  segment: ['Segmento', 'Segment'],
  content: ['Contenido', 'Content'],
  due: ['Plazo de respuesta', 'Reply due'],
  bracketed: ['Agrupado con', 'Bracketed with'],
  records: ['Registros de portabilidad', 'Porting records'],
});

type Values = Readonly<Record<string, string>>;

function Entry({ entry, place }: { entry: Order['dialogue'][number]; place: number }): ReactNode {
  const [t, w, labels, meanings] = [useTexts(texts), useTexts(words), useTexts(fields), useMeanings()];
  const { order, ...others } = entry.content as Record<string, Values | Values[]>;
  const { reference } = order as Values;
  const rows = Object.entries({ ...(reference && { order: { reference } }), ...others }).flatMap(([name, all]) =>
    [all].flat().map((values): [string, Values] => [name, values]),
  );
  function shown([name, value]: [string, string]): string {
    const meaning = wordFor(meanings[name] ?? {}, value);
    return `${wordFor(labels, name) ?? name}: ${value}${meaning ? ` (${meaning})` : ''}`;
  }
  return (
    <Card
      title={`${place}. ${t[entry.message]} (${entry.type})`}
      lead={
        <>
          {t[entry.direction]} <Instant at={entry.at} zone={ZONE} /> {entry.by}
        </>
      }
    >
      {entry.aside && <Notice>{t.aside}</Notice>}
      {entry.undelivered && (
        <Notice tone="warning">
          {w['not-delivered']}: <span lang="en">{`${entry.undelivered.code}, ${entry.undelivered.meaning}.`}</span>
        </Notice>
      )}
      <Table
        label={`${place}. ${t[entry.message]}`}
        rows={rows}
        columns={[
          { header: t.segment, cell: ([name]) => wordFor(labels, name) },
          {
            header: t.content,
            cell: ([, values]) => <span className="anywhere">{Object.entries(values).map(shown).join(' · ')}</span>,
          },
        ]}
      />
    </Card>
  );
}

export function OrderPage(): ReactNode {
  const [t, w, c, f, names] = [useTexts(texts), useTexts(words), useTexts(common), useTexts(fields), useTexts(kinds)];
  const [{ id }, { participant = '' }, move] = [useParams<{ id: string }>(), useHosted(), useTexts(moves)];
  const found = useGet(
    '/de/itex/orders/{id}',
    { path: { id }, query: { participant } },
    { ...REFRESH, enabled: participant !== '' },
  );
  const [making, setMaking] = useState<Move>();
  const back = { href: `/de/itex/orders?operator=${participant}`, label: w.orders };
  return (
    <>
      <PageHeader title={id} back={back} lead={found.data && `${found.data.kind} · ${names[found.data.kind]}`}>
        {found.data?.moves.map((one) => (
          <button
            key={one}
            type="button"
            className={one === 'cancellation' ? undefined : 'primary'}
            onClick={() => setMaking(one)}
          >
            {move[one]}
          </button>
        ))}
      </PageHeader>
      <Loaded from={found}>
        {(order) => (
          <>
            <Card>
              <Facts
                facts={[
                  [c.state, <State key="state" of={order} />],
                  [w.peer, (order.role === 'orderer' ? w.to : w.from)(order.peer)],
                  [f.date, order.date],
                  [t.due, order.dueAt && <TimeLeft at={order.dueAt} zone={ZONE} />],
                  [
                    t.bracketed,
                    order.bracketed.length > 0 &&
                      order.bracketed.map((other) => (
                        <div key={other}>
                          <OrderLink id={other} participant={participant} />
                        </div>
                      )),
                  ],
                ]}
              />
            </Card>
            {Boolean(order.portingRecords?.length) && (
              <Card title={t.records}>
                <pre>{order.portingRecords!.join('\n')}</pre>
              </Card>
            )}
            {order.dialogue.map((entry, at) => (
              <Entry key={at} entry={entry} place={at + 1} />
            ))}
            {making && <MoveDialog {...{ order, participant }} move={making} onClose={() => setMaking(undefined)} />}
          </>
        )}
      </Loaded>
    </>
  );
}
