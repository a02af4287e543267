import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  defineTexts,
  Dialog,
  Facts,
  Form,
  JobProgress,
  PageHeader,
  Table,
  TextField,
  useAction,
  useFormat,
  useJob,
  usePaged,
  useTexts,
  useViewer,
} from '../kit.ts';
import { When, words } from './parts.tsx';

const texts = defineTexts({
  lead: [
    'Los primeros cinco dígitos de un número son su sección. Un punto de control nombra una versión de ella.',
    "A number's first five digits are its Section. A checkpoint names one version of it.",
  ],
  start: ['Primeros dígitos', 'First digits'],
  none: ['Ninguna sección tiene registros.', 'No Section has records.'],
  noMatch: ['Ninguna sección con registros empieza así.', 'No Section with records starts so.'],
  records: ['Registros', 'Records'],
  checkpoint: ['Punto de control', 'Checkpoint'],
  closing: ['Por cerrar', 'About to close'],
  changedAt: ['Último cambio', 'Last change'],
  derive: ['Derivar SEND-N', 'Derive SEND-N'],
  deriveLead: [
    'Cada prefijo de los números con destino recibe la longitud del más corto. No se reemplaza ni se oculta ningún destino.',
    'Each prefix of the numbers with a destination gets the length of the shortest. No destination is replaced or hidden.',
  ],
  prefixes: ['Prefijos', 'Prefixes'],
});

const REFRESH_MS = 5000;

function Derivation({ section, onClose }: { section: string; onClose: () => void }): ReactNode {
  const [t, w, format] = [useTexts(texts), useTexts(words), useFormat()];
  const [ttl, setTtl] = useState('');
  const start = useAction((api) => api.post('/uk/records/send-n', { body: { section, ttl: Number(ttl) } }));
  const job = useJob(start.data && `/uk/jobs/${start.data.id}`);
  return (
    <Dialog title={`${t.derive}: ${section}`} onClose={onClose}>
      {start.data ? (
        <JobProgress job={job}>
          {(result) => {
            const { prefixes, changed } = result as { prefixes: number; changed: number };
            return (
              <Facts
                facts={[
                  [t.prefixes, format.number(prefixes)],
                  [w.changed, format.number(changed)],
                ]}
              />
            );
          }}
        </JobProgress>
      ) : (
        <Form action={start} submit={t.derive} onSubmit={() => start.mutate()} onCancel={onClose}>
          <p>{t.deriveLead}</p>
          <TextField name="ttl" label={w.ttl} type="number" min={0} required value={ttl} onChange={setTtl} />
        </Form>
      )}
    </Dialog>
  );
}

export function SectionsPage(): ReactNode {
  const [t, w, c, format, { role }] = [useTexts(texts), useTexts(words), useTexts(common), useFormat(), useViewer()];
  const [typed, setTyped] = useState('');
  const [deriving, setDeriving] = useState<string>();
  const start = typed.replace(/\D/g, '').slice(0, 5) || undefined;
  const list = usePaged('/uk/sections', { query: { start } }, ({ sections }) => sections, { everyMs: REFRESH_MS });
  return (
    <>
      <PageHeader title={w.sections} lead={t.lead} />
      <Card>
        <div className="toolbar">
          <TextField type="search" inputMode="numeric" label={t.start} value={typed} onChange={setTyped} />
        </div>
        <Table
          label={w.sections}
          from={list}
          rowKey={({ section }) => section}
          empty={start ? t.noMatch : t.none}
          columns={[
            { header: w.section, cell: ({ section }) => <strong className="mono">{section}</strong> },
            { header: t.records, kind: 'number', cell: ({ records }) => format.number(records) },
            {
              header: t.checkpoint,
              cell: ({ checkpoint }) => (checkpoint ? <span className="mono">{checkpoint}</span> : t.closing),
            },
            { header: t.changedAt, cell: ({ changedAt }) => <When at={changedAt} /> },
            role === 'administrator' && {
              header: c.actions,
              kind: 'actions',
              cell: ({ section }) => (
                <button type="button" onClick={() => setDeriving(section)}>
                  {t.derive}
                </button>
              ),
            },
          ]}
        />
      </Card>
      {deriving && <Derivation section={deriving} onClose={() => setDeriving(undefined)} />}
    </>
  );
}
