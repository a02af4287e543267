import { useState, type ReactNode } from 'react';
import { useFormat } from '../i18n/format.ts';
import { instantOf, wallTime } from '../i18n/wall-time.ts';
import { TextField, type Labelled } from './field.tsx';

interface Props extends Labelled {
  /** The first value, in ISO 8601. */
  readonly value: string | undefined;
  readonly onChange: (instant: string | undefined) => void;
  readonly zone?: string;
  readonly required?: boolean;
}

/** An instant, typed as the clocks of the hub's zone show it, wherever the browser is. */
export function InstantField({ value, onChange, zone: given, ...field }: Props): ReactNode {
  const { zone } = useFormat(given);
  const [wall, setWall] = useState(value ? wallTime(value, zone).slice(0, 16) : '');
  return (
    <TextField
      {...field}
      type="datetime-local"
      max="9999-12-31T23:59"
      hint={field.hint ?? zone.replaceAll('_', ' ')}
      value={wall}
      onChange={(typed) => {
        setWall(typed);
        // A year that is still being typed passes through 0002 and 0020.
        onChange(/^[12]\d{3}-/.test(typed) ? instantOf(typed, zone) : undefined);
      }}
    />
  );
}
