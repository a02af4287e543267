import { useState, type ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import { Card, Notice, PageHeader, useTexts, useViewer } from '../../kit.ts';
import type { Case } from '../api.ts';
import { DeadlinesCard, RejectionCard, RequestCard, ReversalCard } from '../case/case-facts.tsx';
import { WithCase } from '../case/with-case.tsx';
import { useCountry } from '../country.tsx';
import { DocumentDesk } from '../documents/documents.tsx';
import { CaseTable } from '../lists/case-table.tsx';
import { readSearch } from '../numbers.ts';
import { CaseLink, StateBadge } from '../parts.tsx';
import { texts as shared } from '../texts.ts';
import { texts } from './texts.ts';
import { VerdictForm } from './verdict-form.tsx';

export function QueuePage(): ReactNode {
  const [t, words, { role }, { profile }] = [useTexts(texts), useTexts(shared), useViewer(), useCountry()];
  const judged = readSearch(useSearchParams()[0].get('judged') ?? '', profile)[0]?.value;
  const offers = role === 'regulator' ? undefined : 'review';
  return (
    <>
      <PageHeader title={words.reviews} lead={t.order} />
      {judged && (
        <Notice tone="good">
          {t.recorded} <CaseLink id={judged} />
        </Notice>
      )}
      <Card>
        <CaseTable label={words.reviews} query={{ awaits: 'reviewer' }} empty={t.clear} offers={offers} />
      </Card>
    </>
  );
}

function Review({ current }: { current: Case }): ReactNode {
  const [t, words, { link }] = [useTexts(texts), useTexts(shared), useCountry()];
  const { portId, state, attachments, reversal } = current;
  const awaited = current.awaits === 'reviewer';
  // The form keeps what was chosen in it while the case is read again, but never serves for a later review.
  const round = current.history.findLastIndex((step) => step.state !== state);
  const [shown, setShown] = useState(awaited ? round : undefined);
  if (awaited && shown !== round) setShown(round);
  return (
    <>
      <PageHeader
        title={`${t.review} ${portId}`}
        lead={
          <span className="case-lead">
            <StateBadge state={state} />
          </span>
        }
        back={{ href: link('reviews'), label: words.reviews }}
      >
        <Link className="button" href={link('ports', portId)}>
          {t.wholeCase}
        </Link>
      </PageHeader>
      {!awaited && <Notice tone="warning">{t.notNow}</Notice>}
      <div className="columns review">
        <div className="stack">
          <DeadlinesCard current={current} />
          <RequestCard current={current} />
          {reversal ? <ReversalCard current={current} /> : <RejectionCard current={current} listed={!awaited} />}
        </div>
        {attachments && <DocumentDesk attachments={attachments} />}
        {shown !== undefined && <VerdictForm key={shown} current={current} />}
      </div>
    </>
  );
}

export const ReviewPage = (): ReactNode => <WithCase>{(current) => <Review current={current} />}</WithCase>;
