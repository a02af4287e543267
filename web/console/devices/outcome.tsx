import type { ReactNode } from 'react';
import { Badge, defineTexts, useFormat, useTexts, type Job } from '../kit.ts';

/** The result of an upload's job. */
export interface Counts {
  readonly records: number;
  readonly errors: number;
  readonly notices: number;
  readonly changes: number;
}

const texts = defineTexts({
  running: ['Procesando', 'Processing'],
  refused: ['Archivo rechazado', 'File refused'],
  applied: ['Aplicado', 'Applied'],
  errors: [
    (count: string) => (count === '1' ? '1 error' : `${count} errores`),
    (count: string) => (count === '1' ? '1 error' : `${count} errors`),
  ],
});

export function Outcome({ job: { state, result } }: { job: Job }): ReactNode {
  const [t, format] = [useTexts(texts), useFormat()];
  if (state !== 'done') return <Badge tone={state === 'running' ? 'info' : 'bad'}>{t[state]}</Badge>;
  const { errors } = result as Counts;
  return errors > 0 ? (
    <Badge tone="warning">{t.errors(format.number(errors))}</Badge>
  ) : (
    <Badge tone="good">{t.applied}</Badge>
  );
}
