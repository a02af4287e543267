import type { ReactNode } from 'react';
import { useProfile } from '../country/names.tsx';
import { Card, Table, useFormat, useHas, useTexts } from '../kit.ts';
import { useCarrierName, useCountColumn } from './figures.tsx';
import { groupBy, sum, type Row } from './sums.ts';
import { texts } from './texts.ts';

export function Totals({ rows, ofOne }: { rows: readonly Row[]; ofOne: boolean }): ReactNode {
  const [t, format] = [useTexts(texts), useFormat()];
  const total = (figure: Parameters<typeof sum>[1]): string => format.number(sum(rows, figure));
  const won = sum(rows, (row) => row.won.ports);
  const share = sum(rows, (row) => row.executedOnTime) / won;
  const reverses = Object.keys(useProfile()?.labels.reversalOrigins ?? {}).length > 0;
  const totals = [
    [ofOne ? t.portsWon : t.ports, format.number(won)],
    ofOne ? [t.portsLost, total((row) => row.lost.ports)] : [t.numbersPorted, total((row) => row.won.numbers)],
    [t.onTime, won ? share.toLocaleString(format.locale, { style: 'percent', maximumFractionDigits: 1 }) : '—'],
    ...(reverses
      ? [[t.reversed, total((row) => row.regainedByReversal.ports + (ofOne ? row.returnedByReversal.ports : 0))]]
      : []),
    [t.missed, total((row) => row.missedDeadlines)],
  ];
  return (
    <dl className="totals">
      {totals.map(([name, value]) => (
        <div key={name} className="card">
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Conduct({ rows }: { rows: readonly Row[] }): ReactNode {
  const [t, format, nameOf, counted] = [useTexts(texts), useFormat(), useCarrierName(), useCountColumn()];
  const reviews = useHas()('GET /{country}/reviews');
  const carriers = [...groupBy(rows, 'carrier')]
    .map(([carrier, own]) => ({
      name: nameOf(carrier),
      answers: sum(own, ({ answers }) => answers.count),
      seconds: sum(own, ({ answers }) => answers.count * (answers.meanSeconds ?? 0)),
      longest: Math.max(...own.map(({ answers }) => answers.longestSeconds ?? 0)),
      rejections: sum(own, (row) => row.rejections),
      upheld: sum(own, (row) => row.rejectionsUpheld),
      refusals: sum(own, (row) => row.refusals),
    }))
    .filter(({ answers, upheld, refusals }) => answers + upheld + refusals > 0);
  return (
    <Card title={t.conduct} lead={t.conductLead}>
      <Table
        label={t.conduct}
        rows={carriers}
        pageSize={50}
        columns={[
          { header: t.carrier, cell: ({ name }) => name },
          counted(t.answers, 'answers'),
          {
            header: t.mean,
            kind: 'number',
            cell: ({ answers, seconds }) => (answers ? format.duration((1000 * seconds) / answers) : '—'),
          },
          {
            header: t.longest,
            kind: 'number',
            cell: ({ answers, longest }) => (answers ? format.duration(1000 * longest) : '—'),
          },
          counted(t.rejections, 'rejections'),
          reviews && counted(t.upheld, 'upheld'),
          counted(t.refusals, 'refusals'),
        ]}
      />
    </Card>
  );
}
