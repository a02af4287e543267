import { useId, type ReactNode } from 'react';
import { common, SelectField, TextField, useTexts } from '../../kit.ts';
import type { Range } from '../api.ts';
import { useCountry } from '../country.tsx';
import { writeRange } from '../numbers.ts';
import type { Rejected } from './message-body.ts';
import { texts } from './texts.ts';

const OFFERED_RANGES = 24;

interface Props {
  readonly label: string;
  /** The case's. */
  readonly numbers: readonly Range[];
  readonly rows: readonly Rejected[];
  readonly onChange: (rows: readonly Rejected[]) => void;
  readonly error?: string;
}

/** Some of a case's numbers, with a reason for each row of them. */
export function RejectedRanges({ label, numbers, rows, onChange, error }: Props): ReactNode {
  const [t, { remove }, { rejections, reason }, id] = [useTexts(texts), useTexts(common), useCountry(), useId()];
  const reasons = rejections.filter(({ partial }) => partial).map(({ code }) => [code, reason(code)] as const);
  const change = (index: number, part: Partial<Rejected>): void =>
    onChange(rows.with(index, { ...rows[index]!, ...part }));
  const add = (text: string): void => onChange([...rows, { text, code: rows.at(-1)?.code ?? '' }]);
  const blank = rows.findIndex(({ text }) => text === '');

  return (
    <fieldset className="group" tabIndex={-1} data-invalid={Boolean(error)} aria-describedby={error && id}>
      <legend>{label}</legend>
      <p className="hint">{t.pick}</p>
      <div className="row">
        {numbers.slice(0, OFFERED_RANGES).map((range) => {
          const text = writeRange(range);
          const picked = rows.some((row) => row.text === text);
          const pick = (): void => (blank < 0 ? add(text) : change(blank, { text }));
          return (
            <button
              key={text}
              type="button"
              className="small mono"
              aria-disabled={picked}
              onClick={() => picked || pick()}
            >
              {text}
            </button>
          );
        })}
      </div>
      {rows.map(({ text, code }, index) => (
        <div key={index} className="list-item">
          <div className="fields rejected">
            <TextField
              label={t.rowRange(index + 1)}
              className="mono"
              rows={1}
              required
              value={text}
              onChange={(text) => change(index, { text })}
            />
            <SelectField
              label={t.rowReason(index + 1)}
              required
              options={reasons}
              value={code}
              onChange={(code) => change(index, { code })}
            />
          </div>
          {rows.length > 1 && (
            <button type="button" className="link" onClick={() => onChange(rows.toSpliced(index, 1))}>
              {remove}
            </button>
          )}
        </div>
      ))}
      {error && (
        <p id={id} className="fault">
          {error}
        </p>
      )}
      <button type="button" className="small" onClick={() => add('')}>
        {t.addRange}
      </button>
    </fieldset>
  );
}
