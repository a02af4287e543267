import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { createApi } from '../api/api.ts';
import { useAction } from '../api/hooks.ts';
import { TextField } from '../form/field.tsx';
import { Form } from '../form/form.tsx';
import { useTexts } from '../i18n/texts.ts';
import { Dialog } from '../ui/dialog.tsx';
import { Notice } from '../ui/states.tsx';
import { dropInvitation, signIn } from './credentials.ts';
import { Doorway, reworded } from './doorway.tsx';
import { texts } from './texts.ts';

const MIN_LENGTH = 12;

/** A new password, typed twice. `read` throws if the two differ. */
function useNewPassword(): { fields: ReactNode; read: () => string } {
  const t = useTexts(texts);
  const [password, setPassword] = useState('');
  const [again, setAgain] = useState('');
  const alike = { type: 'password', autoComplete: 'new-password', required: true };
  return {
    fields: (
      <>
        <TextField
          name="password"
          label={t.fresh}
          hint={t.freshHint}
          value={password}
          onChange={setPassword}
          minLength={MIN_LENGTH}
          {...alike}
        />
        <TextField label={t.repeat} value={again} onChange={setAgain} {...alike} />
      </>
    ),
    read() {
      if (password !== again) throw new Error(t.differs);
      return password;
    },
  };
}

export function AcceptInvitation({ invitation }: { invitation: string }): ReactNode {
  const t = useTexts(texts);
  const { fields, read } = useNewPassword();
  const accept = useMutation({
    mutationFn: async () =>
      createApi()
        .call<{ token: string }>('post', '/session/invitation', { body: { invitation, password: read() } })
        .catch(reworded({ 401: t.spent, 429: t.tooMany })),
    onSuccess: ({ token }) => signIn(token),
  });
  return (
    <Doorway title={t.welcome}>
      <Form action={accept} onSubmit={accept.mutate} submit={t.accept}>
        {fields}
      </Form>
      <button type="button" className="link" onClick={dropInvitation}>
        {t.havePassword}
      </button>
    </Doorway>
  );
}

export function ChangePassword({ onClose }: { onClose: () => void }): ReactNode {
  const t = useTexts(texts);
  const [current, setCurrent] = useState('');
  const { fields, read } = useNewPassword();
  const change = useAction(async (api) =>
    api.call('put', '/session/password', { body: { current, password: read() } }),
  );
  return (
    <Dialog title={t.change} onClose={onClose}>
      {change.isSuccess ? (
        <Notice tone="good">{t.changed}</Notice>
      ) : (
        <Form action={change} onSubmit={change.mutate} onCancel={onClose}>
          <TextField
            name="current"
            label={t.current}
            value={current}
            onChange={setCurrent}
            required
            type="password"
            autoComplete="current-password"
          />
          {fields}
        </Form>
      )}
    </Dialog>
  );
}
