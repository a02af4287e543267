import { firstWhere } from '../../platform/first-where.ts';
import { compareNumbers, firstReaching, normalised, without, type NumberRange } from '../number-ranges.ts';

/** `A` is what a country knows of a block's assignment. Its values are strings. */
export interface PlanRange<A> extends NumberRange {
  readonly assignment: A;
}

const textOf = (assignment: object): string => JSON.stringify(assignment, Object.keys(assignment).sort());

/** One version of a numbering plan. It never changes. */
export class Plan<A extends object> {
  readonly ranges: readonly PlanRange<A>[];
  /** Each range's last number. Searching these touches far less memory than searching the ranges. */
  readonly #ends: Float64Array;

  /** @param ranges in order, and not overlapping */
  constructor(ranges: readonly PlanRange<A>[]) {
    this.ranges = ranges;
    this.#ends = new Float64Array(ranges.map(({ to }) => Number(to)));
  }

  assignmentOf(number: string): A | undefined {
    const wanted = Number(number);
    const range = this.ranges[firstWhere(this.#ends.length, (index) => this.#ends[index]! >= wanted)];
    return range && range.from.length === number.length && range.from <= number ? range.assignment : undefined;
  }

  /** The parts of a range that are assigned, in order. */
  over({ from, to }: NumberRange): PlanRange<A>[] {
    const parts: PlanRange<A>[] = [];
    for (let index = firstReaching(this.ranges, from); index < this.ranges.length; index++) {
      const block = this.ranges[index]!;
      if (compareNumbers(block.from, to) > 0) break;
      parts.push({ ...block, from: block.from > from ? block.from : from, to: block.to < to ? block.to : to });
    }
    return parts;
  }

  /** The numbers that another plan withdraws, or assigns otherwise. */
  changedBy(other: Plan<A>): NumberRange[] {
    const kept = other.#byAssignment();
    return normalised(
      [...this.#byAssignment()].flatMap(([assignment, ranges]) => without(ranges, kept.get(assignment) ?? [])),
    );
  }

  reassigned(change: (assignment: A) => A): Plan<A> {
    return new Plan(this.ranges.map((range) => ({ ...range, assignment: change(range.assignment) })));
  }

  #byAssignment(): Map<string, NumberRange[]> {
    const groups = new Map<string, NumberRange[]>();
    for (const range of this.ranges) {
      const text = textOf(range.assignment);
      if (!groups.get(text)?.push(range)) groups.set(text, [range]);
    }
    return groups;
  }

  toBytes(): Buffer {
    const places = new Map<string, number>();
    const ranges = this.ranges.map(({ from, to, assignment }) => {
      const text = textOf(assignment);
      if (!places.has(text)) places.set(text, places.size);
      return [from, to, places.get(text)];
    });
    return Buffer.from(`{"assignments":[${[...places.keys()].join(',')}],"ranges":${JSON.stringify(ranges)}}`);
  }

  static fromBytes<A extends object>(bytes: Buffer): Plan<A> {
    const stored = JSON.parse(bytes.toString()) as { assignments: A[]; ranges: [string, string, number][] };
    return new Plan(stored.ranges.map(([from, to, place]) => ({ from, to, assignment: stored.assignments[place]! })));
  }
}
