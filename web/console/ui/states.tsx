import type { ReactNode } from 'react';
import { ApiError } from '../api/api-error.ts';
import type { Loadable } from '../api/hooks.ts';
import { common } from '../i18n/common.ts';
import { useTexts } from '../i18n/texts.ts';
import type { Tone } from './badge.tsx';

export const Notice = ({ tone = 'info', children }: { tone?: Tone; children: ReactNode }): ReactNode => (
  <div className={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
    {children}
  </div>
);

export const Empty = ({ children }: { children: ReactNode }): ReactNode => <div className="empty">{children}</div>;

export const Loading = (): ReactNode => (
  <div className="empty loading" role="status">
    {useTexts(common).loading}
  </div>
);

/** Shows nothing without an error. */
export function ErrorNotice({ error, retry }: { error: Error | null | undefined; retry?: () => unknown }): ReactNode {
  const t = useTexts(common);
  if (!error) return null;
  const fromHub = error instanceof ApiError;
  const reworded = fromHub && { 0: t.unreachable, 401: t.interrupted }[error.status];
  return (
    <Notice tone="bad">
      {reworded || <span lang={fromHub ? 'en' : undefined}>{error.message}</span>}{' '}
      {retry && (
        <button type="button" className="link" onClick={() => void retry()}>
          {t.retry}
        </button>
      )}
    </Notice>
  );
}

/** Shows a query's answer once there is one. */
export function Loaded<T>({ from, children }: { from: Loadable<T>; children: (data: T) => ReactNode }): ReactNode {
  return (
    <>
      <ErrorNotice error={from.error} retry={from.refetch} />
      {from.data === undefined ? !from.error && <Loading /> : children(from.data)}
    </>
  );
}
