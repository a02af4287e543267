import { useState, type ReactNode } from 'react';
import {
  Card,
  common,
  Confirm,
  defineTexts,
  DownloadButton,
  Instant,
  Table,
  useAction,
  usePaged,
  useTexts,
} from '../../kit.ts';
import { Values } from './values.tsx';

const texts = defineTexts({
  resend: ['Enviar de nuevo', 'Send again'],
  'resend?': [
    'Si el centro ya tiene la solicitud, la procesará dos veces. Consúltelo antes.',
    'If the centre has the request already, it will process it twice. Inquire first.',
  ],
  sent: ['El centro la tiene', 'The centre has it'],
  'sent?': ['No se enviará de nuevo, y esperará sus resultados.', 'It is not sent again, and waits for its results.'],
  abandon: ['Abandonar', 'Abandon'],
  'abandon?': [
    'No se enviará más. Lo que el centro ya tenga no se retira.',
    'It is sent no more. What the centre has already is not withdrawn.',
  ],
  results: ['Resultados', 'Results'],
  none: ['No se ha recogido ningún resultado.', 'No result has been collected.'],
  output: ['Código de salida', 'Output code'],
  collected: ['Recogido', 'Collected'],
  content: ['Contenido', 'Content'],
});

const OPEN_TO = {
  sent: ['in-doubt'],
  resend: ['in-doubt', 'sent', 'refused', 'abandoned'],
  abandon: ['queued', 'in-doubt', 'busy', 'sent'],
};
type Decision = keyof typeof OPEN_TO;

const POLL_MS = 10_000;

interface Request {
  /** The gateway's. */
  readonly name: string;
  readonly id: string;
}

export function Decisions({ state, ...path }: Request & { state: string }): ReactNode {
  const t = useTexts(texts);
  const [decision, setDecision] = useState<Decision>();
  const decide = useAction((api) =>
    api.post('/mail/naccs/gateways/{name}/requests/{id}/decision', { path, body: { decision: decision! } }),
  );
  return (
    <>
      {(Object.keys(OPEN_TO) as Decision[])
        .filter((one) => OPEN_TO[one].includes(state))
        .map((one) => (
          <button key={one} type="button" onClick={() => setDecision(one)}>
            {t[one]}
          </button>
        ))}
      {decision && (
        <Confirm
          title={t[decision]}
          confirm={t[decision]}
          danger={decision !== 'sent'}
          action={decide}
          onClose={() => setDecision(undefined)}
        >
          <p>{t[`${decision}?`]}</p>
        </Confirm>
      )}
    </>
  );
}

export function Results(path: Request): ReactNode {
  const [t, c] = [useTexts(texts), useTexts(common)];
  const list = usePaged(
    '/mail/naccs/gateways/{name}/requests/{id}',
    { path, query: { limit: 20 } },
    ({ results }) => results,
    { everyMs: POLL_MS },
  );
  const filesOf = (result: number): string => `/mail/naccs/gateways/${path.name}/results/${result}/files`;
  return (
    <Card title={t.results}>
      <Table
        label={t.results}
        from={list}
        rowKey={({ number }) => number}
        empty={t.none}
        columns={[
          { header: t.output, cell: ({ output, type }) => [output, type].filter(Boolean).join(' · ') },
          { header: t.collected, cell: ({ collectedAt }) => <Instant at={collectedAt} /> },
          {
            header: t.content,
            cell: ({ subject, fields, lines, fault, files }) => (
              <div>
                <Values values={{ subject, fault, lines: lines?.join('\n'), files: files.map(({ name }) => name) }} />
                <Values values={fields ?? {}} />
              </div>
            ),
          },
          {
            header: c.actions,
            kind: 'actions',
            cell: ({ number }) => <DownloadButton path={`${filesOf(number)}/0`} name={`${path.name}-${number}.txt`} />,
          },
        ]}
      />
    </Card>
  );
}
