import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Link, useParams, useSearchParams } from 'wouter';
import { Card, Loaded, Notice, PageHeader, useApi, useText, useTexts } from '../../kit.ts';
import type { Case } from '../api.ts';
import { DeadlinesCard, RequestCard, ReversalCard } from '../case/case-facts.tsx';
import { answersTo, openers } from '../case/moves.ts';
import { WithCase } from '../case/with-case.tsx';
import { useCountry } from '../country.tsx';
import { DocumentDesk } from '../documents/documents.tsx';
import { SuspensionNotice } from '../suspension-notice.tsx';
import { texts as shared } from '../texts.ts';
import { MessageForm, type MessageFormProps } from './message-form.tsx';
import { texts } from './texts.ts';
import { askDraft } from './use-sending.ts';

/** Each visit has a draft of its own, which stays as it came. */
export function Drafted({ number, ...form }: Omit<MessageFormProps, 'draft'> & { number?: string }): ReactNode {
  const [api, { type, portId }] = [useApi(), form];
  const query = { portId, number };
  const [visit] = useState(Math.random);
  const draft = useQuery({
    queryKey: [api.scope, 'draft', type, query, visit],
    queryFn: () => askDraft(api, type, query),
    staleTime: Infinity,
    gcTime: 0,
    meta: { constant: true },
  });
  return (
    <Card>
      <Loaded from={draft}>{(given) => <MessageForm {...form} draft={given} />}</Loaded>
    </Card>
  );
}

export function FormHeader({ type, back }: { type: string; back: { href: string; label: string } }): ReactNode {
  const [t, text, { profile }] = [useTexts(texts), useText(), useCountry()];
  const form = Object.hasOwn(profile.forms, type) ? profile.forms[type] : undefined;
  const lead = form && (
    <>
      <span className="code">{type}</span> {text(form.help)}
    </>
  );
  return <PageHeader title={form ? text(form.action) : t.unknown} lead={lead} back={back} />;
}

export function ChoicePage(): ReactNode {
  const [t, words, text, { profile, link }] = [useTexts(texts), useTexts(shared), useText(), useCountry()];
  return (
    <>
      <PageHeader title={words.newRequest} lead={t.choose} />
      <SuspensionNotice />
      <ul className="choices">
        {openers(profile).map((type) => (
          <li key={type} className="card">
            <Link href={link('new', type)}>{text(profile.forms[type]!.action)}</Link>
            <span className="code">{type}</span>
            <p className="muted">{text(profile.forms[type]!.help)}</p>
          </li>
        ))}
      </ul>
    </>
  );
}

/** A message that opens a case. */
export function RequestPage(): ReactNode {
  const [words, { profile, link }, [search]] = [useTexts(shared), useCountry(), useSearchParams()];
  const { type = '' } = useParams();
  return (
    <>
      <FormHeader type={type} back={{ href: link('new'), label: words.newRequest }} />
      <SuspensionNotice />
      <div className="lone-form">
        {openers(profile).includes(type) && <Drafted type={type} number={search.get('number') ?? undefined} />}
      </div>
    </>
  );
}

function Answering({ current }: { current: Case }): ReactNode {
  const [t, { profile, own, link, label }] = [useTexts(texts), useCountry()];
  const { type = '' } = useParams();
  const { portId, process, attachments } = current;
  const allowed = answersTo(profile, current, own).includes(type);
  // A form that has been shown stays, with all that was typed in it, if the case moves on meanwhile.
  const [shown, setShown] = useState(allowed);
  if (allowed && !shown) setShown(true);
  return (
    <>
      <FormHeader
        type={type}
        back={{ href: link('ports', portId), label: `${label('processes', process)} ${portId}` }}
      />
      {!allowed && <Notice tone="warning">{t.notNow}</Notice>}
      <div className="columns">
        {shown && <Drafted type={type} portId={portId} />}
        <div className="stack">
          <DeadlinesCard current={current} />
          <RequestCard current={current} />
          <ReversalCard current={current} />
          {attachments && profile.forms[type]?.documents?.length ? <DocumentDesk attachments={attachments} /> : null}
        </div>
      </div>
    </>
  );
}

/** A message in a case, beside what the case says. */
export const AnswerPage = (): ReactNode => <WithCase>{(current) => <Answering current={current} />}</WithCase>;
