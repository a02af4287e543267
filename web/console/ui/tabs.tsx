import type { ReactNode } from 'react';

interface Props<T> {
  readonly label: string;
  readonly options: readonly (readonly [value: T, label: string])[];
  readonly value: T | undefined;
  readonly onChange: (value: T) => void;
}

/** A choice of one view among a few, as a row of buttons. */
export const Tabs = <T extends string>({ label, options, value, onChange }: Props<T>): ReactNode => (
  <div className="tabs" role="group" aria-label={label}>
    {options.map(([option, words]) => (
      <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
        {words}
      </button>
    ))}
  </div>
);
