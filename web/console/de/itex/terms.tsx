import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  defineTexts,
  Dialog,
  Instant,
  SchemaForm,
  Table,
  useAction,
  useBodySchema,
  useGet,
  useTexts,
  type Answer,
} from '../../kit.ts';
import { words, ZONE } from './parts.tsx';

type Peer = Answer<'get', '/de/itex/peers'>['peers'][number];

const texts = defineTexts({
  title: ['Condiciones con cada par', 'Terms with each peer'],
  replyDays: ['Días hábiles para responder', 'Working days for a reply'],
  customerNumber: ['Nuestro número de cliente', 'Our customer number'],
  polledAt: ['Última respuesta de su servidor', 'Its server last answered'],
});

export function Terms({ participant }: { participant: string }): ReactNode {
  const [t, w, c, query] = [useTexts(texts), useTexts(words), useTexts(common), { participant }];
  const [list, schema] = [useGet('/de/itex/peers', { query }), useBodySchema('PUT /de/itex/peers/{peer}')];
  const [editing, setEditing] = useState<Peer>();
  const close = (): void => setEditing(undefined);
  const save = useAction(
    (api, body: object) =>
      api.call('put', `/de/itex/peers/${editing!.code}`, { query, body: { customerNumber: '', ...body } }),
    close,
  );
  return (
    <Card title={t.title}>
      <Table
        label={t.title}
        from={list}
        rows={list.data?.peers}
        rowKey={({ code }) => code}
        columns={[
          { header: w.peer, cell: ({ id }) => id },
          { header: t.replyDays, kind: 'number', cell: ({ replyDays }) => replyDays },
          { header: t.customerNumber, cell: ({ customerNumber }) => customerNumber },
          { header: t.polledAt, cell: ({ polledAt }) => polledAt && <Instant at={polledAt} zone={ZONE} /> },
          {
            header: c.actions,
            kind: 'actions',
            cell: (peer) => (
              <button type="button" onClick={() => (save.reset(), setEditing(peer))}>
                {c.edit}
              </button>
            ),
          },
        ]}
      />
      {editing && (
        <Dialog title={editing.id} onClose={close}>
          <SchemaForm<object>
            schema={schema}
            words={t}
            initial={editing}
            action={save}
            onSubmit={save.mutate}
            onCancel={close}
          />
        </Dialog>
      )}
    </Card>
  );
}
