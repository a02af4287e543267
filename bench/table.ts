import { cpus, totalmem } from 'node:os';
import { HEAP_MB } from './hub.ts';

export type Row = readonly [work: string, measured: string, baseline: string, target: string, holds?: boolean];

export const count = (value: number): string => Math.round(value).toLocaleString('en');
export const rate = (value: number): string => `${count(value)}/s`;
export const time = (seconds: number): string =>
  seconds < 1 ? `${count(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
export const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;

export const within = (work: string, seconds: number, target: number, baseline: string): Row => [
  work,
  time(seconds),
  baseline,
  `${target} s`,
  seconds <= target,
];

export const shareOf = (work: string, measured: number, bare: number, target: number, more = ''): Row => [
  work,
  `${rate(measured)}, ${percent(measured / bare)}`,
  `bare server ${rate(bare)}${more}`,
  `${target * 100}% of the bare server`,
  measured / bare >= target,
];

export const streamed = (work: string, items: number, seconds: number, target: number, baseline: string): Row => [
  work,
  `${rate(items / seconds)}, ${time(seconds)}`,
  baseline,
  `${rate(target)} in ${HEAP_MB} MB of heap`,
  items / seconds >= target,
];

/** A Markdown table, and the machine that it was measured on. */
export function tableOf(rows: readonly Row[]): string {
  const lines = rows.map(([work, measured, baseline, target, holds]) =>
    [work, measured, baseline, target, holds === undefined ? '' : holds ? 'met' : '**missed**'].join(' | '),
  );
  const table = ['Work | Measured | Baseline | Target | Verdict', '--- | --- | --- | --- | ---', ...lines];
  const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${count(totalmem() / 2 ** 30)} GiB`;
  return `${table.map((line) => `| ${line} |`).join('\n')}\n\n${machine}, ${process.platform}, Node ${process.version}.`;
}
