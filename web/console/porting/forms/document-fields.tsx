import { useId, type ReactNode } from 'react';
import { FileField, useFormat, useTexts } from '../../kit.ts';
import type { MessageForm } from '../api.ts';
import { useCountry } from '../country.tsx';
import { texts as shared } from '../texts.ts';
import { applies, type Entered } from './message-body.ts';
import { texts } from './texts.ts';

interface Props {
  readonly documents: MessageForm['documents'];
  readonly values: Entered['values'];
  readonly onChange: (type: string, file: File | undefined) => void;
  readonly error?: string;
}

/** One that does not apply is only hidden, so that it still has its file if it comes to apply again. */
export function DocumentFields({ documents, values, onChange, error }: Props): ReactNode {
  const [t, words, format, { profile, label }, id] = [
    useTexts(texts),
    useTexts(shared),
    useFormat(),
    useCountry(),
    useId(),
  ];
  const { extensions, maxBytes } = profile.wire.documents;
  const wanted = documents.filter((one) => applies(one, values));
  return (
    <div hidden={wanted.length === 0}>
      <fieldset className="group" tabIndex={-1} data-invalid={Boolean(error)} aria-describedby={error && id}>
        <legend>{words.documents}</legend>
        <p className="hint">
          {t.documentsHint(extensions.join(', ').toUpperCase(), format.bytes(maxBytes))}{' '}
          {!error && !wanted.some(({ required }) => required) && t.oneDocument}
        </p>
        {documents.map((one) => (
          <div key={one.type} hidden={!wanted.includes(one)}>
            <FileField
              label={label('documents', one.type)}
              accept={extensions.map((extension) => `.${extension}`).join()}
              required={one.required && wanted.includes(one)}
              onChange={(file) => onChange(one.type, file)}
            />
          </div>
        ))}
        {error && (
          <p id={id} className="fault">
            {error}
          </p>
        )}
      </fieldset>
    </div>
  );
}
