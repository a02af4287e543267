import type { ReactNode } from 'react';
import { humanize } from '../form/schema-values.ts';
import { common, Instant, useTexts, wordFor } from '../kit.ts';
import { useCountryWords, useDirectory } from './names.tsx';

const INSTANT = /^\d{4}-\d\d-\d\dT/;

interface OwnField {
  readonly header: string;
  readonly cell: (row: object) => ReactNode;
}

/** Shows the fields of an answer that only some countries have. Each is a table's column, or gives a fact. */
export function useOwnFields(names: readonly string[]): OwnField[] {
  const [words, c, { nameOf }] = [useCountryWords(), useTexts(common), useDirectory()];
  function shown(value: unknown): ReactNode {
    if (Array.isArray(value)) return value.length > 0 && <span className="mono anywhere">{value.join(', ')}</span>;
    if (typeof value === 'boolean') return value ? c.yes : c.no;
    if (typeof value !== 'string') return JSON.stringify(value);
    return INSTANT.test(value) ? <Instant at={value} /> : <span className="anywhere">{nameOf(value)}</span>;
  }
  return names.map((name) => ({
    header: wordFor(words, name) ?? humanize(name),
    cell: (row) => shown((row as Record<string, unknown>)[name]),
  }));
}
