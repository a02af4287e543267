import { useEffect, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import {
  ApiError,
  Confirm,
  Empty,
  ErrorNotice,
  Instant,
  Loading,
  Notice,
  useAction,
  useGet,
  usePaged,
  useTexts,
} from '../../kit.ts';
import { Composer } from './composer.tsx';
import { Picture } from './files.tsx';
import { GroupDialog } from './group-dialog.tsx';
import { Gist, MessageItem } from './message.tsx';
import { POLL_MS, type Conversation, type Message } from './shapes.ts';
import { texts } from './texts.ts';

const MOST_AT_ONCE = 100;

function Notices({
  conversation: { id, group, pinned, blocked, asksForProfile },
}: {
  conversation: Conversation;
}): ReactNode {
  const t = useTexts(texts);
  const act = useAction((api, step: 'unpin' | 'request' | 'share'): Promise<unknown> => {
    if (step === 'unpin')
      return api.delete('/mail/chat/conversations/{conversation}/pin', { path: { conversation: id } });
    if (step === 'share') return api.post('/mail/chat/contacts/{address}/share', { path: { address: id } });
    return api.post('/mail/chat/groups/{group}/request', { path: { group: id } });
  });
  const offer = (step: 'unpin' | 'request' | 'share'): ReactNode => (
    <button type="button" className="link" onClick={() => act.isPending || act.mutate(step)}>
      {t[step]}
    </button>
  );
  return (
    <>
      {pinned && (
        <Notice>
          <div className="chat-aside">
            <b>{t.pinned}</b> <Gist message={pinned} /> {offer('unpin')}
          </div>
          {pinned.until && (
            <>
              {t.until} <Instant at={pinned.until} />
            </>
          )}
        </Notice>
      )}
      {blocked && <Notice tone="warning">{t.isBlocked}</Notice>}
      {group?.active === false && <Notice tone="warning">{t.inactive}</Notice>}
      {group?.active && group.provisional && (
        <Notice tone="warning">
          {t.provisional} {offer('request')}
        </Notice>
      )}
      {asksForProfile && !blocked && (
        <Notice>
          {t.asksForProfile} {offer('share')}
        </Notice>
      )}
      <ErrorNotice error={act.error} />
    </>
  );
}

function Heading({ id, conversation }: { id: string; conversation?: Conversation }): ReactNode {
  const [t, group] = [useTexts(texts), conversation?.group];
  const [step, setStep] = useState<'edit' | 'leave'>();
  const leave = useAction((api) => api.post('/mail/chat/groups/{group}/leave', { path: { group: id } }));
  return (
    <div className="card-header">
      <div className="anywhere">
        <Link className="chat-back" href="/mail/chat">
          ← {t.conversations}
        </Link>
        <h2>
          <Picture file={group?.avatar} className="chat-avatar" />
          <bdi>{conversation?.name ?? id}</bdi>
        </h2>
        {group?.description && <p dir="auto">{group.description}</p>}
        <p className="muted">{group ? group.members.join(', ') : conversation && conversation.name !== id && id}</p>
      </div>
      {group?.active && (
        <div className="row">
          <button type="button" onClick={() => setStep('edit')}>
            {t.editGroup}
          </button>
          <button type="button" onClick={() => setStep('leave')}>
            {t.leave}
          </button>
        </div>
      )}
      {step === 'edit' && <GroupDialog conversation={conversation} onClose={() => setStep(undefined)} />}
      {step === 'leave' && (
        <Confirm title={t.leave} confirm={t.leave} danger action={leave} onClose={() => setStep(undefined)}>
          <p>{t.leaving}</p>
        </Confirm>
      )}
    </div>
  );
}

export function Thread({ id }: { id: string }): ReactNode {
  const [t, path] = [useTexts(texts), { conversation: id }];
  const summary = useGet('/mail/chat/conversations/{conversation}', { path }, { everyMs: POLL_MS });
  const conversation = summary.data;
  const list = usePaged('/mail/chat/conversations/{conversation}/messages', { path }, ({ messages }) => messages, {
    everyMs: POLL_MS,
    enabled: conversation !== undefined,
  });
  const [answering, setAnswering] = useState<Message>();

  // A tab that is out of view fetches nothing, so what has been fetched has been shown.
  const { mutate: markRead } = useAction((api, messages: string[]) =>
    api.post('/mail/chat/conversations/{conversation}/read', { path, body: { messages } }),
  );
  const unread = (list.data ?? [])
    .filter(({ read }) => !read)
    .slice(0, MOST_AT_ONCE)
    .map((one) => one.id)
    .join();
  useEffect(() => {
    if (unread) markRead(unread.split(','));
  }, [unread, markRead]);

  // A query that has no answer forgets its error each time that it asks again.
  const isMissing = summary.error
    ? summary.error instanceof ApiError && summary.error.status === 404
    : summary.isFetched;
  const isNew = id.includes('@') && !conversation && isMissing;
  const mayWrite = conversation ? !conversation.blocked && conversation.group?.active !== false : id.includes('@');
  return (
    <section className="card stack chat-thread" aria-label={conversation?.name ?? id}>
      <Heading id={id} conversation={conversation} />
      {conversation && <Notices conversation={conversation} />}
      {!isNew && (
        <ErrorNotice error={summary.error ?? list.error} retry={() => (void summary.refetch(), list.refetch())} />
      )}
      {isNew ? <Empty>{t.first}</Empty> : !list.data && !summary.error && !list.error && <Loading />}
      {list.data && (
        <div className="chat-history" role="log" aria-label={t.messages} tabIndex={0}>
          <ol>
            {list.data.toReversed().map((message) => (
              <MessageItem
                key={message.id}
                conversation={id}
                message={message}
                answered={message.replyTo ? list.data?.find((one) => one.id === message.replyTo) : undefined}
                onReply={mayWrite ? () => setAnswering(message) : undefined}
              />
            ))}
          </ol>
          {list.more && (
            <button type="button" aria-busy={list.loadingMore} onClick={list.more}>
              {t.earlier}
            </button>
          )}
        </div>
      )}
      {mayWrite && <Composer conversation={id} answering={answering} onAnswered={() => setAnswering(undefined)} />}
    </section>
  );
}
