/**
 * One process of a country, as data. The engine holds every decision to it, and the Step Functions machine and the
 * diagram in the docs are made from it.
 */
export interface Flow<S extends string = string> {
  readonly name: string;
  /** Its cases would crowd the parties' lists, so they are found only by id or number. */
  readonly isMinor?: boolean;
  /** The messages that open a case, each with the states that it may start in. */
  readonly opens: Readonly<Record<string, readonly S[]>>;
  readonly states: Readonly<Record<S, StateRow<S>>>;
}

/** What may happen in one state. Each event lists the states that it may lead to. */
export interface StateRow<S extends string = string> {
  /** Whether a case here keeps others from its numbers, or only stands in line for them. */
  readonly numbers?: Stance;
  readonly messages?: Readonly<Record<string, { readonly from: readonly string[]; readonly to: readonly S[] }>>;
  /** The only timers that a case here may have deadlines for. */
  readonly timers?: Readonly<Record<string, readonly S[]>>;
  /** The role whose turn it is, or `REVIEWER`. The case is then in that one's list of what awaits them. */
  readonly awaits?: string;
  /** Events from the hub itself: a job, a receipt, a reviewer's verdict, another case. */
  readonly signals?: Readonly<Record<string, readonly S[]>>;
}

export const REVIEWER = 'reviewer';

/** In a message's `from`: any participant, as for the receipt of a broadcast. Its rule says who was asked. */
export const ANYONE = 'anyone';

export type Stance = 'held' | 'awaited';

export interface Transition {
  /** Undefined for a message that opens a case. */
  readonly from?: string;
  readonly event: string;
  readonly to: string;
}

export function transitionsOf(flow: Flow): Transition[] {
  const edges = (from: string | undefined, events: Readonly<Record<string, readonly string[]>>): Transition[] =>
    Object.entries(events).flatMap(([event, targets]) => targets.map((to) => ({ from, event, to })));
  return [
    ...edges(undefined, flow.opens),
    ...Object.entries(flow.states).flatMap(([state, { messages = {}, timers = {}, signals = {} }]) => [
      ...edges(state, Object.fromEntries(Object.entries(messages).map(([type, { to }]) => [type, to]))),
      ...edges(state, timers),
      ...edges(state, signals),
    ]),
  ];
}

/** Where an event may lead from a state, or from nothing. Empty if the event has no place there. */
export function targetsOf(flow: Flow, state: string | undefined, event: string): readonly string[] {
  if (state === undefined) return flow.opens[event] ?? [];
  const row = flow.states[state];
  return row?.messages?.[event]?.to ?? row?.timers?.[event] ?? row?.signals?.[event] ?? [];
}

/** The states that a case can come to from a state, in one event or more. */
export function reachableFrom(flow: Flow, state: string | undefined): Set<string> {
  const transitions = transitionsOf(flow);
  const reached = new Set(transitions.filter(({ from }) => from === state).map(({ to }) => to));
  for (const next of reached) {
    for (const { from, to } of transitions) if (from === next) reached.add(to);
  }
  return reached;
}

/** Checks a table when it is loaded, so that a slip in it fails every test and not one late port. */
export function defineFlow<const S extends string>(flow: {
  name: string;
  isMinor?: boolean;
  opens: Record<string, readonly NoInfer<S>[]>;
  states: Record<S, StateRow<NoInfer<S>>>;
}): Flow<S> {
  const reached = reachableFrom(flow, undefined);
  const stray = Object.keys(flow.states).find((state) => !reached.has(state));
  if (stray) throw new Error(`Nothing leads to ${stray} in the flow ${flow.name}.`);
  return flow;
}

/** The flow as a Mermaid state diagram. */
export function diagramOf(flow: Flow): string {
  const labels = new Map<string, string[]>();
  for (const { from = '[*]', event, to } of transitionsOf(flow)) {
    if (from !== to) labels.set(`${from} --> ${to}`, [...(labels.get(`${from} --> ${to}`) ?? []), event]);
  }
  return ['stateDiagram-v2', ...[...labels].map(([edge, events]) => `  ${edge}: ${events.join(', ')}`)].join('\n');
}
