import { useState, type ReactNode } from 'react';
import { defineTexts, Dialog, Form, Loaded, useAction, useGet, useTexts, type Answer } from '../../kit.ts';
import { fitted, RecordFields } from './record-fields.tsx';
import type { Draft, Purpose } from './record-schema.ts';

export type Order = Answer<'get', '/de/itex/orders/{id}'>;
export type Move = Order['moves'][number];

export const moves = defineTexts({
  review: ['Marcar como leída', 'Mark as read'],
  reply: ['Responder', 'Reply'],
  answer: ['Contestar', 'Answer'],
  cancellation: ['Cancelar el pedido', 'Cancel the order'],
  resend: ['Enviar de nuevo', 'Send again'],
  execution: ['Marcar como ejecutado', 'Mark as executed'],
});

const effects = defineTexts({
  review: [
    'El pedido sigue su curso. Si la observación detenía una cancelación, se responde ahora.',
    'The order goes on. If the remark held a cancellation, that gets its reply now.',
  ],
  execution: [
    'Los registros de una portación se publican con los datos de portabilidad. No se puede deshacer.',
    "A port's records are published with the porting data. This cannot be undone.",
  ],
  cancellation: [
    'El par nunca recibió el pedido, así que no se le envía nada.',
    'The peer never had the order, so nothing is sent.',
  ],
});

/** Undefined for a move that sends no record. */
function formOf({ kind, dialogue, answers }: Order, move: Move): { purpose: Purpose; initial: Draft } | undefined {
  const [placed, undelivered] = [dialogue[0]!, dialogue.find((entry) => entry.undelivered)];
  if (move === 'resend') return { purpose: { kind, message: undelivered!.message }, initial: undelivered!.content };
  if (move === 'review' || move === 'execution' || placed.undelivered) return undefined;
  const known = [
    'numbers',
    'addresses',
    'site',
    ...((placed.content.lines ?? placed.content.changes) ? ['lines'] : []),
  ];
  const message = { reply: 'AUR', answer: 'ANT', cancellation: 'STO' }[move];
  return { purpose: { kind, message, known, answers }, initial: {} };
}

interface Props {
  readonly order: Order;
  readonly move: Move;
  readonly participant: string | undefined;
  readonly onClose: () => void;
}

export function MoveDialog({ order, move, participant, onClose }: Props): ReactNode {
  const [t, effect, tables] = [useTexts(moves), useTexts(effects), useGet('/de/itex/tables')];
  const [form] = useState(() => formOf(order, move));
  const [draft, setDraft] = useState(form?.initial ?? {});
  const act = useAction(
    (api, body: Draft) => api.call('post', `/de/itex/orders/${order.id}/${move}`, { query: { participant }, body }),
    onClose,
  );
  return (
    <Dialog title={t[move]} wide={form !== undefined} onClose={onClose}>
      <Loaded from={tables}>
        {(data) => (
          <Form
            action={act}
            submit={t[move]}
            danger={move === 'cancellation'}
            onSubmit={() => act.mutate(form ? fitted(data, form.purpose, draft) : {})}
            onCancel={onClose}
          >
            {form ? (
              <RecordFields tables={data} purpose={form.purpose} value={draft} onChange={setDraft} />
            ) : (
              <p>{effect[move as keyof typeof effect]}</p>
            )}
          </Form>
        )}
      </Loaded>
    </Dialog>
  );
}
