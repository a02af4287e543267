import { useState, type ReactNode } from 'react';
import { Badge, Card, defineTexts, Instant, matches, PageHeader, Table, TextField, useGet, useTexts } from '../kit.ts';

export const texts = defineTexts({
  title: ['Bandeja de SMS', 'SMS inbox'],
  lead: [
    'Los últimos 100 mensajes que habrían llegado a un teléfono, como los NIP.',
    'The last 100 messages that would have reached a phone, such as PINs.',
  ],
  filter: ['Número o texto', 'Number or text'],
  none: ['No hay mensajes.', 'There is no message.'],
  when: ['Enviado', 'Sent'],
  to: ['Para', 'To'],
  text: ['Texto', 'Text'],
  port: [(port: number) => `Puerto ${port}`, (port: number) => `Port ${port}`],
});

const POLL_MS = 3000;

export function SmsPage(): ReactNode {
  const t = useTexts(texts);
  const inbox = useGet('/sandbox/sms/recent', undefined, { everyMs: POLL_MS });
  const [filter, setFilter] = useState('');
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <Card>
        <TextField type="search" label={t.filter} value={filter} onChange={setFilter} />
        <Table
          label={t.title}
          from={inbox}
          rows={inbox.data?.messages.filter(({ to, text }) => matches(filter, to, text))}
          pageSize={25}
          empty={t.none}
          columns={[
            { header: t.when, cell: ({ at }) => at && <Instant at={at} /> },
            { header: t.to, cell: ({ to }) => <code>{to}</code> },
            {
              header: t.text,
              cell: ({ text, port }) => (
                <span className="anywhere">
                  {port !== undefined && <Badge>{t.port(port)}</Badge>} {text}
                </span>
              ),
            },
          ]}
        />
      </Card>
    </>
  );
}
