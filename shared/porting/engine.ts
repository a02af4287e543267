import { hash } from 'node:crypto';
import { joinAccess, type Access } from '../platform/access.ts';
import { amended } from '../platform/amended.ts';
import { caseStream, journalArea, journalEntry, type JournalEntry, type SentMessage } from '../platform/journal.ts';
import { outboxArea } from '../platform/outbox.ts';
import { shared, type Platform } from '../platform/platform.ts';
import { blobFolder } from '../platform/store/packed.ts';
import { retryOnConflict } from '../platform/store/retry.ts';
import { put, unchanged, type Write } from '../platform/store/store.ts';
import { UnitOfWork } from '../platform/store/unit-of-work.ts';
import { dueArea, TIMER } from '../platform/tasks/due-rows.ts';
import type { Task } from '../platform/tasks/task.ts';
import type { Instant } from '../platform/time/instant.ts';
import { broadcastTask } from './broadcast.ts';
import {
  caseArea,
  dossierKey,
  HUB,
  isPartyTo,
  loadDossier,
  overdue,
  stateSince,
  type Case,
  type Deadline,
  type Dossier,
} from './case.ts';
import { logArea } from './case-log.ts';
import { SIGNAL, writesOf } from './commit.ts';
import { FlowTables } from './flow-tables.ts';
import { listArea, listNumbersTask } from './lists.ts';
import { abandonedClaims, lockArea, Locks, type Survey } from './locks.ts';
import { without } from './number-ranges.ts';
import type { Context, Decision, Inbound, Outgoing, Profile, Refusal, Rule, Signal, Verdict } from './profile.ts';
import { hasStamp, receiptKey, receiptOf, type Receipt } from './receipts.ts';
import { waitFor } from './waits.ts';

/** What a function needs to run a service's engine, besides what the country's own rules touch. */
export const engineAccess = (service: string): Access =>
  joinAccess({
    writes: [caseArea(service), lockArea(service), dueArea(service), listArea(service)],
    appends: [journalArea(service), logArea(service), outboxArea(service)],
    writesFiles: [blobFolder(service)],
  });

/** One try at one event: the case as it was read, and what the decision went on to read. */
interface Attempt<R> {
  readonly dossier: Dossier;
  readonly context: Context<R>;
  /** The decision's last survey of numbers. */
  survey?: Survey;
}

type Cause = Pick<JournalEntry, 'actor' | 'staff' | 'event' | 'received' | 'detail'> & {
  readonly outcome?: 'repeat' | 'extended';
};

export interface Answer extends Verdict {
  readonly repeat: boolean;
  /** What the decision sent. For a resend it is what the first copy caused, if the profile has an `echo`. */
  readonly sent: readonly SentMessage[];
}

const SIGNALS_A_STEP = 50;

/** Takes each event through load, decide and one atomic write. It knows no country. */
export class Engine<R> {
  readonly #platform: Platform;
  readonly #profile: Profile<R>;
  readonly #tables: FlowTables;
  readonly #locks: Locks;

