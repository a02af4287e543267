import { useState, type ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import {
  ApiError,
  Card,
  Checkbox,
  Facts,
  FileField,
  Form,
  Instant,
  JobProgress,
  Loaded,
  Notice,
  PageHeader,
  Progress,
  useAction,
  useFormat,
  useGet,
  useJob,
  useTexts,
} from '../kit.ts';
import { texts } from './plan-texts.ts';

interface Listing {
  readonly count: number;
  readonly first: readonly string[];
}

/** The job's result, which the OpenAPI document leaves open. */
interface Result {
  readonly rows: number;
  readonly numbers?: number;
  readonly numbersBefore?: number;
  readonly created: readonly { readonly code: string; readonly name: string }[];
  readonly effects?: { readonly changedNumbers: number; readonly cases: Listing; readonly ported: Listing };
}

function Outcome({ result, dryRun }: { result: Result; dryRun: boolean }): ReactNode {
  const [t, format] = [useTexts(texts), useFormat()];
  const { rows, numbers, numbersBefore, created, effects } = result;
  const counts = [
    [t.rows, rows],
    [t.numbers, numbers],
    [t.before, numbersBefore],
    [t.changed, effects?.changedNumbers],
  ] as const;
  const lists: [string, Listing | undefined][] = [
    [t.created, { count: created.length, first: created.map(({ code, name }) => `${code} ${name}`) }],
    [t.cases, effects?.cases],
    [t.ported, effects?.ported],
  ];
  return (
    <>
      <Notice tone="good">{dryRun ? t.checked : t.imported}</Notice>
      <Facts facts={counts.map(([name, count]) => [name, count !== undefined && format.number(count)])} />
      {lists.map(
        ([name, list]) =>
          list !== undefined &&
          list.count > 0 && (
            <details key={name}>
              <summary>
                {name}: {format.number(list.count)}
              </summary>
              <p>{list.first.join(', ') + (list.count > list.first.length ? '…' : '')}</p>
            </details>
          ),
      )}
    </>
  );
}

function Import(): ReactNode {
  const t = useTexts(texts);
  const [file, setFile] = useState<File>();
  const [createParticipants, setCreateParticipants] = useState(false);
  const [dryRun, setDryRun] = useState(true);
  const [sent, setSent] = useState(0);
  // In the address, so that a long import can be followed after a reload.
  const [query, setQuery] = useSearchParams();
  const id = query.get('job') ?? query.get('check');
  const job = useJob(id ? `/{country}/jobs/${encodeURIComponent(id)}` : undefined);
  const start = useAction(async (api) => {
    setSent(0);
    const { upload, url } = await api.post('/{country}/uploads', { body: { bytes: file!.size } });
    await api.upload(url, file!, setSent);
    return api.post('/{country}/plan/imports', { body: { upload, name: file!.name, createParticipants, dryRun } });
  });
  const namesOption = job.data?.faults?.some(({ cause }) => cause.includes('--create-participants'));
  const submit = (): void =>
    start.mutate(undefined, { onSuccess: ({ id }) => setQuery({ [dryRun ? 'check' : 'job']: id }, { replace: true }) });

  return (
    <Card title={t.import} lead={t.importLead}>
      <Form action={start} onSubmit={submit} submit={dryRun ? t.check : t.import}>
        <FileField label={t.file} required onChange={setFile} />
        <div>
          <Checkbox label={t.createParticipants} value={createParticipants} onChange={setCreateParticipants} />
          <Checkbox label={t.dryRun} value={dryRun} onChange={setDryRun} />
        </div>
      </Form>
      {start.isPending && <Progress label={t.uploading} value={sent} />}
      {!start.isPending && namesOption && <Notice>{t.createHint(t.createParticipants)}</Notice>}
      {id && !start.isPending && !start.isError && (
        <JobProgress job={job}>
          {(result) => <Outcome result={result as Result} dryRun={query.has('check')} />}
        </JobProgress>
      )}
    </Card>
  );
}

export function PlanPage(): ReactNode {
  const [t, format, plan] = [useTexts(texts), useFormat(), useGet('/{country}/plan')];
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Card title={t.inForce}>
        {plan.error instanceof ApiError && plan.error.status === 404 ? (
          <p className="muted">{t.none}</p>
        ) : (
          <Loaded from={plan}>
            {({ source, since, ranges, numbers }) => (
              <Facts
                facts={[
                  [t.source, source],
                  [t.since, <Instant at={since} />],
                  [t.ranges, format.number(ranges)],
                  [t.numbers, format.number(numbers)],
                ]}
              />
            )}
          </Loaded>
        )}
      </Card>
      <Import />
    </>
  );
}
