import { useState, type ReactNode } from 'react';
import { NewSecretButton, SecretDialog } from '../country/secrets.tsx';
import {
  Card,
  Checkbox,
  common,
  defineTexts,
  Dialog,
  Form,
  PageHeader,
  Table,
  TextField,
  useAction,
  useGet,
  useTexts,
  useTyped,
  type Answer,
} from '../kit.ts';
import { words } from './parts.tsx';

type Operator = Answer<'get', '/de/participants'>['participants'][number];

const texts = defineTexts({
  title: ['Operadores del nodo', "The node's operators"],
  lead: [
    'Los que este nodo aloja, y los demás que conoce.',
    'Those that this node hosts, and the others that it knows.',
  ],
  add: ['Agregar operador', 'Add an operator'],
  none: ['Todavía no hay operadores.', 'There are no operators yet.'],
  code: ['Identificador de portación', 'Porting ID'],
  isHosted: ['Este nodo lo aloja', 'This node hosts it'],
  forGood: ['Esto no se puede deshacer.', 'This cannot be undone.'],
});

function Editor({ operator, onClose }: { operator?: Operator; onClose: () => void }): ReactNode {
  const [t, c, [isHosted, setHosted]] = [useTexts(texts), useTexts(common), useState(operator?.kind === 'hosted')];
  const [typed, field] = useTyped({ code: operator?.code ?? '', name: operator?.name ?? '' });
  const save = useAction(
    async (api) => {
      const code = typed.code.trim().toUpperCase();
      // The route would replace it.
      if (!operator && (await api.get('/de/participants')).participants.some((one) => one.code === code))
        throw new Error(c.exists(code));
      return api.put('/de/participants/{code}', {
        path: { code },
        body: { name: typed.name, kind: isHosted ? 'hosted' : 'remote' },
      });
    },
    ({ secret }) => secret ?? onClose(),
  );
  if (save.data?.secret) return <SecretDialog title={save.data.code} secret={save.data.secret} onClose={onClose} />;
  return (
    <Dialog title={operator?.code ?? t.add} onClose={onClose}>
      <Form action={save} onSubmit={() => save.mutate()} onCancel={onClose}>
        {!operator && <TextField label={t.code} placeholder="D123" required {...field('code')} />}
        <TextField label={c.name} required {...field('name')} />
        {operator?.kind !== 'hosted' && (
          <Checkbox label={t.isHosted} name="kind" hint={t.forGood} value={isHosted} onChange={setHosted} />
        )}
      </Form>
    </Dialog>
  );
}

export function OperatorsPage(): ReactNode {
  const [t, w, c, list] = [useTexts(texts), useTexts(words), useTexts(common), useGet('/de/participants')];
  const [editing, setEditing] = useState<{ operator?: Operator }>();
  const actionsOf = (operator: Operator): ReactNode => (
    <>
      <button type="button" onClick={() => setEditing({ operator })}>
        {c.edit}
      </button>
      {operator.kind === 'hosted' && <NewSecretButton route={`/de/participants/${operator.code}/secret`} />}
    </>
  );
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        <button type="button" className="primary" onClick={() => setEditing({})}>
          {t.add}
        </button>
      </PageHeader>
      <Card>
        <Table
          label={t.title}
          from={list}
          rows={list.data?.participants}
          pageSize={100}
          empty={t.none}
          columns={[
            { header: w.operator, cell: ({ code, name }) => `${code} · ${name}` },
            { header: t.isHosted, cell: ({ kind }) => (kind === 'hosted' ? c.yes : c.no) },
            { header: c.actions, kind: 'actions', cell: actionsOf },
          ]}
        />
      </Card>
      {editing && <Editor operator={editing.operator} onClose={() => setEditing(undefined)} />}
    </>
  );
}
