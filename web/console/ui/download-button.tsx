import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useApi } from '../api/hooks.ts';
import { common } from '../i18n/common.ts';
import { useTexts } from '../i18n/texts.ts';
import { ErrorNotice } from './states.tsx';

interface Props {
  readonly path: string;
  readonly query?: object;
  /** The saved file's. */
  readonly name: string;
  readonly className?: string;
  readonly children?: ReactNode;
}

/** A plain link could not send the bearer token. */
export function DownloadButton({ path, query, name, className, children }: Props): ReactNode {
  const [t, api] = [useTexts(common), useApi()];
  const download = useMutation({ mutationFn: () => api.download(path, name, { query }) });
  return (
    <>
      <button
        type="button"
        className={className}
        aria-busy={download.isPending}
        onClick={() => download.isPending || download.mutate()}
      >
        {children ?? t.download}
      </button>
      <ErrorNotice error={download.error} />
    </>
  );
}
