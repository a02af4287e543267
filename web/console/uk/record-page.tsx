import { useState, type ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import {
  ApiError,
  Badge,
  Card,
  common,
  defineTexts,
  Empty,
  Facts,
  Loaded,
  PageHeader,
  SearchForm,
  Table,
  useGet,
  useTexts,
  useViewer,
} from '../kit.ts';
import { nationalNumber, When, words } from './parts.tsx';
import { RecordDialog, type Routing } from './record-dialog.tsx';

const texts = defineTexts({
  title: ['Registros', 'Records'],
  lead: [
    'Adónde se encamina un número, según la base de datos común.',
    'Where a number is routed, as the common database has it.',
  ],
  number: ['Número o prefijo', 'Number or prefix'],
  digits: ['Debe tener de 6 a 11 dígitos, como 0141 496 0223.', 'It must have 6 to 11 digits, such as 0141 496 0223.'],
  none: ['Ni él ni sus prefijos tienen registro.', 'Neither it nor any prefix of it has a record.'],
  prefix: ['Registro del prefijo', 'Record of the prefix'],
  write: ['Escribir un registro', 'Write a record'],
  content: ['Contenido', 'Content'],
  empty: ['Vacío', 'Empty'],
  history: ['Historial', 'History'],
  noHistory: ['Nunca ha tenido registro propio.', 'It has never had a record of its own.'],
  since: ['Desde', 'Since'],
  source: ['Origen', 'Source'],
  token: ['Token del administrador', "Administrator's token"],
  file: ['Archivo', 'File'],
});

const isEmpty = ({ pstn, ims, sendN }: Routing): boolean => !(pstn ?? ims ?? sendN);

/** It breaks after a dot if it can. */
const Domain = ({ name }: { name: string }): ReactNode => (
  <span className="anywhere">{name.split(/(?<=\.)/).flatMap((label, index) => [label, <wbr key={index} />])}</span>
);

function RecordOf({ number }: { number: string }): ReactNode {
  const [t, w, c, { role }] = [useTexts(texts), useTexts(words), useTexts(common), useViewer()];
  const found = useGet('/uk/numbers/{number}', { path: { number } });
  const isAbsent = found.error instanceof ApiError && found.error.status === 404;
  const isKnown = isAbsent || found.isSuccess;
  const history = useGet('/uk/numbers/{number}/history', { path: { number } }, { enabled: isKnown });
  const [isEditing, setEditing] = useState(false);
  return (
    <>
      <Card
        title={number}
        actions={
          role === 'administrator' &&
          isKnown && (
            <button type="button" onClick={() => setEditing(true)}>
              {found.data?.matched === number ? c.edit : t.write}
            </button>
          )
        }
      >
        {isAbsent ? (
          <Empty>{t.none}</Empty>
        ) : (
          <Loaded from={found}>
            {(record) => (
              <Facts
                facts={[
                  [w.section, number.slice(0, 5)],
                  [t.prefix, record.matched !== number && record.matched],
                  [t.content, isEmpty(record) && <Badge>{t.empty}</Badge>],
                  [w.pstn, record.pstn],
                  [w.ims, record.ims && <Domain name={record.ims} />],
                  ['SEND-N', record.sendN],
                  [w.ttl, record.ttl],
                ]}
              />
            )}
          </Loaded>
        )}
      </Card>
      {isKnown && (
        <Card title={t.history}>
          <Table
            label={t.history}
            from={history}
            rows={history.data?.moves.toReversed()}
            pageSize={50}
            empty={t.noHistory}
            columns={[
              { header: t.since, cell: ({ since }) => <When at={since} /> },
              { header: w.pstn, cell: (move) => (isEmpty(move) ? <Badge>{t.empty}</Badge> : move.pstn) },
              { header: w.ims, cell: ({ ims }) => ims && <Domain name={ims} /> },
              { header: 'SEND-N', kind: 'number', cell: ({ sendN }) => sendN },
              { header: 'TTL', kind: 'number', cell: ({ ttl }) => ttl },
              role !== 'carrier' && {
                header: t.source,
                cell: ({ source }) => (
                  <span className="anywhere">
                    {source?.replace(/^admin$/, t.token).replace(/^import /, `${t.file} `)}
                  </span>
                ),
              },
            ]}
          />
        </Card>
      )}
      {isEditing && <RecordDialog number={number} initial={found.data} onClose={() => setEditing(false)} />}
    </>
  );
}

export function RecordPage(): ReactNode {
  const [t, [query, setQuery]] = [useTexts(texts), useSearchParams()];
  const number = query.get('number') ?? '';
  const [searches, setSearches] = useState(0);
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Card>
        <SearchForm
          label={t.number}
          inputMode="tel"
          value={number}
          read={(text) => /^0[1-9]\d{4,9}$/.exec(nationalNumber(text))?.[0]}
          fault={t.digits}
          onSearch={(next) => (next === number ? setSearches(searches + 1) : setQuery({ number: next }))}
        />
      </Card>
      {number && <RecordOf key={`${number} ${searches}`} number={number} />}
    </>
  );
}
