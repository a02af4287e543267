import { useState, type ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import {
  Card,
  common,
  Form,
  Instant,
  PageHeader,
  SelectField,
  Table,
  Tabs,
  TextField,
  usePaged,
  useTexts,
} from '../../kit.ts';
import { kindOf, KINDS, State, stateNames, STATES, type Kind } from './states.tsx';
import { texts } from './texts.ts';

const POLL_MS = 10_000;

interface Filter {
  readonly kind: Kind;
  readonly state: string;
  readonly party: string;
}

function Filters({ filter, onChange }: { filter: Filter; onChange: (filter: Filter) => void }): ReactNode {
  const [t, c, names] = [useTexts(texts), useTexts(common), useTexts(stateNames)];
  const [typed, setTyped] = useState(filter.party);
  const party = typed.trim();
  return (
    <Form inline submit={c.search} onSubmit={() => onChange({ ...filter, party })}>
      <SelectField
        label={c.state}
        options={[['', t.any], ...STATES[filter.kind].map((state) => [state, names[state]] as const)]}
        value={filter.state}
        onChange={(state) => onChange({ ...filter, state, party })}
      />
      <TextField label={t.party} type="search" autoCapitalize="none" value={typed} onChange={setTyped} />
    </Form>
  );
}

export function ExchangesPage(): ReactNode {
  const [t, c, [search, setSearch]] = [useTexts(texts), useTexts(common), useSearchParams()];
  const [kind, state, party] = [kindOf(search.get('kind')), search.get('state') ?? '', search.get('party') ?? ''];
  const query = { limit: 50, state: state || undefined, party: party || undefined };
  const list = usePaged('/mail/exchanges/{kind}', { path: { kind }, query }, ({ exchanges }) => exchanges, {
    everyMs: POLL_MS,
  });
  const show = (filter: Partial<Filter>): void => setSearch(Object.entries(filter).filter(([, value]) => value));
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Tabs
        label={t.kind}
        options={KINDS.map((one) => [one, t[one]])}
        value={kind}
        onChange={(kind) => show({ kind })}
      />
      <Card>
        <Filters key={`${kind} ${party}`} filter={{ kind, state, party }} onChange={show} />
        <Table
          label={t[kind]}
          from={list}
          rowKey={({ id }) => id}
          empty={t.none}
          columns={[
            {
              header: t.exchange,
              cell: ({ id, title }) => (
                <Link href={`/mail/exchanges/${kind}/${id}`} className={title.length > 16 ? 'anywhere' : undefined}>
                  {title}
                </Link>
              ),
            },
            {
              header: t.party,
              cell: ({ party }) => <span className={party.length > 16 ? 'anywhere' : undefined}>{party}</span>,
            },
            { header: t.at, cell: ({ at }) => <Instant at={at} /> },
            {
              header: c.state,
              cell: ({ state, reason }) => (
                <div>
                  <State state={state} />
                  {reason && (
                    <div className="muted anywhere" lang="en">
                      {reason}
                    </div>
                  )}
                </div>
              ),
            },
          ]}
        />
      </Card>
    </>
  );
}
