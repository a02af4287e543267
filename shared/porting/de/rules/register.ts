import { compareText } from '../../../platform/compare-text.ts';
import { grouped } from '../../../platform/grouped.ts';
import {
  adjoins,
  compareNumbers,
  firstReaching,
  offset,
  overlap,
  single,
  sorted,
  without,
  type NumberRange,
} from '../../number-ranges.ts';
import { Claims, moveOf, portOf, type Claim } from './claims.ts';
import { type Entry, type Facts, type Finding } from './log.ts';
import { pairingOf, type Pair } from './pairs.ts';

/** Numbers whose holder is the gaining operator of `pair`. */
export interface Route extends NumberRange {
  readonly pair: Pair;
}

export interface Register {
  /** In order, and none overlaps another. A number in none is at its owner. */
  readonly routes: Route[];
  readonly lone: Claim[];
  readonly findings: Finding[];
}

/**
 * What a log's entries come to. It may be given a share of the log: every entry that names any of some numbers, in
 * either part of a correction, and every entry that names any of those entries' numbers in turn.
 */
export function registerOf(entries: Iterable<Entry>, facts: Facts): Register {
  const claims = new Claims(entries, facts);
  const { pairs, lone, findings } = pairingOf(claims, facts);
  const routes: Route[] = [];
  const breaks = new Map<Pair, Finding>();
  for (const { from, to, pairs: covering } of stretchesOf(pairs)) {
    const history = historyOf(covering, facts);
    history.forEach((pair, at) => {
      // The first has no check, since a response holds only the last pair of its numbers.
      const [holder, { losing }] = [history[at - 1]?.p.record.gaining, pair.p.record];
      if (!holder || holder === losing || breaks.has(pair)) return;
      const reason = `${losing} gives up ${from}, which was with ${holder}.`;
      breaks.set(pair, { kind: 'warning', entry: pair.p.entry, reason });
    });
    const [route, last] = [{ from, to, pair: history.at(-1)! }, routes.at(-1)];
    if (last?.pair === route.pair && adjoins(last, route)) routes[routes.length - 1] = { ...last, to };
    else routes.push(route);
  }
  return { routes, lone, findings: [...claims.findings, ...findings, ...breaks.values()] };
}

/** The pairs that have moved one number, oldest first. */
export function movesOf(number: string, entries: Iterable<Entry>, facts: Facts): Pair[] {
  const { pairs } = pairingOf(new Claims(entries, facts), facts);
  return historyOf(
    pairs.filter(({ p }) => overlap(p.record, single(number))),
    facts,
  );
}

/** The numbers of a lone record that no later pair has taken. */
export function leftTo({ record }: Claim, routes: readonly Route[]): NumberRange[] {
  const taken: Route[] = [];
  for (let at = firstReaching(routes, record.from); routes[at] && overlap(routes[at]!, record); at++)
    if (routes[at]!.pair.p.record.date > record.date) taken.push(routes[at]!);
  return without([record], taken);
}

/** Cuts the pairs' numbers wherever one starts or ends. */
function* stretchesOf(pairs: readonly Pair[]): Generator<NumberRange & { readonly pairs: Pair[] }> {
  const waiting = sorted(pairs.map((pair) => ({ from: pair.p.record.from, to: pair.p.record.to, pair }))).reverse();
  let open: Route[] = [];
  for (let from = ''; open.length > 0 || waiting.length > 0;) {
    if (open.length === 0) from = waiting.at(-1)!.from;
    while (waiting.at(-1)?.from === from) open.push(waiting.pop()!);
    const next = waiting.at(-1);
    let to = open.reduce((least, route) => (route.to < least ? route.to : least), open[0]!.to);
    if (next && compareNumbers(next.from, to) <= 0) to = offset(next.from, -1);
    yield { from, to, pairs: open.map(({ pair }) => pair) };
    open = open.filter((route) => route.to !== to);
    if (open.length > 0) from = offset(to, 1);
  }
}

/** By date, and within a day along the chain of holders. Every node must choose alike, so the text settles the rest. */
function historyOf(pairs: Pair[], { ownerOf }: Facts): Pair[] {
  if (pairs.length < 2) return pairs;
  const history: Pair[] = [];
  const byText = pairs.toSorted((a, b) => compareText(portOf(a.p.record), portOf(b.p.record)));
  const moves = grouped(byText, ({ p }) => moveOf(p.record));
  const distinct = [...moves.keys()].sort().map((move) => moves.get(move)![0]!);
  const days = grouped(distinct, ({ p }) => p.record.date);
  for (const left of days.values()) {
    while (left.length > 0) {
      const holder = history.at(-1)?.p.record.gaining ?? ownerOf(left[0]!.p.record);
      const followsNone = ({ p }: Pair): boolean => left.every((other) => other.p.record.gaining !== p.record.losing);
      const next = left.find(followsNone) ?? left.find(({ p }) => p.record.losing === holder) ?? left[0]!;
      history.push(...left.splice(left.indexOf(next), 1));
    }
  }
  return history;
}
