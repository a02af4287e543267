import type { ReactNode } from 'react';
import {
  Badge,
  Card,
  common,
  defineTexts,
  Empty,
  Instant,
  Loaded,
  Notice,
  usePaged,
  useTexts,
  type Paged,
} from '../../kit.ts';
import type { Case, JournalEntry } from '../api.ts';
import { useCountry } from '../country.tsx';
import { Disclosure, MessageText, RawText, readMessage } from '../messages/message-text.tsx';
import { MessageName } from '../parts.tsx';
import { REFRESH_MS, texts as shared } from '../texts.ts';

const texts = defineTexts({
  lead: ['Tal como se recibieron y se enviaron.', 'As they were received and sent.'],
  none: ['No hay mensajes de este trámite para usted.', 'No message of this case is yours.'],
  refused: ['Rechazado', 'Refused'],
  repeat: ['Repetido', 'Repeated'],
});

export const useJournal = (PortID: string): Paged<JournalEntry> =>
  usePaged('/{country}/ports/{PortID}/journal', { path: { PortID } }, ({ entries }) => entries, {
    everyMs: REFRESH_MS,
  });

function indented(body: string): string {
  try {
    return JSON.stringify(JSON.parse(body), null, 2);
  } catch {
    return body;
  }
}

function Entry({ entry: { at, by, staff, event, outcome, received, sent } }: { entry: JournalEntry }): ReactNode {
  const [t, { party }] = [useTexts(texts), useCountry()];
  const summary = (type: string, between: string, mark?: ReactNode): ReactNode => (
    <>
      <MessageName type={type} /> {mark}
      <small>
        <Instant at={at} seconds /> · {between}
      </small>
    </>
  );
  const mark =
    outcome === 'refused' ? <Badge tone="bad">{t.refused}</Badge> : outcome === 'repeat' && <Badge>{t.repeat}</Badge>;
  return (
    <>
      {received && (
        <Disclosure summary={summary(event, `${party(by)}${staff ? ` (${staff})` : ''} → ${party('hub')}`, mark)}>
          {() => <RawText>{indented(received.body ?? received.digest)}</RawText>}
        </Disclosure>
      )}
      {sent.map(({ messageId, to, ...message }, index) => (
        <Disclosure
          key={index}
          summary={summary(messageId, `${party('hub')} → ${[...new Set(to)].map(party).join(', ')}`)}
        >
          {() => <MessageText message={message} />}
        </Disclosure>
      ))}
    </>
  );
}

export function Journal({ journal }: { journal: Paged<JournalEntry> }): ReactNode {
  const [t, words, { more }] = [useTexts(texts), useTexts(shared), useTexts(common)];
  return (
    <Card title={words.messages} lead={t.lead}>
      <Loaded from={journal}>
        {(entries) => (
          <div className="journal">
            {entries.length === 0 && <Empty>{t.none}</Empty>}
            {entries.map((entry, index) => (
              <Entry key={index} entry={entry} />
            ))}
          </div>
        )}
      </Loaded>
      {journal.more && (
        <button type="button" onClick={journal.more}>
          {more}
        </button>
      )}
    </Card>
  );
}

/** Why the case ended as it did, or fell back to an earlier state, which only the hub's last message says. */
export function Outcome({ current, journal = [] }: { current: Case; journal?: readonly JournalEntry[] }): ReactNode {
  const { profile, reason, event } = useCountry();
  const [step, tone] = [current.history.at(-1), profile.labels.states[current.state]?.tone];
  const entry = journal.find((one) => one.at === step?.at && one.event === step.event && one.outcome === 'accepted');
  const last = entry?.sent.at(-1);
  const fellBack = current.history.slice(0, -2).some(({ state }) => state === current.state);
  if (!last || (tone !== 'bad' && tone !== 'neutral' && !fellBack)) return null;
  const fields = Object.entries(readMessage(last, profile).fields);
  const [code, comments] = ['reason', 'long-text'].map(
    (kind) => fields.find(([name]) => profile.fields[name]?.kind === kind)?.[1],
  );
  return (
    code && (
      <Notice tone="warning">
        <strong>{event(last.messageId)}:</strong> {reason(code)}
        {comments && !reason(code).startsWith(comments) && <p className="comments">{comments}</p>}
      </Notice>
    )
  );
}
