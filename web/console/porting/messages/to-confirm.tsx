import type { ReactNode } from 'react';
import { Card, Instant, Notice, Table, useGet, useTexts } from '../../kit.ts';
import type { Letter } from '../api.ts';
import { confirmationOf } from '../case/moves.ts';
import { useCountry } from '../country.tsx';
import { MessageName, RangeText } from '../parts.tsx';
import { REFRESH_MS, texts as shared } from '../texts.ts';
import { MOST } from './mailbox.tsx';
import { readMessage } from './message-text.tsx';
import { ReplyLink } from './reply-link.tsx';
import { texts } from './texts.ts';

// A mailbox keeps the order only within a case.
const newestFirst = (one: Letter, other: Letter): number => Date.parse(other.at) - Date.parse(one.at);

/** The broadcasts in the user's mailbox. No list of cases has them, since most are of other operators' cases. */
export function ToConfirm(): ReactNode {
  const [t, words, { profile }] = [useTexts(texts), useTexts(shared), useCountry()];
  const mailbox = useGet('/{country}/mailbox', { query: { limit: MOST } }, { everyMs: REFRESH_MS });
  function numbersOf(letter: Letter): ReactNode {
    const { [profile.wire.ranges.from]: from, [profile.wire.ranges.to]: to } = readMessage(letter, profile).fields;
    return from && <RangeText range={{ from, to: to ?? from }} />;
  }
  return (
    <Card title={t.toConfirm}>
      {mailbox.data?.more && <Notice tone="warning">{t.crowded}</Notice>}
      <Table
        label={t.toConfirm}
        from={mailbox}
        rows={mailbox.data?.messages.filter(({ messageId }) => confirmationOf(profile, messageId)).sort(newestFirst)}
        rowKey={({ id }) => id}
        pageSize={5}
        empty={t.allConfirmed}
        columns={[
          { header: words.message, cell: ({ messageId }) => <MessageName type={messageId} /> },
          { header: words.numbers, cell: numbersOf },
          { header: words.date, cell: ({ at }) => <Instant at={at} /> },
          {
            header: words.actions,
            kind: 'actions',
            cell: (letter) => <ReplyLink letter={letter} type={confirmationOf(profile, letter.messageId)!} />,
          },
        ]}
      />
    </Card>
  );
}
