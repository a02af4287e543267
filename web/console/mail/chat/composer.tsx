import { useRef, useState, type ReactNode } from 'react';
import { common, Form, Notice, TextField, useAction, useTexts } from '../../kit.ts';
import { uploadOf } from './files.tsx';
import { Gist } from './message.tsx';
import { PollDialog } from './poll.tsx';
import type { Message } from './shapes.ts';
import { texts } from './texts.ts';

const MAX_UPLOAD_BYTES = 4_000_000;

interface Props {
  readonly conversation: string;
  readonly answering?: Message;
  readonly onAnswered: () => void;
}

export function Composer({ conversation, answering, onAnswered }: Props): ReactNode {
  const [t, c, picker] = [useTexts(texts), useTexts(common), useRef<HTMLInputElement>(null)];
  const [text, setText] = useState('');
  const [files, setFiles] = useState<readonly File[]>([]);
  const [asking, setAsking] = useState(false);
  // The same draft has the same key, so sending it again after a lost answer sends nothing twice.
  const attempt = useRef<{ draft: string; key: string }>(undefined);
  const send = useAction(
    async (api) => {
      if (files.reduce((sum, { size }) => sum + size, 0) > MAX_UPLOAD_BYTES) throw new Error(t.tooLarge);
      const body = { text, files: await Promise.all(files.map(uploadOf)), replyTo: answering?.id };
      const draft = JSON.stringify(body);
      if (attempt.current?.draft !== draft)
        attempt.current = { draft, key: crypto.getRandomValues(new Uint32Array(4)).join('-') };
      const headers = { 'idempotency-key': attempt.current.key };
      return {
        ...(await api.post('/mail/chat/conversations/{conversation}/messages', {
          path: { conversation },
          body,
          headers,
        })),
        text,
        files,
      };
    },
    (sent) => {
      attempt.current = undefined;
      // What was typed meanwhile stays.
      setText((now) => (now.startsWith(sent.text) ? now.slice(sent.text.length) : now));
      setFiles((now) => now.filter((file) => !sent.files.includes(file)));
      onAnswered();
    },
  );
  const undelivered = send.data?.undelivered ?? [];
  return (
    <>
      <Form
        action={send}
        submit={t.send}
        onSubmit={() => send.mutate()}
        beside={
          <>
            <button type="button" onClick={() => picker.current?.click()}>
              {t.attach}
            </button>
            <button type="button" onClick={() => setAsking(true)}>
              {t.poll}
            </button>
          </>
        }
      >
        {undelivered.length > 0 && (
          <Notice tone="warning">
            {t.undelivered} <span lang="en">{undelivered.map(({ cause }) => cause).join(' ')}</span>
          </Notice>
        )}
        {answering && (
          <div className="chat-aside">
            <span className="muted nowrap">{t.answering}</span> <Gist message={answering} />
            <button type="button" className="link" onClick={onAnswered}>
              {c.cancel}
            </button>
          </div>
        )}
        <TextField
          name="text"
          label={t.message}
          hint={t['message?']}
          rows={2}
          required={files.length === 0}
          value={text}
          onChange={setText}
          onKeyDown={({ key, ctrlKey, metaKey, currentTarget }) =>
            key === 'Enter' && (ctrlKey || metaKey) && currentTarget.closest('form')?.requestSubmit()
          }
        />
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          onChange={({ target }) => (setFiles([...files, ...(target.files ?? [])]), (target.value = ''))}
        />
        {files.map((file, at) => (
          <div key={at} className="chat-aside">
            <bdi className="chat-gist">{file.name}</bdi>
            <button type="button" className="link" onClick={() => setFiles(files.toSpliced(at, 1))}>
              {c.remove}
            </button>
          </div>
        ))}
      </Form>
      {asking && <PollDialog conversation={conversation} onClose={() => setAsking(false)} />}
    </>
  );
}
