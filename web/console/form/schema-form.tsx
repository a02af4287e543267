import { createContext, useContext, useState, type ReactNode } from 'react';
import type { Schema } from '../api/schemas.ts';
import { common } from '../i18n/common.ts';
import { useTexts } from '../i18n/texts.ts';
import { Checkbox, SelectField, useFault } from './field.tsx';
import { Form, type FormProps } from './form.tsx';
import { SchemaInput } from './schema-inputs.tsx';
import type { Control, Controls, Words } from './schema-node.ts';
import { humanize, initialValue, lookUp, tagOf, variantFor, variantsOf, type Values } from './schema-values.ts';

export type { Control, Controls } from './schema-node.ts';

interface Wording {
  /** A `useTexts`, or any table: `kind` is a label, `kind?` its hint, and `kind=mobile` an option. */
  readonly words?: Words;
  readonly controls?: Controls;
}

const WordingContext = createContext<Wording>({});

function useWord(): (name: string) => string | undefined {
  const { words } = useContext(WordingContext);
  return (name) => {
    const word = lookUp(words, name);
    return typeof word === 'string' ? word : undefined;
  };
}

type Place = Pick<Control, 'schema' | 'name' | 'value' | 'onChange'>;
const below = (name: string, key: string): string => (name ? `${name}.${key}` : key);

/** An object's fields, or a union's choice and the chosen variant's fields. */
function Properties({ schema: whole, name, value, onChange }: Place): ReactNode {
  const word = useWord();
  const variants = variantsOf(whole) ?? [whole];
  const [schema, values] = [variantFor(variants, value), (value ?? {}) as Values];
  const tag = variants.length > 1 ? tagOf(variants) : undefined;
  const tagged = (variant: Schema): string => String(variant.properties![tag!]!.const);
  return (
    <div className="fields">
      {tag && (
        <SelectField
          label={word(below(name, tag)) ?? humanize(tag)}
          options={variants.map(tagged).map((one) => [one, word(`${below(name, tag)}=${one}`) ?? one])}
          value={tagged(schema)}
          onChange={(chosen) => onChange(initialValue(variants.find((one) => tagged(one) === chosen)!))}
        />
      )}
      {Object.entries(schema.properties ?? {})
        .filter(([, property]) => property.const === undefined)
        .map(([key, property]) => (
          <Node
            key={key}
            schema={property}
            name={below(name, key)}
            label={word(below(name, key)) ?? humanize(key)}
            hint={word(`${below(name, key)}?`) ?? (word(below(name, key)) ? undefined : property.description)}
            required={schema.required?.includes(key) ?? false}
            value={values[key]}
            onChange={(next) => onChange({ ...values, [key]: next })}
          />
        ))}
    </div>
  );
}

function Group(control: Control): ReactNode {
  const { schema, name, label, hint, required, value, onChange } = control;
  const fault = useFault(name);
  const switchable = !required && schema.default === undefined;
  return (
    <fieldset className={value === undefined ? 'group off' : 'group'}>
      <legend>
        {switchable ? (
          <Checkbox
            label={label}
            value={value !== undefined}
            onChange={(on) => onChange(on ? initialValue(schema) : undefined)}
          />
        ) : (
          label
        )}
      </legend>
      {hint && <p className="hint">{hint}</p>}
      {fault && <p className="fault">{fault}</p>}
      {(value !== undefined || !switchable) && <Properties {...control} />}
    </fieldset>
  );
}

function List({ schema, name, label, hint, required, value, onChange }: Control): ReactNode {
  const [t, fault] = [useTexts(common), useFault(name)];
  const items = (value ?? []) as unknown[];
  const change = (next: unknown[]): void => onChange(next.length > 0 || required ? next : undefined);
  // Some inputs keep what was typed, so rows that move up must start afresh.
  const [removals, setRemovals] = useState(0);
  return (
    <fieldset className="group list">
      <legend>{label}</legend>
      {hint && <p className="hint">{hint}</p>}
      {items.map((item, index) => (
        <div key={`${removals} ${index}`} className="list-item" role="group" aria-label={`${label} ${index + 1}`}>
          <Properties
            schema={schema.items!}
            name={`${name}[${index}]`}
            value={item}
            onChange={(next) => change(items.with(index, next))}
          />
          {(!required || items.length > (schema.minItems ?? 0)) && (
            <button type="button" onClick={() => (change(items.toSpliced(index, 1)), setRemovals(removals + 1))}>
              {t.remove}
            </button>
          )}
        </div>
      ))}
      {fault && <p className="fault">{fault}</p>}
      {items.length < (schema.maxItems ?? Infinity) && (
        <button type="button" onClick={() => change([...items, initialValue(schema.items!)])}>
          {t.add}
        </button>
      )}
    </fieldset>
  );
}

const hasFields = (schema: Schema): boolean => Boolean((variantsOf(schema)?.[0] ?? schema).properties);

function Node(control: Control): ReactNode {
  const [{ controls }, word] = [useContext(WordingContext), useWord()];
  const { schema, name } = control;
  const own = lookUp(controls, name);
  if (own) return own(control);
  if (hasFields(schema)) return <Group {...control} />;
  if (schema.items && hasFields(schema.items)) return <List {...control} />;
  return (
    <SchemaInput
      {...control}
      schema={variantsOf(schema)?.[0] ?? schema}
      optionLabel={(option) => word(`${name}=${option}`) ?? String(option)}
    />
  );
}

interface FieldsProps<T> extends Wording {
  readonly schema: Schema;
  /** Start it from `initialValue`. */
  readonly value: T;
  readonly onChange: (value: T) => void;
}

/** A schema's fields, for a Form whose page holds the value. */
export const SchemaFields = <T,>({ schema, value, onChange, words, controls }: FieldsProps<T>): ReactNode => (
  <WordingContext value={{ words, controls }}>
    <Properties schema={schema} name="" value={value} onChange={onChange as Control['onChange']} />
  </WordingContext>
);

interface SchemaFormProps<T> extends Wording, Omit<FormProps, 'onSubmit'> {
  /** From `useBodySchema`. */
  readonly schema: Schema;
  readonly initial?: unknown;
  readonly onSubmit: (value: T) => void;
}

/** A form for a route's body. A field that is left empty is left out. `children` come after the fields. */
export function SchemaForm<T>({
  schema,
  initial,
  onSubmit,
  words,
  controls,
  children,
  ...form
}: SchemaFormProps<T>): ReactNode {
  const [value, setValue] = useState(() => initialValue(schema, initial) as T);
  return (
    <Form {...form} onSubmit={() => onSubmit(value)}>
      <SchemaFields {...{ schema, value, words, controls }} onChange={setValue} />
      {children}
    </Form>
  );
}
