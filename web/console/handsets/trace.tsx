import type { ReactNode } from 'react';
import {
  Badge,
  Card,
  defineTexts,
  Instant,
  PageHeader,
  Table,
  useGet,
  useTexts,
  type Answer,
  type Loadable,
  type Tone,
} from '../kit.ts';
import { TenantField, useTenant } from './tenant.tsx';

/** The hub writes a trace's entries within this time. */
export const TRACE_MS = 5000;

export const methods = defineTexts({
  token: ['Token', 'Token'],
  cellular: ['Red celular', 'Cellular network'],
  sms: ['Contraseña por SMS', 'Password by SMS'],
  code: ['Código de alta', 'Enrolment code'],
  'eap-aka': ['SIM (EAP-AKA)', 'SIM (EAP-AKA)'],
  gba: ['SIM (GBA)', 'SIM (GBA)'],
  oidc: ['OpenID Connect', 'OpenID Connect'],
});

const texts = defineTexts({
  title: ['Solicitudes sin suscriptor', 'Unknown requests'],
  lead: [
    'Las más recientes que no nombraron a ningún suscriptor. Las de un suscriptor están en su página.',
    "The latest that named no subscriber. A subscriber's own are on its page.",
  ],
  none: ['No hay solicitudes recientes.', 'There are no recent requests.'],
  at: ['Fecha', 'When'],
  answer: ['Respuesta', 'Answer'],
  why: ['Por qué', 'Why'],
  client: ['Cliente', 'Client'],
  times: [(count: number) => `${count} veces`, (count: number) => `${count} times`],
});

const toneOf = (status?: number): Tone =>
  status === undefined
    ? 'info'
    : status < 300
      ? 'good'
      : [401, 511].includes(status) || status < 400
        ? 'neutral'
        : 'bad';

export function Trace({ label, from }: { label: string; from: Loadable<Answer<'get', '/spdc/trace'>> }): ReactNode {
  const [t, method] = [useTexts(texts), useTexts(methods)];
  return (
    <Table
      label={label}
      from={from}
      rows={from.data?.entries.toReversed()}
      pageSize={15}
      empty={t.none}
      columns={[
        {
          header: t.at,
          cell: ({ at, times }) => (
            <>
              <Instant at={at} seconds />
              {times && <p className="hint">{t.times(times)}</p>}
            </>
          ),
        },
        { header: t.answer, cell: ({ status }) => <Badge tone={toneOf(status)}>{status ?? 'SMS'}</Badge> },
        {
          header: t.why,
          cell: (one) => (
            <>
              <span lang="en">{one.why}</span>
              {one.method && <p className="hint">{method[one.method]}</p>}
            </>
          ),
        },
        {
          header: t.client,
          cell: (one) => (
            <>
              {one.client}
              <p className="hint">{[one.claimed, one.from, one.host].filter(Boolean).join(' · ')}</p>
            </>
          ),
        },
      ]}
    />
  );
}

export function StrangersPage(): ReactNode {
  const [t, [tenant]] = [useTexts(texts), useTenant()];
  const trace = useGet('/spdc/trace', { query: { tenant } }, { everyMs: TRACE_MS });
  return (
    <>
      <PageHeader title={t.title} lead={t.lead} />
      <TenantField />
      <Card>
        <Trace label={t.title} from={trace} />
      </Card>
    </>
  );
}
