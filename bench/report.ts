import { cpus, totalmem } from 'node:os';
import type { Figures } from './embedded.ts';
import { HEAP_MB } from './hub.ts';
import type { LambdaFigures } from './lambda.ts';
import type { Traffic } from './national-day.ts';

type Row = readonly [work: string, measured: string, baseline: string, target: string, holds?: boolean];

const count = (value: number): string => Math.round(value).toLocaleString('en');
const rate = (value: number): string => `${count(value)}/s`;
const time = (seconds: number): string => (seconds < 1 ? `${count(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`);
const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
const rateOf = ({ messages, seconds }: Traffic): number => messages / seconds;

function rowsOf(large: Figures, small: Figures, unordered: number, lambda: LambdaFigures, flushes: number): Row[] {
  const { size, plan, download, lookUps, day } = large;
  const [ported, ports] = [count(size.ported), count(size.ports)];
  const bare = `bare server ${rate(lookUps.bare)}`;
  const share = (work: string, measured: number, target: number, baseline: string): Row => [
    work,
    `${rate(measured)}, ${percent(measured / lookUps.bare)}`,
    baseline,
    `${target * 100}% of the bare server`,
    measured / lookUps.bare >= target,
  ];
  const within = (work: string, seconds: number, target: number, baseline: string): Row => [
    work,
    time(seconds),
    baseline,
    `${target} s`,
    seconds <= target,
  ];
  const streaming = (work: string, seconds: number): Row => [
    work,
    `${rate(size.ported / seconds)}, ${time(seconds)}`,
    `copying the file ${time(download.copy)}`,
    `100,000/s in ${HEAP_MB} MB of heap`,
    size.ported / seconds >= 100_000,
  ];
  const growth = (work: string, before: number, after: number, shown: (speed: number) => string): Row => [
    work,
    `${shown(after)}, ${(before / after).toFixed(2)} times the time`,
    `with a tenth ${shown(before)}`,
    'under 1.5 times',
    before / after < 1.5,
  ];
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(2)} MB`;
  return [
    share(`Look-ups among ${ported} ported numbers`, lookUps.hub, 0.5, bare),
    share('SOAP messages, each durable', rateOf(day.traffic), 0.03, `${bare}, disk flushes ${rate(flushes)}`),
    within(
      `A day of ${ports} ports, with mailboxes`,
      day.whole,
      600,
      `a flush a message ${time(day.traffic.messages / flushes)}`,
    ),
    within(`The 22:05 job for ${ports} ports`, day.cut, 30, `a flush a port ${time(size.ports / flushes)}`),
    within(`Importing a plan of ${count(size.ranges)} ranges`, plan.hub, 10, `csv-parse alone ${time(plan.parse)}`),
    streaming(`Importing a full download of ${ported}, in order of number`, download.importing),
    streaming('The same, in no order', unordered),
    streaming(`Writing a full download of ${ported}`, download.writing),
    growth(
      'Look-ups, with ten times the numbers',
      small.lookUps.hub / small.lookUps.bare,
      lookUps.hub / lookUps.bare,
      percent,
    ),
    growth('Messages, with ten times the cases and numbers', rateOf(small.lastPorts), rateOf(large.lastPorts), rate),
    ['The store after the import', `${count(large.stored / 1e6)} MB`, '', 'reported'],
    [
      `The Lambda ${lambda.name}`,
      `${megabytes(lambda.bytes)}, ${megabytes(lambda.zipped)} zipped, cold import ${time(lambda.cold)}`,
      `an empty module ${time(lambda.empty)}`,
      'reported',
    ],
  ];
}

/** A Markdown table, and the machine that it was measured on. */
export function report(...figures: Parameters<typeof rowsOf>): string {
  const lines = rowsOf(...figures).map(([work, measured, baseline, target, holds]) =>
    [work, measured, baseline, target, holds === undefined ? '' : holds ? 'met' : '**missed**'].join(' | '),
  );
  const table = ['Work | Measured | Baseline | Target | Verdict', '--- | --- | --- | --- | ---', ...lines];
  const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${count(totalmem() / 2 ** 30)} GiB`;
  return `${table.map((line) => `| ${line} |`).join('\n')}\n\n${machine}, ${process.platform}, Node ${process.version}.`;
}
