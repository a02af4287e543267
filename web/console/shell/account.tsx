import { useState, type ReactNode } from 'react';
import { createApi } from '../api/api.ts';
import { useTexts } from '../i18n/texts.ts';
import { signOut, useCredentials } from '../session/credentials.ts';
import { ChangePassword } from '../session/passwords.tsx';
import { roleNames, useViewer } from '../session/viewer.ts';
import { LanguageSwitch } from './brand.tsx';
import { navigate } from './location.ts';
import { texts } from './texts.ts';

export function Account(): ReactNode {
  const [t, roles, viewer, { secret, own }] = [useTexts(texts), useTexts(roleNames), useViewer(), useCredentials()];
  const [changing, setChanging] = useState(false);
  const role = [roles[viewer.role], ...Object.values(viewer.parties)].join(' · ');

  async function leave(): Promise<void> {
    // The browser forgets the secrets even if the hub cannot be told.
    await Promise.allSettled(
      [secret, own].filter(Boolean).map((one) => createApi({ secret: one }).call('delete', '/session')),
    );
    signOut();
    navigate('/');
  }

  return (
    <div className="account">
      <strong>{viewer.name ?? role}</strong>
      {viewer.name && <span className="muted">{role}</span>}
      <div className="account-links">
        <LanguageSwitch />
        <a href="../reference/">{t.reference}</a>
        {viewer.login && !own && (
          <button type="button" className="link" onClick={() => setChanging(true)}>
            {t.password}
          </button>
        )}
        <button type="button" className="link" onClick={() => void leave()}>
          {t.signOut}
        </button>
      </div>
      {changing && <ChangePassword onClose={() => setChanging(false)} />}
    </div>
  );
}
