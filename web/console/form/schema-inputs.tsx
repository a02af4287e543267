import { useState, type ReactNode } from 'react';
import { defineTexts, useTexts } from '../i18n/texts.ts';
import { Checkbox, SelectField, TextField, useFault } from './field.tsx';
import { InstantField } from './instant-field.tsx';
import type { Control } from './schema-node.ts';

const texts = defineTexts({
  eachLine: ['Uno por línea, o separados por comas.', 'One on each line, or with commas between.'],
  notJson: ['No es JSON válido.', 'This is not valid JSON.'],
  yes: ['Sí', 'Yes'],
  no: ['No', 'No'],
});

type Props = Control & { readonly optionLabel: (option: string | number) => string };

const TIME_OF_DAY = String.raw`^([01]\d|2[0-3]):[0-5]\d$`;
const LONG_TEXT = 1000;

function inputType({ schema, name }: Control): string | undefined {
  if (schema.type === 'integer' || schema.type === 'number') return 'number';
  if (/(password|token|secret)$/i.test(name)) return 'password';
  if (schema.pattern === TIME_OF_DAY) return 'time';
  return { date: 'date', uri: 'url' }[schema.format ?? ''];
}

function Scalar(props: Props): ReactNode {
  const { schema, name, label, hint, required, value, onChange } = props;
  const type = inputType(props);
  return (
    <TextField
      {...{ name, label, hint, required, type }}
      optional={!required && schema.default === undefined}
      value={(value as string | number | undefined)?.toString() ?? ''}
      onChange={(typed) => onChange(typed === '' ? undefined : type === 'number' ? Number(typed) : typed)}
      rows={!type && (schema.maxLength ?? 0) >= LONG_TEXT ? 3 : undefined}
      className={schema.pattern?.includes('-----BEGIN') ? 'pem' : undefined}
      min={schema.minimum}
      max={schema.maximum}
      step={schema.type === 'number' ? 'any' : undefined}
      maxLength={schema.maxLength}
      inputMode={/^\^\\d\{[\d,]+\}\$$/.test(schema.pattern ?? '') ? 'numeric' : undefined}
      autoComplete={type === 'password' ? 'new-password' : 'off'}
    />
  );
}

function Choice({
  schema,
  name,
  label,
  hint,
  required,
  value,
  onChange,
  choices,
}: Control & { choices: (readonly [unknown, string])[] }): ReactNode {
  const optional = !required && schema.default === undefined;
  return (
    <SelectField
      {...{ name, label, hint, required, optional }}
      options={[
        ...(optional ? [['', '—'] as const] : []),
        ...choices.map(([one, words]) => [String(one), words] as const),
      ]}
      value={(value as string | number | boolean | undefined)?.toString() ?? ''}
      onChange={(chosen) => onChange(choices.find(([one]) => String(one) === chosen)?.[0])}
    />
  );
}

/** Some of a few options. */
export function Several({
  name,
  label,
  hint,
  required,
  value,
  onChange,
  options,
}: Control & { options: readonly (readonly [string | number, string])[] }): ReactNode {
  const fault = useFault(name);
  const chosen = (value ?? []) as unknown[];
  function toggle(option: unknown, on: boolean): void {
    const next = options.map(([one]) => one).filter((one) => (one === option ? on : chosen.includes(one)));
    onChange(next.length > 0 || required ? next : undefined);
  }
  return (
    <fieldset className="several">
      <legend>{label}</legend>
      <div className="row">
        {options.map(([option, words]) => (
          <Checkbox key={option} label={words} value={chosen.includes(option)} onChange={(on) => toggle(option, on)} />
        ))}
      </div>
      {fault && <p className="fault">{fault}</p>}
      {hint && <p className="hint">{hint}</p>}
    </fieldset>
  );
}

function Lines({ schema, name, label, hint, required, value, onChange }: Props): ReactNode {
  const t = useTexts(texts);
  const [typed, setTyped] = useState(((value ?? []) as string[]).join('\n'));
  const numeric = ['integer', 'number'].includes(schema.items?.type ?? '');
  return (
    <TextField
      {...{ name, label, required }}
      optional={!required}
      hint={
        <>
          {hint} {t.eachLine}
        </>
      }
      rows={3}
      value={typed}
      onChange={(text) => {
        setTyped(text);
        const items = text
          .split(/[\n,]/)
          .map((item) => item.trim())
          .filter(Boolean);
        onChange(items.length > 0 || required ? items.map((item) => (numeric ? Number(item) : item)) : undefined);
      }}
    />
  );
}

/** For a value whose shape the schema leaves open. */
function Json({ name, label, hint, required, value, onChange }: Props): ReactNode {
  const t = useTexts(texts);
  const [typed, setTyped] = useState(JSON.stringify(value, null, 2) ?? '');
  return (
    <TextField
      {...{ name, label, hint, required }}
      optional={!required}
      className="mono"
      rows={5}
      value={typed}
      onChange={setTyped}
      onInput={({ target }) => {
        const area = target as HTMLTextAreaElement;
        try {
          onChange(area.value.trim() ? JSON.parse(area.value) : undefined);
          area.setCustomValidity('');
        } catch {
          area.setCustomValidity(t.notJson);
        }
      }}
    />
  );
}

/** The control for a field that has no fields of its own. */
export function SchemaInput(props: Props): ReactNode {
  const t = useTexts(texts);
  const { schema, name, label, hint, required, value, onChange, optionLabel } = props;
  const labelled = (options: readonly (string | number)[]) => options.map((one) => [one, optionLabel(one)] as const);
  if (schema.enum) return <Choice {...props} choices={labelled(schema.enum)} />;
  if (schema.items?.enum) return <Several {...props} options={labelled(schema.items.enum)} />;
  if (schema.items) return <Lines {...props} />;
  // A box cannot tell "no" from "whatever the hub does by default".
  if (schema.type === 'boolean' && !required && schema.default === undefined)
    return (
      <Choice
        {...props}
        choices={[
          [true, t.yes],
          [false, t.no],
        ]}
      />
    );
  if (schema.type === 'boolean') return <Checkbox {...{ name, label, hint, onChange }} value={value === true} />;
  if (schema.format === 'date-time')
    return (
      <InstantField
        {...{ name, label, hint, required, onChange }}
        optional={!required}
        value={value as string | undefined}
      />
    );
  return schema.type === undefined || schema.type === 'object' ? <Json {...props} /> : <Scalar {...props} />;
}
