import type { ReactNode } from 'react';
import type { Loadable } from '../api/hooks.ts';
import type { Job } from '../api/jobs.ts';
import { defineTexts, useTexts } from '../i18n/texts.ts';
import { Loaded, Notice } from './states.tsx';
import { Table } from './table.tsx';

const texts = defineTexts({
  running: ['Procesando', 'Working'],
  done: ['Terminó.', 'Finished.'],
  refused: ['No se aceptó.', 'It was refused.'],
  faults: ['Errores', 'Errors'],
  line: ['Línea', 'Line'],
  cause: ['Causa', 'Cause'],
});

/** @param value from 0 to 1 */
export const Progress = ({ label, value }: { label: string; value: number }): ReactNode => (
  <div className="progress">
    <span>{label}</span>
    <progress aria-label={label} value={value} />
    <span className="muted">{Math.floor(value * 100)} %</span>
  </div>
);

/** A `useJob`: its progress, then why it was refused, line by line, or what `children` make of its result. */
export function JobProgress({
  job,
  children,
}: {
  job: Loadable<Job>;
  children?: (result: unknown) => ReactNode;
}): ReactNode {
  const t = useTexts(texts);
  return (
    <Loaded from={job}>
      {({ state, progress, result, detail, faults }) => {
        if (state === 'running') return <Progress label={t.running} value={progress} />;
        if (state === 'done') return children?.(result) ?? <Notice tone="good">{t.done}</Notice>;
        // The detail has a line for each fault, which the table shows better.
        const rest = detail?.split('\n').filter((line) => !faults?.some(({ cause }) => line.endsWith(cause)));
        return (
          <>
            <Notice tone="bad">
              <strong>{t.refused}</strong> <span lang="en">{rest?.join(' ')}</span>
            </Notice>
            {faults && faults.length > 0 && (
              <Table
                label={t.faults}
                rows={faults}
                pageSize={50}
                columns={[
                  { header: t.line, cell: ({ line }) => line },
                  { header: t.cause, cell: ({ cause }) => <span lang="en">{cause}</span> },
                ]}
              />
            )}
          </>
        );
      }}
    </Loaded>
  );
}
