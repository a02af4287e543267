import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { germanNumber } from '../../../client/typed-text.ts';
import {
  ApiError,
  Card,
  common,
  defineTexts,
  Facts,
  Loaded,
  Notice,
  PageHeader,
  SearchForm,
  Table,
  useGet,
  useTexts,
} from '../kit.ts';
import { FindingsTable } from './findings.tsx';
import { Line, words } from './parts.tsx';

const texts = defineTexts({
  title: ['Enrutamiento', 'Routing'],
  lead: ['Quién atiende un número, y por qué registros.', 'Who serves a number, and by which records.'],
  number: ['Número', 'Number'],
  fault: ['Escriba un número fijo con su prefijo.', 'Type a fixed number with its area code.'],
  nobody: ['Ningún bloque ni pareja de registros lo asigna.', 'No block and no pair of records assigns it.'],
  ported: ['Portado', 'Ported'],
  owner: ['Dueño del bloque', "Its block's owner"],
  moves: ['Movimientos', 'Moves'],
  noMoves: ['Nunca se ha portado.', 'It has never been ported.'],
  losing: ['Cede', 'Losing'],
  gaining: ['Recibe', 'Gaining'],
  how: ['Cómo', 'How'],
  returned: ['Devuelto', 'Returned'],
  oneSided: [', por mensaje unilateral', ', by a single message'],
  records: ['Líneas que lo nombran', 'Lines that name it'],
});

function Found({ number }: { number: string }): ReactNode {
  const [t, w, c, input] = [useTexts(texts), useTexts(words), useTexts(common), { path: { number } }];
  const serving = useGet('/de/numbers/{number}', input);
  const [history, lines] = [
    useGet('/de/numbers/{number}/history', input),
    useGet('/de/numbers/{number}/records', input),
  ];
  return (
    <>
      <Card title={number}>
        {serving.error instanceof ApiError && serving.error.status === 404 ? (
          <Notice>{t.nobody}</Notice>
        ) : (
          <Loaded from={serving}>
            {({ ida, ported, owner }) => (
              <Facts
                facts={[
                  [w.operator, ida],
                  [t.ported, ported ? c.yes : c.no],
                  [t.owner, owner],
                ]}
              />
            )}
          </Loaded>
        )}
      </Card>
      <Card title={t.moves}>
        <Table
          label={t.moves}
          from={history}
          rows={history.data?.moves}
          empty={t.noMoves}
          columns={[
            { header: w.since, cell: ({ since }) => since.slice(0, 10) },
            { header: t.losing, cell: ({ losing }) => losing },
            { header: t.gaining, cell: ({ ida }) => ida },
            { header: t.how, cell: ({ how = 'ported', oneSided }) => t[how] + (oneSided ? t.oneSided : '') },
          ]}
        />
      </Card>
      <Card title={t.records}>
        <Table
          label={t.records}
          from={lines}
          rows={lines.data?.records}
          columns={[
            { header: w.author, cell: ({ author }) => author },
            { header: w.file, cell: ({ file }) => file },
            { header: w.line, cell: ({ line }) => <Line text={line} /> },
          ]}
        />
      </Card>
      {lines.data && lines.data.findings.length > 0 && (
        <Card>
          <FindingsTable from={{ ...lines, data: lines.data.findings }} />
        </Card>
      )}
    </>
  );
}

export function NumberPage(): ReactNode {
  const [t, [query, setQuery]] = [useTexts(texts), useSearchParams()];
  const read = (text: string): string | undefined => /^[1-9]\d{4,14}$/.exec(germanNumber(text))?.[0];
  const number = read(query.get('number') ?? '');
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Card>
        <SearchForm
          label={t.number}
          inputMode="tel"
          value={number ?? ''}
          read={read}
          fault={t.fault}
          onSearch={(number) => setQuery({ number })}
        />
      </Card>
      {number && <Found key={number} number={number} />}
    </>
  );
}
