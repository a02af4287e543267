import { useId, type ReactNode } from 'react';

interface Props {
  readonly title?: string;
  readonly lead?: ReactNode;
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

/** A Table that is its direct child reaches its edges. */
export function Card({ title, lead, actions, children }: Props): ReactNode {
  const id = useId();
  return (
    <section className="card stack" aria-labelledby={title && id}>
      {(title ?? actions) && (
        <div className="card-header">
          <div>
            {title && <h2 id={id}>{title}</h2>}
            {lead && <p className="muted lead">{lead}</p>}
          </div>
          {actions && <div className="row">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}

/** Names and their values. A name without a value is left out. */
export const Facts = ({ facts }: { facts: readonly (readonly [name: string, value: ReactNode])[] }): ReactNode => (
  <dl className="facts">
    {facts
      .filter(([, value]) => value !== undefined && value !== null && value !== false && value !== '')
      .map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
  </dl>
);
