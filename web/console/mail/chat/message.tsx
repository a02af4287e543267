import { Fragment, useState, type ReactNode } from 'react';
import { Badge, common, Instant, useTexts, useViewer } from '../../kit.ts';
import { Attachment } from './files.tsx';
import { DeleteMessage, EditMessage, PinMessage, WholeMessage } from './message-dialogs.tsx';
import { Ballot, ClosePoll, PollDialog } from './poll.tsx';
import type { Message } from './shapes.ts';
import { texts } from './texts.ts';

/** A mention shows as its name. */
function Words({ text, mentions }: Message): ReactNode {
  const me = useViewer().parties.mail;
  return (
    <p className="chat-text" dir="auto">
      {mentions.map(({ name, address, start }, at) => (
        <Fragment key={start}>
          {text.slice(mentions[at - 1]?.end, start)}
          {address === me ? <mark title={address}>{name}</mark> : <b title={address}>{name}</b>}
        </Fragment>
      ))}
      {text.slice(mentions.at(-1)?.end)}
    </p>
  );
}

/** A message in one line. */
export function Gist({ message: { state, text, poll, files, event } }: { message: Message }): ReactNode {
  const t = useTexts(texts);
  const words = state === 'deleted' ? t.deleted : text || poll?.title || files[0]?.name || (event && t[event.kind]);
  return <bdi className="chat-gist">{words?.slice(0, 200)}</bdi>;
}

interface Props {
  readonly conversation: string;
  readonly message: Message;
  /** The one that it answers, if that is on the screen. */
  readonly answered?: Message;
  /** Absent where the user may not write. */
  readonly onReply?: () => void;
}

type Step = 'edit' | 'delete' | 'pin' | 'close' | 'whole';

export function MessageItem({ conversation, message, answered, onReply }: Props): ReactNode {
  const [t, c] = [useTexts(texts), useTexts(common)];
  const [step, setStep] = useState<Step>();
  const { id, from, name, mine, state, event, poll, files, readBy } = message;
  const dialog = { id, onClose: () => setStep(undefined) };
  const isSaid = message.text !== '' || files.length > 0 || poll !== undefined;
  const mayChange = mine && isSaid && onReply !== undefined;
  const steps: [Step, string, boolean][] = [
    ['edit', c.edit, mayChange && !poll?.closed],
    ['close', t.closePoll, mayChange && poll?.closed === false],
    ['pin', t.pin, mayChange && !poll],
    ['delete', t.delete, mayChange],
    [
      'whole',
      state === 'original' ? t.whole : t.history,
      state !== 'original' || message.hasMore || message.bounce !== undefined,
    ],
  ];
  return (
    <li className={mine ? 'chat-message mine' : 'chat-message'}>
      <div className="chat-line">
        {/* Anyone can give any name, so the address always shows. */}
        {name && (
          <b>
            <bdi>{name}</bdi>
          </b>
        )}
        <bdi className={name ? 'muted' : undefined}>{from}</bdi>
        <span className="muted">
          <Instant at={message.date} />
        </span>
        {state === 'edited' && <Badge>{t.edited}</Badge>}
        {message.plain && <Badge>{t.plain}</Badge>}
        {message.outsider && <Badge tone="warning">{t.outsider}</Badge>}
        {message.bounce !== undefined && <Badge tone="bad">{t.bounced}</Badge>}
      </div>
      {answered && (
        <blockquote>
          <Gist message={answered} />
        </blockquote>
      )}
      {event && (
        <p className="muted">
          {[
            t[event.kind],
            event.name && t.named(event.name),
            event.added?.length && t.added(event.added.join(', ')),
            event.removed?.length && t.removed(event.removed.join(', ')),
          ]
            .filter(Boolean)
            .join(' ')}
        </p>
      )}
      {state === 'deleted' ? (
        <p className="muted">
          <i>{t.deleted}</i>
        </p>
      ) : (
        message.text && <Words {...message} />
      )}
      {poll && (
        <Ballot
          key={JSON.stringify([poll.options.map(({ description }) => description), poll.myVote])}
          id={id}
          poll={poll}
          mayVote={onReply !== undefined}
        />
      )}
      {files.map((file) => (
        <Attachment key={file.id} file={file} />
      ))}
      <div className="chat-line chat-actions">
        {isSaid && onReply && (
          <button type="button" className="link" onClick={onReply}>
            {t.reply}
          </button>
        )}
        {steps.map(
          ([one, words, isOffered]) =>
            isOffered && (
              <button key={one} type="button" className="link" onClick={() => setStep(one)}>
                {words}
              </button>
            ),
        )}
        {readBy.length > 0 && <span className="muted">{t.readBy(readBy.join(', '))}</span>}
      </div>
      {step === 'edit' &&
        (poll ? <PollDialog {...dialog} {...{ conversation, message }} /> : <EditMessage {...dialog} />)}
      {step === 'close' && poll && <ClosePoll {...dialog} poll={poll} />}
      {step === 'pin' && <PinMessage {...dialog} />}
      {step === 'delete' && <DeleteMessage {...dialog} />}
      {step === 'whole' && <WholeMessage {...dialog} />}
    </li>
  );
}
