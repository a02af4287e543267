import type { Access } from '../../../platform/access.ts';
import { firstWhere } from '../../../platform/first-where.ts';
import type { Platform } from '../../../platform/platform.ts';
import { lastRow, sortable } from '../../../platform/store/scan.ts';
import { put, type Store, type Write } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { normalised, without, type NumberRange } from '../../number-ranges.ts';
import type { NumberKind } from '../plan-file/read-plan-file.ts';
import { MX } from '../service.ts';

/** The assignee of a block (section 1.1.1): the provider and its network, which differ for a reseller. */
export interface Assignment {
  readonly ida: string;
  readonly cr: string;
  readonly kind: NumberKind;
}

export interface PlanRange extends NumberRange {
  readonly assignment: Assignment;
}

/** One version of the numbering plan. It never changes. */
export class Plan {
  readonly ranges: readonly PlanRange[];
  /** Each range's last number. Searching these touches far less memory than searching the ranges. */
  readonly #ends: Float64Array;

  /** @param ranges in order, and not overlapping */
  constructor(ranges: readonly PlanRange[]) {
    this.ranges = ranges;
    this.#ends = new Float64Array(ranges.map(({ to }) => Number(to)));
  }

  assignmentOf(number: string): Assignment | undefined {
    const wanted = Number(number);
    const range = this.ranges[firstWhere(this.#ends.length, (index) => this.#ends[index]! >= wanted)];
    return range && range.from.length === number.length && range.from <= number ? range.assignment : undefined;
  }

  /** The numbers that another plan withdraws, or assigns otherwise. */
  changedBy(other: Plan): NumberRange[] {
    const kept = other.#byAssignment();
    return normalised(
      [...this.#byAssignment()].flatMap(([assignment, ranges]) => without(ranges, kept.get(assignment) ?? [])),
    );
  }

  recoded(codes: Readonly<Record<string, string>>): Plan {
    const recode = ({ ida, cr, kind }: Assignment): Assignment => ({
      ida: codes[ida] ?? ida,
      cr: codes[cr] ?? cr,
      kind,
    });
    return new Plan(this.ranges.map((range) => ({ ...range, assignment: recode(range.assignment) })));
  }

  #byAssignment(): Map<string, NumberRange[]> {
    const groups = new Map<string, NumberRange[]>();
    for (const range of this.ranges) {
      const { ida, cr, kind } = range.assignment;
      if (!groups.get(ida + cr + kind)?.push(range)) groups.set(ida + cr + kind, [range]);
    }
    return groups;
  }

  toBytes(): Buffer {
    const places = new Map<string, number>();
    const ranges = this.ranges.map(({ from, to, assignment: { ida, cr, kind } }) => {
      const json = JSON.stringify({ ida, cr, kind });
      if (!places.has(json)) places.set(json, places.size);
      return [from, to, places.get(json)];
    });
    return Buffer.from(`{"assignments":[${[...places.keys()].join(',')}],"ranges":${JSON.stringify(ranges)}}`);
  }

  static fromBytes(bytes: Buffer): Plan {
    const stored = JSON.parse(bytes.toString()) as { assignments: Assignment[]; ranges: [string, string, number][] };
    return new Plan(stored.ranges.map(([from, to, place]) => ({ from, to, assignment: stored.assignments[place]! })));
  }
}

export interface PlanVersion {
  /** Named by the hash of its content. */
  readonly file: string;
  readonly since: Instant;
  readonly source: string;
  readonly ranges: number;
  readonly numbers: number;
}

export const PLAN_AREA = `${MX}.plan`;
/** The versions of the list of specific non-geographic numbers (section 1.1.2). */
export const SPECIFIC_NUMBERS = `${PLAN_AREA}#specific`;
export const PLAN_FOLDER = `${MX}/plans/`;
export const PLAN_READING: Access = { reads: [PLAN_AREA], readsFiles: [PLAN_FOLDER] };

/** The write that puts a version in force. The last row of the partition is the pointer. */
export const adoptPlan = (version: PlanVersion, pk = PLAN_AREA): Write =>
  put({ pk, sk: `${sortable(version.since)}#${sortable(Date.now())}` }, version);

/** The version in force at an instant. The first version also stands for all the time before it. */
export async function planVersionAt(store: Store, instant: Instant, pk = PLAN_AREA): Promise<PlanVersion | undefined> {
  const latest = (await lastRow<PlanVersion>(store, { pk, steady: true }))?.data;
  if (!latest || latest.since <= instant) return latest;
  const row = await lastRow<PlanVersion>(store, { pk, to: `${sortable(instant)}$` });
  return (row ?? (await store.query<PlanVersion>({ pk, limit: 1 })).rows[0])?.data;
}

const NO_PLAN = new Plan([]);
const KEPT_VERSIONS = 3;
const kept = new Map<string, Promise<Plan>>();
let lastUsed: string | undefined;

/** A national plan is a few megabytes, so each process reads a version once and searches it in memory. */
export function loadPlan({ files }: Platform, file: string | undefined): Promise<Plan> {
  if (file === undefined) return Promise.resolve(NO_PLAN);
  if (file === lastUsed && kept.has(file)) return kept.get(file)!;
  lastUsed = file;
  const plan =
    kept.get(file) ??
    files.read(file).then((bytes) => {
      if (!bytes) throw new Error(`The plan ${file} is missing from the file store.`);
      return Plan.fromBytes(bytes);
    });
  if (!kept.delete(file)) plan.catch(() => kept.delete(file));
  kept.set(file, plan);
  if (kept.size > KEPT_VERSIONS) kept.delete(kept.keys().next().value!);
  return plan;
}

export const planAt = async (platform: Platform, instant: Instant): Promise<Plan> =>
  loadPlan(platform, (await planVersionAt(platform.store, instant))?.file);
