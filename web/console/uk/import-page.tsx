import { useState, type ReactNode } from 'react';
import { Card, Checkbox, defineTexts, Facts, PageHeader, useFormat, useTexts } from '../kit.ts';
import { ImportForm } from '../ui/import-form.tsx';
import { words } from './parts.tsx';

const texts = defineTexts({
  title: ['Importar registros', 'Import records'],
  lead: [
    'Cada fila reemplaza el registro de sus números. Los que el archivo omite se conservan.',
    "Each row replaces its numbers' record. Those that the file leaves out stay.",
  ],
  hint: [
    'CSV con las columnas number, last, ttl, pstn, ims y send-n, solo o en un ZIP. Una fila con error detiene todo el archivo.',
    'CSV with the columns number, last, ttl, pstn, ims and send-n, alone or in a ZIP. One faulty row stops the whole file.',
  ],
  keepLast: [
    'Si dos filas difieren sobre un número, vale la última',
    'Where rows differ about one number, let the last stand',
  ],
  rows: ['Filas leídas', 'Rows read'],
  ignored: ['Columnas no leídas', 'Columns not read'],
});

export function ImportPage(): ReactNode {
  const [t, w, format] = [useTexts(texts), useTexts(words), useFormat()];
  const [keepLast, setKeepLast] = useState(false);
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Card>
        <ImportForm<{ rows: number; sections: number; changed: number; ignored: string[] }>
          routes="/uk/records"
          hint={t.hint}
          body={{ keepLast }}
          result={({ rows, sections, changed, ignored }) => (
            <Facts
              facts={[
                [t.rows, format.number(rows)],
                [w.sections, format.number(sections)],
                [w.changed, format.number(changed)],
                [t.ignored, ignored.join(', ')],
              ]}
            />
          )}
        >
          <Checkbox label={t.keepLast} value={keepLast} onChange={setKeepLast} />
        </ImportForm>
      </Card>
    </>
  );
}
