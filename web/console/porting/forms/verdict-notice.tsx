import type { ReactNode } from 'react';
import { Instant, Notice, useTexts } from '../../kit.ts';
import type { Verdict } from '../api.ts';
import { useCountry } from '../country.tsx';
import { useRefusalText } from './faults.ts';
import { texts } from './texts.ts';

/** A refusal, or what a dry run found. A message that is accepted leads on to its case. */
export function VerdictNotice({ verdict, dryRun }: { verdict: Verdict; dryRun: boolean }): ReactNode {
  const [t, refusalText, { label, party }] = [useTexts(texts), useRefusalText(), useCountry()];
  if (verdict.verdict === 'refused') {
    return (
      <Notice tone="bad">
        <strong>{dryRun ? t.wouldFail : t.refused}</strong> {refusalText(verdict)}
      </Notice>
    );
  }
  const parties = Object.entries(verdict.parties ?? {}).map(
    ([role, code]) => `${label('roles', role)}: ${party(code)}`,
  );
  return (
    dryRun && (
      <Notice tone="good">
        <strong>{t.wouldPass}</strong> {t.unchecked}
        <p>{parties.join(' · ')}</p>
        {verdict.queuedUntil && (
          <p>
            {t.waits} <Instant at={verdict.queuedUntil} />
          </p>
        )}
      </Notice>
    )
  );
}
