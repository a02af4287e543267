import type { ReactNode } from 'react';
import { useFormat } from '../kit.ts';

export interface Series {
  readonly name: string;
  readonly tone: 'gain' | 'loss';
  readonly values: readonly number[];
}

const HEIGHT = 190;
const MOST_LABELS = 12;

/** 1, 2 or 5 times a power of ten, such that four steps reach the greatest value. */
function gridStep(greatest: number): number {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(greatest / 4)));
  return [1, 2, 5, 10].map((times) => times * power).find((step) => step * 4 >= greatest)!;
}

export const Legend = ({ series }: { series: readonly Omit<Series, 'values'>[] }): ReactNode => (
  <div className="legend">
    {series.map(({ name, tone }) => (
      <span key={name} className={tone}>
        {name}
      </span>
    ))}
  </div>
);

/** Widths are percentages and there is no viewBox, so the chart fits any screen while its text keeps its size. */
export function ColumnChart({
  title,
  labels,
  series,
}: {
  title: string;
  labels: readonly string[];
  series: readonly Series[];
}): ReactNode {
  const format = useFormat();
  const greatest = Math.max(1, ...series.flatMap(({ values }) => values));
  const step = gridStep(greatest);
  const lines = Array.from({ length: Math.ceil(greatest / step) + 1 }, (_, index) => index * step);
  const y = (value: number): number => HEIGHT * (1 - value / lines.at(-1)!);
  const x = (slots: number): string => `${(100 * slots) / labels.length}%`;
  const [every, width] = [Math.ceil(labels.length / MOST_LABELS), 0.72 / series.length];

  return (
    <div className="column-chart">
      {series.length > 1 && <Legend series={series} />}
      <svg role="img" aria-label={title} height={HEIGHT + 22}>
        {lines.map((value) => (
          <g key={value}>
            <line x2="100%" y1={y(value)} y2={y(value)} />
            <text x={-8} y={y(value) + 4} textAnchor="end">
              {value.toLocaleString(format.locale, { notation: 'compact' })}
            </text>
          </g>
        ))}
        {labels.map((label, slot) => (
          <g key={slot} className="slot">
            <title>
              {[label, ...series.map(({ name, values }) => `${name}: ${format.number(values[slot]!)}`)].join('\n')}
            </title>
            <rect className="backdrop" x={x(slot)} width={x(1)} height={HEIGHT} />
            {series.map(({ name, tone, values }, index) => (
              <rect
                key={name}
                className={tone}
                rx={2}
                x={x(slot + 0.14 + index * width)}
                width={x(width)}
                y={y(values[slot]!)}
                height={HEIGHT - y(values[slot]!)}
              />
            ))}
          </g>
        ))}
        {labels.map(
          (label, slot) =>
            slot % every === 0 && (
              <text
                key={slot}
                className={(slot / every) % 3 ? 'minor' : undefined}
                x={x(slot + 0.5)}
                y={HEIGHT + 17}
                textAnchor="middle"
              >
                {label}
              </text>
            ),
        )}
      </svg>
    </div>
  );
}
