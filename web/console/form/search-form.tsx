import { useState, type ReactNode } from 'react';
import { common } from '../i18n/common.ts';
import { useTexts } from '../i18n/texts.ts';
import { TextField } from './field.tsx';
import { Form } from './form.tsx';

interface Props {
  readonly label: string;
  readonly inputMode: 'numeric' | 'tel';
  /** What the page shows now. */
  readonly value: string;
  /** Gives undefined for a text that cannot be looked up, which then gets the `fault`. */
  readonly read: (text: string) => string | undefined;
  readonly fault: string;
  readonly onSearch: (value: string) => void;
}

/** One field, for a value that the page keeps in its address. */
export function SearchForm({ value, read, fault, onSearch, ...field }: Props): ReactNode {
  const t = useTexts(common);
  const [typed, setTyped] = useState({ over: value, text: value, isWrong: false });
  // Going back in the browser changes the value under what was typed.
  const { text, isWrong } = typed.over === value ? typed : { text: value, isWrong: false };
  function submit(): void {
    const sought = read(text);
    if (sought === undefined) setTyped({ over: value, text, isWrong: true });
    else onSearch(sought);
  }
  return (
    <Form inline submit={t.search} onSubmit={submit}>
      <TextField
        {...field}
        required
        value={text}
        error={isWrong ? fault : undefined}
        onChange={(text) => setTyped({ over: value, text, isWrong: false })}
      />
    </Form>
  );
}
