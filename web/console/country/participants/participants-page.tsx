import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import {
  Badge,
  Card,
  common,
  matches,
  PageHeader,
  Table,
  TextField,
  useGet,
  useService,
  useTexts,
  wordFor,
} from '../../kit.ts';
import { useCountryWords } from '../names.tsx';
import { ParticipantForm, type Participant } from './participant-form.tsx';
import { useShape } from './shape.ts';
import { texts, words } from './texts.ts';

/** Where a country can cut a participant off, and has. */
export function statusOf(participant: Participant): string | undefined {
  const { status } = participant as { status?: string };
  return status === 'connected' ? undefined : status;
}

export function Standing(participant: Participant): ReactNode {
  const [t, w] = [useTexts(texts), useCountryWords()];
  const { suspended, madeUp } = participant;
  const status = statusOf(participant);
  const bar = status ? wordFor(w, `status=${status}`) : suspended && t.suspended;
  return (
    <>
      <Badge tone={bar ? 'bad' : 'good'}>{bar || t.active}</Badge> {madeUp && <Badge tone="warning">{t.madeUp}</Badge>}
    </>
  );
}

export function ParticipantsPage(): ReactNode {
  const [t, w, c, service] = [useTexts(texts), useTexts(words), useTexts(common), useService()];
  const list = useGet('/{country}/participants');
  const { hasGateways, own, kindOf } = useShape();
  const [adding, setAdding] = useState(false);
  const [filter, setFilter] = useState('');
  return (
    <>
      <PageHeader title={t.title} lead={hasGateways ? t.lead : t.mailboxLead}>
        <button type="button" className="primary" onClick={() => setAdding(true)}>
          {t.add}
        </button>
      </PageHeader>
      <Card>
        <TextField type="search" label={t.filter} value={filter} onChange={setFilter} />
        <Table
          label={t.title}
          from={list}
          rows={list.data?.participants.filter(({ code, name }) => matches(filter, code, name))}
          pageSize={100}
          empty={filter ? t.noMatch : t.none}
          columns={[
            { header: w.code, cell: ({ code }) => <code>{code}</code> },
            { header: w.name, cell: ({ code, name }) => <Link href={`/${service}/participants/${code}`}>{name}</Link> },
            { header: w.kind, cell: ({ kind }) => kindOf(kind) },
            // The others are on its own page.
            ...own.slice(0, 1),
            hasGateways && { header: t.delivery, cell: ({ gateways }) => (gateways ? t.gateway : t.mailbox) },
            { header: c.state, cell: (participant) => <Standing {...participant} /> },
          ]}
        />
      </Card>
      {adding && <ParticipantForm onClose={() => setAdding(false)} />}
    </>
  );
}
