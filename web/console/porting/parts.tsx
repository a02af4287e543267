import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Badge, useFormat, useTexts } from '../kit.ts';
import type { Range } from './api.ts';
import { useCountry } from './country.tsx';
import { countOf, writeRange } from './numbers.ts';
import { texts } from './texts.ts';

export function StateBadge({ state }: { state: string }): ReactNode {
  const { profile, label } = useCountry();
  const tone = profile.labels.states[state]?.tone;
  return <Badge tone={tone === 'open' ? 'info' : tone}>{label('states', state)}</Badge>;
}

/** Nothing for a message that belongs to no case. */
export function CaseLink({ id, page = 'ports' }: { id: string; page?: string }): ReactNode {
  const { profile, link } = useCountry();
  if (id in profile.labels.messages) return null;
  return (
    <Link className="mono" href={link(page, id)}>
      {id}
    </Link>
  );
}

export const RangeText = ({ range }: { range: Range }): ReactNode => (
  <span className="mono range">{writeRange(range, '–')}</span>
);

export const MessageName = ({ type }: { type: string }): ReactNode => (
  <>
    <span className="code">{type}</span> {useCountry().event(type)}
  </>
);

/** "12 numbers". */
export function useCount(): (numbers: number | readonly Range[]) => string {
  const [t, format] = [useTexts(texts), useFormat()];
  return (numbers) => t.count(format.number(typeof numbers === 'number' ? numbers : countOf(numbers)));
}
