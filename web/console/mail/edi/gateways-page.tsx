import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Badge, Card, common, defineTexts, Instant, PageHeader, Table, useGet, useTexts } from '../../kit.ts';

export const texts = defineTexts({
  title: ['Pasarelas NACCS', 'NACCS gateways'],
  lead: [
    'Cada una envía las solicitudes de un usuario al centro y recoge sus resultados.',
    "Each sends one user's requests to the centre, and collects the results.",
  ],
  none: ['Todavía no hay pasarelas.', 'There are no gateways yet.'],
  gateway: ['Pasarela', 'Gateway'],
  active: ['Activa', 'Active'],
  paused: ['En pausa', 'Paused'],
  failing: ['Con error', 'Failing'],
  last: ['Última consulta', 'Last poll'],
  next: ['Próxima consulta', 'Next poll'],
  never: ['Ninguna todavía', 'None yet'],
  now: ['En curso', 'Under way'],
  collected: [
    (count: number, repeats: number) => `Resultados: ${count}. Repetidos: ${repeats}`,
    (count: number, repeats: number) => `Results: ${count}. Repeats: ${repeats}`,
  ],
});

const POLL_MS = 10_000;

export function GatewaysPage(): ReactNode {
  const [t, c] = [useTexts(texts), useTexts(common)];
  const list = useGet('/mail/naccs/gateways', undefined, { everyMs: POLL_MS });
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Card>
        <Table
          label={t.title}
          from={list}
          rows={list.data?.gateways}
          rowKey={({ name }) => name}
          empty={t.none}
          columns={[
            {
              header: t.gateway,
              cell: ({ name, address }) => (
                <div>
                  <Link href={`/mail/exchanges?kind=naccs-gateway&party=${name}`}>{name}</Link>
                  <div className="muted anywhere">{address}</div>
                </div>
              ),
            },
            {
              header: c.state,
              cell: ({ paused, polling: { error } }) =>
                paused ? (
                  <Badge>{t.paused}</Badge>
                ) : (
                  <Badge tone={error ? 'bad' : 'good'}>{error ? t.failing : t.active}</Badge>
                ),
            },
            {
              header: t.last,
              cell: ({ polling: { lastAt, collected = 0, repeats = 0, error } }) =>
                lastAt ? (
                  <div>
                    <Instant at={lastAt} seconds />
                    <div className="muted">{t.collected(collected, repeats)}</div>
                    <div className="muted anywhere" lang="en">
                      {error}
                    </div>
                  </div>
                ) : (
                  t.never
                ),
            },
            { header: t.next, cell: ({ polling: { nextAt } }) => (nextAt ? <Instant at={nextAt} seconds /> : t.now) },
          ]}
        />
      </Card>
    </>
  );
}
