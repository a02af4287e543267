import type { ReactNode } from 'react';
import { Link, useParams } from 'wouter';
import { useOwnFields } from '../../country/own-fields.tsx';
import {
  ApiError,
  Card,
  common,
  defineTexts,
  Empty,
  Facts,
  Instant,
  Loaded,
  PageHeader,
  Table,
  useAnswerSchema,
  useGet,
  useText,
  useTexts,
} from '../../kit.ts';
import { openers } from '../case/moves.ts';
import { useCountry } from '../country.tsx';
import { CaseLink } from '../parts.tsx';
import { texts as shared } from '../texts.ts';
import { CaseTable } from './case-table.tsx';
import { SearchBox } from './search-box.tsx';

const texts = defineTexts({
  number: ['Número', 'Number'],
  serving: ['Quién lo atiende hoy', 'Who serves it today'],
  unassigned: ['El plan de numeración no asigna este número.', 'The numbering plan does not assign this number.'],
  kind: ['Tipo', 'Kind'],
  ported: ['Portado', 'Ported'],
  history: ['Historial', 'History'],
  since: ['Desde', 'Since'],
  neverMoved: ['Nunca ha cambiado de proveedor.', 'It has never changed provider.'],
  noCases: ['No se encontró ningún trámite.', 'No case was found.'],
});

const COMMON = ['number', 'ida', 'cr', 'kind', 'ported'];

export function NumberPage(): ReactNode {
  const [t, words, { yes, no }, text] = [useTexts(texts), useTexts(shared), useTexts(common), useText()];
  const { profile, own, link, label, party } = useCountry();
  const { number = '' } = useParams();
  const serving = useGet('/{country}/numbers/{number}', { path: { number } });
  const history = useGet('/{country}/numbers/{number}/history', { path: { number } });
  const { properties = {} } = useAnswerSchema('GET /{country}/numbers/{number}');
  const others = useOwnFields(Object.keys(properties).filter((name) => !COMMON.includes(name)));
  const [request] = openers(profile);

  return (
    <>
      <PageHeader title={`${t.number} ${number}`} back={{ href: link('ports'), label: words.cases }}>
        {own && request && serving.data && serving.data.ida !== own && (
          <Link className="button primary" href={`${link('new', request)}?number=${number}`}>
            {text(profile.forms[request]!.action)}
          </Link>
        )}
      </PageHeader>
      <SearchBox initial={number} />
      <Card title={t.serving}>
        {serving.error instanceof ApiError && serving.error.status === 404 ? (
          <Empty>{t.unassigned}</Empty>
        ) : (
          <Loaded from={serving}>
            {({ ida, cr, kind, ported }) => (
              <Facts
                facts={[
                  [label('terms', 'provider'), party(ida)],
                  [label('terms', 'network'), party(cr)],
                  [t.kind, kind && label('numberKinds', kind)],
                  [t.ported, ported ? yes : no],
                  ...others.map(({ header, cell }) => [header, cell(serving.data!)] as const),
                ]}
              />
            )}
          </Loaded>
        )}
      </Card>
      <Card title={words.cases}>
        <CaseTable label={words.cases} query={{ number }} empty={t.noCases} />
      </Card>
      <Card title={t.history}>
        <Table
          label={t.history}
          from={history}
          rows={history.data?.moves.toReversed()}
          pageSize={25}
          empty={t.neverMoved}
          columns={[
            { header: t.since, cell: ({ since }) => <Instant at={since} /> },
            { header: label('terms', 'provider'), cell: ({ ida }) => party(ida) },
            { header: label('terms', 'network'), cell: ({ cr }) => party(cr) },
            {
              header: label('terms', 'caseId'),
              // A move is known to every carrier, and its case only to its parties.
              cell: ({ portId }) => (own ? <span className="mono">{portId}</span> : <CaseLink id={portId} />),
            },
          ]}
        />
      </Card>
    </>
  );
}
