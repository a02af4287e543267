import type { ReactNode } from 'react';
import { Card, defineTexts, Instant, useTexts } from '../../kit.ts';
import type { Case, JournalEntry } from '../api.ts';
import { useCountry } from '../country.tsx';
import { MessageName, StateBadge } from '../parts.tsx';

const texts = defineTexts({
  timeline: ['Cronología', 'Timeline'],
  lapsed: ['Se cumplió el plazo:', 'Time ran out:'],
});

/** @param journal names the staff who acted, where the user may know it */
export function Timeline({ current, journal = [] }: { current: Case; journal?: readonly JournalEntry[] }): ReactNode {
  const [t, { profile, event: nameOf, party }] = [useTexts(texts), useCountry()];
  const { messages, timers } = profile.labels;
  return (
    <Card title={t.timeline}>
      <ol className="timeline">
        {current.history.map(({ at, event, by, state, sent }, index, steps) => {
          const staff = journal.find(
            (one) => one.at === at && one.event === event && one.by === by && one.outcome === 'accepted',
          )?.staff;
          return (
            <li key={index}>
              <div className="row spread">
                <strong>
                  {event in timers && !timers[event]!.isPlanned && `${t.lapsed} `}
                  {event in messages ? <MessageName type={event} /> : nameOf(event)}
                </strong>
                {state !== steps[index - 1]?.state && <StateBadge state={state} />}
              </div>
              <p className="muted">
                <Instant at={at} /> · {party(by)}
                {staff && ` (${staff})`}
              </p>
              {sent.map(({ messageId, to }, index) => (
                <small key={index}>
                  <MessageName type={messageId} /> → {[...new Set(to)].map(party).join(', ')}
                </small>
              ))}
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
