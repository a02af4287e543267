import type { ReactNode } from 'react';
import './edi.css';

const isShown = (value: unknown): boolean =>
  value !== undefined && value !== '' && !(Array.isArray(value) && value.length === 0);

/** Names and values as the hub has them, in no language of the console's. */
export const Values = ({ values }: { values: object }): ReactNode => (
  <div className="edi-values">
    {Object.entries(values)
      .filter(([, value]) => isShown(value))
      .map(([name, value]) => (
        <div key={name}>
          <span className="muted">{name}: </span>
          <code>{typeof value === 'string' ? value.trimEnd() : JSON.stringify(value)}</code>
        </div>
      ))}
  </div>
);
