import { useState, type ReactNode } from 'react';
import {
  Badge,
  Checkbox,
  Confirm,
  Dialog,
  ErrorNotice,
  Form,
  Notice,
  SelectField,
  TextField,
  useAction,
  useTexts,
} from '../../kit.ts';
import { Attachment, isShowable, Picture } from './files.tsx';
import type { Message } from './shapes.ts';
import { texts } from './texts.ts';

type Poll = NonNullable<Message['poll']>;

/** Asks a new one, or changes `message`. */
export function PollDialog({
  conversation,
  message,
  onClose,
}: {
  conversation: string;
  message?: Message;
  onClose: () => void;
}): ReactNode {
  const t = useTexts(texts);
  const [title, setTitle] = useState(message?.poll?.title ?? '');
  const [lines, setLines] = useState(message?.poll?.options.map(({ description }) => description).join('\n') ?? '');
  const [showsInterim, setShowsInterim] = useState(message?.poll?.showsInterim ?? true);
  const [pinned, setPinned] = useState(true);
  const save = useAction((api) => {
    const poll = { title, showsInterim, options: lines.split('\n').filter((line) => line.trim()) };
    return message
      ? api.patch('/mail/chat/messages/{message}', { path: { message: message.id }, body: { poll } })
      : api.post('/mail/chat/conversations/{conversation}/messages', {
          path: { conversation },
          body: { poll, pin: pinned ? {} : undefined },
        });
  }, onClose);
  return (
    <Dialog title={t.poll} onClose={onClose}>
      <Form action={save} submit={t.send} onSubmit={() => save.mutate()} onCancel={onClose}>
        <TextField name="poll.title" label={t.question} required value={title} onChange={setTitle} />
        <TextField
          name="poll.options"
          label={t.options}
          hint={t['options?']}
          rows={4}
          required
          value={lines}
          onChange={setLines}
        />
        <Checkbox label={t.showsInterim} value={showsInterim} onChange={setShowsInterim} />
        {message ? (
          <Notice tone="warning">{t.losesVotes}</Notice>
        ) : (
          <Checkbox label={t.pin} value={pinned} onChange={setPinned} />
        )}
      </Form>
    </Dialog>
  );
}

export function ClosePoll({ id, poll, onClose }: { id: string; poll: Poll; onClose: () => void }): ReactNode {
  const t = useTexts(texts);
  const counts = poll.options.map(({ voters = [] }) => voters.length);
  const [winner, setWinner] = useState(String(counts.indexOf(Math.max(...counts))));
  const [staysPinned, setStaysPinned] = useState(false);
  const close = useAction((api) =>
    api.post('/mail/chat/messages/{message}/close', {
      path: { message: id },
      body: { winner: Number(winner), staysPinned },
    }),
  );
  return (
    <Confirm title={poll.title} confirm={t.closePoll} action={close} onClose={onClose}>
      <SelectField
        label={t.winner}
        value={winner}
        onChange={setWinner}
        options={poll.options.map(({ description }, at) => [String(at), description])}
      />
      <Checkbox label={t.staysPinned} value={staysPinned} onChange={setStaysPinned} />
    </Confirm>
  );
}

/** Its key must change with its options and the user's vote. */
export function Ballot({ id, poll, mayVote }: { id: string; poll: Poll; mayVote: boolean }): ReactNode {
  const t = useTexts(texts);
  const [chosen, setChosen] = useState(poll.myVote);
  const vote = useAction((api) =>
    api.post('/mail/chat/messages/{message}/vote', { path: { message: id }, body: { options: chosen } }),
  );
  const isOpen = mayVote && !poll.closed;
  return (
    <fieldset className="chat-poll">
      <legend>
        <bdi>{poll.title}</bdi> {poll.closed && <Badge>{t.closed}</Badge>}
      </legend>
      {poll.picture && !isShowable(poll.picture) ? (
        <Attachment file={poll.picture} />
      ) : (
        <Picture file={poll.picture} className="chat-picture" />
      )}
      {poll.options.map(({ description, voters }, at) => (
        <div key={at} className="row">
          <label className="checkbox">
            <input
              type="checkbox"
              disabled={!isOpen}
              checked={chosen.includes(at)}
              onChange={({ target }) =>
                setChosen(target.checked ? [...chosen, at] : chosen.filter((one) => one !== at))
              }
            />
            <bdi>{description}</bdi>
          </label>
          {voters && (
            <span className="muted" title={voters.join(', ')}>
              {t.votes(voters.length)}
            </span>
          )}
          {poll.winner === at && <Badge tone="good">{t.winner}</Badge>}
        </div>
      ))}
      {!poll.options[0]?.voters && <p className="muted">{t.hidden}</p>}
      <ErrorNotice error={vote.error} />
      {isOpen && (
        <button type="button" aria-busy={vote.isPending} onClick={() => vote.isPending || vote.mutate()}>
          {t.vote}
        </button>
      )}
    </fieldset>
  );
}
