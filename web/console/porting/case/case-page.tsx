import { lazy, Suspense, type ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import { defineTexts, Loading, Notice, PageHeader, useText, useTexts, useViewer } from '../../kit.ts';
import type { Case } from '../api.ts';
import { useCountry } from '../country.tsx';
import { DocumentList } from '../documents/documents.tsx';
import { texts as forms } from '../forms/texts.ts';
import { StateBadge } from '../parts.tsx';
import { texts as shared } from '../texts.ts';
import { DeadlinesCard, RejectionCard, RequestCard, ReversalCard } from './case-facts.tsx';
import { Confirmations } from './confirmations.tsx';
import { EndCase } from './end-case.tsx';
import { Journal, Outcome, useJournal } from './journal.tsx';
import { answersTo, flowOf, rowOf } from './moves.ts';
import { Timeline } from './timeline.tsx';
import { WithCase } from './with-case.tsx';

const FlowDiagram = lazy(() => import('./flow-diagram.tsx'));

const texts = defineTexts({
  yourTurn: ['Espera su respuesta', 'It awaits your answer'],
  turn: ['En espera de:', 'Awaiting:'],
  review: ['Dictaminar', 'Review'],
  accepted: forms.accepted,
  queued: ['Mensaje en cola hasta el horario hábil:', 'Message queued until business hours:'],
});

/** What the user may do in the case's state. */
function Moves({ current }: { current: Case }): ReactNode {
  const [t, text, { role }, { profile, own, link }] = [useTexts(texts), useText(), useViewer(), useCountry()];
  const { signals = {} } = rowOf(profile, current);
  return (
    <>
      {answersTo(profile, current, own).map((type, index) => (
        <Link
          key={type}
          className={profile.forms[type]!.grave ? 'button grave' : index === 0 ? 'button primary' : 'button'}
          href={link('ports', current.portId, 'send', type)}
        >
          {text(profile.forms[type]!.action)}
        </Link>
      ))}
      {signals.review && (role === 'reviewer' || role === 'administrator') && (
        <Link className="button primary" href={link('reviews', current.portId)}>
          {t.review}
        </Link>
      )}
      {signals.end && role === 'administrator' && <EndCase id={current.portId} />}
    </>
  );
}

function CaseView({ current }: { current: Case }): ReactNode {
  const [t, words, { profile, own, link, label, event, party }] = [useTexts(texts), useTexts(shared), useCountry()];
  const [search] = useSearchParams();
  const { portId, state, awaits, attachments } = current;
  const journal = useJournal(portId);
  const flow = flowOf(profile, current);
  // The address alone is not believed: the case must have taken that message from the user.
  const sent = (['accepted', 'queued'] as const).find((verdict) =>
    current.history.some((step) => step.by === own && step.event === search.get(verdict)),
  );

  return (
    <>
      <PageHeader
        title={`${label('processes', current.process)} ${portId}`}
        back={{ href: link('ports'), label: words.cases }}
        lead={
          <span className="row case-lead">
            <StateBadge state={state} />
            {awaits && (awaits === own ? t.yourTurn : `${t.turn} ${party(awaits)}`)}
          </span>
        }
      >
        <Moves current={current} />
      </PageHeader>
      {sent && profile.labels.states[state]?.tone !== 'bad' && (
        <Notice tone={sent === 'queued' ? 'info' : 'good'}>
          <strong>{t[sent]}</strong> {event(search.get(sent)!)}
        </Notice>
      )}
      {current.flags?.map((flag) => (
        <Notice key={flag} tone="warning">
          <span lang="en">{flag}</span>
        </Notice>
      ))}
      <Outcome current={current} journal={journal.data} />
      <div className="columns">
        <div className="stack">
          <DeadlinesCard current={current} />
          <RequestCard current={current} />
          <Confirmations current={current} />
          <RejectionCard current={current} />
          <ReversalCard current={current} />
          {attachments && <DocumentList attachments={attachments} />}
        </div>
        <div className="stack">
          <Suspense fallback={<Loading />}>{flow && <FlowDiagram flow={flow} current={current} />}</Suspense>
          <Timeline current={current} journal={journal.data} />
        </div>
      </div>
      <Journal journal={journal} />
    </>
  );
}

export const CasePage = (): ReactNode => <WithCase>{(current) => <CaseView current={current} />}</WithCase>;
