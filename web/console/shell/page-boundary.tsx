import { Component, type ReactNode } from 'react';
import { useTexts } from '../i18n/texts.ts';
import { PageHeader } from '../ui/page-header.tsx';
import { texts } from './texts.ts';

function Broken({ error }: { error: Error }): ReactNode {
  const t = useTexts(texts);
  return (
    <PageHeader title={t.broken} lead={error.message}>
      <button type="button" onClick={() => location.reload()}>
        {t.reload}
      </button>
    </PageHeader>
  );
}

/** Leaves the menu standing when a page throws. */
export class PageBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError = (error: Error): { error: Error } => ({ error });

  override componentDidCatch(error: Error): void {
    reportError(error);
  }

  override render(): ReactNode {
    return this.state.error ? <Broken error={this.state.error} /> : this.props.children;
  }
}
