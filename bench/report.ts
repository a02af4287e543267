import type { Figures } from './embedded.ts';
import type { LambdaFigures } from './lambda.ts';
import type { Traffic } from './national-day.ts';
import { count, percent, rate, shareOf, streamed, time, within, type Row } from './table.ts';

const rateOf = ({ messages, seconds }: Traffic): number => messages / seconds;

export function mexicanRows(
  large: Figures,
  small: Figures,
  unordered: number,
  lambda: LambdaFigures,
  flushes: number,
): Row[] {
  const { size, plan, download, lookUps, day } = large;
  const [ported, ports] = [count(size.ported), count(size.ports)];
  const streaming = (work: string, seconds: number): Row =>
    streamed(work, size.ported, seconds, 100_000, `copying the file ${time(download.copy)}`);
  const growth = (work: string, before: number, after: number, shown: (speed: number) => string): Row => [
    work,
    `${shown(after)}, ${(before / after).toFixed(2)} times the time`,
    `with a tenth ${shown(before)}`,
    'under 1.5 times',
    before / after < 1.5,
  ];
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(2)} MB`;
  return [
    shareOf(`Look-ups among ${ported} ported numbers`, lookUps.hub, lookUps.bare, 0.5),
    shareOf('SOAP messages, each durable', rateOf(day.traffic), lookUps.bare, 0.03, `, disk flushes ${rate(flushes)}`),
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
