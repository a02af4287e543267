import { useState, type ReactNode } from 'react';
import { Link, useLocation, useSearchParams } from 'wouter';
import {
  Badge,
  common,
  Dialog,
  Empty,
  Form,
  Loaded,
  PageHeader,
  TextField,
  usePaged,
  useTexts,
  useViewer,
} from '../../kit.ts';
import './chat.css';
import { GroupDialog } from './group-dialog.tsx';
import { Gist } from './message.tsx';
import { linkTo, POLL_MS } from './shapes.ts';
import { texts } from './texts.ts';
import { Thread } from './thread.tsx';

function Begin({ onClose }: { onClose: () => void }): ReactNode {
  const [t, [, navigate]] = [useTexts(texts), useLocation()];
  const [address, setAddress] = useState('');
  return (
    <Dialog title={t.begin} onClose={onClose}>
      <Form
        submit={t.open}
        onSubmit={() => (navigate(linkTo(address.trim().toLowerCase())), onClose())}
        onCancel={onClose}
      >
        <TextField label={t.address} type="email" required value={address} onChange={setAddress} />
      </Form>
    </Dialog>
  );
}

export function ChatPage(): ReactNode {
  const [t, c, { parties }, chosen] = [
    useTexts(texts),
    useTexts(common),
    useViewer(),
    useSearchParams()[0].get('with'),
  ];
  const list = usePaged('/mail/chat/conversations', {}, ({ conversations }) => conversations, { everyMs: POLL_MS });
  const [step, setStep] = useState<'begin' | 'group'>();
  return (
    <>
      <PageHeader title="Chat" lead={<span className="anywhere">{t.as(parties.mail ?? '')}</span>}>
        <button type="button" onClick={() => setStep('group')}>
          {t.newGroup}
        </button>
        <button type="button" className="primary" onClick={() => setStep('begin')}>
          {t.begin}
        </button>
      </PageHeader>
      <div className={chosen ? 'chat open' : 'chat'}>
        <nav className="card chat-list" aria-label={t.conversations}>
          <Loaded from={list}>
            {(conversations) =>
              conversations.length === 0 ? (
                <Empty>{t.none}</Empty>
              ) : (
                conversations.map(({ id, name, group, unread, mentionsMe, blocked, last }) => (
                  <Link key={id} href={linkTo(id)} aria-current={id === chosen ? 'true' : undefined}>
                    <span className="chat-line">
                      <b>
                        <bdi>{name}</bdi>
                      </b>
                      {unread > 0 && <Badge tone="info">{t.unread(unread)}</Badge>}
                      {mentionsMe && <Badge tone="warning">{t.mentioned}</Badge>}
                      {blocked && <Badge>{t.blocked}</Badge>}
                    </span>
                    {!group && name !== id && <bdi className="chat-gist muted">{id}</bdi>}
                    <span className="muted">{last && <Gist message={last} />}</span>
                  </Link>
                ))
              )
            }
          </Loaded>
          {list.more && (
            <button type="button" className="quiet" aria-busy={list.loadingMore} onClick={list.more}>
              {c.more}
            </button>
          )}
        </nav>
        {chosen ? (
          <Thread key={chosen} id={chosen} />
        ) : (
          <div className="card chat-thread">
            <Empty>{t.choose}</Empty>
          </div>
        )}
      </div>
      {step === 'begin' && <Begin onClose={() => setStep(undefined)} />}
      {step === 'group' && <GroupDialog onClose={() => setStep(undefined)} />}
    </>
  );
}
