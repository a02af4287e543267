import { useState, type ReactNode } from 'react';
import { operationOf } from '../api/schemas.ts';
import { CaseLink, useDirectory } from '../country/names.tsx';
import {
  Card,
  Notice,
  SchemaForm,
  SelectField,
  useAction,
  useBodySchema,
  useHub,
  useService,
  useTexts,
  type Body,
  type Control,
} from '../kit.ts';
import { texts, words } from './simulator-texts.ts';

const PORTS = '/sandbox/{country}/participants/{code}/ports';
const NUMBERS = '/sandbox/{country}/numbers';

function ParticipantChoice({
  name,
  label,
  hint,
  required,
  value,
  onChange,
  blank = '—',
}: Control & { blank?: string }): ReactNode {
  const { options } = useDirectory();
  return (
    <SelectField
      {...{ name, label, hint, required }}
      options={required ? options : [['', blank], ...options]}
      value={(value as string | undefined) ?? ''}
      onChange={(code) => onChange(code || undefined)}
    />
  );
}

function FreeNumbers({ onUse }: { onUse: (numbers: string[]) => void }): ReactNode {
  const [t, w] = [useTexts(texts), useTexts(words)];
  const parameters = operationOf(useHub().openApi, `GET ${NUMBERS}`, useService())?.parameters ?? [];
  const find = useAction((api, query: object) => api.get(NUMBERS, { query }));
  const found = find.data?.numbers;
  return (
    <Card title={t.free} lead={t.freeLead}>
      <SchemaForm
        schema={{ properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])) }}
        words={w}
        controls={{ ida: (control) => <ParticipantChoice {...control} blank={t.any} /> }}
        action={find}
        onSubmit={find.mutate}
        submit={t.find}
      />
      {found?.length === 0 && <Notice tone="warning">{t.noneFree}</Notice>}
      {found && found.length > 0 && (
        <Notice>
          <code>{found.join(', ')}</code>{' '}
          <button type="button" className="link" onClick={() => onUse(found)}>
            {t.use}
          </button>
        </Notice>
      )}
    </Card>
  );
}

function StartPort({ numbers }: { numbers: readonly string[] }): ReactNode {
  const [t, w, schema] = [useTexts(texts), useTexts(words), useBodySchema(`POST ${PORTS}`)];
  const start = useAction((api, { code, ...body }: Body<'post', typeof PORTS> & { code: string }) =>
    api.post(PORTS, { path: { code }, body }),
  );
  const choice = (control: Control): ReactNode => <ParticipantChoice {...control} />;
  return (
    <Card title={t.start} lead={t.startLead}>
      <SchemaForm
        key={numbers.join()}
        schema={{
          properties: { code: { type: 'string' }, ...schema.properties },
          required: ['code', ...(schema.required ?? [])],
        }}
        initial={{ numbers, kind: numbers.length > 1 ? 'company' : undefined }}
        words={w}
        controls={{ code: choice, rcr: choice }}
        action={start}
        onSubmit={start.mutate}
        submit={t.send}
      />
      {start.data && (
        <Notice tone={start.data.verdict === 'refused' ? 'bad' : 'good'}>
          {t[start.data.verdict]}{' '}
          {start.data.verdict === 'refused' ? (
            (start.data.detail ?? start.data.reason)
          ) : (
            <CaseLink id={start.data.portId} />
          )}
        </Notice>
      )}
    </Card>
  );
}

export function TestPort(): ReactNode {
  const [numbers, setNumbers] = useState<string[]>([]);
  return (
    <div className="columns">
      <FreeNumbers onUse={setNumbers} />
      <StartPort numbers={numbers} />
    </div>
  );
}
