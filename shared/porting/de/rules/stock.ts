import type { Day } from '../../../platform/time/zone.ts';
import { compareNumbers, firstReaching, overlap, sorted, without, type NumberRange } from '../../number-ranges.ts';
import type { OperatorId } from '../wire/fields.ts';
import { publisherOf, type PortingRecord } from '../wire/records.ts';
import type { Claim } from './claims.ts';
import { leftTo, type Register } from './register.ts';

/** Within a day, an operator can give up only what it has gained. */
const follows = (later: PortingRecord, earlier: PortingRecord): boolean =>
  later.date > earlier.date || (later.date === earlier.date && earlier.status === 'P' && later.status !== 'P');

/** Finds those that overlap a range. A stock whose partners have yet to come is lone throughout, so a scan would be quadratic. */
function overlapFinder(records: readonly PortingRecord[]): (range: NumberRange) => PortingRecord[] {
  const inOrder = sorted(records);
  let furthest = '';
  const reaches = inOrder.map(({ from, to }) => ({
    from,
    to: (furthest = compareNumbers(to, furthest) > 0 ? to : furthest),
  }));
  return (range) => {
    const found: PortingRecord[] = [];
    for (
      let at = firstReaching(reaches, range.from);
      inOrder[at] && compareNumbers(inOrder[at]!.from, range.to) <= 0;
      at++
    )
      if (overlap(inOrder[at]!, range)) found.push(inOrder[at]!);
    return found;
  };
}

/**
 * What an operator answers a request with (sections 4.2.2 and 4.4.2.1): its own records, as far as no later pair has taken
 * their numbers, and unless later records of its own have taken them all.
 * @param since keeps those published from that day on, though none from before the RUZ
 */
export function stockOf(operator: OperatorId, { routes, lone }: Register, ruzBegan: Day, since?: Day): PortingRecord[] {
  // A single message stands for the missing half (section 4.7.2.1), which a new node can learn of in no other way.
  const isOwn = ({ record }: Claim): boolean => publisherOf(record) === operator;
  const unanswered = lone.filter(isOwn);
  const unansweredOver = overlapFinder(unanswered.map(({ record }) => record));
  const stock: PortingRecord[] = [];
  const keep = ({ record, since: published }: Claim, numbers: NumberRange[]): void => {
    if (since !== undefined && (published < since || published < ruzBegan)) return;
    const later = unansweredOver(record).filter((one) => follows(one, record));
    // Its partner's author cuts a range only for a pair, and the two must still match for a node that has no history.
    for (const range of numbers)
      if (later.length === 0 || without([range], later).length > 0)
        stock.push({ ...record, from: range.from, to: range.to });
  };

  for (const route of routes) {
    const { p, partner } = route.pair;
    const isOver = partner.record.status === 'Z' && p.since < ruzBegan && partner.since < ruzBegan;
    for (const claim of isOver ? [] : [p, partner]) if (isOwn(claim)) keep(claim, [route]);
  }
  for (const claim of unanswered) keep(claim, leftTo(claim, routes));
  return sorted(stock);
}
