import { useState, type ReactNode } from 'react';
import {
  Badge,
  common,
  Confirm,
  defineTexts,
  Notice,
  Table,
  useAction,
  useTexts,
  type Answer,
  type Paged,
} from '../kit.ts';
import { Line, Said, useMayAct, useOperators, words } from './parts.tsx';

type Finding = Answer<'get', '/de/findings'>['findings'][number];
type Proposal = Finding['proposals'][number];

export const kinds = defineTexts({
  lone: ['Sin pareja', 'Lone'],
  'set-aside': ['Descartado', 'Set aside'],
  contested: ['Objetado', 'Contested'],
  warning: ['Dudoso', 'Doubtful'],
});

const texts = defineTexts({
  findings: ['Hallazgos', 'Findings'],
  none: ['No hay hallazgos.', 'There are no findings.'],
  half: [
    (status: string, of: string) => `Publicar el ${status} de ${of}`,
    (status: string, of: string) => `Publish the ${status} of ${of}`,
  ],
  message: [(code: string) => `Mensaje unilateral ${code}`, (code: string) => `Single message ${code}`],
  halfMeans: [
    'Con él se completa la pareja, y todos los operadores cambian su enrutamiento.',
    'It completes the pair, and every operator changes its routing.',
  ],
  messageMeans: [
    (day: string) => `Se permite desde el ${day}. Antes pida al otro operador que publique su registro.`,
    (day: string) => `It is allowed from ${day}. First ask the other operator to publish its record.`,
  ],
});

const TONES = { lone: 'info', 'set-aside': 'bad', contested: 'warning', warning: 'warning' } as const;

/** With a button for each proposal that is for an operator of the user's. */
export function FindingsTable({ from }: { from: Paged<Finding> }): ReactNode {
  const [t, k, w, c] = [useTexts(texts), useTexts(kinds), useTexts(words), useTexts(common)];
  const [mayAct, operators, [chosen, choose]] = [useMayAct(), useOperators(), useState<Proposal>()];
  const isOurs = ({ operator }: Proposal): boolean =>
    mayAct(operator) && !!operators?.some(({ code, kind }) => code === operator && kind === 'hosted');
  const nameOf = ({ code, record, operator }: Proposal): string =>
    code ? t.message(code) : t.half(record.status, operator);
  const [publishedOn, setPublishedOn] = useState<string>();
  const send = useAction(
    (api) => {
      const { operator: participant, code, record } = chosen!;
      return code
        ? api.post('/de/corrections', { query: { participant }, body: { code, record } })
        : api.post('/de/records', { query: { participant }, body: { records: [record] } });
    },
    ({ queued }) => setPublishedOn(queued[0]?.publishedOn),
  );
  return (
    <>
      {publishedOn && <Notice tone="good">{w.queued(publishedOn)}</Notice>}
      <Table
        label={t.findings}
        from={from}
        empty={t.none}
        columns={[
          { header: c.state, cell: ({ kind }) => <Badge tone={TONES[kind]}>{k[kind]}</Badge> },
          { header: w.file, cell: ({ author, file }) => `${author} ${file ?? ''}` },
          {
            header: w.line,
            cell: ({ line, reason }) => (
              <>
                <Line text={line} />
                <div className="muted">
                  <Said text={reason} />
                </div>
              </>
            ),
          },
          mayAct() && {
            header: c.actions,
            kind: 'actions',
            cell: ({ proposals }) =>
              proposals.filter(isOurs).map((proposal) => (
                <button key={nameOf(proposal)} type="button" onClick={() => choose(proposal)}>
                  {nameOf(proposal)}
                </button>
              )),
          },
        ]}
      />
      {chosen && (
        <Confirm title={nameOf(chosen)} confirm={w.queue} action={send} onClose={() => choose(undefined)}>
          <Line text={[chosen.record.from, chosen.record.to, chosen.record.date].filter(Boolean).join(' · ')} />
          <p>{chosen.code ? t.messageMeans(chosen.day) : t.halfMeans}</p>
        </Confirm>
      )}
    </>
  );
}
