import type { ReactNode } from 'react';
import { defineTexts, initialValue, SchemaFields, useTexts } from '../../kit.ts';
import { useMeanings } from './meanings.ts';
import { schemaOf, type Draft, type Purpose, type Tables } from './record-schema.ts';
import { fields } from './words.ts';

const texts = defineTexts({
  twoParts: [
    'Una causa, o la local con O y la otra: AEAO,PBE.',
    'One reason, or the local one with an O and then the other: AEAO,PBE.',
  ],
  contact: ['En lugar del habitual.', 'In place of the usual one.'],
});

/** A draft with just what its form has, since a change of kind or reason can take segments away. */
export const fitted = (tables: Tables, purpose: Purpose, draft: Draft): Draft =>
  initialValue(schemaOf(tables, purpose, draft), draft) as Draft;

interface Props {
  readonly tables: Tables;
  readonly purpose: Purpose;
  readonly value: Draft;
  readonly onChange: (value: Draft) => void;
}

export function RecordFields({ tables, purpose, value, onChange }: Props): ReactNode {
  const [t, labels, meanings] = [useTexts(texts), useTexts(fields), useMeanings()];
  const words = {
    ...labels,
    ...Object.fromEntries(
      Object.entries(meanings).flatMap(([name, codes]) =>
        Object.entries(codes).map(([code, meaning]) => [`${name}=${code}`, `${code} · ${meaning}`]),
      ),
    ),
    'contact?': t.contact,
    ...(/^PRE[WG]$/.test(purpose.kind) && { 'reason?': t.twoParts }),
  };
  const schema = schemaOf(tables, purpose, value);
  return <SchemaFields {...{ schema, words, onChange }} value={fitted(tables, purpose, value)} />;
}
