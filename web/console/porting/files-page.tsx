import { useState, type ReactNode } from 'react';
import {
  Card,
  defineTexts,
  DownloadButton,
  Instant,
  PageHeader,
  Table,
  Tabs,
  TextField,
  useFormat,
  useGet,
  useService,
  useTexts,
} from '../kit.ts';
import { texts as shared } from './texts.ts';

const texts = defineTexts({
  lead: ['Con ellos cada red actualiza su enrutamiento.', 'Each network keeps its routing up to date from these.'],
  kind: ['Tipo de archivo', 'Kind of file'],
  daily: ['Diarios', 'Daily'],
  full: ['Descarga completa', 'Full download'],
  delta: ['Cambios de un periodo', 'Deltas'],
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

const KINDS = ['daily', 'full', 'delta', 'participants'] as const;

export function FilesPage(): ReactNode {
  const [t, words, format, service] = [useTexts(texts), useTexts(shared), useFormat(), useService()];
  const [kind, setKind] = useState<(typeof KINDS)[number]>('daily');
  const [until, setUntil] = useState('');
  const listed = useGet('/{country}/files', { query: { until: until || undefined } }, { keep: true });
  const files = listed.data?.files
    .filter((file) => file.kind === kind)
    .sort((one, other) => Date.parse(other.madeAt ?? '') - Date.parse(one.madeAt ?? ''));

  return (
    <>
      <PageHeader title={words.files} lead={t.lead} />
      <div className="case-filters spread">
        <Tabs label={t.kind} value={kind} onChange={setKind} options={KINDS.map((one) => [one, t[one]])} />
        {kind === 'daily' && (
          <TextField type="date" label={t.until} max="9999-12-31" value={until} onChange={setUntil} />
        )}
      </div>
      <Card>
        <Table
          key={kind}
          label={t[kind]}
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