  constructor(platform: Platform, profile: Profile<R>) {
    this.#platform = platform;
    this.#profile = profile;
    this.#tables = new FlowTables(profile.flows);
    this.#locks = new Locks(platform, profile.service, {
      load: async (id) => (await this.load(id)).case,
      stanceOf: (current, now) => this.#tables.stanceOf(current, now),
      fireOverdue: (id, waiter) => this.#fireFor(waiter, id),
    });
  }

  /** The case as it is stored, which may be behind its deadlines. */
  load(id: string): Promise<Dossier> {
    return loadDossier(this.#platform, this.#profile.service, id);
  }

  /** The case as it stands now. */
  fireOverdue(id: string): Promise<Dossier> {
    // Everyone behind a case in a line asks for this at the same instant, and one run serves them all.
    return shared(this.#platform.host, `${this.#profile.service} ${id}`, () =>
      retryOnConflict(async () => (await this.#upToDate(id)).dossier),
    );
  }

  /**
   * An id of so many digits for a case that the hub names. It follows from the opening message's fingerprint, so a resend
   * finds its case, and no counter is shared.
   */
  async freeId(fingerprint: string, digits: number, suffix = ''): Promise<string> {
    const { service } = this.#profile;
    for (let tries = 0; ; tries++) {
      const drawn = BigInt(`0x${hash('sha256', `${fingerprint} ${tries}`)}`) % 10n ** BigInt(digits);
      const caseId = String(drawn).padStart(digits, '0') + suffix;
      const taken = (await this.#platform.store.get(dossierKey(service, caseId)))?.data.content;
      if (!taken || (await this.#platform.store.get(receiptKey(service, { caseId, fingerprint })))) return caseId;
    }
  }

  /** Decides on a party's message. The verdict is durable when it is returned, and a resend gets the same one. */
  receive<M>(inbound: Inbound<M>, rule: Rule<R, M>): Promise<Answer> {
    return this.#answer(inbound, (attempt) => this.#judge(attempt, inbound, rule));
  }

  /** Records and refuses a message whose fault has nothing to do with its case. */
  refuse(inbound: Inbound, refusal: Refusal): Promise<Answer> {
    return this.#answer(inbound, () => Promise.resolve({ refusal }));
  }

  /** What a message would be answered now. Nothing is written for it. */
  rehearse<M>(inbound: Inbound<M>, rule: Rule<R, M>): Promise<Decision> {
    return retryOnConflict(async () => {
      const { dossier, now } = await this.#upToDate(inbound.caseId);
      return this.#judge(await this.#begin(dossier, now), inbound, rule);
    });
  }

  /**
   * Tells a case of an event inside the hub. Gives undefined if its state has no place for the event.
   * A refusal that leaves the case as it is writes nothing.
   * @param by who caused it, for the journal, and rows to commit with it
   * @param loaded the case, if the caller has just read it. The event counts as told at that moment if it writes nothing
   */
  signal(
    { caseId, name, input }: Signal,
    by: Pick<Cause, 'actor' | 'staff' | 'detail'> & { readonly writes?: readonly Write[] } = { actor: HUB },
    loaded?: Dossier,
  ): Promise<Decision | undefined> {
    let tries = 0;
    return retryOnConflict(async () => {
      const { dossier, now } = await this.#upToDate(caseId, tries++ === 0 ? loaded : undefined);
      if (!dossier.case || !this.#tables.rowOf(dossier.case).signals?.[name]) return undefined;
      const attempt = await this.#begin(dossier, now);
      const decision = await this.#ruleFor(dossier.case, name)(dossier.case, input as never, attempt.context);
      if (decision.case || decision.signals?.length || decision.send?.length || decision.register) {
        const writes = [...(decision.writes ?? []), ...(by.writes ?? [])];
        const { actor, staff, detail } = by;
        await this.#commit(attempt, { actor, staff, detail, event: name }, amended(decision, { writes }));
      }
      return decision;
    });
  }

  /** The engine's own due rows. */
  tasks(): Task[] {
    const timer: Task<string> = {
      kind: TIMER,
      run: async (id, { at }) => {
        // A shared run may have begun just before the deadline.
        while (overdue((await this.fireOverdue(id)).case, at));
      },
    };
    const signal: Task<readonly Signal[]> = {
      kind: SIGNAL,
      run: async (signals) => {
        for (const one of signals.slice(0, SIGNALS_A_STEP)) await this.signal(one);
        return signals.length > SIGNALS_A_STEP ? { next: signals.slice(SIGNALS_A_STEP) } : undefined;
      },
    };
    const broadcast = broadcastTask(this.#platform, this.#profile.service);
    return [timer, signal, broadcast, abandonedClaims, listNumbersTask(this.#platform, this.#profile)];
  }

  #fireFor(waiter: string, id: string): Promise<Dossier> {
    const { service } = this.#profile;
    return waitFor(this.#platform.host, [`${service} ${waiter}`, `${service} ${id}`], () => this.fireOverdue(id));
  }

  async #judge<M>({ dossier, context }: Attempt<R>, inbound: Inbound<M>, rule: Rule<R, M>): Promise<Decision> {
    const refusal = this.#tables.faultOf(dossier, inbound);
    if (!refusal) return rule(dossier.case, inbound.message, context);
    return { refusal: this.#profile.reword?.(refusal, inbound, dossier.case) ?? refusal };
  }

  #answer(inbound: Inbound, decide: (attempt: Attempt<R>) => Promise<Decision>): Promise<Answer> {
    const { caseId, sender, staff, type, received } = inbound;
    const cause = { actor: sender, staff, event: type, received };
    const key = receiptKey(this.#profile.service, inbound);
    return retryOnConflict(async () => {
      const { dossier, now } = await this.#upToDate(caseId);
      // Read after the case: a twin that commits in between then fails this attempt's write.
      const earlier = dossier.stored && (await this.#platform.store.get(key));
      const keep = (decided: Omit<Receipt, 'stamps'>): Write =>
        put(key, receiptOf(decided, inbound, earlier?.data), unchanged(earlier));
      const attempt = await this.#begin(dossier, now);
      // When a case has come round to take the same message again, a new time of sending makes it a new one.
      if (earlier && (hasStamp(earlier.data, inbound) || !inbound.recurs || this.#tables.faultOf(dossier, inbound))) {
        const { sent, send } = await this.#echo(attempt, inbound, earlier.data);
        await this.#commit(attempt, { ...cause, outcome: 'repeat' }, { send, writes: [keep(earlier.data)] });
        return { ...earlier.data.verdict, repeat: true, sent };
      }

      const decision = await decide(attempt);
      const { refusal, send = [], writes = [] } = decision;
      const verdict: Verdict = { state: decision.case?.state ?? (refusal ? undefined : dossier.case?.state), refusal };
      const visible = dossier.case && isPartyTo(dossier.case, sender) ? dossier.case : undefined;
      const notice = refusal ? this.#profile.refusalNotice(inbound, refusal, visible, attempt.context) : [];
      const entry = (dossier.stored?.data.entries ?? 0) + 1;
      // Judged afresh, a resend would meet what its own first copy did to this case or to others.
      const hasActed = decision.case || decision.signals?.length;
      const kept = !refusal || inbound.refusalStands || hasActed ? [keep({ verdict, entry })] : [];
      const sent = await this.#commit(
        attempt,
        cause,
        amended(decision, { send: [...notice, ...send], writes: [...writes, ...kept] }),
      );
      return { repeat: false, sent, ...verdict };
    });
  }

  async #echo(
    { dossier, context }: Attempt<R>,
    inbound: Inbound,
    receipt: Receipt,
  ): Promise<{ sent: readonly SentMessage[]; send?: readonly Outgoing[] }> {
    if (!this.#profile.echo) return { sent: [] };
    const stream = caseStream(this.#profile.service, dossier.id);
    const { sent = [] } = await journalEntry(this.#platform, stream, receipt.entry);
    const isRestamped = inbound.stamp !== undefined && !hasStamp(receipt, inbound);
    const resend = { verdict: receipt.verdict, sent, isRestamped, current: dossier.case };
    return { sent, send: this.#profile.echo(inbound, resend, context) };
  }

  /** Fires each deadline that has passed, so that an event meets the case as it would be had no timer been late. */
  async #upToDate(id: string, loaded?: Dossier): Promise<{ dossier: Dossier; now: Instant }> {
    for (let dossier = loaded ?? (await this.load(id)); ; dossier = await this.load(id)) {
      const now = await this.#platform.clock.now();
      const deadline = overdue(dossier.case, now);
      if (!dossier.case || !deadline) return { dossier, now };
      await this.#expire(await this.#begin(dossier, now), dossier.case, deadline);
    }
  }

  async #expire(attempt: Attempt<R>, current: Case, { timer, at }: Deadline): Promise<void> {
    const { dossier, context } = attempt;
    const extended = this.#profile.extend?.(current, timer, stateSince(dossier)!, context.reference);
    const decision = extended ? { case: extended } : await this.#ruleFor(current, timer)(current, at as never, context);
    if (!decision.case || (decision.case.deadlines[timer] ?? Infinity) <= at)
      throw new Error(`The rule of ${timer} left it due.`);
    await this.#commit(
      attempt,
      { actor: HUB, event: timer, detail: { due: at }, outcome: extended && 'extended' },
      decision,
    );
  }

  #ruleFor(current: Case, event: string): Rule<R, never> {
    const rule = this.#profile.rules[current.flow]?.[event];
    if (!rule) throw new Error(`The flow ${current.flow} has no rule for ${event}.`);
    return rule;
  }

  async #begin(dossier: Dossier, now: Instant): Promise<Attempt<R>> {
    const platform = this.#platform;
    const context: Context<R> = {
      platform,
      now,
      caseId: dossier.id,
      letters: dossier.stored?.data.letters ?? 0,
      reference: await this.#profile.loadReference(platform),
      work: new UnitOfWork(platform.store),
      otherCase: async (id) => (id === dossier.id ? dossier : await this.#fireFor(dossier.id, id)).case,
      survey: async (numbers) => {
        const { survey, ...availability } = await this.#locks.survey(dossier.id, numbers, now);
        attempt.survey = survey;
        return availability;
      },
    };
    const attempt: Attempt<R> = { dossier, context };
    return attempt;
  }

  async #commit(
    { dossier, context, survey }: Attempt<R>,
    cause: Cause,
    decision: Decision,
  ): Promise<readonly SentMessage[]> {
    const { now, reference, work } = context;
    const { case: next, refusal } = decision;
    const { actor, event, outcome = refusal ? 'refused' : 'accepted' } = cause;
    if (next && outcome !== 'extended') this.#tables.check(dossier.case, event, next);
    const entry = amended(cause, {
      at: now,
      outcome,
      detail: amended(cause.detail ?? {}, { refusal, state: next?.state }),
    });
    const { writes: own, sent } = await writesOf(this.#platform, this.#profile, this.#tables, {
      dossier,
      cause: entry,
      decision,
      reference,
    });
    const writes = [...own, ...work.conditional(decision.writes ?? [])];
    if (next?.claim && this.#claimsMore(dossier.case, next, now)) {
      await this.#locks.commit(dossier.id, next.claim.numbers, survey, writes);
    } else {
      await this.#platform.store.write(writes);
    }
    const facts = { country: this.#profile.service, caseId: dossier.id, event, actor, outcome, state: next?.state };
    this.#platform.log.debug('Decided', facts);
    return sent;
  }

  /** Keeping or giving up numbers takes no write to their rows. Anything else does. */
  #claimsMore(before: Case | undefined, after: Case, now: Instant): boolean {
    const stance = this.#tables.stanceOf(after, now);
    if (!stance) return false;
    return (
      stance !== this.#tables.stanceOf(before, now) ||
      without(after.claim?.numbers ?? [], before?.claim?.numbers ?? []).length > 0
    );
  }
}
