import { useState, type ReactNode } from 'react';
import { Card, Checkbox, defineTexts, Facts, Notice, PageHeader, useFormat, useTexts, type Job } from '../kit.ts';
import { ImportForm } from '../ui/import-form.tsx';
import { linkTo, TenantField, useTenant } from './tenant.tsx';

const texts = defineTexts({
  title: ['Importar suscriptores', 'Import subscribers'],
  back: ['Suscriptores', 'Subscribers'],
  lead: [
    'Cada fila agrega un suscriptor o cambia los campos que trae. Una fila con error detiene todo el archivo.',
    'A row adds its subscriber, or changes the fields that it fills in. One faulty row stops the whole file.',
  ],
  hint: [
    'CSV, solo o en un ZIP, con imsi y cualquiera de msisdn, impi, sip_uri, state, k, opc y values.NOMBRE.',
    'CSV, alone or in a ZIP, with imsi and any of msisdn, impi, sip_uri, state, k, opc and values.NAME.',
  ],
  international: [
    'Aun los números cortos sin + llevan su código de país',
    'Even a short number with no + starts with its country code',
  ],
  subscribers: ['Suscriptores leídos', 'Subscribers read'],
  added: ['Nuevos', 'New'],
  changed: ['Modificados', 'Changed'],
  repeated: ['Filas repetidas', 'Repeated rows'],
  columns: ['Columnas leídas', 'Columns read'],
  ignoredColumns: ['Columnas ignoradas', 'Columns ignored'],
  unusedValues: ['Valores que ninguna plantilla usa', 'Values that no template uses'],
  skipped: [
    'Filas omitidas por un cambio hecho después de la revisión:',
    'Rows left out, because of a change made after the check:',
  ],
  line: ['Línea', 'Line'],
});

const COUNTS = ['subscribers', 'added', 'changed', 'repeated'] as const;
const NAMES = ['columns', 'ignoredColumns', 'unusedValues'] as const;
type Result = Record<(typeof COUNTS)[number] | 'skipped', number> &
  Record<(typeof NAMES)[number], string[]> &
  Pick<Job, 'faults'>;

function Summary({ result }: { result: Result }): ReactNode {
  const [t, format] = [useTexts(texts), useFormat()];
  return (
    <>
      <Facts
        facts={[
          ...COUNTS.map((name) => [t[name], format.number(result[name])] as const),
          ...NAMES.map((name) => [t[name], result[name].join(', ')] as const),
        ]}
      />
      {result.skipped > 0 && (
        <Notice tone="warning">
          {t.skipped} {format.number(result.skipped)}
          {result.faults?.map(({ line, cause }, index) => (
            <p key={index}>
              {t.line} {line}: <span lang="en">{cause}</span>
            </p>
          ))}
        </Notice>
      )}
    </>
  );
}

export function ImportPage(): ReactNode {
  const [t, [tenant]] = [useTexts(texts), useTenant()];
  const [international, setInternational] = useState(false);
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} back={{ href: linkTo('/subscribers', tenant), label: t.back }} />
      <TenantField />
      <Card key={tenant}>
        <ImportForm<Result>
          routes="/spdc/subscribers"
          hint={t.hint}
          query={{ tenant }}
          body={{ international }}
          result={(result) => <Summary result={result} />}
        >
          <Checkbox label={t.international} value={international} onChange={setInternational} />
        </ImportForm>
      </Card>
    </>
  );
}
