import { mapInParallel } from '../../platform/batches.ts';
import type { Platform } from '../../platform/platform.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { addMonths, type Day } from '../../platform/time/zone.ts';
import { numbersIn, single, within, type NumberRange } from '../number-ranges.ts';
import { blocksAt } from './log/blocks.ts';
import { LogReader } from './log/reader.ts';
import { portOf } from './rules/claims.ts';
import type { Facts } from './rules/log.ts';
import type { Pair } from './rules/pairs.ts';
import { movesOf, registerOf, type Route } from './rules/register.ts';
import { zone } from './service.ts';
import { loadSettings } from './settings.ts';

const [SHORTEST, LONGEST] = [5, 11];

/** Calls are routed by the Portierungskennung, so `ida` and `cr` are the same. */
interface Serving {
  readonly ida: string;
  readonly cr: string;
  readonly ported: boolean;
  readonly owner?: string;
}

interface Move extends Serving {
  readonly since: Instant;
  readonly portId: string;
  readonly losing: string;
  readonly how: 'ported' | 'returned';
  readonly oneSided: boolean;
  readonly forwardsUntil: Day;
}

/** A port home and a return leave the numbers with whoever owns their block. */
export const isAway = ({ from, to, pair: { p } }: Route, { ownerOf }: Facts): boolean =>
  p.record.gaining !== ownerOf({ from, to, date: p.record.date, gaining: p.record.gaining });

/** The number itself, and then each shorter one that it may be an extension of (section 4.3.2). */
export const stemsOf = (number: string): string[] =>
  Array.from({ length: Math.min(number.length, LONGEST) - SHORTEST + 1 }, (_, at) =>
    number.slice(0, Math.min(number.length, LONGEST) - at),
  );

/** The moves of each of a number's stems. */
const movesByStem = (log: LogReader, number: string, facts: Facts): Promise<Pair[][]> =>
  Promise.all(stemsOf(number).map(async (stem) => movesOf(stem, await log.shareOf([single(stem)]), facts)));

/** As the node knows it now: a record that comes late, or a correction, also changes the past. */
export async function lookUp(
  platform: Platform,
  numbers: readonly string[],
  at: Instant,
): Promise<(Serving | undefined)[]> {
  const [log, day] = [new LogReader(platform.store), zone.dayOf(at)];
  const [facts, then] = [await blocksAt(platform), await blocksAt(platform, at)];
  return mapInParallel(numbers, 8, async (number) => {
    const lasts = (await movesByStem(log, number, facts)).map((moves) =>
      moves.findLast(({ p }) => p.record.date <= day),
    );
    const holder = lasts.find((pair) => pair && isAway({ ...single(number), pair }, facts))?.p.record.gaining;
    const owner = then.ownerOf(single(number));
    const ida = holder ?? owner;
    return ida === undefined ? undefined : { ida, cr: ida, ported: ida !== owner, owner };
  });
}

export async function historyOf(platform: Platform, number: string): Promise<Move[]> {
  const [facts, { ruzMonths }] = await Promise.all([blocksAt(platform), loadSettings(platform.store)]);
  const moves = (await movesByStem(new LogReader(platform.store), number, facts)).flat().map((pair): Move => {
    const { record } = pair.p;
    return {
      ...{ since: zone.at(record.date, '00:00'), ida: record.gaining, cr: record.gaining, losing: record.losing },
      ported: isAway({ ...single(number), pair }, facts),
      owner: facts.ownerOf(record),
      portId: portOf(record),
      how: pair.partner.record.status === 'Z' ? 'returned' : 'ported',
      oneSided: pair.p.isSupplied || pair.partner.isSupplied,
      forwardsUntil: addMonths(record.date, ruzMonths),
    };
  });
  return moves.sort((a, b) => a.since - b.since);
}

export async function portedIn(platform: Platform, ranges: readonly NumberRange[]): Promise<Iterable<string>> {
  const facts = await blocksAt(platform);
  const { routes } = registerOf(await new LogReader(platform.store).shareOf(ranges), facts);
  return numbersIn(
    within(
      routes.filter((route) => isAway(route, facts)),
      ranges,
    ),
  );
}
