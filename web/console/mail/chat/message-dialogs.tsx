import { useState, type ReactNode } from 'react';
import {
  common,
  Confirm,
  Dialog,
  Form,
  Instant,
  InstantField,
  Loaded,
  TextField,
  useAction,
  useGet,
  useTexts,
} from '../../kit.ts';
import { Attachment } from './files.tsx';
import { texts } from './texts.ts';

interface Props {
  readonly id: string;
  readonly onClose: () => void;
}

const ROUTE = '/mail/chat/messages/{message}';

function EditForm({ id, before, onClose }: Props & { before: string }): ReactNode {
  const t = useTexts(texts);
  const [text, setText] = useState(before);
  const save = useAction((api) => api.patch(ROUTE, { path: { message: id }, body: { text } }), onClose);
  return (
    <Form action={save} onSubmit={() => save.mutate()} onCancel={onClose}>
      <TextField name="text" label={t.message} rows={5} autoFocus value={text} onChange={setText} />
    </Form>
  );
}

/** A list has only the start of a long text. */
export function EditMessage({ id, onClose }: Props): ReactNode {
  return (
    <Dialog title={useTexts(common).edit} onClose={onClose}>
      <Loaded from={useGet(ROUTE, { path: { message: id } })}>
        {({ text }) => <EditForm key={text} {...{ id, onClose }} before={text} />}
      </Loaded>
    </Dialog>
  );
}

export function DeleteMessage({ id, onClose }: Props): ReactNode {
  const t = useTexts(texts);
  const remove = useAction((api) => api.delete(ROUTE, { path: { message: id } }));
  return (
    <Confirm title={t.delete} confirm={t.delete} danger action={remove} onClose={onClose}>
      <p>{t.deleting}</p>
    </Confirm>
  );
}

export function PinMessage({ id, onClose }: Props): ReactNode {
  const t = useTexts(texts);
  const [until, setUntil] = useState<string>();
  const pin = useAction((api) => api.patch(ROUTE, { path: { message: id }, body: { pin: { until } } }));
  return (
    <Confirm title={t.pin} confirm={t.pin} action={pin} onClose={onClose}>
      <InstantField name="pin.until" label={t.until} optional value={until} onChange={setUntil} />
    </Confirm>
  );
}

export function WholeMessage({ id, onClose }: Props): ReactNode {
  const t = useTexts(texts);
  return (
    <Dialog title={t.message} wide onClose={onClose}>
      <Loaded from={useGet(ROUTE, { path: { message: id } })}>
        {({ text, folded, bounce, history }) => (
          <>
            {text && <p className="chat-text">{text}</p>}
            {[folded, bounce].map((more, at) => more && <pre key={at}>{more}</pre>)}
            {history.length > 0 && <h3>{t.history}</h3>}
            {history.toReversed().map((version, at) => (
              <div key={at}>
                <span className="muted">
                  <Instant at={version.date} />
                </span>
                <p className="chat-text">{version.text}</p>
                {version.files.map((file) => (
                  <Attachment key={file.id} file={file} />
                ))}
              </div>
            ))}
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
