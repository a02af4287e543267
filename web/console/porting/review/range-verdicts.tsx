import { useState, type ReactNode } from 'react';
import { common, Dialog, Form, TextField, useTexts } from '../../kit.ts';
import type { Range } from '../api.ts';
import { useCountry } from '../country.tsx';
import { Radios } from '../forms/radios.tsx';
import { readNumber, writeRange } from '../numbers.ts';
import { RangeText, useCount } from '../parts.tsx';
import { texts } from './texts.ts';

export interface Judged extends Range {
  readonly code: string;
  readonly uphold?: boolean;
}

const PAGE = 25;

interface ChoiceProps {
  readonly label: string;
  readonly uphold: boolean | undefined;
  readonly onChange: (uphold: boolean) => void;
}

export function VerdictChoice({ label, uphold, onChange }: ChoiceProps): ReactNode {
  const t = useTexts(texts);
  return (
    <Radios
      label={label}
      unlabelled
      value={String(uphold)}
      onChange={(value) => onChange(value === 'true')}
      options={[
        ['true', t.uphold],
        ['false', t.overturn],
      ]}
    />
  );
}

interface SplitProps {
  readonly range: Judged;
  readonly onSplit: (parts: Judged[]) => void;
  readonly onClose: () => void;
}

function SplitDialog({ range, onSplit, onClose }: SplitProps): ReactNode {
  const [t, { profile }] = [useTexts(texts), useCountry()];
  const [typed, setTyped] = useState(range.to);
  const [error, setError] = useState<string>();
  function split(): void {
    const from = readNumber(typed, profile);
    if (!from || from <= range.from || from > range.to) return setError(t.outside);
    onSplit([
      { ...range, to: String(Number(from) - 1).padStart(from.length, '0') },
      { ...range, from },
    ]);
    onClose();
  }
  return (
    <Dialog title={`${t.split} ${writeRange(range, '–')}`} onClose={onClose}>
      <Form submit={t.split} onSubmit={split} onCancel={onClose}>
        <TextField label={t.splitAt} type="tel" className="mono" value={typed} onChange={setTyped} error={error} />
      </Form>
    </Dialog>
  );
}

/** A verdict on each rejected range. One whose numbers deserve different verdicts is split. */
export function RangeVerdicts({
  ranges,
  onChange,
}: {
  ranges: readonly Judged[];
  onChange: (ranges: Judged[]) => void;
}): ReactNode {
  const [t, { more }, count, { reason }] = [useTexts(texts), useTexts(common), useCount(), useCountry()];
  const [shown, setShown] = useState(PAGE);
  const [splitting, setSplitting] = useState<number>();
  return (
    <>
      {ranges.length > 1 && (
        <div className="row">
          {[true, false].map((uphold) => (
            <button
              key={String(uphold)}
              type="button"
              className="small"
              onClick={() => onChange(ranges.map((range) => ({ ...range, uphold })))}
            >
              {uphold ? t.upholdAll : t.overturnAll}
            </button>
          ))}
        </div>
      )}
      <ul className="verdicts">
        {ranges.slice(0, shown).map((range, index) => (
          <li key={range.from}>
            <div>
              <RangeText range={range} />{' '}
              {range.from !== range.to && (
                <button type="button" className="link" onClick={() => setSplitting(index)}>
                  {t.split}
                </button>
              )}
              <small>
                {count([range])} · {reason(range.code)}
              </small>
            </div>
            <VerdictChoice
              label={writeRange(range)}
              uphold={range.uphold}
              onChange={(uphold) => onChange(ranges.with(index, { ...range, uphold }))}
            />
          </li>
        ))}
      </ul>
      {ranges.length > shown && (
        <button type="button" onClick={() => setShown(shown + PAGE)}>
          {more}
        </button>
      )}
      {splitting !== undefined && (
        <SplitDialog
          range={ranges[splitting]!}
          onSplit={(parts) => onChange(ranges.toSpliced(splitting, 1, ...parts))}
          onClose={() => setSplitting(undefined)}
        />
      )}
    </>
  );
}
