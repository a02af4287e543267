import { useContext, useEffect, useRef, type ReactNode } from 'react';
import { Link } from 'wouter';
import { WaitingContext } from '../session/credentials.ts';

interface Props {
  readonly title: string;
  /** A line under the title. */
  readonly lead?: ReactNode;
  readonly back?: { readonly href: string; readonly label: string };
  /** The page's actions. */
  readonly children?: ReactNode;
}

/** Every page starts with one. It names the tab, and takes the focus so that a screen reader tells of the new page. */
export function PageHeader({ title, lead, back, children }: Props): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  const waiting = useContext(WaitingContext);
  useEffect(() => {
    if (!waiting) document.title = `${title} · Portico`;
  }, [title, waiting]);
  useEffect(() => {
    if (waiting) return;
    scrollTo(0, 0);
    heading.current?.focus({ preventScroll: true });
  }, [waiting]);
  return (
    <div className="page-header">
      <div>
        {back && <Link href={back.href}>← {back.label}</Link>}
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {lead && <div className="muted lead">{lead}</div>}
      </div>
      {children && <div className="row">{children}</div>}
    </div>
  );
}
