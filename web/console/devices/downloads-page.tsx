import type { ReactNode } from 'react';
import {
  Card,
  common,
  defineTexts,
  DownloadButton,
  Empty,
  ErrorNotice,
  JobProgress,
  Notice,
  PageHeader,
  Table,
  useAction,
  useGet,
  useJob,
  useTexts,
  useViewer,
} from '../kit.ts';
import { ForOwner, type Organisation } from './owners.tsx';

const texts = defineTexts({
  title: ['Descargas', 'Downloads'],
  lead: [
    'Los cambios que cada red debe aplicar, en el orden en que se generaron.',
    'The changes that each network applies, in the order in which they were cut.',
  ],
  cut: ['Generar todas las descargas', 'Cut all downloads now'],
  wasCut: ['Se generaron las descargas.', 'The downloads have been cut.'],
  own: [(of: string) => `Archivos de ${of}`, (of: string) => `Files of ${of}`],
  full: ['Pedir la lista completa', 'Ask for the full list'],
  fullDone: ['La lista completa está entre los archivos.', 'The full list is among the files.'],
  shared: [
    (format: number) => `Listas públicas, formato ${format}`,
    (format: number) => `Public lists, format ${format}`,
  ],
  file: ['Archivo', 'File'],
  none: ['Todavía no se ha generado ningún archivo.', 'No file has been cut yet.'],
  onlyNetworks: ['Solo un operador de red (CNO) tiene descargas.', 'Only a network operator (CNO) has downloads.'],
});

function Directory({ path, label }: { path: string; label: string }): ReactNode {
  const [t, c, listing] = [useTexts(texts), useTexts(common), useGet('/devices/files/{path}', { path: { path } })];
  return (
    <Table
      label={label}
      from={listing}
      rows={listing.data?.files.toReversed()}
      rowKey={(name) => name}
      pageSize={25}
      empty={t.none}
      columns={[
        { header: t.file, cell: (name) => <span className="mono">{name}</span> },
        {
          header: c.actions,
          kind: 'actions',
          cell: (name) => <DownloadButton path={`/devices/files/${path}/${name}`} name={name} />,
        },
      ]}
    />
  );
}

function Downloads({ owner: { abbreviation: ABBR } }: { owner: Organisation }): ReactNode {
  const t = useTexts(texts);
  const order = useAction((api) => api.post('/devices/organisations/{ABBR}/full-download', { path: { ABBR } }));
  const job = useJob(order.data && `/devices/jobs/${order.data.id}`);
  const isBusy = order.isPending || job.data?.state === 'running';
  return (
    <>
      <Card
        title={t.own(ABBR)}
        actions={
          <button type="button" aria-busy={isBusy} onClick={() => isBusy || order.mutate()}>
            {t.full}
          </button>
        }
      >
        <ErrorNotice error={order.error} />
        {order.data && <JobProgress job={job}>{() => <Notice tone="good">{t.fullDone}</Notice>}</JobProgress>}
        <Directory path={`PRIVATE/${ABBR}/DOWNLOAD`} label={t.own(ABBR)} />
      </Card>
      <div className="columns">
        {[1, 2].map((format) => (
          <Card key={format} title={t.shared(format)}>
            <Directory path={`PUBLIC/FULL/FORMAT${format}`} label={t.shared(format)} />
          </Card>
        ))}
      </div>
    </>
  );
}

export function DownloadsPage(): ReactNode {
  const [t, { role }] = [useTexts(texts), useViewer()];
  const cut = useAction(async (api) => {
    const { jobs } = await api.finish<{ jobs: { detail?: string; state: string }[] }>('post', '/devices/downloads', {
      body: {},
    });
    const refused = jobs.find(({ state }) => state === 'refused');
    if (refused) throw new Error(refused.detail);
  });
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        {role === 'administrator' && (
          <button type="button" aria-busy={cut.isPending} onClick={() => cut.isPending || cut.mutate()}>
            {t.cut}
          </button>
        )}
      </PageHeader>
      <ErrorNotice error={cut.error} />
      {cut.isSuccess && <Notice tone="good">{t.wasCut}</Notice>}
      <ForOwner>
        {(owner) =>
          owner.kind === 'cno' ? (
            <Downloads owner={owner} />
          ) : (
            <Card>
              <Empty>{t.onlyNetworks}</Empty>
            </Card>
          )
        }
      </ForOwner>
    </>
  );
}
