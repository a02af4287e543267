import type { ReactNode } from 'react';
import { Link, useParams } from 'wouter';
import {
  Card,
  common,
  Facts,
  Instant,
  Loaded,
  Notice,
  PageHeader,
  Table,
  useGet,
  useTexts,
  wordFor,
  type Answer,
} from '../../kit.ts';
import { Decisions, Results } from './naccs-request.tsx';
import { kindOf, State, toneOf, type Kind } from './states.tsx';
import { factNames, texts } from './texts.ts';
import { Values } from './values.tsx';

type Exchange = Answer<'get', '/mail/exchanges/{kind}/{id}'>;

const POLL_MS = 5000;

function Summary({ kind, exchange: { id, at, party, state, facts } }: { kind: Kind; exchange: Exchange }): ReactNode {
  const [t, c, names] = [useTexts(texts), useTexts(common), useTexts(factNames)];
  const shown = (name: string, value: string | number): ReactNode =>
    name === 'continues' ? (
      <Link href={`/mail/exchanges/${kind}/${value}`}>{value}</Link>
    ) : (
      <span className="anywhere">{value}</span>
    );
  return (
    <Card>
      <Facts
        facts={[
          [c.state, <State state={state} />],
          [t.party, shown('party', party)],
          [t.at, <Instant at={at} seconds />],
          ['ID', shown('id', id)],
          ...Object.entries(facts).map(
            ([name, value]) => [wordFor(names, name) ?? name, value && shown(name, value)] as const,
          ),
        ]}
      />
    </Card>
  );
}

function Journal({ exchange: { steps, hasEarlierSteps } }: { exchange: Exchange }): ReactNode {
  const [t, c] = [useTexts(texts), useTexts(common)];
  return (
    <Card title={t.journal} lead={hasEarlierSteps && t.earlier}>
      <Table
        label={t.journal}
        rows={steps}
        columns={[
          { header: t.at, cell: ({ at }) => <Instant at={at} seconds /> },
          {
            header: t.step,
            cell: ({ event, actor, staff }) => (
              <div>
                <span lang="en">{event}</span>
                <div className={actor.length > 24 ? 'muted anywhere' : 'muted'}>
                  {staff ? `${actor} · ${staff}` : actor}
                </div>
              </div>
            ),
          },
          { header: c.state, cell: ({ outcome }) => <State state={outcome} /> },
          { header: t.detail, cell: ({ detail }) => <Values values={detail} /> },
        ]}
      />
    </Card>
  );
}

export function ExchangePage(): ReactNode {
  const [t, { kind: named, id = '' }] = [useTexts(texts), useParams()];
  const kind = kindOf(named);
  const found = useGet('/mail/exchanges/{kind}/{id}', { path: { kind, id } }, { everyMs: POLL_MS });
  const isRequest = kind === 'naccs-gateway' && found.data !== undefined && found.data.state !== 'unasked';
  return (
    <>
      <PageHeader
        title={found.data?.title ?? t.exchange}
        back={{ href: `/mail/exchanges?kind=${kind}`, label: t[kind] }}
      >
        {isRequest && <Decisions name={found.data.party} id={id} state={found.data.state} />}
      </PageHeader>
      <Loaded from={found}>
        {(exchange) => (
          <>
            {exchange.reason && (
              <Notice tone={toneOf(exchange.state) === 'bad' ? 'bad' : 'warning'}>
                <span className="anywhere" lang="en">
                  {exchange.reason}
                </span>
              </Notice>
            )}
            <Summary kind={kind} exchange={exchange} />
            {isRequest && <Results name={exchange.party} id={String(exchange.facts.continues ?? id)} />}
            <Journal exchange={exchange} />
          </>
        )}
      </Loaded>
    </>
  );
}
