import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { Card, Empty, Instant, PageHeader, SelectField, Table, Tabs, useHas, usePaged, useTexts } from '../../kit.ts';
import { useCountry } from '../country.tsx';
import { texts as shared } from '../texts.ts';
import { Mailbox } from './mailbox.tsx';
import { Packages } from './packages.tsx';
import { texts } from './texts.ts';
import { Undelivered } from './undelivered.tsx';

function Unreadable({ participant }: { participant: string }): ReactNode {
  const [t, words] = [useTexts(texts), useTexts(shared)];
  const list = usePaged(
    '/{country}/journal/unreadable',
    { query: { participant, limit: 25, order: 'newest' } },
    ({ entries }) => entries,
  );
  return (
    <Card title={t.unreadable} lead={t.unreadableLead}>
      <Table
        label={t.unreadable}
        from={list}
        rows={list.data}
        empty={t.allRead}
        columns={[
          { header: words.date, cell: ({ at }) => <Instant at={at} seconds /> },
          {
            header: t.why,
            cell: ({ detail }) => (
              <span lang="en" className="cause">
                {detail?.cause as string}
              </span>
            ),
          },
        ]}
      />
    </Card>
  );
}

const VIEWS = { mailbox: Mailbox, undelivered: Undelivered, packages: Packages, unreadable: Unreadable };
const NAMES = Object.keys(VIEWS) as (keyof typeof VIEWS)[];
const NEEDS: Record<string, string> = { undelivered: 'GET /{country}/deliveries', packages: 'GET /{country}/packages' };

/** A carrier has its own messages, and the administrator chooses whose. */
export function MessagesPage(): ReactNode {
  const [t, words, { own, participants }] = [useTexts(texts), useTexts(shared), useCountry()];
  const [search, setSearch] = useSearchParams();
  const has = useHas();
  const names = NAMES.filter((name) => !NEEDS[name] || has(NEEDS[name]));
  const view = names.find((name) => name === search.get('view')) ?? 'mailbox';
  const participant = own ?? search.get('participant') ?? '';
  const show = (change: object): void =>
    setSearch({ view, ...(!own && { participant }), ...change }, { replace: true });
  const View = VIEWS[view];
  return (
    <>
      <PageHeader title={words.messages} />
      <div className="case-filters spread">
        <Tabs
          label={words.messages}
          value={view}
          onChange={(view) => show({ view })}
          options={names.map((name) => [name, t[name]])}
        />
        {!own && (
          <SelectField
            label={words.participant}
            value={participant}
            onChange={(participant) => show({ participant })}
            options={participants.map(({ code, name }) => [code, `${name} (${code})`])}
          />
        )}
      </div>
      {participant ? (
        <View key={participant} participant={participant} />
      ) : (
        <Card>
          <Empty>{t.choose}</Empty>
        </Card>
      )}
    </>
  );
}
