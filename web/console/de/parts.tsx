import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { defineTexts, Instant, Notice, SelectField, useGet, useTexts, useViewer, type Answer } from '../kit.ts';

type Operator = Answer<'get', '/de/participants/directory'>['participants'][number];

export const words = defineTexts({
  operator: ['Operador', 'Operator'],
  hosted: ['Operador alojado', 'Hosted operator'],
  noneHosted: ['Este nodo todavía no aloja a ningún operador.', 'This node hosts no operator yet.'],
  peer: ['Par', 'Peer'],
  author: ['Autor', 'Author'],
  file: ['Archivo', 'File'],
  line: ['Línea', 'Line'],
  from: ['Número, o el primero', 'Number, or the first'],
  to: ['Último número', 'Last number'],
  since: ['Desde', 'Since'],
  queue: ['Poner en cola', 'Queue it'],
  queued: [(day: string) => `Se publicará el ${day}.`, (day: string) => `It will be published on ${day}.`],
});

export const When = ({ at }: { at: string | undefined }): ReactNode => at && <Instant at={at} zone="Europe/Berlin" />;

export const Line = ({ text }: { text: string }): ReactNode => <span className="mono anywhere">{text}</span>;

/** The hub's own sentences are in English. */
export const Said = ({ text }: { text: string | undefined }): ReactNode => (
  <span className="anywhere" lang="en">
    {text}
  </span>
);

export const useOperators = (): readonly Operator[] | undefined =>
  useGet('/de/participants/directory').data?.participants;

export const optionsOf = (operators: readonly Operator[] = [], kind?: Operator['kind']): [string, string][] =>
  operators.filter((one) => one.kind === (kind ?? one.kind)).map(({ code, name }) => [code, `${code} · ${name}`]);

/** Whether the user may act for an operator, or for any. */
export function useMayAct(): (operator?: string) => boolean {
  const { role, parties } = useViewer();
  return (operator) => role === 'administrator' || (role === 'carrier' && parties.de === (operator ?? parties.de));
}

/** A carrier's own operator. The node's staff choose one, which the address keeps. */
export function useHosted(): { participant: string | undefined; choice: ReactNode } {
  const [w, { parties }, operators, [query, setQuery]] = [
    useTexts(words),
    useViewer(),
    useOperators(),
    useSearchParams(),
  ];
  const options = optionsOf(operators, 'hosted');
  const participant = parties.de ?? query.get('operator') ?? options[0]?.[0];
  if (operators && !participant) return { participant, choice: <Notice>{w.noneHosted}</Notice> };
  const choose = (operator: string): void => setQuery({ operator }, { replace: true });
  return {
    participant,
    choice: !parties.de && participant && (
      <SelectField label={w.hosted} options={options} value={participant} onChange={choose} />
    ),
  };
}
