import { caseOfLetter, letterKey, readMailbox } from '../../../platform/outbox.ts';
import type { Platform } from '../../../platform/platform.ts';
import { pack, unpack } from '../../../platform/store/packed.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import {
  ABSENT,
  check,
  ConflictError,
  put,
  remove,
  unchanged,
  type Revision,
  type Write,
} from '../../../platform/store/store.ts';
import { isHeld, newLease } from '../../../platform/tasks/lease.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { MINUTE, SECOND, type Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { markDelivered } from '../../delivered.ts';
import { hubIdentity } from '../certificates.ts';
import { packageEntry } from '../packages/journal.ts';
import { loadReference, operatorOf, sitesOf, type Settings } from '../reference.ts';
import { PL, WARSAW } from '../service.ts';
import type { ExxType } from '../wire/messages.ts';
import { writePackage } from '../wire/packages.ts';
import { sign } from '../wire/signature.ts';
import { askedKey, lineKey, ROUND, roundAt, type Line, type LineState, type Parcel, type Round } from './lines.ts';
import { CALL_MS, describe, send } from './send.ts';
import { tickAt } from './ticks.ts';
import { packing, type Queued } from './timetable.ts';

// A call to each site, and the writes after them.
const LEASE_MS = 2 * CALL_MS + MINUTE;
// Well within a Lambda's time.
const ROUND_MS = 5 * MINUTE;
// How much of a backlog is read and packed at once.
const MOST_BYTES = 16 * 1024 * 1024;

interface Waiting extends Queued {
  readonly id: string;
  readonly body: string;
}

/** Sends a line's packages, one after another, until nothing may go or a package is not accepted. */
export const courierTask = (platform: Platform): Task<Round> => ({
  kind: ROUND,
  async run(round) {
    const courier = await Courier.take(platform, round);
    await courier?.run().catch(async (error: unknown) => {
      await courier.giveUp();
      throw error;
    });
  },
});

class Courier {
  readonly #platform: Platform;
  readonly #line: Line;
  #state: LineState;
  #revision: Revision | typeof ABSENT;
  #identity?: ReturnType<typeof hubIdentity>;

  constructor(platform: Platform, state: LineState, revision: Revision | typeof ABSENT) {
    this.#platform = platform;
    this.#line = { party: state.party, stream: state.stream };
    this.#state = state;
    this.#revision = revision;
  }

  /** Undefined if the line is another worker's, or waits for its retry. */
  static take(platform: Platform, round: Round): Promise<Courier | undefined> {
    const { party, stream, afresh } = round;
    return retryOnConflict(async () => {
      const row = await platform.store.get(lineKey(round));
      if (!row && sitesOf(operatorOf(await loadReference(platform), party), stream).length === 0) return undefined;
      const { lease, failure } = row?.data ?? {};
      if (isHeld(platform.host, lease)) {
        // Its holder may have died.
        await platform.store.write([roundAt(round, afresh ? Date.now() + SECOND : lease!.until)]);
        return undefined;
      }
      if ((failure?.retryAt ?? 0) > Date.now() && !afresh) return undefined;
      const courier = new Courier(platform, row?.data ?? { party, stream }, unchanged(row));
      await courier.#save({}, [remove(askedKey(round))]);
      return courier;
    });
  }

