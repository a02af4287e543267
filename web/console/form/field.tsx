import { useContext, useId, type InputHTMLAttributes, type ReactNode } from 'react';
import { ApiError } from '../api/api-error.ts';
import { causeInSpanish } from '../i18n/causes.ts';
import { common } from '../i18n/common.ts';
import { useLanguage, useTexts } from '../i18n/texts.ts';
import { FormErrorContext } from './form.tsx';

export interface Labelled {
  readonly label: string;
  /** The hub's name for it. Inside a Form, a fault of that name is shown here. */
  readonly name?: string;
  readonly hint?: ReactNode;
  readonly error?: string;
  /** Says so beside the label. */
  readonly optional?: boolean;
}

interface ControlProps {
  readonly id: string;
  readonly name?: string;
  readonly 'aria-describedby'?: string;
  readonly 'aria-invalid': boolean;
}

export function useFault(name: string | undefined): string | undefined {
  const refusal = useContext(FormErrorContext);
  const language = useLanguage();
  const given = name && refusal instanceof ApiError ? refusal.causeOf(name) : undefined;
  const cause = given && language === 'es' ? causeInSpanish(given) : given;
  return cause && `${cause[0]!.toUpperCase()}${cause.slice(1)}.`;
}

/** A label, a hint and a fault around any control, which must take the props that it is given. */
export function Field({
  label,
  name,
  hint,
  error,
  optional,
  children,
}: Labelled & { children: (control: ControlProps) => ReactNode }): ReactNode {
  const [t, id, found] = [useTexts(common), useId(), useFault(name)];
  const fault = error ?? found;
  const notes = [fault && `${id}-fault`, hint && `${id}-hint`].filter(Boolean) as string[];
  return (
    <div className="field">
      <div className="label">
        <label htmlFor={id}>{label}</label>
        {optional && <span className="muted"> ({t.optional})</span>}
      </div>
      {children({ id, name, 'aria-describedby': notes.join(' ') || undefined, 'aria-invalid': Boolean(fault) })}
      {fault && (
        <p id={`${id}-fault`} className="fault">
          {fault}
        </p>
      )}
      {hint && (
        <p id={`${id}-hint`} className="hint">
          {hint}
        </p>
      )}
    </div>
  );
}

type Native = Omit<InputHTMLAttributes<HTMLElement>, 'value' | 'onChange' | 'name'>;

interface Valued<T> extends Labelled {
  readonly value: T;
  readonly onChange: (value: T) => void;
}

/** An input of any `type`, or with `rows` a text area. */
export function TextField({
  label,
  name,
  hint,
  error,
  optional,
  value,
  onChange,
  rows,
  ...native
}: Valued<string> & Native & { rows?: number }): ReactNode {
  const Tag = rows ? 'textarea' : 'input';
  return (
    <Field {...{ label, name, hint, error, optional }}>
      {(control) => (
        <Tag
          autoComplete="off"
          {...control}
          {...native}
          rows={rows}
          value={value}
          onChange={({ target }: { target: { value: string } }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}

interface SelectProps<T> extends Valued<T> {
  readonly options: readonly (readonly [value: T, label: string])[];
  readonly required?: boolean;
  readonly disabled?: boolean;
}

/** While the value is none of the options, a blank one is shown. */
export const SelectField = <T extends string>({
  value,
  onChange,
  options,
  required,
  disabled,
  ...field
}: SelectProps<T>): ReactNode => (
  <Field {...field}>
    {(control) => (
      <select {...control} {...{ value, required, disabled }} onChange={({ target }) => onChange(target.value as T)}>
        {!options.some(([option]) => option === value) && <option value="" />}
        {options.map(([option, words]) => (
          <option key={option} value={option}>
            {words}
          </option>
        ))}
      </select>
    )}
  </Field>
);

export function Checkbox({
  label,
  name,
  hint,
  value,
  onChange,
  required,
}: Valued<boolean> & { required?: boolean }): ReactNode {
  const [id, fault] = [useId(), useFault(name)];
  return (
    <div className="field">
      <label className="checkbox">
        <input
          type="checkbox"
          checked={value}
          required={required}
          aria-describedby={hint ? id : undefined}
          onChange={({ target }) => onChange(target.checked)}
        />
        {label}
      </label>
      {fault && <p className="fault">{fault}</p>}
      {hint && (
        <p id={id} className="hint">
          {hint}
        </p>
      )}
    </div>
  );
}

interface FileProps extends Labelled {
  readonly onChange: (file: File | undefined) => void;
  readonly accept?: string;
  readonly required?: boolean;
}

export const FileField = ({ onChange, accept, required, ...field }: FileProps): ReactNode => (
  <Field {...field}>
    {(control) => (
      <input
        type="file"
        {...control}
        {...{ accept, required }}
        onChange={({ target }) => onChange(target.files?.[0])}
      />
    )}
  </Field>
);
