import type { Instant } from '../../../platform/time/instant.ts';
import { single } from '../../number-ranges.ts';
import type { Decision, Delivery } from '../../profile.ts';
import type { RegisterChange } from '../../range-register.ts';
import { counting } from '../../report/figures.ts';
import type { Tally } from '../../report/tally.ts';
import { codeOf } from '../codes.ts';
import type { State } from '../flows.ts';
import { everyone, operatorOf, sitesOf, type Reference } from '../reference.ts';
import { WARSAW } from '../service.ts';
import { dayIn, endOf } from '../times.ts';
import type { ExxType, Fields } from '../wire/messages.ts';
import type { Data, Letter, Message, PlCase, Routing } from './case.ts';
import { fromHub } from './notices.ts';

export interface Setting {
  readonly reference: Reference;
  /** How many messages have been sent under the case's id. */
  readonly letters: number;
}

const FLOWS = { E03: 'port', E14: 'return', E23: 'rerouting' } as const;

/** One change to a case, put together step by step. */
export class Move {
  #case: PlCase;
  #register?: RegisterChange<Routing>;
  readonly #setting: Setting;
  readonly #now: Instant;
  readonly #send: Letter[] = [];
  readonly #figures: Tally[] = [];

  constructor(current: PlCase, setting: Setting, now: Instant) {
    this.#case = current;
    this.#setting = setting;
    this.#now = now;
  }

  static open(
    { type, fields }: Message,
    parties: PlCase['parties'],
    data: Pick<Data, 'kind' | 'numberType'> & Partial<Data>,
    setting: Setting,
    now: Instant,
  ): Move {
    const opened: PlCase = {
      ...{ id: fields['case-id'], flow: FLOWS[type as keyof typeof FLOWS], state: 'CLOSED', parties, deadlines: {} },
      claim: { numbers: [single(fields.dirnum)] },
      data: { request: fields, openedAt: now, ...data },
    };
    return new Move(opened, setting, now);
  }

  get case(): PlCase {
    return this.#case;
  }

  note(data: Partial<Data>): this {
    this.#case = { ...this.#case, data: { ...this.#case.data, ...data } };
    return this;
  }

  count(figures: readonly Tally[]): this {
    this.#figures.push(...figures);
    return this;
  }

  to(state: State, deadlines: PlCase['deadlines'] = {}): this {
    this.#case = { ...this.#case, state, deadlines };
    return this;
  }

  /** Sends a message to some of the parties. The case is in `state` until they have it. */
  pass(state: State, type: ExxType, fields: Fields, to: readonly string[], { broadcast = false } = {}): this {
    const { reference } = this.#setting;
    const { kind } = this.#case.data;
    const parties = [...new Set(to)].filter((code) => operatorOf(reference, code));
    const awaited = parties.filter((code) => sitesOf(operatorOf(reference, code), kind).length > 0);
    const onDelivery = awaited.length > 0 ? 'DELIVERED' : undefined;
    this.#send.push({ type, fields, kind, to: broadcast ? everyone(reference) : parties, broadcast, onDelivery });
    // No code closes a case that an operator has ended.
    const isTimed = type !== 'E17' && type !== 'E18';
    const limit = endOf(WARSAW.dayOf(this.#now), reference.settings.deliveryDays);
    this.to(state, isTimed ? { [`UNSENT_${type}`]: limit } : {});
    return this.note({ pending: { type, to: awaited } }).#goOn();
  }

  /** Undefined if the case was not waiting for this. */
  hear({ party, type }: Delivery): this | undefined {
    const { pending } = this.#case.data;
    if (pending?.type !== type || !pending.to.includes(party)) return undefined;
    return this.note({ pending: { ...pending, to: pending.to.filter((code) => code !== party) } }).#goOn();
  }

  /** Writes the register. An instant that has passed becomes now, so that no earlier look-up turns out wrong. */
  record(serving: Routing, at: Instant): this {
    const since = Math.max(at, this.#now);
    this.#register = { record: [{ ...single(this.#case.data.request.dirnum), since, serving }] };
    return this.note({ effectiveAt: since });
  }

  /** A message of the hub's own about the case. */
  own(more: Partial<Fields> = {}): Fields {
    const seed = `${this.#case.id} ${this.#setting.letters + this.#send.length}`;
    return fromHub(this.#case.data.request, seed, this.#now, more);
  }

  /** Ends the case with an E16 to its parties. */
  close(reason: string): this {
    const code = codeOf(reason);
    const { state, data } = this.#case;
    if (state === 'E16_QUEUED') {
      this.#send.push({ type: 'E16', fields: this.own({ reason: code }), kind: data.kind, to: data.pending!.to });
      return this.note({ pending: undefined }).to('CLOSED');
    }
    this.note({ ended: { by: 'E16', code } });
    return this.pass('E16_QUEUED', 'E16', this.own({ reason: code }), Object.values(this.#case.parties));
  }

  decision(): Decision {
    const measures = this.#figures.length > 0 ? counting(this.#figures) : undefined;
    return { case: this.#case, send: this.#send, register: this.#register, measures };
  }

  /** Moves on as far as the pending message's deliveries allow. */
  #goOn(): this {
    const { parties, data } = this.#case;
    const { type, to } = data.pending!;
    // The case goes on once the recipient has an E13. The donor, who wrote it, may be last.
    if (type === 'E13' && !to.includes(parties.recipient!) && to.length > 0) return this.#awaitUpdate('SENT_E13');
    if (to.length > 0) return this;
    this.note({ pending: undefined });

    const { settings, calendar } = this.#setting.reference;
    const today = WARSAW.dayOf(this.#now);
    const inLife = (limit: Instant): Instant =>
      Math.min(limit, endOf(dayIn(data.request['event-date']), settings.caseDays));
    switch (type) {
      case 'E03':
        this.note({ askedAt: this.#now });
        return this.to('SENT_E03', { NO_E06: inLife(endOf(WARSAW.dayOf(data.openedAt), settings.e06Days)) });
      case 'E06':
        return this.to('SENT_E06', { NO_E12: inLife(endOf(today, settings.e12Days)) });
      case 'E12':
        return this.to('SENT_E12', { NO_E13: inLife(Infinity) });
      case 'E40':
        return this.to('SENT_E40', { NO_E41: endOf(calendar.addBusinessDays(today, settings.e41WorkingDays)) });
      case 'E13':
        return this.#awaitUpdate('AWAITING_UPDATE');
      case 'E14':
        return this.#awaitUpdate('SENT_E14');
      case 'E17':
        return this.to('SENT_E17');
      case 'E18':
        return this.to('SENT_E18');
      default:
        return this.to('CLOSED');
    }
  }

  #awaitUpdate(state: State): this {
    const at = this.#case.data.effectiveAt!;
    return at > this.#now ? this.to(state, { UPDATE: at }) : this.to('COMPLETED');
  }
}
