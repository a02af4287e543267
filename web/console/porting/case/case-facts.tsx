import type { ReactNode } from 'react';
import { useCountryWords } from '../../country/names.tsx';
import {
  Badge,
  Card,
  defineTexts,
  Facts,
  Instant,
  Table,
  TimeLeft,
  useNow,
  useText,
  useTexts,
  wordFor,
} from '../../kit.ts';
import type { Case, Range } from '../api.ts';
import { useCountry } from '../country.tsx';
import { MessageFacts } from '../messages/message-text.tsx';
import { countOf, countShared } from '../numbers.ts';
import { CaseLink, RangeText, useCount } from '../parts.tsx';
import { texts as shared } from '../texts.ts';
import { leftByReview } from './moves.ts';

const texts = defineTexts({
  request: ['Solicitud', 'Request'],
  execution: ['Fecha de ejecución', 'Date of execution'],
  related: ['Trámites relacionados', 'Related cases'],
  deadlines: ['Plazos', 'Deadlines'],
  passed: ['Ya pasó', 'Passed'],
  verdict: ['Dictamen', 'Verdict'],
  upheld: ['Procede', 'Upheld'],
  overturned: ['No procede', 'Overturned'],
  partly: ['En parte', 'Partly upheld'],
  rejection: ['Rechazo del donante', "The donor's rejection"],
  whole: ['Toda la solicitud', 'The whole request'],
  reversal: ['Reversión', 'Reversal'],
  origin: ['Origen', 'Grounds'],
  all: ['Ver todos los rangos', 'Show every range'],
});

const SHOWN_RANGES = 12;

function Ranges({ ranges }: { ranges: readonly Range[] }): ReactNode {
  const [t, count] = [useTexts(texts), useCount()];
  const listOf = (some: readonly Range[]): ReactNode => (
    <ul className="ranges">
      {some.map((range, index) => (
        <li key={index}>
          <RangeText range={range} />
        </li>
      ))}
    </ul>
  );
  return (
    <div>
      <h3>{count(ranges)}</h3>
      {listOf(ranges.slice(0, SHOWN_RANGES))}
      {ranges.length > SHOWN_RANGES && (
        <details>
          <summary>{t.all}</summary>
          {listOf(ranges.slice(SHOWN_RANGES))}
        </details>
      )}
    </div>
  );
}

const Comments = ({ children }: { children?: string }): ReactNode =>
  children && <blockquote className="comments">{children}</blockquote>;

export function RequestCard({ current }: { current: Case }): ReactNode {
  const [t, { profile, label, party }] = [useTexts(texts), useCountry()];
  const { parties, folioId, executionDate, numbers, related, request = {} } = current;
  const { from, to } = profile.wire.ranges;
  const roles = [...new Set([...Object.keys(profile.labels.roles), ...Object.keys(parties)])];
  return (
    <Card title={t.request}>
      <MessageFacts
        fields={Object.fromEntries(Object.entries(request).filter(([name]) => name !== from && name !== to))}
        before={[
          ...roles.map((role) => [label('roles', role), parties[role] && party(parties[role])] as const),
          [label('terms', 'folio'), folioId && <span className="mono">{folioId}</span>],
          [t.execution, executionDate && <Instant at={executionDate} />],
        ]}
      />
      {numbers.length > 0 && <Ranges ranges={numbers} />}
      {related && (
        <div>
          <h3>{t.related}</h3>
          <ul className="ranges">
            {related.map((id) => (
              <li key={id}>
                <CaseLink id={id} />
              </li>
            ))}
          </ul>
        </div>
      )}
    </Card>
  );
}

export function DeadlinesCard({ current: { deadlines, overdueSince } }: { current: Case }): ReactNode {
  const [t, text, now, { profile, label }] = [useTexts(texts), useText(), useNow(), useCountry()];
  const rows = Object.entries(deadlines)
    .map(([timer, at]) => ({ name: label('timers', timer), at, lapse: profile.labels.timers[timer]?.lapse }))
    .concat(overdueSince ? [{ name: t.verdict, at: overdueSince, lapse: undefined }] : [])
    .sort((one, other) => Date.parse(one.at) - Date.parse(other.at));
  if (rows.length === 0) return null;
  return (
    <Card title={t.deadlines}>
      {rows.map(({ name, at, lapse }) => (
        <div key={name}>
          <div className="row spread">
            <h3>{name}</h3>
            {/* A limit that only bars a message leaves nobody late. */}
            {at !== overdueSince && !lapse && Date.parse(at) <= now ? <Badge>{t.passed}</Badge> : <TimeLeft at={at} />}
          </div>
          <p className="muted">
            <Instant at={at} />
            {lapse && ` · ${text(lapse)}`}
          </p>
        </div>
      ))}
    </Card>
  );
}

/** @param listed whether to list the rejected ranges, which the reviewer's form does for itself */
export function RejectionCard({ current, listed = true }: { current: Case; listed?: boolean }): ReactNode {
  const [t, words, count, { profile, reason }] = [useTexts(texts), useTexts(shared), useCount(), useCountry()];
  const [{ rejection }, title] = [current, wordFor(useCountryWords(), 'rejection') ?? t.rejection];
  if (!rejection) return null;
  const left = leftByReview(profile, current);
  function verdictOn(ranges: readonly Range[]): ReactNode {
    const going = countShared(ranges, left!);
    return (
      <span className="nowrap">
        <Badge>{going === 0 ? t.upheld : going === countOf(ranges) ? t.overturned : t.partly}</Badge>
      </span>
    );
  }
  return (
    <Card
      title={title}
      lead={rejection.ranges ? count(rejection.ranges) : t.whole}
      actions={left && !rejection.ranges && verdictOn(current.numbers)}
    >
      {rejection.code && <p>{reason(rejection.code)}</p>}
      <Comments>{rejection.comments}</Comments>
      {listed && rejection.ranges && (
        <Table
          label={title}
          rows={rejection.ranges}
          pageSize={10}
          columns={[
            { header: words.numbers, cell: (range) => <RangeText range={range} /> },
            { header: words.reason, cell: ({ code }) => reason(code) },
            left !== undefined && { header: t.verdict, cell: (range) => verdictOn([range]) },
          ]}
        />
      )}
    </Card>
  );
}

export function ReversalCard({ current: { reversal } }: { current: Case }): ReactNode {
  const [t, { label }] = [useTexts(texts), useCountry()];
  if (!reversal) return null;
  return (
    <Card title={t.reversal}>
      <Facts
        facts={[
          [t.origin, label('reversalOrigins', reversal.origin)],
          [t.execution, reversal.date && <Instant at={reversal.date} />],
        ]}
      />
      <Comments>{reversal.comments}</Comments>
      <Ranges ranges={reversal.numbers} />
    </Card>
  );
}
