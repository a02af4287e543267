import { useState, type ReactNode } from 'react';
import { NewSecretButton, SecretDialog } from '../country/secrets.tsx';
import {
  Card,
  common,
  defineTexts,
  Dialog,
  initialValue,
  Loaded,
  PageHeader,
  SchemaForm,
  Table,
  useAction,
  useBodySchema,
  useGet,
  useTexts,
  withChanges,
  type Body,
} from '../kit.ts';
import { organisationWords } from './organisation-words.ts';

type Details = Body<'put', '/devices/organisations/{ABBR}'>;

const texts = defineTexts({
  title: ['Organizaciones', 'Organisations'],
  lead: ['Quiénes reportan equipos, y qué descarga cada red.', 'Who flags handsets, and what each network downloads.'],
  add: ['Agregar organización', 'Add an organisation'],
  none: ['Todavía no hay organizaciones.', 'There are no organisations yet.'],
  secretOf: [(of: string) => `Secreto de ${of}`, (of: string) => `Secret of ${of}`],
});

interface Props {
  readonly ABBR?: string;
  readonly onClose: () => void;
}

function Editor({ ABBR = '', onClose }: Props): ReactNode {
  const [t, c, words, body] = [
    useTexts(texts),
    useTexts(common),
    useTexts(organisationWords),
    useBodySchema('PUT /devices/organisations/{ABBR}'),
  ];
  const stored = useGet('/devices/organisations/{ABBR}', { path: { ABBR } }, { enabled: ABBR !== '' });
  const [opened, setOpened] = useState<object>();
  // What the cache holds may be from before the last change.
  if (!opened && stored.isFetchedAfterMount && stored.data) setOpened(stored.data);
  const schema = {
    ...body,
    properties: { abbreviation: {}, ...body.properties },
    required: ['abbreviation', ...(body.required ?? [])],
  };
  const save = useAction(
    async (api, details: Details) => {
      const abbreviation = details.abbreviation!;
      if (ABBR) {
        const now = await api.get('/devices/organisations/{ABBR}', { path: { ABBR } });
        const changed = withChanges(initialValue(schema, opened), details, initialValue(schema, now)) as Details;
        return api.put('/devices/organisations/{ABBR}', { path: { ABBR }, body: changed });
      }
      const { organisations } = await api.get('/devices/organisations');
      // The route would replace it.
      if (organisations.some((one) => one.abbreviation === abbreviation)) throw new Error(c.exists(abbreviation));
      return api.put('/devices/organisations/{ABBR}', { path: { ABBR: abbreviation }, body: details });
    },
    ({ secret }) => secret ?? onClose(),
  );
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
    return <SecretDialog title={t.secretOf(save.data.abbreviation)} secret={save.data.secret} onClose={onClose} />;
  return (
    <Dialog wide title={ABBR || t.add} onClose={onClose}>
      {ABBR ? <Loaded from={{ ...stored, data: opened }}>{form}</Loaded> : form()}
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
  const [open, setOpen] = useState<{ ABBR?: string }>();
  const [rows, onClose] = [list.data?.organisations, () => setOpen(undefined)];
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        <button type="button" className="primary" onClick={() => setOpen({})}>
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
                  <button type="button" onClick={() => setOpen({ ABBR })}>
                    {c.edit}
                  </button>
                  <NewSecretButton route={`/devices/organisations/${ABBR}/secret`} />
                </>
              ),
            },
          ]}
        />
      </Card>
      {open && <Editor ABBR={open.ABBR} onClose={onClose} />}
    </>
  );
}
