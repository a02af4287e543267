import { FIRST_NUMBER, OPERATORS, portedAt, RANGE_STEP, spreadOf, type Size } from './country.ts';
import type { BenchHub } from './hub.ts';
import { demand } from './processes.ts';
import { ratesFor, type Rates } from './wrk.ts';

export async function checkPorted(hub: BenchHub, size: Size): Promise<void> {
  const secret = hub.secrets.get(OPERATORS[0]!)!;
  for (let index = 0; index < size.ported; index += Math.ceil(size.ported / 1009)) {
    const { number, recipient } = portedAt(size, index);
    demand(`${number} is served by`, (await hub.json<{ ida: string }>(secret, `/mx/numbers/${number}`)).ida, recipient);
  }
}

/** Each request is for a ported number, chosen at random among all of them. */
export function lookUpRates(hub: BenchHub, size: Size, scratch: string): Promise<Rates> {
  const { each, gap } = spreadOf(size);
  const number = `${FIRST_NUMBER} + math.floor(index / ${each}) * ${RANGE_STEP} + (index % ${each}) * ${gap}`;
  const secret = hub.secrets.get(OPERATORS[0]!)!;
  return ratesFor(hub.admin.url, { secret, route: '/mx/numbers/', count: size.ported, number }, scratch);
}
