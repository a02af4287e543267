import type { ReactNode } from 'react';
import { useFormat } from '../i18n/format.ts';
import { defineTexts, useTexts } from '../i18n/texts.ts';
import { useNow } from '../shell/clock.ts';
import { Badge } from './badge.tsx';

const texts = defineTexts({
  left: [(time: string) => `Vence en ${time}`, (time: string) => `${time} left`],
  late: [(time: string) => `Venció hace ${time}`, (time: string) => `${time} overdue`],
});

const SOON_MS = 3_600_000;

interface Props {
  readonly at: string;
  /** By default, as `useFormat` chooses. */
  readonly zone?: string;
}

export function Instant({ at, zone, seconds }: Props & { seconds?: boolean }): ReactNode {
  const format = useFormat(zone);
  return (
    <time dateTime={at} title={format.instant(at, { seconds: true, weekday: true, zone: true })}>
      {format.instant(at, { seconds })}
    </time>
  );
}

/** The time to a deadline by the hub's clock: amber in its last hour, and red after it. */
export function TimeLeft({ at, zone }: Props): ReactNode {
  const [t, format, left] = [useTexts(texts), useFormat(zone), Date.parse(at) - useNow()];
  return (
    <Badge tone={left < 0 ? 'bad' : left <= SOON_MS ? 'warning' : 'neutral'}>
      <time dateTime={at} title={format.instant(at, { weekday: true, zone: true })}>
        {(left < 0 ? t.late : t.left)(format.duration(left))}
      </time>
    </Badge>
  );
}