  async run(): Promise<void> {
    for (const stopAt = Date.now() + ROUND_MS; Date.now() < stopAt;) {
      const { open } = this.#state;
      const now = await this.#platform.clock.now();
      const due = open && (await this.#stands(open, WARSAW.dayOf(now))) ? open : undefined;
      if (due && !(await this.#deliver(due))) return;
      // The operator has no sites just now. It may have stored the package, so no other can take that number.
      const isParked = due !== undefined && this.#state.open === due;
      const { packages, later } = packing(isParked ? [] : await this.#waiting(), now);
      for (const messages of packages) {
        if (Date.now() > stopAt) break;
        if (!(await this.#deliver(await this.#pack(messages, WARSAW.dayOf(now))))) return;
      }
      if (packages.length === 0 && (await this.#rest(later, isParked))) return;
    }
    await this.#save({ lease: undefined }, [roundAt(this.#line, Date.now() + SECOND)]);
  }

  /** Spares the next try the wait for the lease. */
  async giveUp(): Promise<void> {
    await this.#save({ lease: undefined }).catch(() => undefined);
  }

  /**
   * Whether a package is still to be sent as it is. One of an earlier day is dropped, and its messages, which are still
   * in the mailbox, are packed anew. But an X15 has no id by which a receiver could tell that it has had it.
   */
  async #stands({ date, content }: Parcel, today: Day): Promise<boolean> {
    const { store, files } = this.#platform;
    const { party, stream } = this.#line;
    if (date === today || stream !== 'broadcast') return date === today;
    const { ids } = await unpack(files, content);
    return (await store.get(letterKey({ service: PL, party }, ids[0]!))) !== undefined;
  }

  /** Gives false if more was asked for meanwhile. */
  async #rest(later: Instant | undefined, isParked: boolean): Promise<boolean> {
    const { open, failure } = this.#state;
    const { party, stream } = this.#line;
    const tick = later === undefined ? [] : [tickAt(later, `${party}.${stream}`, { stream, parties: [party] })];
    try {
      // A line that failed, and now waits for its hours, has not recovered.
      const isPaused = later !== undefined;
      const idle = {
        lease: undefined,
        open: isPaused || isParked ? open : undefined,
        failure: isPaused && failure ? { ...failure, retryAt: undefined } : undefined,
      };
      await this.#save(idle, [check(askedKey(this.#line), ABSENT), ...tick]);
      return true;
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error;
      await this.#save({}, [remove(askedKey(this.#line))]);
      return false;
    }
  }

  #hub(): ReturnType<typeof hubIdentity> {
    return (this.#identity ??= hubIdentity(this.#platform));
  }

  async #waiting(): Promise<Waiting[]> {
    const { store, files } = this.#platform;
    const { party, stream } = this.#line;
    if (sitesOf(operatorOf(await loadReference(this.#platform), party), stream).length === 0) return [];
    const waiting: Waiting[] = [];
    let bytes = 0;
    for await (const { key, data } of readMailbox(store, { service: PL, party }, 1000)) {
      if (data.channel !== stream) continue;
      const body = await unpack(files, data.body);
      const thread = /<dirnum>(\d+)/.exec(body)?.[1] ?? caseOfLetter(key.sk);
      waiting.push({ id: key.sk, type: data.type, at: data.at, thread, body });
      if ((bytes += body.length) > MOST_BYTES) break;
    }
    return waiting;
  }

  async #pack(messages: readonly Waiting[], date: Day): Promise<Parcel> {
    const { last } = this.#state;
    const number = last?.date === date ? last.number + 1 : 1;
    const [{ type, body }] = messages as [Waiting];
    const bodies = messages.map((one) => one.body);
    const unsigned = this.#line.stream === 'exchange' ? body : writePackage(type as ExxType, date, number, bodies);
    const xml = sign(unsigned, (await this.#hub()).key);
    const content = await pack(this.#platform.files, PL, { ids: messages.map(({ id }) => id), xml });
    await this.#save({ open: { date, number, type, content } });
    return this.#state.open!;
  }

  /** Gives false, and lets go of the line, if the package must be tried again. */
  async #deliver({ date, number, type, content }: Parcel): Promise<boolean> {
    const platform = this.#platform;
    const { party, stream } = this.#line;
    const [reference, hub, { ids, xml }] = await Promise.all([
      loadReference(platform),
      this.#hub(),
      unpack(platform.files, content),
    ]);
    const operator = operatorOf(reference, party);
    if (!operator || sitesOf(operator, stream).length === 0) return true;
    const about = { direction: 'out', stream, type, date, number, messages: ids.length } as const;
    const sending = await send(operator, stream, xml, { hub, settings: reference.settings });
    const isAccepted = 'response' in sending && sending.response.status === 'ACCEPT';
    // An X01 or an X02 has no number, and sending it again would only hold up the others.
    if (!('response' in sending) || (!isAccepted && stream !== 'exchange')) {
      await this.#fail('cause' in sending ? sending.cause : describe(sending.response), about, reference.settings);
      return false;
    }
    await markDelivered(platform, { service: PL, party }, ids);
    const { site, response } = sending;
    const entry = await packageEntry(platform, party, isAccepted ? 'accepted' : 'refused', {
      ...about,
      site,
      ...response,
    });
    await this.#save({ last: { date, number }, open: undefined, failure: undefined }, [entry]);
    return true;
  }

  async #fail(cause: string, about: object, { retrySeconds, incidentMinutes }: Settings): Promise<void> {
    const { clock, log } = this.#platform;
    const [before, now] = [this.#state.failure, await clock.now()];
    const since = before?.since ?? now;
    const retryAt = Date.now() + retrySeconds * SECOND;
    const isIncident = now - since >= incidentMinutes * MINUTE;
    const news = isIncident && !before?.isIncident ? 'incident' : cause === before?.cause ? undefined : 'failed';
    if (news === 'incident') log.error('An operator takes no packages', { country: PL, ...this.#line, cause });
    await this.#save(
      { lease: undefined, failure: { since, tries: (before?.tries ?? 0) + 1, cause, retryAt, isIncident } },
      [
        roundAt(this.#line, retryAt),
        ...(news ? [await packageEntry(this.#platform, this.#line.party, news, { ...about, description: cause })] : []),
      ],
    );
  }

  /** Each write renews the lease, and fails if another worker has taken it. */
  async #save(change: Partial<LineState>, writes: readonly Write[] = []): Promise<void> {
    const state = { ...this.#state, lease: newLease(this.#platform.host, LEASE_MS), ...change };
    this.#revision = await this.#platform.store.write([put(lineKey(this.#line), state, this.#revision), ...writes]);
    this.#state = state;
  }
}
