import { useState, type ReactNode } from 'react';
import { common, defineTexts, Dialog, Form, SecretOnce, SelectField, useAction, useTexts } from '../kit.ts';

const texts = defineTexts({
  title: ['Nuevo secreto', 'New secret'],
  secret: ['Secreto', 'Secret'],
  overlap: ['El secreto anterior deja de servir', 'The old secret stops working'],
  why: [
    'Mientras sirven los dos, se puede cambiar sin interrumpir el servicio.',
    'While both work, a system can change over with no interruption.',
  ],
  issue: ['Emitir secreto', 'Issue the secret'],
  0: ['De inmediato', 'At once'],
  3600: ['En una hora', 'In an hour'],
  86400: ['En un día', 'In a day'],
  604800: ['En 7 días', 'In 7 days'],
  2592000: ['En 30 días', 'In 30 days'],
});

const OVERLAPS = [0, 3600, 86400, 604800, 2592000] as const;

export function SecretDialog({
  title,
  label,
  secret,
  onClose,
  children,
}: {
  title: string;
  label?: string;
  secret: string;
  onClose: () => void;
  children?: ReactNode;
}): ReactNode {
  const [t, { done }] = [useTexts(texts), useTexts(common)];
  return (
    <Dialog title={title} onClose={onClose}>
      {children}
      <SecretOnce label={label ?? t.secret} secret={secret} />
      <div>
        <button type="button" className="primary" onClick={onClose}>
          {done}
        </button>
      </div>
    </Dialog>
  );
}

/** @param route one that takes `overlapSeconds` and gives `secret` */
export function NewSecretButton({ route }: { route: string }): ReactNode {
  const t = useTexts(texts);
  const [asking, setAsking] = useState(false);
  const [overlap, setOverlap] = useState('86400');
  const issue = useAction(
    (api) => api.call<{ secret: string }>('post', route, { body: { overlapSeconds: Number(overlap) } }),
    () => setAsking(false),
  );
  return (
    <>
      <button type="button" onClick={() => setAsking(true)}>
        {t.title}
      </button>
      {asking && (
        <Dialog title={t.title} onClose={() => setAsking(false)}>
          <Form action={issue} onSubmit={issue.mutate} submit={t.issue} onCancel={() => setAsking(false)}>
            <SelectField
              label={t.overlap}
              hint={t.why}
              value={overlap}
              onChange={setOverlap}
              options={OVERLAPS.map((seconds) => [String(seconds), t[seconds]])}
            />
          </Form>
        </Dialog>
      )}
      {issue.data && <SecretDialog title={t.title} secret={issue.data.secret} onClose={issue.reset} />}
    </>
  );
}
