import { useState, type ReactNode } from 'react';
import { Link, useParams, useSearchParams } from 'wouter';
import { Card, Loaded, Notice, useGet, useTexts } from '../../kit.ts';
import type { Letter } from '../api.ts';
import { isConfirmation, repliesTo } from '../case/moves.ts';
import { useCountry } from '../country.tsx';
import { MOST } from '../messages/mailbox.tsx';
import { MessageText } from '../messages/message-text.tsx';
import { texts as messages } from '../messages/texts.ts';
import { MessageName } from '../parts.tsx';
import { texts as shared } from '../texts.ts';
import { Drafted, FormHeader } from './form-pages.tsx';
import { texts } from './texts.ts';

function Replying({ type, found }: { type: string; found?: Letter }): ReactNode {
  const [t, m, words, { profile, link, event }] = [useTexts(texts), useTexts(messages), useTexts(shared), useCountry()];
  // It stays on the page after its confirmation has taken it out of the mailbox.
  const [letter, setLetter] = useState(found);
  if (found && !letter) setLetter(found);
  const [confirmed, setConfirmed] = useState(false);
  if (!letter || !repliesTo(profile, letter.messageId).includes(type)) return <Notice tone="warning">{m.gone}</Notice>;
  // The sender of a confirmation may have no case to be led on to.
  const onAccepted = isConfirmation(profile, type) ? () => setConfirmed(true) : undefined;
  return (
    <div className="columns">
      {confirmed ? (
        <div className="stack">
          <Notice tone="good">
            <strong>{t.accepted}</strong> {event(type)}
          </Notice>
          <div>
            <Link className="button primary" href={link('inbox')}>
              {words.inbox}
            </Link>
          </div>
        </div>
      ) : (
        <Drafted type={type} letter={letter} onAccepted={onAccepted} />
      )}
      <Card title={m.answered} lead={<MessageName type={letter.messageId} />}>
        <MessageText message={letter} />
      </Card>
    </div>
  );
}

/** A message that answers one of the mailbox, and needs no sight of its case. */
export function ReplyPage(): ReactNode {
  const [words, { link }, [search]] = [useTexts(shared), useCountry(), useSearchParams()];
  const [{ type = '' }, id] = [useParams(), search.get('to')];
  return (
    <>
      <FormHeader type={type} back={{ href: link('messages'), label: words.messages }} />
      <Loaded from={useGet('/{country}/mailbox', { query: { limit: MOST } })}>
        {({ messages }) => <Replying key={id} type={type} found={messages.find((letter) => letter.id === id)} />}
      </Loaded>
    </>
  );
}
