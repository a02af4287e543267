import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { common, defineTexts, Form, TextField, useTexts } from '../../kit.ts';
import { useCountry } from '../country.tsx';
import { readSearch } from '../numbers.ts';

const texts = defineTexts({
  label: [
    (folio: string, id: string) => `Número, ${folio} o ${id}`,
    (folio: string, id: string) => `Number, ${folio} or ${id}`,
  ],
  unknown: [
    'No tiene la forma de ninguno de los tres. Revise que esté completo.',
    'It has the shape of none of the three. Check that it is whole.',
  ],
});

export function SearchBox({ initial = '' }: { initial?: string }): ReactNode {
  const [t, { search }, { profile, link, label }] = [useTexts(texts), useTexts(common), useCountry()];
  const [, navigate] = useLocation();
  const [typed, setTyped] = useState(initial);
  const [unknown, setUnknown] = useState<string>();

  function find(): void {
    const sought = readSearch(typed, profile);
    if (sought) navigate(link({ number: 'numbers', folio: 'folios', caseId: 'ports' }[sought.by], sought.value));
    else setUnknown(typed);
  }

  return (
    <div role="search" className="case-search">
      <Form inline submit={search} onSubmit={find}>
        <TextField
          type="search"
          label={t.label(label('terms', 'folio').toLowerCase(), label('terms', 'caseId'))}
          value={typed}
          onChange={setTyped}
          aria-invalid={unknown === typed}
        />
      </Form>
      <p className="fault" role="status">
        {unknown === typed && t.unknown}
      </p>
    </div>
  );
}
