import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useRef, type ReactNode } from 'react';
import { SecretContext } from '../api/hooks.ts';
import { useFormat, useNow, useTexts, useViewer } from '../kit.ts';
import { useCredentials } from '../session/credentials.ts';
import { ClockControls } from './clock-controls.tsx';
import './sandbox.css';
import { texts } from './texts.ts';
import { ViewAs } from './view-as.tsx';

/** Everyone sees the clock. Whoever signed in as an administrator works it, whomever they view as. */
export function SandboxBar(): ReactNode {
  const [t, format, now, { role }, { secret, own }] = [
    useTexts(texts),
    useFormat(),
    useNow(),
    useViewer(),
    useCredentials(),
  ];
  const queries = useQueryClient();
  const seen = useRef(now);
  useEffect(() => {
    // Someone else may have moved it, and the page is then out of date.
    if (seen.current !== now)
      void queries.invalidateQueries({ predicate: ({ meta }) => !meta?.constant }, { cancelRefetch: false });
    seen.current = now;
  }, [now, queries]);

  return (
    <section className="sandbox-bar" aria-label={t.sandbox}>
      <strong>{t.sandbox}</strong>
      <time aria-live="polite" dateTime={new Date(now).toISOString()} title={format.zone}>
        {format.instant(now, { weekday: true })}
      </time>
      {(own !== undefined || role === 'administrator') && (
        <SecretContext value={own ?? secret}>
          <div className="row">
            <ClockControls />
            <ViewAs />
          </div>
        </SecretContext>
      )}
    </section>
  );
}
