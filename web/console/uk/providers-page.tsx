import { useState, type ReactNode } from 'react';
import { NewSecretButton, SecretDialog } from '../country/secrets.tsx';
import {
  Card,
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
import { Selection, SelectionField, selectionIn, words } from './parts.tsx';

type Provider = Answer<'get', '/uk/participants'>['participants'][number];

const texts = defineTexts({
  title: ['Proveedores', 'Providers'],
  lead: [
    'Quiénes pueden descargar, qué secciones y con qué códigos.',
    'Who may download, which Sections, and with which codes.',
  ],
  add: ['Agregar proveedor', 'Add a provider'],
  none: ['Todavía no hay proveedores.', 'There are no providers yet.'],
  code: ['Código', 'Code'],
  codeHint: [
    'Hasta 16 minúsculas y dígitos. Con él empieza el ID de cada transacción.',
    "Up to 16 lower-case letters and digits. Each transaction's ID starts with it.",
  ],
  algorithms: ['Algoritmos de ECC', 'ECC algorithms'],
  algorithmsHint: [
    'Un nivel de 0 a 4 y SHA1 o SHA256, con comas: 0:SHA256, 3:SHA1.',
    'A level from 0 to 4 and SHA1 or SHA256, with commas: 0:SHA256, 3:SHA1.',
  ],
  answerRecords: ['Registros por respuesta', 'Records in an answer'],
  answerHint: [
    'Las secciones que no caben se omiten. La primera se envía siempre.',
    'Sections that do not fit are omitted. The first is always sent.',
  ],
  secretOf: [(of: string) => `Secreto de ${of}`, (of: string) => `Secret of ${of}`],
});

function Editor({ provider, onClose }: { provider?: Provider; onClose: () => void }): ReactNode {
  const [t, c] = [useTexts(texts), useTexts(common)];
  const [typed, field] = useTyped({
    code: provider?.code ?? '',
    name: provider?.name ?? '',
    sections: provider?.sections.join(', ') ?? '0',
    algorithms: provider?.algorithms.join(', ') ?? '0:SHA1, 0:SHA256',
    answerRecords: String(provider?.answerRecords ?? 1_000_000),
  });
  const save = useAction(
    async (api) => {
      const code = typed.code.trim();
      // The route would replace it.
      if (!provider && (await api.get('/uk/participants')).participants.some((one) => one.code === code))
        throw new Error(c.exists(code));
      const body = {
        name: typed.name,
        sections: selectionIn(typed.sections),
        algorithms: selectionIn(typed.algorithms.toUpperCase()) as Provider['algorithms'],
        answerRecords: Number(typed.answerRecords),
      };
      return api.put('/uk/participants/{code}', { path: { code }, body });
    },
    ({ secret }) => secret ?? onClose(),
  );
  if (save.data?.secret)
    return <SecretDialog title={t.secretOf(save.data.code)} secret={save.data.secret} onClose={onClose} />;
  return (
    <Dialog title={provider?.code ?? t.add} onClose={onClose}>
      <Form action={save} onSubmit={() => save.mutate()} onCancel={onClose}>
        {!provider && <TextField label={t.code} hint={t.codeHint} autoCapitalize="none" required {...field('code')} />}
        <TextField label={c.name} required {...field('name')} />
        <SelectionField {...field('sections')} />
        <TextField label={t.algorithms} hint={t.algorithmsHint} required {...field('algorithms')} />
        <TextField
          label={t.answerRecords}
          hint={t.answerHint}
          type="number"
          min={1}
          required
          {...field('answerRecords')}
        />
      </Form>
    </Dialog>
  );
}

export function ProvidersPage(): ReactNode {
  const [t, w, c, list] = [useTexts(texts), useTexts(words), useTexts(common), useGet('/uk/participants')];
  const [editing, setEditing] = useState<{ provider?: Provider }>();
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
          rowKey={({ code }) => code}
          pageSize={100}
          empty={t.none}
          columns={[
            { header: t.code, cell: ({ code }) => <strong>{code}</strong> },
            { header: c.name, cell: ({ name }) => name },
            { header: w.sections, cell: ({ sections }) => <Selection of={sections} /> },
            { header: t.algorithms, cell: ({ algorithms }) => <span className="mono">{algorithms.join(', ')}</span> },
            {
              header: c.actions,
              kind: 'actions',
              cell: (provider) => (
                <>
                  <button type="button" onClick={() => setEditing({ provider })}>
                    {c.edit}
                  </button>
                  <NewSecretButton route={`/uk/participants/${provider.code}/secret`} />
                </>
              ),
            },
          ]}
        />
      </Card>
      {editing && <Editor provider={editing.provider} onClose={() => setEditing(undefined)} />}
    </>
  );
}
