import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { defineTexts, Instant, Table, TimeLeft, usePaged, useText, useTexts } from '../../kit.ts';
import type { CaseSummary } from '../api.ts';
import { answersTo } from '../case/moves.ts';
import { useCountry } from '../country.tsx';
import { CaseLink, RangeText, StateBadge, useCount } from '../parts.tsx';
import { REFRESH_MS, texts as shared } from '../texts.ts';

const texts = defineTexts({
  parties: ['Participantes', 'Parties'],
  deadline: ['Plazo', 'Deadline'],
  executes: ['Ejecución:', 'Execution:'],
  turn: ['Turno:', 'Turn:'],
  review: ['Dictaminar', 'Review'],
});

interface Props {
  readonly label: string;
  readonly query: { awaits?: string; participant?: string; number?: string; folio?: string; limit?: number };
  readonly empty: ReactNode;
  /** A button on each row, for a list of what awaits the user. */
  readonly offers?: 'answer' | 'review';
}

export function CaseTable({ label, query, empty, offers }: Props): ReactNode {
  const [t, words, text, count] = [useTexts(texts), useTexts(shared), useText(), useCount()];
  const { profile, own, link, label: labelOf, party } = useCountry();
  const cases = usePaged('/{country}/ports', { query: { limit: 25, ...query } }, ({ cases }) => cases, {
    everyMs: REFRESH_MS,
  });

  function partiesOf({ parties }: CaseSummary): ReactNode {
    const codes = Object.keys(profile.labels.roles).flatMap((role) => parties[role] ?? []);
    return [...new Set(codes)].slice(0, 2).map((code, index) => (
      <div key={code}>
        {index > 0 && '→\u00a0'}
        {party(code)}
      </div>
    ));
  }

  function deadlineOf({ deadline, awaits, executionDate }: CaseSummary): ReactNode {
    if (deadline)
      return (
        <>
          <TimeLeft at={deadline.at} />
          {awaits && !query.awaits && <small>{`${t.turn} ${party(awaits)}`}</small>}
        </>
      );
    return (
      executionDate && (
        <small>
          {t.executes} <Instant at={executionDate} />
        </small>
      )
    );
  }

  function buttonOf(row: CaseSummary): ReactNode {
    const [type] = answersTo(profile, row, own);
    const href = offers === 'review' ? link('reviews', row.portId) : type && link('ports', row.portId, 'send', type);
    return (
      href && (
        <Link className="button" href={href}>
          {offers === 'review' ? t.review : text(profile.forms[type!]!.action)}
        </Link>
      )
    );
  }

  return (
    <Table
      label={label}
      from={cases}
      rowKey={({ portId }) => portId}
      empty={empty}
      columns={[
        {
          header: words.case,
          cell: ({ portId, process, openedAt }: CaseSummary) => (
            <>
              <CaseLink id={portId} />
              <small className="opened">
                {labelOf('processes', process)} · <Instant at={openedAt} />
              </small>
            </>
          ),
        },
        {
          header: words.numbers,
          cell: ({ numbers: [first], numberCount }) =>
            first && (
              <>
                <RangeText range={{ from: first.from, to: first.from }} />
                {numberCount > 1 && <small className="nowrap">{count(numberCount)}</small>}
              </>
            ),
        },
        { header: t.parties, cell: partiesOf },
        {
          header: words.state,
          cell: ({ state }) => (
            <span className="state">
              <StateBadge state={state} />
            </span>
          ),
        },
        { header: t.deadline, cell: deadlineOf },
        offers !== undefined && { header: words.actions, kind: 'actions', cell: buttonOf },
      ]}
    />
  );
}
