import { useState, type ReactNode } from 'react';
import { Card, Dialog, ErrorNotice, Instant, Notice, Table, useAction, useGet, useTexts } from '../../kit.ts';
import type { Letter } from '../api.ts';
import { confirmationOf, repliesTo } from '../case/moves.ts';
import { useCountry } from '../country.tsx';
import { CaseLink, MessageName } from '../parts.tsx';
import { REFRESH_MS, texts as shared } from '../texts.ts';
import { MessageText } from './message-text.tsx';
import { ReplyLink } from './reply-link.tsx';
import { texts } from './texts.ts';

const PAGE = 25;
// The mailbox has no later pages: what is acknowledged makes room for the rest.
export const MOST = 1000;

export function Mailbox({ participant }: { participant: string }): ReactNode {
  const [t, words, { profile, own, event }] = [useTexts(texts), useTexts(shared), useCountry()];
  const [limit, setLimit] = useState(PAGE);
  const [open, setOpen] = useState<Letter>();
  const mailbox = useGet('/{country}/mailbox', { query: { participant, limit } }, { keep: true, everyMs: REFRESH_MS });
  const acknowledge = useAction((api, ids: string[]) => api.post('/{country}/mailbox/ack', { body: { ids } }));
  // A broadcast leaves the mailbox when it is confirmed. Without it, a stranger to its case could not confirm it.
  const ids =
    mailbox.data?.messages.filter(({ messageId }) => !confirmationOf(profile, messageId)).map(({ id }) => id) ?? [];
  const more = mailbox.data?.more && limit < MOST ? () => setLimit(Math.min(MOST, limit * 2)) : undefined;
  // The second click of a double click would fall on messages that have not been read.
  const acknowledging = (some: string[]) => (click: { detail: number }) => click.detail > 1 || acknowledge.mutate(some);

  return (
    <Card
      title={t.mailbox}
      lead={t.mailboxLead}
      actions={
        own &&
        ids.length > 1 && (
          <button type="button" onClick={acknowledging(ids)}>
            {t.acknowledgeAll(ids.length)}
          </button>
        )
      }
    >
      <ErrorNotice error={acknowledge.error} />
      {acknowledge.data && <Notice tone="good">{t.acknowledged(acknowledge.data.acknowledged)}</Notice>}
      <Table
        label={t.mailbox}
        from={{ error: mailbox.error, refetch: mailbox.refetch, more }}
        rows={mailbox.data?.messages}
        rowKey={({ id }) => id}
        empty={t.emptyMailbox}
        columns={[
          { header: words.message, cell: ({ messageId }) => <MessageName type={messageId} /> },
          { header: words.case, cell: ({ portId }) => <CaseLink id={portId} /> },
          { header: words.date, cell: ({ at }) => <Instant at={at} /> },
          {
            header: words.actions,
            kind: 'actions',
            cell: (message) => (
              <>
                <button type="button" onClick={() => setOpen(message)}>
                  {t.read}
                </button>
                {own && confirmationOf(profile, message.messageId) && (
                  <ReplyLink letter={message} type={confirmationOf(profile, message.messageId)!} />
                )}
                {own && !confirmationOf(profile, message.messageId) && (
                  <button type="button" onClick={acknowledging([message.id])}>
                    {t.acknowledge}
                  </button>
                )}
              </>
            ),
          },
        ]}
      />
      {open && (
        <Dialog wide title={`${open.messageId} ${event(open.messageId)}`} onClose={() => setOpen(undefined)}>
          {own && repliesTo(profile, open.messageId).length > 0 && (
            <div className="row">
              {repliesTo(profile, open.messageId).map((type) => (
                <ReplyLink key={type} letter={open} type={type} />
              ))}
              {confirmationOf(profile, open.messageId) && (
                <button type="button" onClick={() => (acknowledge.mutate([open.id]), setOpen(undefined))}>
                  {t.discard}
                </button>
              )}
            </div>
          )}
          <MessageText message={open} />
        </Dialog>
      )}
    </Card>
  );
}
