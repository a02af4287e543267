import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  defineTexts,
  Dialog,
  Form,
  Loaded,
  PageHeader,
  SchemaForm,
  SecretOnce,
  SelectField,
  Table,
  useAction,
  useBodySchema,
  useGet,
  useTexts,
  type Body,
} from '../kit.ts';
import { organisationWords } from './organisation-words.ts';

type Details = Body<'put', '/devices/organisations/{ABBR}'>;

const texts = defineTexts({
  title: ['Organizaciones', 'Organisations'],
  lead: ['Quiénes reportan equipos, y qué descarga cada red.', 'Who flags handsets, and what each network downloads.'],
  add: ['Agregar organización', 'Add an organisation'],
  none: ['Todavía no hay organizaciones.', 'There are no organisations yet.'],
  exists: [(of: string) => `${of} ya existe.`, (of: string) => `${of} exists already.`],
  secret: ['Secreto', 'Secret'],
  secretOf: [(of: string) => `Secreto de ${of}`, (of: string) => `Secret of ${of}`],
  newSecret: ['Nuevo secreto', 'New secret'],
  issue: ['Emitir', 'Issue'],
  overlap: ['El secreto anterior deja de servir', 'The old secret stops working'],
  '0': ['De inmediato', 'At once'],
  '3600': ['En una hora', 'In an hour'],
  '86400': ['En un día', 'In a day'],
});

interface Props {
  readonly ABBR?: string;
  readonly onClose: () => void;
}

function Issued({ secret, onClose }: { secret: string; onClose: () => void }): ReactNode {
  const [t, c] = [useTexts(texts), useTexts(common)];
  return (
    <>
      <SecretOnce label={t.secret} secret={secret} />
      <div className="row">
        <button type="button" className="primary" onClick={onClose}>
          {c.done}
        </button>
      </div>
    </>
  );
}

function Editor({ ABBR = '', taken, onClose }: Props & { taken: readonly string[] }): ReactNode {
  const [t, words, body] = [
    useTexts(texts),
    useTexts(organisationWords),
    useBodySchema('PUT /devices/organisations/{ABBR}'),
  ];
  const stored = useGet('/devices/organisations/{ABBR}', { path: { ABBR } }, { enabled: ABBR !== '' });
  const save = useAction(
    async (api, details: Details) => {
      const abbreviation = details.abbreviation!;
      // The route would replace it.
      if (!ABBR && taken.includes(abbreviation)) throw new Error(t.exists(abbreviation));
      return api.put('/devices/organisations/{ABBR}', { path: { ABBR: abbreviation }, body: details });
    },
    ({ secret }) => secret ?? onClose(),
  );
  const schema = {
    ...body,
    properties: { abbreviation: {}, ...body.properties },
    required: ['abbreviation', ...(body.required ?? [])],
  };
  const form = (initial?: object): ReactNode => (
    <SchemaForm<Details>
      {...{ schema, words, initial }}
      controls={ABBR ? { abbreviation: () => null, id: () => null } : undefined}
      action={save}
      onSubmit={save.mutate}
      onCancel={onClose}
    />
  );
  if (save.data?.secret)
    return (
      <Dialog title={t.secretOf(save.data.abbreviation)} onClose={onClose}>
        <Issued secret={save.data.secret} onClose={onClose} />
      </Dialog>
    );
  // What the cache holds may be from before the last change.
  const fresh = { ...stored, data: stored.isFetchedAfterMount ? stored.data : undefined };
  return (
    <Dialog wide title={ABBR || t.add} onClose={onClose}>
      {ABBR ? <Loaded from={fresh}>{form}</Loaded> : form()}
    </Dialog>
  );
}

function NewSecret({ ABBR = '', onClose }: Props): ReactNode {
  const t = useTexts(texts);
  const [overlap, setOverlap] = useState('0');
  const issue = useAction((api) =>
    api.post('/devices/organisations/{ABBR}/secret', { path: { ABBR }, body: { overlapSeconds: Number(overlap) } }),
  );
  return (
    <Dialog title={t.secretOf(ABBR)} onClose={onClose}>
      {issue.data ? (
        <Issued secret={issue.data.secret} onClose={onClose} />
      ) : (
        <Form action={issue} submit={t.issue} onSubmit={() => issue.mutate()} onCancel={onClose}>
          <SelectField
            label={t.overlap}
            options={(['0', '3600', '86400'] as const).map((span) => [span, t[span]])}
            value={overlap}
            onChange={setOverlap}
          />
        </Form>
      )}
    </Dialog>
  );
}

export function OrganisationsPage(): ReactNode {
  const [t, c, words, list] = [
    useTexts(texts),
    useTexts(common),
    useTexts(organisationWords),
    useGet('/devices/organisations'),
  ];
  const [open, setOpen] = useState<{ dialog: 'editor' | 'secret'; ABBR?: string }>();
  const [rows, onClose] = [list.data?.organisations, () => setOpen(undefined)];
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        <button type="button" className="primary" onClick={() => setOpen({ dialog: 'editor' })}>
          {t.add}
        </button>
      </PageHeader>
      <Card>
        <Table
          label={t.title}
          from={list}
          rows={rows}
          rowKey={({ abbreviation }) => abbreviation}
          pageSize={100}
          empty={t.none}
          columns={[
            { header: words.abbreviation, cell: ({ abbreviation }) => <strong>{abbreviation}</strong> },
            { header: words.name, cell: ({ name }) => name },
            { header: words.id, cell: ({ id }) => <span className="mono">{id}</span> },
            { header: words.kind, cell: ({ kind }) => words[`kind=${kind}`] },
            { header: words.contact, cell: ({ contact }) => contact },
            {
              header: c.actions,
              kind: 'actions',
              cell: ({ abbreviation: ABBR }) => (
                <>
                  <button type="button" onClick={() => setOpen({ dialog: 'editor', ABBR })}>
                    {c.edit}
                  </button>
                  <button type="button" onClick={() => setOpen({ dialog: 'secret', ABBR })}>
                    {t.newSecret}
                  </button>
                </>
              ),
            },
          ]}
        />
      </Card>
      {open?.dialog === 'editor' && rows && (
        <Editor ABBR={open.ABBR} taken={rows.map(({ abbreviation }) => abbreviation)} onClose={onClose} />
      )}
      {open?.dialog === 'secret' && <NewSecret ABBR={open.ABBR} onClose={onClose} />}
    </>
  );
}
