import { useState, type ReactNode } from 'react';
import { Card, Checkbox, defineTexts, Facts, PageHeader, useFormat, useTexts } from '../kit.ts';
import { ImportForm } from '../ui/import-form.tsx';

const texts = defineTexts({
  title: ['Lista de TAC', 'TAC list'],
  lead: [
    'Da la marca y el modelo de cada IMEI. Los TAC que el archivo omite se conservan.',
    "It gives each IMEI's maker and model. TACs that the file leaves out stay.",
  ],
  hint: [
    'CSV con las columnas tac, maker y model, solo o en un ZIP. Una fila con error detiene todo el archivo.',
    'CSV with the columns tac, maker and model, alone or in a ZIP. One faulty row stops the whole file.',
  ],
  keepLast: [
    'Si dos filas difieren sobre un TAC, vale la última',
    'Where rows differ about one TAC, let the last stand',
  ],
  tacs: ['TAC leídos', 'TACs read'],
  added: ['Nuevos', 'New'],
  changed: ['Modificados', 'Changed'],
  withdrawn: ['Retirados', 'Withdrawn'],
});

const COUNTS = ['tacs', 'added', 'changed', 'withdrawn'] as const;

export function TacsPage(): ReactNode {
  const [t, format] = [useTexts(texts), useFormat()];
  const [keepLast, setKeepLast] = useState(false);
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Card>
        <ImportForm<Record<(typeof COUNTS)[number], number>>
          routes="/devices/tacs"
          hint={t.hint}
          body={{ keepLast }}
          result={(counts) => <Facts facts={COUNTS.map((name) => [t[name], format.number(counts[name])])} />}
        >
          <Checkbox label={t.keepLast} value={keepLast} onChange={setKeepLast} />
        </ImportForm>
      </Card>
    </>
  );
}
