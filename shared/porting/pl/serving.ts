import type { Platform } from '../../platform/platform.ts';
import type { Store } from '../../platform/store/store.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { normalised, numbersIn, rangeHolding, single, type NumberRange } from '../number-ranges.ts';
import { RangeRegister } from '../range-register.ts';
import { retailRight } from './ranges/rights.ts';
import type { Routing } from './rules/case.ts';
import { kindOf, PL, type Kind, type NumberType } from './service.ts';

export const registerIn = (store: Store): RangeRegister<Routing> => new RangeRegister(store, PL);

/** `cr` is the routing number of a ported number, and the network operator's id for any other. */
interface Serving {
  readonly ida: string;
  readonly cr: string;
  readonly ported: boolean;
  readonly servicesOperator?: string;
  readonly networkOperator?: string;
}

const servingOf = ({
  provider,
  routingNumber,
  servicesOperator,
  networkOperator,
}: Omit<Routing, 'numberType'>): Serving => ({
  ida: provider,
  cr: routingNumber ?? networkOperator ?? provider,
  ported: routingNumber !== undefined,
  servicesOperator,
  networkOperator,
});

export async function lookUp(
  platform: Platform,
  numbers: readonly string[],
  at: Instant,
): Promise<((Serving & { kind: NumberType; holder?: string }) | undefined)[]> {
  const [rights, entries] = await Promise.all([
    retailRight(platform, [...numbers], at),
    registerIn(platform.store).over(normalised(numbers.map(single)), at),
  ]);
  return numbers.map((number, index) => {
    const [right, entry] = [rights[index], rangeHolding(entries, number)?.serving];
    // A ported number stays in service when its range is withdrawn.
    const routing = entry?.routingNumber ? entry : right && { ...right, provider: right.holder };
    return routing && { ...servingOf(routing), kind: routing.numberType, holder: right?.holder };
  });
}

/** Everyone was told of each move, so everyone may see them. */
export async function historyOf(
  platform: Platform,
  number: string,
): Promise<(Serving & { since: Instant; portId: string })[]> {
  const [entries, now] = await Promise.all([
    registerIn(platform.store).history([single(number)]),
    platform.clock.now(),
  ]);
  return Promise.all(
    entries
      .filter(({ since }) => since <= now)
      .map(async ({ serving, since, caseId }) => {
        const [right] = serving.routingNumber ? [] : await retailRight(platform, [number], since);
        return { ...servingOf({ ...serving, ...right }), since, portId: caseId };
      }),
  );
}

export async function portedIn({ store, clock }: Platform, ranges: readonly NumberRange[]): Promise<Iterable<string>> {
  const present = await registerIn(store).presentOrComing(ranges, await clock.now());
  return numbersIn(normalised(present.filter(({ serving }) => serving.routingNumber)));
}

export interface PortedNumber extends Required<Omit<Routing, 'numberType'>> {
  readonly number: string;
  readonly kind: Kind;
}

/** In order of number. */
export async function* portedNumbers({ store }: Platform, at: Instant, after = ''): AsyncGenerator<PortedNumber> {
  for await (const { from: number, serving } of registerIn(store).everything(at, after)) {
    const { numberType, ...routing } = serving as Required<Routing>;
    if (serving.routingNumber && number > after) yield { number, ...routing, kind: kindOf(numberType) };
  }
}
