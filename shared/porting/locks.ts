import { randomUUID } from 'node:crypto';
import { chunksOf, mapInParallel } from '../platform/batches.ts';
import type { Platform } from '../platform/platform.ts';
import { MAX_WRITES } from '../platform/store/limits.ts';
import {
  ABSENT,
  check,
  ConflictError,
  put,
  remove,
  unchanged,
  type Key,
  type Row,
  type Write,
} from '../platform/store/store.ts';
import { dueKey, type DueData } from '../platform/tasks/due-rows.ts';
import { isHeld, newLease, type Lease } from '../platform/tasks/lease.ts';
import type { Task } from '../platform/tasks/task.ts';
import { MINUTE, type Instant } from '../platform/time/instant.ts';
import { blockOf, byBlock, rowsOf, tailOf } from './blocks.ts';
import { overdue, type Case } from './case.ts';
import type { Stance } from './flow.ts';
import { countOf, normalised, numbersIn, within, without, type NumberRange } from './number-ranges.ts';

/**
 * Number locks. A case with a few numbers is listed in each number's row, and one with many in the row of each block
 * that it touches. A claim counts only as its case says, so one write to a case takes or frees any number of numbers.
 */
export interface Claim {
  readonly caseId: string;
  /** Higher than that of every claim which shared a number with it when it was made. */
  readonly turn: number;
  /** Set by a large claim. While this intent exists, the claim may still be committed. */
  readonly intent?: Intent;
}

interface Intent {
  readonly id: string;
  readonly at: Instant;
}

export interface Availability {
  /** The numbers that another case holds, in order. */
  readonly held: readonly string[];
  readonly holders: readonly Case[];
  /** The other cases that stand in line for any of the numbers. */
  readonly waiting: readonly Case[];
}

type Rows = ReadonlyMap<string, Row<readonly Claim[]>>;

/** The rows that a survey found, by number and by block. */
export interface Survey {
  readonly ranges: readonly NumberRange[];
  readonly numbers: Rows;
  readonly blocks: Rows;
  /** The cases in those rows whose claims still count. */
  readonly live: ReadonlySet<string>;
  readonly turn: number;
}

/** What the locks need to know of cases. */
export interface Claimants {
  load(caseId: string): Promise<Case | undefined>;
  stanceOf(current: Case | undefined, now: Instant): Stance | undefined;
  /** @param waiter the case whose decision needs it */
  fireOverdue(caseId: string, waiter: string): Promise<unknown>;
}

// Few enough that their rows, and a check of each one's block, fit in the case's own write.
const FEW_NUMBERS = 25;
// Far longer than a route may take, so that only a dead attempt is undone.
const INTENT_MS = 2 * MINUTE;

/** Undoes an abandoned attempt. Ending the task removes the intent, and with it every claim that names it. */
export const abandonedClaims: Task = { kind: 'claims', run: () => Promise.resolve() };

export const lockArea = (service: string): string => `${service}.lock`;

export const lockPartition = (service: string, block: string): string => `${lockArea(service)}#${block}`;

export class Locks {
  readonly #platform: Platform;
  readonly #service: string;
  readonly #claimants: Claimants;

  constructor(platform: Platform, service: string, claimants: Claimants) {
    this.#platform = platform;
    this.#service = service;
    this.#claimants = claimants;
  }

  /** @throws ConflictError when the answer depends on work that is not finished: try again */
  async survey(
    caseId: string,
    ranges: readonly NumberRange[],
    now: Instant,
  ): Promise<Availability & { survey: Survey }> {
    const pieces = byBlock(ranges);
    const names = [...pieces.keys()];
    const [found, numbers] = await Promise.all([
      this.#platform.store.getMany(names.map((block) => this.#key(block, 'block'))),
      this.#numberRows(pieces),
    ]);
    const blocks = new Map(found.flatMap((row, index) => (row ? [[names[index]!, row] as const] : [])));
    const claims = [...blocks.values(), ...numbers.values()].flatMap(({ data }) => data);
    // Intents are read before cases: an intent that is gone either committed, which its case shows, or never will.
    await this.#requireSettled(claims);

    const turns = new Map(claims.toSorted((a, b) => a.turn - b.turn).map((claim) => [claim.caseId, claim.turn]));
    const loaded = await mapInParallel([...turns], 32, async ([id, turn]) => ({
      id,
      turn,
      case: await this.#claimants.load(id),
    }));
    const live = loaded.flatMap((one) => {
      const stance = this.#claimants.stanceOf(one.case, now);
      return stance ? [{ ...one, case: one.case!, stance, shared: within(ranges, one.case!.claim!.numbers) }] : [];
    });
    const turn =
      live.find(({ id }) => id === caseId)?.turn ?? claims.reduce((last, claim) => Math.max(last, claim.turn), 0) + 1;
    const rivals = live.filter(({ id, shared }) => id !== caseId && shared.length > 0).sort((a, b) => a.turn - b.turn);

    // A holder past its deadline may let go, and a case ahead in line whose time has come goes first.
    const late = rivals.filter((rival) => overdue(rival.case, now) && (rival.stance === 'held' || rival.turn < turn));
    for (const { id } of late) await this.#claimants.fireOverdue(id, caseId);
    if (late.length > 0) throw new ConflictError('Other cases had overdue timers.');
    return {
      held: [...numbersIn(normalised(rivals.flatMap(({ stance, shared }) => (stance === 'held' ? shared : []))))],
      holders: rivals.flatMap((rival) => (rival.stance === 'held' ? [rival.case] : [])),
      waiting: rivals.flatMap((rival) => (rival.stance === 'awaited' ? [rival.case] : [])),
      survey: { ranges, numbers, blocks, live: new Set(live.map(({ id }) => id)), turn },
    };
  }

