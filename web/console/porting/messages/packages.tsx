import type { ReactNode } from 'react';
import { Link } from 'wouter';
import {
  Badge,
  Card,
  defineTexts,
  ErrorNotice,
  Instant,
  Table,
  useAction,
  useGet,
  usePaged,
  useTexts,
  type Tone,
} from '../../kit.ts';
import { REFRESH_MS, texts as shared } from '../texts.ts';

const texts = defineTexts({
  failing: ['Paquetes que no llegan', 'Packages that are not getting through'],
  failingLead: [
    'Se reintentan solos, en la sede principal y en la de respaldo. Lo que viene detrás espera en orden.',
    'They are tried again by themselves, at the main site and the second. What comes after waits in order.',
  ],
  noneFailing: ['Ninguna sede está fallando.', 'No site is failing.'],
  history: ['Paquetes', 'Packages'],
  historyLead: ['Los del servicio web, en ambos sentidos.', 'Those of the web service, both ways.'],
  none: ['No ha habido ningún paquete.', 'There has been no package.'],
  package: ['Paquete', 'Package'],
  since: ['Desde', 'Since'],
  tries: ['Intentos', 'Tries'],
  cause: ['Causa', 'Cause'],
  retry: ['Reintentar ahora', 'Try now'],
  way: ['Sentido', 'Way'],
  in: ['Del operador', 'From the operator'],
  out: ['Al operador', 'To the operator'],
  messages: ['Mensajes', 'Messages'],
  outcome: ['Resultado', 'Outcome'],
  accepted: ['Aceptado', 'Accepted'],
  refused: ['Rechazado', 'Refused'],
  repeat: ['Repetido', 'Repeated'],
  failed: ['Falló', 'Failed'],
  incident: ['Incidente', 'Incident'],
});

const TONES: Record<string, Tone> = {
  accepted: 'good',
  refused: 'bad',
  repeat: 'info',
  failed: 'warning',
  incident: 'bad',
};

interface Named {
  readonly stream?: string;
  readonly type?: string;
  readonly date?: string;
  readonly number?: number;
  readonly referenceId?: string;
}

function Name({ stream, type, date, number, referenceId }: Named): ReactNode {
  const kind = stream === 'mnp' || stream === 'fnp' ? stream.toUpperCase() : undefined;
  const place = stream === 'exchange' ? referenceId : number ? `${date} #${number}` : undefined;
  return (
    <>
      <code>{[type, kind].filter(Boolean).join(' ') || '—'}</code> <small>{place}</small>
    </>
  );
}

const Cause = ({ children }: { children: ReactNode }): ReactNode => (
  <span lang="en" className="cause anywhere">
    {children}
  </span>
);

/** @param participant without it, everyone's */
export function FailingLines({ participant }: { participant?: string }): ReactNode {
  const [t, words] = [useTexts(texts), useTexts(shared)];
  const list = useGet('/pl/lines', undefined, { everyMs: REFRESH_MS });
  const retry = useAction((api, code: string) => api.post('/pl/lines/retry', { body: { participant: code } }));
  const rows = list.data?.lines.flatMap(({ failure, ...line }) =>
    failure && line.participant === (participant ?? line.participant) ? [{ ...line, ...failure }] : [],
  );
  return (
    <Card title={t.failing} lead={t.failingLead}>
      <ErrorNotice error={retry.error} />
      <Table
        label={t.failing}
        from={list}
        rows={rows}
        empty={t.noneFailing}
        columns={[
          participant === undefined && {
            header: words.participant,
            cell: ({ participant: code }) => (
              <Link href={`/pl/messages?view=packages&participant=${code}`}>{code}</Link>
            ),
          },
          { header: t.package, cell: ({ stream, waiting }) => <Name stream={stream} {...waiting} /> },
          {
            header: t.since,
            cell: ({ since, isIncident }) => (
              <>
                <Instant at={since} /> {isIncident && <Badge tone="bad">{t.incident}</Badge>}
              </>
            ),
          },
          { header: t.tries, kind: 'number', cell: ({ tries }) => tries },
          { header: t.cause, cell: ({ cause }) => <Cause>{cause}</Cause> },
          {
            header: words.actions,
            kind: 'actions',
            cell: ({ participant: code }) => (
              <button type="button" onClick={() => retry.mutate(code)}>
                {t.retry}
              </button>
            ),
          },
        ]}
      />
    </Card>
  );
}

export function Packages({ participant }: { participant: string }): ReactNode {
  const [t, words] = [useTexts(texts), useTexts(shared)];
  const list = usePaged('/pl/packages', { query: { participant, limit: 25 } }, ({ packages }) => packages, {
    everyMs: REFRESH_MS,
  });
  return (
    <>
      <FailingLines participant={participant} />
      <Card title={t.history} lead={t.historyLead}>
        <Table
          label={t.history}
          from={list}
          rows={list.data}
          empty={t.none}
          columns={[
            { header: words.date, cell: ({ at }) => <Instant at={at} seconds /> },
            { header: t.way, cell: ({ direction }) => t[direction] },
            { header: t.package, cell: (entry) => <Name {...entry} /> },
            { header: t.messages, kind: 'number', cell: ({ messages }) => messages },
            {
              header: t.outcome,
              cell: ({ outcome, reason, description }) => (
                <>
                  <Badge tone={TONES[outcome]}>{t[outcome]}</Badge>{' '}
                  {reason !== 0 && <Cause>{[reason, description].filter(Boolean).join(': ')}</Cause>}
                </>
              ),
            },
          ]}
        />
      </Card>
    </>
  );
}
