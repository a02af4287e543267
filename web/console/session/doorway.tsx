import type { ReactNode } from 'react';
import { ApiError } from '../api/api-error.ts';
import { Brand, LanguageSwitch } from '../shell/brand.tsx';
import { PageHeader } from '../ui/page-header.tsx';

/** The frame of the pages that come before a session. */
export const Doorway = ({ title, children }: { title: string; children: ReactNode }): ReactNode => (
  <main className="doorway">
    <div className="row spread">
      <Brand />
      <LanguageSwitch />
    </div>
    <div className="card stack">
      <PageHeader title={title} />
      {children}
    </div>
  </main>
);

/** Puts the refusals that anyone may meet in the user's own language. */
export const reworded =
  (byStatus: Readonly<Record<number, string>>) =>
  (error: unknown): never => {
    const words = error instanceof ApiError && byStatus[error.status];
    throw words ? new Error(words) : error;
  };
