import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { createApi } from '../api/api.ts';
import { TextField } from '../form/field.tsx';
import { Form } from '../form/form.tsx';
import { useTexts } from '../i18n/texts.ts';
import { Notice } from '../ui/states.tsx';
import { signIn, useCredentials } from './credentials.ts';
import { Doorway, reworded } from './doorway.tsx';
import { texts } from './texts.ts';

function ByPassword(): ReactNode {
  const t = useTexts(texts);
  const [login, setLogin] = useState('');
  const [password, setPassword] = useState('');
  const enter = useMutation({
    mutationFn: (member: string) =>
      createApi()
        .call<{ token: string }>('post', '/session', { body: { login: member, password } })
        .catch(reworded({ 400: t.wrongPassword, 401: t.wrongPassword, 429: t.tooMany })),
    onSuccess: ({ token }, member) => signIn(token, member),
  });
  return (
    <Form action={enter} onSubmit={() => enter.mutate(login.trim().toLowerCase())} submit={t.signIn}>
      <TextField
        label={t.login}
        value={login}
        onChange={setLogin}
        required
        autoComplete="username"
        autoCapitalize="none"
      />
      <TextField
        label={t.password}
        value={password}
        onChange={setPassword}
        required
        type="password"
        autoComplete="current-password"
      />
    </Form>
  );
}

function BySecret(): ReactNode {
  const t = useTexts(texts);
  const [typed, setTyped] = useState('');
  const secret = typed.trim();
  const enter = useMutation({
    async mutationFn() {
      // A header can hold nothing else.
      if (!/^[!-~]+$/.test(secret)) throw new Error(t.wrongSecret);
      await createApi({ secret })
        .call('get', '/session')
        .catch(reworded({ 401: t.wrongSecret, 403: t.wrongSecret }));
      signIn(secret);
    },
  });
  return (
    <Form action={enter} onSubmit={enter.mutate} submit={t.signIn}>
      <TextField label={t.secret} hint={t.secretHint} value={typed} onChange={setTyped} required type="password" />
    </Form>
  );
}

export function SignIn(): ReactNode {
  const t = useTexts(texts);
  const { expired, login } = useCredentials();
  const [bySecret, setBySecret] = useState(false);
  return (
    <Doorway title={t.signIn}>
      {expired && (
        <Notice tone="warning">
          {t.expired} {login && t.kept(login)}
        </Notice>
      )}
      {bySecret ? <BySecret /> : <ByPassword />}
      <button type="button" className="link" onClick={() => setBySecret(!bySecret)}>
        {bySecret ? t.usePassword : t.useSecret}
      </button>
    </Doorway>
  );
}
