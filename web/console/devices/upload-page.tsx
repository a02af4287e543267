import { useQuery } from '@tanstack/react-query';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import { useParams } from 'wouter';
import {
  Badge,
  Card,
  defineTexts,
  DownloadButton,
  Facts,
  JobProgress,
  Loaded,
  PageHeader,
  Table,
  Tabs,
  TextField,
  useApi,
  useFormat,
  useJob,
  useTexts,
} from '../kit.ts';
import './devices.css';
import { useMeaning } from './findings.ts';
import { Outcome, type Counts } from './outcome.tsx';
import { linesOf, stemOf, type Line } from './upload-lines.ts';

const texts = defineTexts({
  uploads: ['Cargas', 'Uploads'],
  upload: ['Carga', 'Upload'],
  file: ['Descargar el archivo', 'Download the file'],
  log: ['Descargar la bitácora', 'Download the log'],
  outcome: ['Resultado', 'Outcome'],
  records: ['Registros', 'Records'],
  applied: ['Aplicados', 'Applied'],
  changes: ['IMEI modificados', 'IMEIs changed'],
  resend: [
    'Los demás registros ya se aplicaron. Corrija los rechazados y envíelos en un archivo nuevo.',
    'The other records have been applied. Correct the refused ones, and send them in a new file.',
  ],
  resendAll: [
    'No se aplicó ningún registro. Corríjalos y envíelos en un archivo nuevo.',
    'No record has been applied. Correct them, and send them in a new file.',
  ],
  lines: ['Líneas', 'Lines'],
  errors: ['Errores', 'Errors'],
  notices: ['Avisos', 'Notices'],
  all: ['Todas', 'All'],
  find: ['Buscar un IMEI o un número de línea', "Find an IMEI or a line's number"],
  none: ['Ninguna línea coincide.', 'No line matches.'],
  line: ['Línea', 'Line'],
  record: ['Registro', 'Record'],
  finding: ['Observación', 'Finding'],
});

const VIEWS = {
  errors: ({ findings }: Line) => findings.some(({ isNotice }) => !isNotice),
  notices: ({ findings }: Line) => findings.some(({ isNotice }) => isNotice),
  all: () => true,
};
type View = keyof typeof VIEWS;

function Lines({ lines, lead }: { lines: readonly Line[]; lead?: string }): ReactNode {
  const [t, format, meaningOf] = [useTexts(texts), useFormat(), useMeaning()];
  const views = useMemo(
    () =>
      (Object.keys(VIEWS) as View[])
        .map((name) => ({ name, kept: lines.filter(VIEWS[name]) }))
        .filter(({ kept }) => kept.length > 0),
    [lines],
  );
  const [view, setView] = useState(views[0]!.name);
  const [typed, setTyped] = useState('');
  const sought = useDeferredValue(typed.trim());
  // A few digits would be in nearly every record.
  const isSought = ({ number, text }: Line): boolean =>
    /^\d{1,6}$/.test(sought) ? number === Number(sought) : text.includes(sought);
  return (
    <Card title={t.lines} lead={lead}>
      <div className="row spread">
        {views.length > 1 && (
          <Tabs
            label={t.lines}
            options={views.map(({ name, kept }) => [name, `${t[name]} (${format.number(kept.length)})`])}
            value={view}
            onChange={setView}
          />
        )}
        <TextField label={t.find} type="search" value={typed} onChange={setTyped} />
      </div>
      <Table
        key={`${view} ${sought}`}
        label={t.lines}
        rows={views.find(({ name }) => name === view)?.kept.filter(isSought)}
        rowKey={({ number }) => number}
        pageSize={100}
        empty={t.none}
        columns={[
          { header: t.line, cell: ({ number }) => number },
          { header: t.record, cell: ({ text }) => <code className="verbatim">{text}</code> },
          views.length > 1 && {
            header: t.finding,
            cell: ({ findings }) =>
              findings.map(({ code, message, isNotice }, index) => (
                <div key={index}>
                  <Badge tone={isNotice ? 'info' : 'bad'}>{code}</Badge> {meaningOf(code)}
                  <p className="hint" lang="en">
                    {message}
                  </p>
                </div>
              )),
          },
        ]}
      />
    </Card>
  );
}

export function UploadPage(): ReactNode {
  const [t, format, api, { id = '' }] = [useTexts(texts), useFormat(), useApi(), useParams()];
  const [job, route] = [
    useJob(`/devices/jobs/${encodeURIComponent(id)}`),
    `/devices/uploads/${encodeURIComponent(id)}`,
  ];
  const hasEnded = job.data !== undefined && job.data.state !== 'running';
  const content = useQuery({
    queryKey: [api.scope, route],
    enabled: hasEnded,
    staleTime: Infinity,
    meta: { constant: true },
    structuralSharing: false,
    async queryFn() {
      const [file, log] = await Promise.all([
        api.blob(`${route}/file`),
        api.blob(`${route}/log`).then((log) => log.text()),
      ]);
      return { stem: stemOf(log), lines: linesOf(new Uint8Array(await file.arrayBuffer()), log) };
    },
  });
  const [stem, counts] = [content.data?.stem, job.data?.result as Counts | undefined];
  return (
    <>
      <PageHeader
        title={stem ? `${stem}.UPD` : t.upload}
        back={{ href: `/devices/uploads?of=${id.slice(0, 4)}`, label: t.uploads }}
      >
        {stem && (
          <>
            <DownloadButton path={`${route}/file`} name={`${stem}.UPD`}>
              {t.file}
            </DownloadButton>
            <DownloadButton path={`${route}/log`} name={`${stem}.LOG`}>
              {t.log}
            </DownloadButton>
          </>
        )}
      </PageHeader>
      <JobProgress job={job}>
        {() => (
          <Card>
            <Facts
              facts={[
                [t.outcome, <Outcome job={job.data!} />],
                [t.records, format.number(counts!.records)],
                [t.applied, format.number(counts!.records - counts!.errors)],
                [t.changes, format.number(counts!.changes)],
              ]}
            />
          </Card>
        )}
      </JobProgress>
      {hasEnded && (
        <Loaded from={content}>
          {({ lines }) => (
            <Lines
              lines={lines}
              lead={counts?.errors ? (counts.errors < counts.records ? t.resend : t.resendAll) : undefined}
            />
          )}
        </Loaded>
      )}
    </>
  );
}
