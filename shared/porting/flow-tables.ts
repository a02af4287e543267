import { cached } from '../platform/cached.ts';
import type { Instant } from '../platform/time/instant.ts';
import { isPartyTo, type Case, type Dossier } from './case.ts';
import { ANYONE, REVIEWER, targetsOf, type Flow, type Stance, type StateRow } from './flow.ts';
import type { FlowFault, Inbound, Refusal } from './profile.ts';

/** What a country's flow tables say about its cases. */
export class FlowTables {
  readonly #flows: readonly Flow[];
  readonly #senders = new Map<string, ReadonlySet<string>>();

  constructor(flows: readonly Flow[]) {
    this.#flows = flows;
  }

  rowOf(current: Case): StateRow {
    return this.#flowOf(current).states[current.state] ?? {};
  }

  /** The party that a case awaits, or `REVIEWER`. */
  turnIn(current: Case): string | undefined {
    const awaits = current.awaits ?? this.rowOf(current).awaits;
    return awaits === undefined || awaits === REVIEWER ? awaits : current.parties[awaits];
  }

  isMinor(current: Case): boolean {
    return this.#flowOf(current).isMinor === true;
  }

  opensCase(type: string): boolean {
    return this.#flows.some((flow) => type in flow.opens);
  }

  stanceOf(current: Case | undefined, now: Instant): Stance | undefined {
    return current?.claim && (current.claim.until ?? Infinity) > now ? this.rowOf(current).numbers : undefined;
  }

  /** Why this sender may not send this message now. */
  faultOf(
    { case: current, stored }: Dossier,
    { type, sender }: Inbound,
  ): (Refusal & { reason: FlowFault }) | undefined {
    const senders = current && this.#sendersOf(current, type);
    if (this.opensCase(type) && !senders?.size)
      return current || stored?.data.spent ? { reason: 'ID_IN_USE' } : undefined;
    // A stranger's case looks like no case.
    if (!current || !(isPartyTo(current, sender) || senders?.has(ANYONE))) return { reason: 'UNKNOWN_CASE' };
    const allowed = this.rowOf(current).messages?.[type];
    if (!allowed) return { reason: 'WRONG_STATE', detail: current.state };
    if (allowed.from.some((role) => role === ANYONE || current.parties[role] === sender)) return undefined;
    return { reason: 'WRONG_SENDER', detail: allowed.from.join(', ') };
  }

  /** Fails on a decision that the table has no place for: a fault in a rule, caught before it is stored. */
  check(before: Case | undefined, event: string, after: Case): void {
    const flow = this.#flowOf(after);
    if (!targetsOf(flow, before?.state, event).includes(after.state)) {
      throw new Error(`In the flow ${flow.name}, ${event} does not lead from ${before?.state} to ${after.state}.`);
    }
    const stray = Object.keys(after.deadlines).find((timer) => !this.rowOf(after).timers?.[timer]);
    if (stray) throw new Error(`In the flow ${flow.name}, ${after.state} has no timer ${stray}.`);
  }

  /** The roles that may send a message in any state of the case's flow. */
  #sendersOf(current: Case, type: string): ReadonlySet<string> {
    return cached(
      this.#senders,
      `${current.flow} ${type}`,
      () => new Set(Object.values(this.#flowOf(current).states).flatMap((row) => row.messages?.[type]?.from ?? [])),
    );
  }

  #flowOf(current: Case): Flow {
    const flow = this.#flows.find(({ name }) => name === current.flow);
    if (!flow) throw new Error(`Case ${current.id} follows the flow ${current.flow}, which this release lacks.`);
    return flow;
  }
}
