import { compareText } from '../../../platform/compare-text.ts';
import { grouped } from '../../../platform/grouped.ts';
import type { Day } from '../../../platform/time/zone.ts';
import type { BusinessCalendar } from '../../calendar.ts';
import { firstReaching, compareNumbers, sorted, without, type NumberRange } from '../../number-ranges.ts';
import { readBlock, readWithdrawal, RETURNED, writeBlock, type BlockRecord } from '../wire/blocks.ts';
import { Malformed, type OperatorId } from '../wire/fields.ts';
import { inOrder, type Entry, type Facts, type Finding } from './log.ts';

/** Section 6.1.4, in working days. */
const NOTICE_DAYS = 20;

export interface Holding extends NumberRange {
  readonly owner: OperatorId;
}

/** Blocks that their owners had until a day, in order and without overlaps. */
export interface Former {
  readonly holdings: readonly Holding[];
  readonly until: Day;
}

export interface Announcement {
  readonly block: BlockRecord | Malformed;
  readonly entry: Entry;
}

function keyOf(author: OperatorId, text: string): string {
  const block = readBlock(text);
  return `${author} ${block instanceof Malformed ? text.trim() : writeBlock(block)}`;
}

/** Those that are not withdrawn (section 6.3). */
export function announcementsIn(entries: Iterable<Entry>, findings: Finding[] = []): Announcement[] {
  const standing = new Map<string, Announcement>();
  for (const entry of inOrder(entries, 'blocks', 'block-errors')) {
    if (entry.source === 'blocks') {
      const key = keyOf(entry.author, entry.text);
      if (!standing.has(key)) standing.set(key, { block: readBlock(entry.text), entry });
      continue;
    }
    const setAside = (reason: string): void => void findings.push({ kind: 'set-aside', entry, reason });
    const text = readWithdrawal(entry.text);
    const key = text instanceof Malformed ? '' : keyOf(entry.author, text);
    const block = standing.get(key)?.block;
    if (text instanceof Malformed) setAside(text.reason);
    else if (!block) setAside(`${entry.author} has published no such block.`);
    else if (!(block instanceof Malformed) && block.effective < entry.day)
      setAside(`The block has been in effect since ${block.effective}.`);
    else standing.delete(key);
  }
  return [...standing.values()];
}

/** What a reader tells the publisher about a line of its block file (section 6.3). */
export function faultOfBlock(entry: Entry, calendar: BusinessCalendar): Finding | undefined {
  const block = readBlock(entry.text);
  if (block instanceof Malformed) return { kind: 'set-aside', entry, reason: block.reason };
  if (block.owner !== entry.author && block.owner !== RETURNED)
    return { kind: 'set-aside', entry, reason: `${entry.author} cannot announce a block of ${block.owner}.` };
  if (calendar.addBusinessDays(entry.day, NOTICE_DAYS) <= block.effective) return undefined;
  const days = calendar.businessDaysAfter(entry.day, block.effective);
  return { kind: 'warning', entry, reason: `It gives ${days} working days' notice.` };
}

export interface Owners {
  /** In order, and without overlaps. */
  readonly holdings: Holding[];
  /** Those that were returned. */
  readonly former: Former[];
  readonly findings: Finding[];
}

/**
 * Who owns which blocks once those of `day` have taken effect, at its noon.
 * @param listed the regulator's list, in order and without overlaps
 */
export function ownersOn(
  day: Day,
  listed: readonly Holding[],
  entries: Iterable<Entry>,
  calendar: BusinessCalendar,
): Owners {
  const [holdings, returned, findings] = [[...listed], [] as (Holding & { until: Day })[], [] as Finding[]];
  const due: { block: BlockRecord; entry: Entry }[] = [];
  for (const { block, entry } of announcementsIn(entries, findings)) {
    const fault = faultOfBlock(entry, calendar);
    if (fault) findings.push(fault);
    if (fault?.kind !== 'set-aside' && !(block instanceof Malformed) && block.effective <= day)
      due.push({ block, entry });
  }

  // On one day, a block is returned before it is allotted again.
  const placeOf = ({ effective, owner }: BlockRecord): string => effective + owner;
  for (const { block, entry } of due.sort((a, b) => compareText(placeOf(a.block), placeOf(b.block)))) {
    const first = firstReaching(holdings, block.from);
    let end = first;
    while (holdings[end] && compareNumbers(holdings[end]!.from, block.to) <= 0) end++;
    const touched = holdings.slice(first, end);
    const other = touched.find(({ owner }) => owner !== entry.author);
    if (other) findings.push({ kind: 'set-aside', entry, reason: `The block belongs to ${other.owner}.` });
    else {
      const ranges = [...without(touched, [block]), ...(block.owner === RETURNED ? [] : [block])];
      holdings.splice(first, end - first, ...sorted(ranges).map(({ from, to }) => ({ from, to, owner: entry.author })));
      if (block.owner === RETURNED)
        returned.push({ from: block.from, to: block.to, owner: entry.author, until: block.effective });
    }
  }
  const former = [...grouped(returned, ({ until }) => until)].map(([until, blocks]) => ({
    holdings: sorted(blocks),
    until,
  }));
  return { holdings, former, findings };
}

/** Undefined unless one operator owns them all. */
export function ownerIn(holdings: readonly Holding[], numbers: NumberRange): OperatorId | undefined {
  const touched = holdings.slice(firstReaching(holdings, numbers.from), firstReaching(holdings, numbers.to) + 1);
  const owner = touched[0]?.owner;
  return touched.every((one) => one.owner === owner) && without([numbers], touched).length === 0 ? owner : undefined;
}

/**
 * A number may be longer than its block's, and a private exchange's shorter (section 4.3.2). So after blocks of its own
 * length come shorter ones, and then longer ones.
 */
export function ownerFinder(holdings: readonly Holding[], former: readonly Former[]): Facts['ownerOf'] {
  const lengths = new Set<number>();
  for (const some of [holdings, ...former.map((one) => one.holdings)])
    for (const { from } of some) lengths.add(from.length);
  const rising = [...lengths].sort((a, b) => a - b);
  const oldestFirst = former.toSorted((a, b) => compareText(a.until, b.until));
  return ({ from, to, date, gaining }) => {
    const lists = [...oldestFirst.filter(({ until }) => date && date <= until).map((one) => one.holdings), holdings];
    const shorter = rising.filter((one) => one <= from.length).reverse();
    for (const length of [...shorter, ...rising.slice(shorter.length)]) {
      const numbers = { from: from.padEnd(length, '0').slice(0, length), to: to.padEnd(length, '9').slice(0, length) };
      // A new list does not say when a block changed hands, so either owner may have had it then.
      const owners = lists.flatMap((list) => ownerIn(list, numbers) ?? []);
      if (owners.length > 0) return owners.find((owner) => owner === gaining) ?? owners[0];
    }
    return undefined;
  };
}
