import { useState, type ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import {
  Card,
  defineTexts,
  Instant,
  matches,
  PageHeader,
  Table,
  Tabs,
  TextField,
  useHub,
  usePaged,
  useTexts,
  wordFor,
} from '../kit.ts';
import { ServiceContext } from '../shell/hub.ts';
import { events } from './journal-events.ts';
import { useServiceName } from './service-name.ts';

export const texts = defineTexts({
  title: ['Bitácora', 'Journal'],
  lead: ['Cada cambio que hizo el personal, y quién lo hizo.', 'Every change that the staff made, and who made it.'],
  service: ['Servicio', 'Service'],
  filter: ['Usuario, acción o dato', 'Login, action or detail'],
  none: ['No hay registros.', 'There is no entry.'],
  when: ['Cuándo', 'When'],
  who: ['Quién', 'Who'],
  what: ['Qué', 'What'],
  detail: ['Detalle', 'Detail'],
  token: ['Token del administrador', "Administrator's token"],
});

const LINE = 60;

function Detail({ detail }: { detail: unknown }): ReactNode {
  const parts = typeof detail === 'object' && detail !== null ? Object.entries(detail) : [];
  const line = parts
    .map(([key, value]) => `${key}: ${typeof value === 'string' ? value : JSON.stringify(value)}`)
    .join(' · ');
  if (line.length <= LINE) return line && <span className="muted anywhere">{line}</span>;
  return (
    <details>
      <summary className="muted anywhere">{line.slice(0, LINE)}…</summary>
      <pre>{JSON.stringify(detail, null, 2)}</pre>
    </details>
  );
}

/** Every service's journal has a country's shape, but for `actor` in place of `by`. */
function Entries({ filter }: { filter: string }): ReactNode {
  const [t, names] = [useTexts(texts), useTexts(events)];
  const list = usePaged(
    '/{country}/journal/staff',
    { query: { limit: 200, order: 'newest' } },
    ({ entries }) => entries,
  );
  function whoOf({ staff, by, actor = by }: { staff?: string; by?: string; actor?: string }): string {
    return staff ?? (actor === 'admin' ? t.token : (actor ?? ''));
  }
  const rows = list.data
    ?.map((entry) => ({
      ...entry,
      who: whoOf(entry),
      what: wordFor(names, entry.event) ?? entry.event,
    }))
    .filter(({ who, what, detail }) => !filter || matches(filter, who, what, JSON.stringify(detail)));
  return (
    <Table
      label={t.title}
      from={{ ...list, data: rows }}
      empty={t.none}
      columns={[
        { header: t.when, cell: ({ at }) => <Instant at={at} seconds /> },
        { header: t.who, cell: ({ who }) => who },
        { header: t.what, cell: ({ what }) => what },
        { header: t.detail, cell: ({ detail }) => <Detail detail={detail} /> },
      ]}
    />
  );
}

export function JournalPage(): ReactNode {
  const [t, serviceName, { services, openApi }] = [useTexts(texts), useServiceName(), useHub()];
  const journals = [...services, 'platform'].filter((service) => openApi.paths[`/${service}/journal/staff`]);
  const [query, setQuery] = useSearchParams();
  const [filter, setFilter] = useState('');
  const shown = journals.find((service) => service === query.get('of')) ?? journals[0]!;
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Card>
        <div className="toolbar">
          <Tabs
            label={t.service}
            value={shown}
            onChange={(of) => setQuery({ of })}
            options={journals.map((one) => [one, serviceName(one)])}
          />
          <TextField type="search" label={t.filter} value={filter} onChange={setFilter} />
        </div>
        <ServiceContext key={shown} value={shown}>
          <Entries filter={filter} />
        </ServiceContext>
      </Card>
    </>
  );
}
