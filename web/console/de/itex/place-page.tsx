import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import {
  Card,
  common,
  defineTexts,
  Form,
  Loaded,
  PageHeader,
  SelectField,
  useAction,
  useGet,
  useTexts,
} from '../../kit.ts';
import { useHosted } from '../parts.tsx';
import { ForOperator, orderPath, words, type Summary } from './parts.tsx';
import { fitted, RecordFields } from './record-fields.tsx';
import type { Draft, Tables } from './record-schema.ts';
import { fields, kinds } from './words.ts';

const texts = defineTexts({
  title: ['Hacer un pedido', 'Place an order'],
  kind: ['Tipo', 'Kind'],
  send: ['Enviar', 'Send'],
  another: ['Agrupar con otro pedido', 'Bracket with another order'],
});

interface Typed {
  readonly kind: string;
  readonly draft: Draft;
}

function Placing({ participant, tables }: { participant: string; tables: Tables }): ReactNode {
  const [t, w, c, f, names] = [useTexts(texts), useTexts(words), useTexts(common), useTexts(fields), useTexts(kinds)];
  const [[, navigate], query] = [useLocation(), { participant }];
  const peers = useGet('/de/itex/peers', { query }).data?.peers ?? [];
  const [to, setTo] = useState('');
  const [typed, setTyped] = useState<Typed[]>([{ kind: 'RNRM', draft: {} }]);
  // So that a second click after a lost answer places nothing more.
  const [key] = useState(() => crypto.getRandomValues(new Uint32Array(4)).join('-'));
  const place = useAction(
    async (api) => {
      const orders = typed.map(({ kind, draft }) => ({ kind, ...fitted(tables, { kind, message: 'AUF' }, draft) }));
      const input = { query, headers: { 'idempotency-key': key } };
      if (orders.length === 1)
        return api.call<Summary>('post', '/de/itex/orders', { ...input, body: { to, ...orders[0] } });
      return (await api.call<{ orders: Summary[] }>('post', '/de/itex/brackets', { ...input, body: { to, orders } }))
        .orders[0]!;
    },
    ({ id }) => navigate(orderPath(id, participant)),
  );
  const mayBeBracketed = ({ kind }: Typed): boolean =>
    tables.records.some((one) => one.kind === kind && one.slots.some(({ segments }) => segments.includes('bracket')));
  const another = typed.every(mayBeBracketed) && (
    <button type="button" onClick={() => setTyped([...typed, typed.at(-1)!])}>
      {t.another}
    </button>
  );
  return (
    <Form action={place} submit={t.send} onSubmit={() => place.mutate()} beside={another}>
      <SelectField
        label={w.peer}
        name="to"
        required
        options={peers.map(({ code, id }) => [code, id])}
        value={to}
        onChange={setTo}
      />
      {typed.map(({ kind, draft }, at) => (
        <Card
          key={at}
          title={`${f.order} ${at + 1}`}
          actions={
            typed.length > 1 && (
              <button type="button" onClick={() => setTyped(typed.toSpliced(at, 1))}>
                {c.remove}
              </button>
            )
          }
        >
          <SelectField
            label={t.kind}
            options={Object.entries(names).map(([code, name]) => [code, `${code} · ${name}`])}
            value={kind}
            onChange={(next) => setTyped(typed.with(at, { kind: next, draft }))}
          />
          <RecordFields
            tables={tables}
            purpose={{ kind, message: 'AUF' }}
            value={draft}
            onChange={(next) => setTyped(typed.with(at, { kind, draft: next }))}
          />
        </Card>
      ))}
    </Form>
  );
}

export function PlacePage(): ReactNode {
  const [t, w, tables] = [useTexts(texts), useTexts(words), useGet('/de/itex/tables')];
  const back = { href: `/de/itex/orders?operator=${useHosted().participant ?? ''}`, label: w.orders };
  return (
    <>
      <PageHeader title={t.title} back={back} />
      <ForOperator>
        {(participant) => (
          <Loaded from={tables}>{(data) => <Placing participant={participant} tables={data} />}</Loaded>
        )}
      </ForOperator>
    </>
  );
}
