import { useState, type ReactNode } from 'react';
import { useCountryWords } from '../country/names.tsx';
import {
  Card,
  defineTexts,
  DownloadButton,
  Instant,
  PageHeader,
  Table,
  Tabs,
  TextField,
  useAnswerSchema,
  useFormat,
  useGet,
  useOperation,
  useService,
  useTexts,
  wordFor,
} from '../kit.ts';
import { texts as shared } from './texts.ts';

const texts = defineTexts({
  lead: ['Con ellos cada red actualiza su enrutamiento.', 'Each network keeps its routing up to date from these.'],
  kind: ['Tipo de archivo', 'Kind of file'],
  daily: ['Diarios', 'Daily'],
  full: ['Descarga completa', 'Full download'],
  delta: ['Cambios de un periodo', 'Deltas'],
  answer: ['Respuestas', 'Answers'],
  participants: ['Participantes', 'Participants'],
  until: ['Mostrar hasta el día', 'Show those up to'],
  file: ['Archivo', 'File'],
  made: ['Generado', 'Made'],
  records: ['Registros', 'Records'],
  none: ['Aún no hay archivos de este tipo.', 'There are no files of this kind yet.'],
  asked: [
    'Aquí aparecen los cambios que se pidan con una solicitud de sincronización.',
    'The changes that a synchronisation request asks for appear here.',
  ],
});

const ROUTE = 'GET /{country}/files';

/** The kinds that the country has words for, or else all that its route may give. */
function useKinds(): (readonly [kind: string, name: string])[] {
  const [t, own, { properties }] = [useTexts(texts), useCountryWords(), useAnswerSchema(ROUTE)];
  const all = (properties?.files?.items?.properties?.kind?.enum ?? []).map(String);
  const named = all.filter((kind) => `files=${kind}` in own);
  return (named.length > 0 ? named : all).map((kind) => [
    kind,
    wordFor(own, `files=${kind}`) ?? wordFor(t, kind) ?? kind,
  ]);
}

export function FilesPage(): ReactNode {
  const [t, words, format, service] = [useTexts(texts), useTexts(shared), useFormat(), useService()];
  const [kinds, takesUntil] = [useKinds(), useOperation(ROUTE)?.parameters?.some(({ name }) => name === 'until')];
  const [kind, setKind] = useState(kinds[0]![0]);
  const [until, setUntil] = useState('');
  const listed = useGet('/{country}/files', { query: { until: until || undefined } }, { keep: true });
  const files = listed.data?.files
    .filter((file) => file.kind === kind)
    .sort((one, other) => Date.parse(other.madeAt ?? '') - Date.parse(one.madeAt ?? ''));

  return (
    <>
      <PageHeader title={words.files} lead={t.lead} />
      <div className="case-filters spread">
        <Tabs label={t.kind} value={kind} onChange={setKind} options={kinds} />
        {kind === 'daily' && takesUntil && (
          <TextField type="date" label={t.until} max="9999-12-31" value={until} onChange={setUntil} />
        )}
      </div>
      <Card>
        <Table
          key={kind}
          label={new Map(kinds).get(kind)!}
          from={listed}
          rows={files}
          pageSize={24}
          rowKey={({ name }) => name}
          empty={kind === 'delta' ? t.asked : t.none}
          columns={[
            { header: t.file, cell: ({ name }) => <span className="mono">{name}</span> },
            { header: t.made, cell: ({ madeAt }) => madeAt && <Instant at={madeAt} /> },
            {
              header: t.records,
              kind: 'number',
              cell: ({ records }) => records !== undefined && format.number(records),
            },
            {
              header: words.actions,
              kind: 'actions',
              cell: ({ name }) => <DownloadButton path={`/${service}/files/${encodeURIComponent(name)}`} name={name} />,
            },
          ]}
        />
      </Card>
    </>
  );
}
