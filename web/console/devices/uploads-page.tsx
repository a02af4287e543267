import { useState, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import {
  Card,
  defineTexts,
  FileField,
  Form,
  Instant,
  Notice,
  PageHeader,
  Progress,
  Table,
  useAction,
  useFormat,
  usePaged,
  useTexts,
  useViewer,
} from '../kit.ts';
import { Outcome, type Counts } from './outcome.tsx';
import { ForOwner, type Organisation } from './owners.tsx';

const texts = defineTexts({
  title: ['Cargas', 'Uploads'],
  lead: [
    'Los archivos SG.18 recibidos, por aquí o por SFTP, y su resultado.',
    'The SG.18 files that came, here or by SFTP, and what became of them.',
  ],
  send: ['Cargar un archivo', 'Upload a file'],
  file: ['Archivo', 'File'],
  hint: [
    (id: string) => `Su nombre tiene hasta 8 caracteres y .UPD, y su encabezado lleva ese nombre y el ID ${id}.`,
    (id: string) => `Its name has up to 8 characters and .UPD, and its header has that name and the ID ${id}.`,
  ],
  submit: ['Cargar', 'Upload'],
  sending: ['Enviando', 'Sending'],
  sent: ['Se envió. Aparecerá en la lista en un momento.', 'It was sent, and will be in the list in a moment.'],
  past: ['Archivos recibidos', 'Files received'],
  none: ['Todavía no se ha cargado ningún archivo.', 'No file has been uploaded yet.'],
  received: ['Recibido', 'Received'],
  by: ['Enviado por', 'Sent by'],
  link: ['Enlace de carga', 'An upload link'],
  size: ['Tamaño', 'Size'],
  records: ['Registros', 'Records'],
  outcome: ['Resultado', 'Outcome'],
});

// What fits in a request. A larger file goes straight to the file store.
const MAX_REQUEST_BYTES = 4_000_000;
const REFRESH_MS = 5000;

function UploadForm({ owner }: { owner: Organisation }): ReactNode {
  const [t, [, navigate]] = [useTexts(texts), useLocation()];
  // Sent again after a lost answer, the same file must not be applied twice.
  const [chosen, setChosen] = useState<{ file: File; key: string }>();
  const [progress, setProgress] = useState(0);
  const upload = useAction(
    async (api) => {
      const { file, key } = chosen!;
      const path = `PRIVATE/${owner.abbreviation}/UPLOAD/${file.name}`;
      setProgress(0);
      if (file.size > MAX_REQUEST_BYTES) {
        const { url } = await api.post('/devices/upload-links', { body: { path, bytes: file.size } });
        return void (await api.upload(url, file, setProgress));
      }
      const headers = { 'content-type': 'application/octet-stream', 'idempotency-key': key };
      return api.call<{ job: string }>('put', '/devices/files/{path}', { path: { path }, body: file, headers });
    },
    (answer) => answer && navigate(`/devices/uploads/${answer.job}`),
  );
  function choose(file?: File): void {
    upload.reset();
    setChosen(file && { file, key: crypto.getRandomValues(new Uint32Array(4)).join('-') });
  }
  return (
    <Card title={t.send}>
      <Form action={upload} submit={t.submit} onSubmit={() => upload.isSuccess || upload.mutate()}>
        <FileField label={t.file} hint={t.hint(owner.id)} required onChange={choose} />
        {upload.isPending && <Progress label={t.sending} value={progress} />}
        {upload.isSuccess && <Notice tone="good">{t.sent}</Notice>}
      </Form>
    </Card>
  );
}

function PastUploads({ owner }: { owner: Organisation }): ReactNode {
  const [t, format] = [useTexts(texts), useFormat()];
  const input = { path: { ABBR: owner.abbreviation }, query: { limit: 25 } };
  const uploads = usePaged('/devices/organisations/{ABBR}/uploads', input, ({ uploads }) => uploads, {
    everyMs: REFRESH_MS,
  });
  return (
    <Card title={t.past}>
      <Table
        label={t.past}
        from={uploads}
        rows={uploads.data}
        rowKey={({ id }) => id}
        empty={t.none}
        columns={[
          {
            header: t.file,
            cell: ({ id, name }) => (
              <Link className="mono" href={`/devices/uploads/${id}`}>
                {name}
              </Link>
            ),
          },
          { header: t.received, cell: ({ receivedAt }) => <Instant at={receivedAt} /> },
          { header: t.by, cell: ({ actor }) => (actor === 'link' ? t.link : actor) },
          { header: t.outcome, cell: (job) => <Outcome job={job} /> },
          {
            header: t.records,
            kind: 'number',
            cell: ({ result }) => (result ? format.number((result as Counts).records) : '—'),
          },
          { header: t.size, kind: 'number', cell: ({ bytes }) => format.bytes(bytes) },
        ]}
      />
    </Card>
  );
}

export function UploadsPage(): ReactNode {
  const [t, { role }] = [useTexts(texts), useViewer()];
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <ForOwner>
        {(owner) => (
          <>
            {role === 'carrier' && <UploadForm owner={owner} />}
            <PastUploads owner={owner} />
          </>
        )}
      </ForOwner>
    </>
  );
}
