import { useState, type ReactNode } from 'react';
import { createApi } from '../api/api.ts';
import { Dialog, Empty, ErrorNotice, Loaded, useAction, useGet, useTexts } from '../kit.ts';
import { forget, useCredentials, viewAs } from '../session/credentials.ts';
import { roleNames } from '../session/viewer.ts';
import { texts } from './texts.ts';

/** A member has only so many sessions, and their own must not be crowded out. One that stays lapses by itself. */
const endBorrowed = (secret: string | undefined): void =>
  void createApi({ secret })
    .delete('/session')
    .catch(() => undefined);

function Members({ onClose }: { onClose: () => void }): ReactNode {
  const [t, roles, { secret, own }] = [useTexts(texts), useTexts(roleNames), useCredentials()];
  const borrow = useAction(async (api, login: string) => {
    viewAs((await api.post('/sandbox/sessions', { body: { login } })).token);
    if (own) endBorrowed(secret);
  });
  return (
    <Dialog title={t.viewAsTitle} onClose={onClose}>
      <p className="muted">{t.viewAsWhy}</p>
      <ErrorNotice error={borrow.error} />
      <Loaded from={useGet('/staff')}>
        {({ staff }) => {
          const members = staff.filter(({ state }) => state !== 'disabled');
          if (members.length === 0) return <Empty>{t.nobody}</Empty>;
          return (
            <div className="members">
              {members.map(({ login, name, role, parties }) => (
                <button key={login} type="button" onClick={() => borrow.isPending || borrow.mutate(login)}>
                  {name}{' '}
                  <span className="muted">
                    {[login, roles[role], ...Object.entries(parties).map((pair) => pair.join(' '))].join(' · ')}
                  </span>
                </button>
              ))}
            </div>
          );
        }}
      </Loaded>
    </Dialog>
  );
}

export function ViewAs(): ReactNode {
  const [t, { secret, own }] = [useTexts(texts), useCredentials()];
  const [choosing, setChoosing] = useState(false);
  return (
    <>
      <button type="button" className="small" onClick={() => setChoosing(true)}>
        {t.viewAs}
      </button>
      {own && (
        <button type="button" className="small" onClick={() => (forget(secret), endBorrowed(secret))}>
          {t.back}
        </button>
      )}
      {choosing && <Members onClose={() => setChoosing(false)} />}
    </>
  );
}
