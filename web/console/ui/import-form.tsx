import { useState, type ReactNode } from 'react';
import { useAction } from '../api/hooks.ts';
import { useJob, type Job } from '../api/jobs.ts';
import { Checkbox, FileField } from '../form/field.tsx';
import { Form } from '../form/form.tsx';
import { defineTexts, useTexts } from '../i18n/texts.ts';
import { useService } from '../shell/hub.ts';
import { JobProgress, Progress } from './job-progress.tsx';
import { Notice } from './states.tsx';

const texts = defineTexts({
  file: ['Archivo', 'File'],
  dryRun: ['Solo revisar y contar, sin cambiar nada', 'Only check and count, and change nothing'],
  import: ['Importar', 'Import'],
  check: ['Revisar', 'Check'],
  sending: ['Enviando', 'Sending'],
  checked: ['El archivo es válido. No se cambió nada.', 'The file is in order. Nothing has changed.'],
  imported: ['Se importó el archivo.', 'The file has been imported.'],
});

interface Props<Result> {
  /** Where `uploads` and `imports` are, such as `/devices/tacs`. */
  readonly routes: string;
  readonly hint: string;
  readonly query?: object;
  /** What the import takes beside the upload, from the fields in `children`. */
  readonly body: object;
  readonly result: (result: Result) => ReactNode;
  readonly children?: ReactNode;
}

/** Sends a file to the file store, has the hub import it, and follows the job. */
export function ImportForm<Result>({ routes, hint, query, body, result, children }: Props<Result>): ReactNode {
  const [t, service] = [useTexts(texts), useService()];
  const [file, setFile] = useState<File>();
  const [dryRun, setDryRun] = useState(false);
  const [sent, setSent] = useState(0);
  const start = useAction(async (api, dryRun: boolean) => {
    setSent(0);
    const link = await api.call<{ upload: string; url: string }>('post', `${routes}/uploads`, {
      body: { bytes: file!.size },
    });
    await api.upload(link.url, file!, setSent);
    return api.call<Job>('post', `${routes}/imports`, {
      query,
      body: { ...body, upload: link.upload, name: file!.name, dryRun },
    });
  });
  const job = useJob(start.data && `/${service}/jobs/${start.data.id}`);
  const action = { error: start.error, isPending: start.isPending || job.data?.state === 'running' };
  return (
    <>
      <Form action={action} submit={dryRun ? t.check : t.import} onSubmit={() => start.mutate(dryRun)}>
        <FileField label={t.file} hint={hint} required onChange={setFile} />
        {children}
        <Checkbox label={t.dryRun} value={dryRun} onChange={setDryRun} />
      </Form>
      {start.isPending && <Progress label={t.sending} value={sent} />}
      {start.data && (
        <JobProgress job={job}>
          {(ended) => (
            <>
              <Notice tone="good">{start.variables ? t.checked : t.imported}</Notice>
              {result(ended as Result)}
            </>
          )}
        </JobProgress>
      )}
    </>
  );
}
