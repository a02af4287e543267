import type { ReactNode } from 'react';
import { SelectField, TextField, useGet, useText, useTexts } from '../../kit.ts';
import type { FormField } from '../api.ts';
import { useCountry } from '../country.tsx';
import { readRanges } from '../numbers.ts';
import { useCount } from '../parts.tsx';
import { enteredOf } from './message-body.ts';
import { Radios } from './radios.tsx';
import { texts } from './texts.ts';

interface Props {
  readonly field: FormField;
  readonly value: string;
  readonly onChange: (value: string) => void;
  /** The only values that the draft allows. */
  readonly options?: readonly string[];
  readonly error?: string;
}

// More are a list that drops down.
const MOST_RADIOS = 6;

/** It counts what it has understood, and says who serves the first number. */
function RangesControl({ field, value, onChange, error }: Props): ReactNode {
  const [t, text, count, { profile, party }] = [useTexts(texts), useText(), useCount(), useCountry()];
  const { ranges } = readRanges(value, profile);
  const required = (field.kind !== 'phone' && !field.joins) || field.required;
  const number = ranges[0]?.from ?? '';
  const serving = useGet('/{country}/numbers/{number}', { path: { number } }, { enabled: number !== '' }).data;
  const several = field.kind === 'ranges';
  const notes = [
    field.kind === 'phone' && field.help && text(field.help),
    several && (ranges.length > 0 ? count(ranges) : t.rangesHint(profile.numbering.examples.at(-1) ?? '')),
    serving && `${t.servedBy(number)} ${party(serving.ida)}`,
  ];
  return (
    <TextField
      {...{ name: field.name, label: text(field.label), value, onChange, error }}
      hint={notes.filter(Boolean).join(' · ')}
      className="mono"
      required={required}
      optional={!required}
      spellCheck={false}
      {...(several ? { rows: 4 } : { type: 'tel' })}
    />
  );
}

/** The control for one field, by its kind. */
export function FieldControl(props: Props): ReactNode {
  const [t, text, country] = [useTexts(texts), useText(), useCountry()];
  const { field, value, onChange, options } = props;
  const { name, kind, required, choices = [], help, pattern, maxLength } = field;
  const error = options?.length === 0 ? t.noOptions : props.error;
  const label = text(field.label);
  const control = { name, label, value, onChange, error, required, optional: !required, hint: help && text(help) };

  type Options = (readonly [value: string, label: string])[];
  const mayBeEmpty = !required && !choices.some(({ absent }) => absent);
  const list = (all: Options): ReactNode => (
    <SelectField {...control} options={mayBeEmpty ? [['', '—'], ...all] : all} />
  );
  const oneOf = (all: Options): ReactNode =>
    mayBeEmpty || all.length > MOST_RADIOS ? list(all) : <Radios {...control} options={all} />;

  switch (kind) {
    case 'text':
      if (options) return list(options.map((one) => [one, one]));
      return <TextField {...control} pattern={pattern} maxLength={maxLength} spellCheck={false} />;
    case 'long-text':
      return <TextField {...control} rows={3} maxLength={maxLength} />;
    case 'phone':
    case 'number':
    case 'ranges':
      return <RangesControl {...props} />;
    case 'choice':
      return oneOf(
        choices.filter((one) => options?.includes(one.value) ?? true).map((one) => [one.value, text(one.label)]),
      );
    case 'timestamp':
    case 'date':
      if (!options) return <TextField {...control} type={kind === 'date' ? 'date' : 'datetime-local'} />;
      return oneOf(options.map((one) => [enteredOf(field, one, country.profile), country.value(field, one)]));
    case 'participant': {
      const codes = options ?? country.participants.map(({ code }) => code);
      return list(codes.map((code) => [code, `${country.party(code)} (${code})`]));
    }
    case 'reason':
      return list(country.rejections.map(({ code }) => [code, country.reason(code)]));
    default:
      return null;
  }
}
