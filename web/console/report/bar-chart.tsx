import type { ReactNode } from 'react';
import { useFormat, useTexts } from '../kit.ts';
import { Legend } from './column-chart.tsx';
import { texts } from './texts.ts';

export interface Bar {
  readonly label: string;
  readonly note?: string;
  readonly value: number;
  /** Drawn the other way from the middle. The figure at the end is then the balance. */
  readonly against?: number;
}

const MOST_BARS = 10;

/** A row for each bar, so that long names wrap and a screen reader gets a list. */
export function BarChart({ bars, tone = 'gain' }: { bars: readonly Bar[]; tone?: 'gain' | 'late' }): ReactNode {
  const [t, format, shown] = [useTexts(texts), useFormat(), bars.slice(0, MOST_BARS)];
  const twoSided = shown.some(({ against }) => against !== undefined);
  const origin = twoSided ? 50 : 0;
  const scale = (100 - origin) / Math.max(1, ...shown.flatMap(({ value, against = 0 }) => [value, against]));
  return (
    <>
      {twoSided && (
        <Legend
          series={[
            { name: t.lost, tone: 'loss' },
            { name: t.won, tone: 'gain' },
          ]}
        />
      )}
      <ul className="bar-chart">
        {shown.map(({ label, note, value, against = 0 }, index) => (
          <li key={index}>
            <span>
              {label} {note && <small className="muted">{note}</small>}
            </span>
            <svg height={16} aria-hidden>
              <rect className={tone} rx={2} height={16} x={`${origin}%`} width={`${value * scale}%`} />
              {twoSided && (
                <rect
                  className="loss"
                  rx={2}
                  height={16}
                  x={`${origin - against * scale}%`}
                  width={`${against * scale}%`}
                />
              )}
            </svg>
            <strong>
              {(value - against).toLocaleString(format.locale, { signDisplay: twoSided ? 'exceptZero' : 'auto' })}
            </strong>
          </li>
        ))}
      </ul>
      {bars.length > shown.length && <p className="hint">{t.rest(bars.length - shown.length)}</p>}
    </>
  );
}
