import { useState, type ReactNode } from 'react';
import { Card, common, defineTexts, PageHeader, SelectField, usePaged, useTexts } from '../kit.ts';
import { FindingsTable, kinds } from './findings.tsx';

const texts = defineTexts({
  title: ['Hallazgos', 'Findings'],
  lead: [
    'El intercambio no puede rechazar un registro. Aquí están los que no cambian el enrutamiento, o son dudosos.',
    'The exchange cannot refuse a record. These change no routing, or are doubtful.',
  ],
  all: ['Todos', 'All'],
});

type Kind = keyof typeof kinds;

export function FindingsPage(): ReactNode {
  const [t, k, c] = [useTexts(texts), useTexts(kinds), useTexts(common)];
  const [kind, setKind] = useState<Kind | ''>('');
  const list = usePaged('/de/findings', { query: { kind: kind || undefined } }, ({ findings }) => findings);
  const options = [['', t.all], ...Object.entries(k)] as [Kind | '', string][];
  return (
    <>
      <PageHeader title={t.title} lead={t.lead}>
        <SelectField label={c.state} options={options} value={kind} onChange={setKind} />
      </PageHeader>
      <Card>
        <FindingsTable from={list} />
      </Card>
    </>
  );
}
