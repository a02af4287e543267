import type { Frame } from '../frames.ts';

export const numbersOf = (from: string, to: string) =>
  Array.from({ length: Number(to) - Number(from) + 1 }, (_, index) => String(Number(from) + index));

/** An operator's own table, kept from K3 and Q4 alone. */
export class RoutingTable {
  #routes: { order?: string; numbers: string[]; from: string; network?: string }[] = [];

  hear({ type, version, portingId, firstNumber, lastNumber, ...frame }: Frame) {
    if (version !== '1' || (type !== 'K3' && type !== 'Q4')) return;
    const [order, numbers] = [portingId + firstNumber, numbersOf(firstNumber, lastNumber)];
    // News of an order replaces what was planned for it.
    this.#routes = this.#routes.filter((route) => route.order !== order || route.from <= frame.timestamp);
    if (type === 'K3') this.#routes.push({ order, numbers, from: frame.portingTime, network: frame.recipientNetwork });
    else if (!frame.cause.startsWith('PORT_CANCELLED')) this.#routes.push({ numbers, from: frame.timestamp });
  }

  /** Undefined for a number that goes to its range's holder. */
  networkOf(number: string, now: string) {
    const begun = this.#routes.filter(({ numbers, from }) => from <= now && numbers.includes(number));
    return begun.sort((a, b) => a.from.localeCompare(b.from)).at(-1)?.network;
  }
}