  /** Commits `writes`, among them the case's, together with its claim on numbers that it has surveyed. */
  async commit(
    caseId: string,
    ranges: readonly NumberRange[],
    survey: Survey | undefined,
    writes: readonly Write[],
  ): Promise<void> {
    if (!survey || without(ranges, survey.ranges).length > 0)
      throw new Error(`Case ${caseId} claims numbers without a survey of them.`);
    const { store, host } = this.#platform;
    const pieces = byBlock(ranges);
    const blocks = [...pieces.keys()];
    const claiming = (key: Key<readonly Claim[]>, row: Row<readonly Claim[]> | undefined, intent?: Intent): Write => {
      const others = (row?.data ?? []).filter((claim) => claim.caseId !== caseId && survey.live.has(claim.caseId));
      return put(
        key,
        [...others.map(({ intent, ...claim }) => claim), { caseId, turn: survey.turn, intent }],
        unchanged(row),
      );
    };
    if (countOf(ranges) <= FEW_NUMBERS) {
      await store.write([
        ...writes,
        ...[...numbersIn(ranges)].map((number) =>
          claiming(this.#key(blockOf(number), tailOf(number)), survey.numbers.get(number)),
        ),
        ...blocks.map((block) => check(this.#key(block, 'block'), unchanged(survey.blocks.get(block)))),
      ]);
      return;
    }

    const lease = newLease(host, INTENT_MS);
    const intent = { id: randomUUID(), at: lease.until };
    const revision = await store.write([put(this.#intentKey(intent), { payload: lease }, ABSENT)]);
    try {
      // In ascending order, so that of two rivals the one that takes their first shared block takes them all.
      for (const chunk of chunksOf(blocks, MAX_WRITES)) {
        await store.write(chunk.map((block) => claiming(this.#key(block, 'block'), survey.blocks.get(block), intent)));
      }
      // From here on a small claim meets the intent. One that slipped in since the survey shows in its number's row.
      for (const [number, row] of await this.#numberRows(pieces)) {
        if (row.revision !== survey.numbers.get(number)?.revision)
          throw new ConflictError(`Another case has claimed ${number}.`);
      }
      await store.write([...writes, remove(this.#intentKey(intent), revision)]);
    } catch (error) {
      // Should this fail too, the sweep removes the intent.
      await store.write([remove(this.#intentKey(intent))]).catch(() => undefined);
      throw error;
    }
  }

  async #numberRows(blocks: ReadonlyMap<string, readonly NumberRange[]>): Promise<Rows> {
    const rows = await mapInParallel([...blocks], 32, ([block, pieces]) =>
      rowsOf<readonly Claim[]>(this.#platform.store, this.#key(block, '').pk, pieces),
    );
    return new Map(rows.flat());
  }

  async #requireSettled(claims: readonly Claim[]): Promise<void> {
    const { store, host } = this.#platform;
    const intents = new Map(claims.flatMap(({ intent }) => (intent ? [[intent.id, this.#intentKey(intent)]] : [])));
    for (const row of await store.getMany([...intents.values()])) {
      if (!row) continue;
      if (isHeld(host, row.data.payload)) throw new ConflictError('Another request is claiming these numbers.');
      await store.write([remove(row.key, row.revision)]);
    }
  }

  #key(block: string, sk: string): Key<readonly Claim[]> {
    return { pk: lockPartition(this.#service, block), sk };
  }

  #intentKey(intent: Intent): Key<DueData<Lease>> {
    return dueKey({ service: this.#service, lane: 'real', kind: abandonedClaims.kind, ...intent }) as Key<
      DueData<Lease>
    >;
  }
}
