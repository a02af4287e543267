import { useId, type ReactNode } from 'react';

interface Props {
  readonly label: string;
  /** The group's surroundings already say what it is. */
  readonly unlabelled?: boolean;
  readonly options: readonly (readonly [value: string, label: string])[];
  readonly value: string | undefined;
  readonly onChange: (value: string) => void;
  readonly error?: string;
}

/** One of a few options, all in view. One must be chosen. */
export function Radios({ label, unlabelled, options, value, onChange, error }: Props): ReactNode {
  const id = useId();
  return (
    <fieldset role="radiogroup" tabIndex={-1} aria-invalid={Boolean(error)} aria-describedby={error && id}>
      <legend className={unlabelled ? 'visually-hidden' : undefined}>{label}</legend>
      <div className="radios">
        {options.map(([option, words]) => (
          <label key={option}>
            <input type="radio" name={id} required checked={option === value} onChange={() => onChange(option)} />
            {words}
          </label>
        ))}
      </div>
      {error && (
        <p id={id} className="fault">
          {error}
        </p>
      )}
    </fieldset>
  );
}
