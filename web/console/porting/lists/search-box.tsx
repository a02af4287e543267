import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { common, defineTexts, Form, TextField, useApi, useTexts } from '../../kit.ts';
import { useCountry } from '../country.tsx';
import { readSearch } from '../numbers.ts';

const texts = defineTexts({
  label: [
    (folio: string, id: string) => `Número${folio && `, ${folio}`} o ${id}`,
    (folio: string, id: string) => `Number${folio && `, ${folio}`} or ${id}`,
  ],
  unknown: [
    'No tiene la forma de ninguno de ellos. Revise que esté completo.',
    'It has the shape of none of these. Check that it is whole.',
  ],
});

export function SearchBox({ initial = '' }: { initial?: string }): ReactNode {
  const [t, { search }, { profile, link, label }] = [useTexts(texts), useTexts(common), useCountry()];
  const [api, [, navigate]] = [useApi(), useLocation()];
  const [typed, setTyped] = useState(initial);
  const [unknown, setUnknown] = useState<string>();

  // Within the label a term loses its capital, unless it is a name such as PortID.
  const term = (name: string): string => label('terms', name).replace(/^.(?=[^A-Z]*$)/, (first) => first.toLowerCase());

  async function find(): Promise<void> {
    const [first, second] = readSearch(typed, profile);
    // Only the hub can tell a folio from an id of the same shape.
    const found =
      second && (await api.get('/{country}/ports', { query: { folio: second.value } }).catch(() => undefined));
    const sought = found?.cases.length ? second : first;
    if (sought) navigate(link({ number: 'numbers', folio: 'folios', caseId: 'ports' }[sought.by], sought.value));
    else setUnknown(typed);
  }

  return (
    <div role="search" className="case-search">
      <Form inline submit={search} onSubmit={() => void find()}>
        <TextField
          type="search"
          label={t.label(profile.shapes.folio ? term('folio') : '', term('caseId'))}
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
