import type { ReactNode } from 'react';
import { useDirectory, useTimerName } from '../country/names.tsx';
import { useFormat, useTexts, type Column } from '../kit.ts';
import { BarChart } from './bar-chart.tsx';
import { ColumnChart, type Series } from './column-chart.tsx';
import { Figure } from './figure.tsx';
import { startsOf, stepOf } from './period.ts';
import { countsOf, flowsOf, groupBy, sum, type Report, type Row } from './sums.ts';
import { texts } from './texts.ts';

export function useCarrierName(): (carrier: string) => string {
  const [t, { nameOf }] = [useTexts(texts), useDirectory()];
  return (carrier) => (carrier === 'reviewer' ? t.reviewer : nameOf(carrier));
}

export function useCountColumn(): <K extends string>(header: string, key: K) => Column<Record<K, number>> {
  const format = useFormat();
  return (header, key) => ({ header, kind: 'number', cell: (row) => format.number(row[key]) });
}

const movesOf = (rows: readonly Row[]) => ({
  won: sum(rows, ({ won }) => won.ports),
  lost: sum(rows, ({ lost }) => lost.ports),
  net: sum(rows, ({ won, lost }) => won.ports - lost.ports),
  numbers: sum(rows, ({ won }) => won.numbers),
});

/** Across all carriers, every port won is one lost, so only one carrier's report has two series. */
export function PortsOverTime({ report, ofOne }: { report: Report; ofOne: boolean }): ReactNode {
  const [t, format, counted] = [useTexts(texts), useFormat(), useCountColumn()];
  const [daily, groups] = [stepOf(report) === 'day', groupBy(report.rows, 'from')];
  const steps = startsOf(report).map((start) => ({
    label: format.day(start, daily ? { day: 'numeric', month: 'short' } : { month: 'short', year: 'numeric' }),
    ...movesOf(groups.get(start) ?? []),
  }));
  const title = daily ? t.perDay : t.perMonth;
  const won: Series = { name: ofOne ? t.won : t.ports, tone: 'gain', values: steps.map(({ won }) => won) };
  const lost: Series = { name: t.lost, tone: 'loss', values: steps.map(({ lost }) => lost) };
  return (
    <Figure
      title={title}
      empty={t.noPorts}
      rows={steps.some(({ won, lost }) => won + lost > 0) ? steps : []}
      columns={[
        { header: daily ? t.day : t.monthColumn, cell: ({ label }) => label },
        counted(won.name, 'won'),
        ofOne && counted(t.lost, 'lost'),
        counted(ofOne ? t.numbersWon : t.numbers, 'numbers'),
      ]}
    >
      <ColumnChart title={title} labels={steps.map(({ label }) => label)} series={ofOne ? [won, lost] : [won]} />
    </Figure>
  );
}

export function Balance({ rows }: { rows: readonly Row[] }): ReactNode {
  const [t, format, nameOf, counted] = [useTexts(texts), useFormat(), useCarrierName(), useCountColumn()];
  const carriers = [...groupBy(rows, 'carrier')]
    .map(([carrier, own]) => ({ name: nameOf(carrier), ...movesOf(own) }))
    .filter(({ won, lost }) => won + lost > 0)
    .sort((one, other) => other.won + other.lost - one.won - one.lost);
  return (
    <Figure
      title={t.balance}
      empty={t.noPorts}
      rows={carriers}
      columns={[
        { header: t.carrier, cell: ({ name }) => name },
        counted(t.won, 'won'),
        counted(t.lost, 'lost'),
        counted(t.net, 'net'),
      ]}
    >
      <BarChart
        bars={carriers.map(({ name, won, lost }) => ({
          label: name,
          note: `${t.won} ${format.number(won)} · ${t.lost} ${format.number(lost)}`,
          value: won,
          against: lost,
        }))}
      />
    </Figure>
  );
}

export function Flows({ rows }: { rows: readonly Row[] }): ReactNode {
  const [t, nameOf, counted, flows] = [useTexts(texts), useCarrierName(), useCountColumn(), flowsOf(rows)];
  return (
    <Figure
      title={t.flows}
      empty={t.noPorts}
      rows={flows}
      columns={[
        { header: t.donor, cell: ({ detail }) => nameOf(detail) },
        { header: t.recipient, cell: ({ carrier }) => nameOf(carrier) },
        counted(t.ports, 'count'),
      ]}
    >
      <BarChart
        bars={flows.map(({ carrier, detail, count }) => ({
          label: `${nameOf(detail)} → ${nameOf(carrier)}`,
          value: count,
        }))}
      />
    </Figure>
  );
}

export function Missed({ rows }: { rows: readonly Row[] }): ReactNode {
  const [t, nameOf, timerName, counted] = [useTexts(texts), useCarrierName(), useTimerName(), useCountColumn()];
  const missed = countsOf(rows, 'missedDeadlines');
  return (
    <Figure
      title={t.missed}
      empty={t.noneMissed}
      rows={missed}
      columns={[
        { header: t.carrier, cell: ({ carrier }) => nameOf(carrier) },
        { header: t.timer, cell: ({ detail }) => timerName(detail) },
        counted(t.times, 'count'),
      ]}
    >
      <BarChart
        tone="late"
        bars={missed.map(({ carrier, detail, count }) => ({
          label: nameOf(carrier),
          note: timerName(detail),
          value: count,
        }))}
      />
    </Figure>
  );
}
