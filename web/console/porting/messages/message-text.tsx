import { useState, type ReactNode } from 'react';
import { Facts, Table, useText, useTexts } from '../../kit.ts';
import type { Profile, Sent } from '../api.ts';
import { useCountry } from '../country.tsx';
import { RangeText } from '../parts.tsx';
import { texts } from '../texts.ts';

type Fields = Readonly<Record<string, string>>;

const leavesOf = (elements: Iterable<Element>): Fields =>
  Object.fromEntries(
    [...elements].filter((element) => element.childElementCount === 0).map((leaf) => [leaf.tagName, leaf.textContent]),
  );

/** The fields of one of the hub's messages, and those of each of its ranges. The XML is parsed, and never shown as a page. */
export function readMessage({ xml, fields = {} }: Sent, { wire }: Profile): { fields: Fields; ranges: Fields[] } {
  if (xml === undefined) {
    // What is not plain text is left to the message as it was sent.
    const plain = Object.entries(fields).filter((pair): pair is [string, string] => typeof pair[1] === 'string');
    return { fields: Object.fromEntries(plain), ranges: [] };
  }
  const parsed = new DOMParser().parseFromString(xml, 'application/xml');
  const ranges = [...parsed.getElementsByTagName(wire.ranges.list)];
  const outside = [...parsed.getElementsByTagName('*')].filter(
    (one) => one.parentElement?.tagName !== wire.ranges.list,
  );
  return { fields: leavesOf(outside), ranges: ranges.map(({ children }) => leavesOf(children)) };
}

const UNSAID = ['case-id', 'now', 'count', 'derived', 'long-text'];

interface FactsProps {
  readonly fields: Fields;
  readonly before?: Parameters<typeof Facts>[0]['facts'];
}

/** A message's fields, in words. */
export function MessageFacts({ fields, before = [] }: FactsProps): ReactNode {
  const [text, { profile, value }] = [useText(), useCountry()];
  const known = Object.entries(fields).flatMap(([name, written]) => {
    const field = profile.fields[name];
    return field && written ? [{ field, written }] : [];
  });
  const said = known.filter(
    ({ field }) => !UNSAID.includes(field.kind) && !before.some(([name, shown]) => shown && name === text(field.label)),
  );
  return (
    <>
      <Facts
        facts={[...before, ...said.map(({ field, written }) => [text(field.label), value(field, written)] as const)]}
      />
      {known
        .filter(({ field }) => field.kind === 'long-text')
        .map(({ written }, index) => (
          <blockquote key={index} className="comments">
            {written}
          </blockquote>
        ))}
    </>
  );
}

/** Holds its content back until it is opened: a message can list 10,000 ranges. */
export function Disclosure({ summary, children }: { summary: ReactNode; children: () => ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {open && <div className="stack disclosed">{children()}</div>}
    </details>
  );
}

export const RawText = ({ children }: { children: string }): ReactNode => (
  <pre className="raw" tabIndex={0}>
    {children}
  </pre>
);

/** One of the hub's messages: in words, and then as it was sent. */
export function MessageText({ message }: { message: Sent }): ReactNode {
  const [t, text, { profile, value }] = [useTexts(texts), useText(), useCountry()];
  const { fields, ranges } = readMessage(message, profile);
  const { from, to } = profile.wire.ranges;
  const named = new Set(ranges.flatMap((range) => Object.keys(range)));
  const others = Object.entries(profile.fields).filter(([name]) => named.has(name) && name !== from && name !== to);
  return (
    <>
      <MessageFacts fields={fields} />
      {ranges.length > 0 && (
        <Table
          label={t.numbers}
          rows={ranges}
          pageSize={10}
          columns={[
            { header: t.numbers, cell: (range) => <RangeText range={{ from: range[from]!, to: range[to]! }} /> },
            ...others.map(([name, field]) => ({
              header: text(field.label),
              cell: (range: Fields) => range[name] && value(field, range[name]),
            })),
          ]}
        />
      )}
      <RawText>{message.xml ?? message.text ?? ''}</RawText>
    </>
  );
}
