import type { ReactNode } from 'react';
import { Badge, Card, defineTexts, Instant, Table, useTexts } from '../../kit.ts';
import type { Case } from '../api.ts';
import { useCountry } from '../country.tsx';
import { texts as shared } from '../texts.ts';

const texts = defineTexts({
  tally: [
    (given: number, asked: number) => `Confirmaciones: ${given} de ${asked}`,
    (given: number, asked: number) => `${given} of ${asked} have confirmed`,
  ],
  confirmed: ['Confirmó', 'Confirmed'],
  missing: ['Falta', 'Not yet'],
});

/** A card for each broadcast, with those who have yet to confirm it first. */
export function Confirmations({ current: { confirmations = {} } }: { current: Case }): ReactNode {
  const [t, words, { event, party }] = [useTexts(texts), useTexts(shared), useCountry()];
  return Object.entries(confirmations).map(([type, asked]) => (
    <Card key={type} title={`${type} ${event(type)}`} lead={t.tally(asked.filter(({ at }) => at).length, asked.length)}>
      <Table
        label={event(type)}
        rows={asked.toSorted((one, other) => (one.at ?? '').localeCompare(other.at ?? ''))}
        rowKey={(one) => one.party}
        pageSize={10}
        columns={[
          { header: words.participant, cell: (one) => party(one.party) },
          {
            header: t.confirmed,
            cell: ({ at }) => (at ? <Instant at={at} /> : <Badge tone="warning">{t.missing}</Badge>),
          },
        ]}
      />
    </Card>
  ));
}
