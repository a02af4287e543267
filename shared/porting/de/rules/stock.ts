import { addMonths, type Day } from '../../../platform/time/zone.ts';
import { firstReaching, overlap, sorted, without, type NumberRange } from '../../number-ranges.ts';
import type { OperatorId } from '../wire/fields.ts';
import type { PortingRecord } from '../wire/records.ts';
import type { Claim } from './claims.ts';
import type { Register, Route } from './register.ts';

/** The RUZ. Sections 4.2.3 and 5.4 make it two months. */
const RUZ_MONTHS = 2;

function* routesOver(routes: readonly Route[], numbers: NumberRange): Generator<Route> {
  for (let at = firstReaching(routes, numbers.from); routes[at] && overlap(routes[at]!, numbers); at++)
    yield routes[at]!;
}

/** Within a day, an operator can give up only what it has gained. */
const follows = (later: PortingRecord, earlier: PortingRecord): boolean =>
  later.date > earlier.date || (later.date === earlier.date && earlier.status === 'P' && later.status !== 'P');

/**
 * What an operator answers a request with (sections 4.2.2 and 4.4.2.1): its own records, as far as no later pair and no
 * later record of its own has taken their numbers.
 * @param since keeps those published from that day on, though none from before the RUZ
 */
export function stockOf(operator: OperatorId, { routes, lone }: Register, today: Day, since?: Day): PortingRecord[] {
  const ruzBegan = addMonths(today, -RUZ_MONTHS);
  const isOwn = ({ entry, isSupplied }: Claim): boolean => entry.author === operator && !isSupplied;
  const unanswered = lone.filter(isOwn);
  const stock: PortingRecord[] = [];
  const keep = ({ record, since: published }: Claim, numbers: NumberRange[]): void => {
    if (since !== undefined && (published < since || published < ruzBegan)) return;
    const later = unanswered.map((claim) => claim.record).filter((one) => overlap(one, record) && follows(one, record));
    for (const { from, to } of without(numbers, later)) stock.push({ ...record, from, to });
  };

  for (const route of routes) {
    const { p, partner } = route.pair;
    const isOver = partner.record.status === 'Z' && p.since < ruzBegan && partner.since < ruzBegan;
    for (const claim of isOver ? [] : [p, partner]) if (isOwn(claim)) keep(claim, [route]);
  }
  for (const claim of unanswered) {
    const taken = [...routesOver(routes, claim.record)].filter(({ pair }) => pair.p.record.date > claim.record.date);
    keep(claim, without([claim.record], taken));
  }
  return sorted(stock);
}
