import { useState, type ReactNode } from 'react';
import {
  Card,
  defineTexts,
  Dialog,
  Instant,
  PageHeader,
  SchemaForm,
  SelectField,
  Table,
  useAction,
  useApi,
  useBodySchema,
  useTexts,
  useViewer,
  type Answer,
} from '../kit.ts';
import { useQuery } from '@tanstack/react-query';
import { useDirectory } from './names.tsx';

export const texts = defineTexts({
  title: ['Cesiones de rangos', 'Range transfers'],
  lead: [
    'Rangos que la autoridad de numeración pasa de un operador a otro.',
    'Ranges that the numbering authority moves from one operator to another.',
  ],
  add: ['Registrar una cesión', 'Enter a transfer'],
  final: ['Una cesión no se puede deshacer.', 'A transfer cannot be undone.'],
  none: ['No se ha cedido ningún rango.', 'No range has been transferred.'],
  range: ['Rango', 'Range'],
  from: ['Primer número', 'First number'],
  to: ['Último número', 'Last number'],
  oldHolder: ['Titular anterior', 'Old holder'],
  newHolder: ['Titular nuevo', 'New holder'],
  at: ['Desde', 'From'],
});

const ROUTE = '/{country}/range-transfers';

function NewTransfer({ onClose }: { onClose: () => void }): ReactNode {
  const [t, schema, { options }] = [useTexts(texts), useBodySchema(`POST ${ROUTE}`), useDirectory()];
  const save = useAction((api, body: object) => api.call('post', ROUTE, { body }), onClose);
  return (
    <Dialog title={t.add} onClose={onClose}>
      <p>{t.final}</p>
      <SchemaForm
        schema={schema}
        words={t}
        controls={{
          newHolder: ({ name, label, value, onChange }) => (
            <SelectField {...{ name, label, options, onChange }} required value={(value as string | undefined) ?? ''} />
          ),
        }}
        action={save}
        onSubmit={save.mutate}
        onCancel={onClose}
      />
    </Dialog>
  );
}

export function RangeTransfersPage(): ReactNode {
  const [t, api, { role }, { nameOf }] = [useTexts(texts), useApi(), useViewer(), useDirectory()];
  const [adding, setAdding] = useState(false);
  const list = useQuery({
    queryKey: [api.scope, ROUTE],
    queryFn: () => api.call<Answer<'get', '/se/range-transfers'>>('get', ROUTE),
  });
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        {role === 'administrator' && (
          <button type="button" className="primary" onClick={() => setAdding(true)}>
            {t.add}
          </button>
        )}
      </PageHeader>
      <Card>
        <Table
          label={t.title}
          from={list}
          rows={list.data?.transfers.toReversed()}
          pageSize={50}
          empty={t.none}
          columns={[
            { header: t.range, cell: ({ from, to }) => <code>{`${from}–${to}`}</code> },
            { header: t.oldHolder, cell: ({ oldHolder }) => nameOf(oldHolder) },
            { header: t.newHolder, cell: ({ newHolder }) => nameOf(newHolder) },
            { header: t.at, cell: ({ at }) => <Instant at={at} /> },
          ]}
        />
      </Card>
      {adding && <NewTransfer onClose={() => setAdding(false)} />}
    </>
  );
}
