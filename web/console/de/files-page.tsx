import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import {
  Badge,
  Card,
  common,
  defineTexts,
  DownloadButton,
  Facts,
  PageHeader,
  SelectField,
  Table,
  useFormat,
  usePaged,
  useTexts,
  useViewer,
} from '../kit.ts';
import { ImportForm } from '../ui/import-form.tsx';
import { optionsOf, useOperators, When, words } from './parts.tsx';

const texts = defineTexts({
  title: ['Datos de portación', 'Porting data'],
  lead: [
    'Cada archivo completo que el nodo publicó o recibió.',
    'Every whole file that the node has published or taken in.',
  ],
  none: ['El nodo no tiene archivos de este operador.', 'The node has no file of this operator.'],
  lines: ['Líneas', 'Lines'],
  at: ['Publicado o recibido', 'Published or taken'],
  loading: ['Cargando', 'Loading'],
  import: [(author: string) => `Importar un archivo de ${author}`, (author: string) => `Import a file of ${author}`],
  hint: [
    'Su nombre dice su tipo y su día, como 1D260302.txt o 1R260302.gz. Uno incompleto no cambia nada.',
    'Its name tells its kind and day, as 1D260302.txt or 1R260302.gz do. One that is not whole changes nothing.',
  ],
});

function Files({ author }: { author: string }): ReactNode {
  const [t, w, c, format, { role }] = [useTexts(texts), useTexts(words), useTexts(common), useFormat(), useViewer()];
  const list = usePaged('/de/participants/{code}/files', { path: { code: author } }, ({ files }) => files, {
    everyMs: 5000,
  });
  return (
    <>
      {role === 'administrator' && (
        <Card title={t.import(author)}>
          <ImportForm<{ lines: number }>
            routes="/de/files"
            hint={t.hint}
            body={{ author }}
            result={({ lines }) => <Facts facts={[[t.lines, format.number(lines)]]} />}
          />
        </Card>
      )}
      <Card>
        <Table
          label={t.title}
          from={list}
          rowKey={({ id }) => id}
          empty={t.none}
          columns={[
            {
              header: c.name,
              cell: ({ name, loaded }) => (
                <>
                  <span className="mono">{name}</span> {!loaded && <Badge tone="info">{t.loading}</Badge>}
                </>
              ),
            },
            { header: t.lines, kind: 'number', cell: ({ lines }) => format.number(lines) },
            { header: t.at, cell: ({ at }) => <When at={at} /> },
            {
              header: w.file,
              kind: 'actions',
              cell: ({ id, name }) => <DownloadButton path={`/de/participants/${author}/files/${id}`} name={name} />,
            },
          ]}
        />
      </Card>
    </>
  );
}

export function FilesPage(): ReactNode {
  const [t, w, options, [query, setQuery], { parties }] = [
    useTexts(texts),
    useTexts(words),
    optionsOf(useOperators()),
    useSearchParams(),
    useViewer(),
  ];
  const author = query.get('author') ?? parties.de ?? options[0]?.[0];
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        {author && (
          <SelectField
            label={w.author}
            options={options}
            value={author}
            onChange={(author) => setQuery({ author }, { replace: true })}
          />
        )}
      </PageHeader>
      {author && <Files key={author} author={author} />}
    </>
  );
}
