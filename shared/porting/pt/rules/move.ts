import type { Write } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { NumberRange } from '../../number-ranges.ts';
import type { Decision, Outgoing, Signal } from '../../profile.ts';
import type { RegisterChange } from '../../range-register.ts';
import { counting, deadlineMissed } from '../../report/figures.ts';
import type { Tally } from '../../report/tally.ts';
import { ERRORS, type Reason } from '../codes.ts';
import type { State } from '../flows.ts';
import type { Reference } from '../reference.ts';
import { NOTES, type OutboundType } from '../wire/messages.ts';
import { pick, type Fields } from '../wire/parameters.ts';
import { messageId, type Data, type Message, type PtCase } from './case.ts';
import type { Routing } from './holding.ts';

export const PUBLISHED = [
  ...(['NumeroOrdemER', 'NumTelefoneInicial', 'NumTelefoneFinal', 'TipoNumero', 'IDdoador', 'IDdetentor'] as const),
  ...(['IDreceptor', 'NRNactual', 'NRNnovo', 'TipoAccaoNRN', 'DataHoraPortacaoAcordada'] as const),
];

/** A line of the daily file of confirmed operations, as the case log keeps it. */
export type Operation = Fields & { readonly CodigoMensagem: string };

export const NO_NOTES: Fields = Object.fromEntries(NOTES.map((name) => [name, undefined]));

export const everyone = ({ participants }: Reference, but?: string): string[] =>
  [...participants.keys()].filter((code) => code !== but);

/** Builds one decision. It numbers the messages, and names in each the one that gave rise to it (section 3.1). */
export class Move {
  #case: PtCase;
  #register?: RegisterChange<Routing>;
  readonly #send: Outgoing[] = [];
  readonly #writes: Write[] = [];
  readonly #signals: Signal[] = [];
  readonly #figures: Tally[] = [];
  readonly #operations: Operation[] = [];

  constructor(current: PtCase) {
    this.#case = current;
  }

  /** A new flow. Its process id is the id of its first message. */
  static open(
    start: Pick<PtCase, 'id' | 'flow' | 'state' | 'parties' | 'claim'>,
    { sender, fields }: Message,
    terms: Fields,
    openedAt: Instant,
  ): Move {
    const known = { ...pick(fields, ['NumeroOrdemPrestador']), NumeroOrdemER: start.id };
    const data = { initiator: sender, openedAt, serial: 0, request: fields };
    return new Move({
      ...start,
      deadlines: {},
      data: { ...data, terms: { ...terms, ...known, IDprocesso: messageId(start.id, 1) } },
    });
  }

  get case(): PtCase {
    return this.#case;
  }

  get data(): Data {
    return this.#case.data;
  }

  note(data: Partial<Data>): this {
    this.#case = { ...this.#case, data: { ...this.data, ...data } };
    return this;
  }

  amend(terms: Fields): this {
    return this.note({ terms: { ...this.data.terms, ...terms } });
  }

  to(state: State, deadlines: PtCase['deadlines'] = {}): this {
    this.#case = { ...this.#case, state, deadlines };
    return this;
  }

  /** From here on the party can read the flow, and with it the customer's data. */
  admit(role: string, party: string): this {
    this.#case = { ...this.#case, parties: { ...this.#case.parties, [role]: party } };
    return this;
  }

  claim(numbers: readonly NumberRange[]): this {
    this.#case = { ...this.#case, claim: { numbers } };
    return this;
  }

  /** Gives a provider's message its id, in a 004. */
  acknowledge({ sender }: Message): this {
    const fields = { ...this.data.terms, IDmensagemAntecessora: this.#nextId() };
    this.#send.push({ type: '004', to: [sender], fields });
    return this;
  }

  /** As `acknowledge`, for a message that gives rise to the hub's next. */
  take(message: Message): this {
    return this.acknowledge(message).note({ last: messageId(this.#case.id, this.data.serial) });
  }

  /** Sends the flow's terms, and these fields. The message's table chooses among them. */
  tell(type: OutboundType, to: string, fields: Fields = {}): this {
    this.#send.push({ type, to: [to], fields: this.#numbered(fields) });
    return this;
  }

  announce(type: OutboundType, to: readonly string[], fields: Fields = {}): this {
    this.#send.push({ type, to, broadcast: true, fields: this.#numbered(fields) });
    return this.note({ isAnnounced: true });
  }

  /** A 019 that a timer causes. */
  warn(to: string, reason: Reason): this {
    const [CodigoErro, , DescricaoErro] = ERRORS[reason];
    const { terms, last } = this.data;
    const fields = { ...terms, ...NO_NOTES, IDmensagemAntecessora: last, CodigoErro, DescricaoErro };
    this.#send.push({ type: '019', to: [to], fields });
    return this;
  }

  /** Puts the flow in the day's file of confirmed operations (section 5.1.14). */
  publish(CodigoMensagem: '005' | '006' | '007' | '013', fields: Fields = {}): this {
    this.#operations.push({ CodigoMensagem, ...pick({ ...this.data.terms, ...fields }, PUBLISHED) });
    return this;
  }

  register(change: RegisterChange<Routing>): this {
    this.#register = change;
    return this;
  }

  write(write: Write): this {
    this.#writes.push(write);
    return this;
  }

  signal(signals: readonly Signal[]): this {
    this.#signals.push(...signals);
    return this;
  }

  /** Tells the returns whose numbers this port wants to look at them again. */
  tellReturns(): this {
    return this.signal((this.data.returns ?? []).map((caseId) => ({ caseId, name: 'PORT' })));
  }

  count(figures: readonly Tally[]): this {
    this.#figures.push(...figures);
    return this;
  }

  /** Flags the flow, and counts the delay against the party. */
  overrun(timer: string, party: string): this {
    return this.note({ overrun: [...(this.data.overrun ?? []), timer] }).count(deadlineMissed(timer, party));
  }

  decision(): Decision {
    const measures = {
      ...(this.#figures.length > 0 && counting(this.#figures)),
      ...(this.#operations.length > 0 && { operations: this.#operations }),
    };
    const [send, writes, signals] = [this.#send, this.#writes, this.#signals];
    return { case: this.#case, register: this.#register, send, writes, signals, measures };
  }

  #nextId(): string {
    this.note({ serial: this.data.serial + 1 });
    return messageId(this.#case.id, this.data.serial);
  }

  #numbered(fields: Fields): Fields {
    const chain = { IDmensagemAntecessora: this.data.last, IDmensagem: this.#nextId() };
    this.note({ last: chain.IDmensagem });
    return { ...this.data.terms, ...fields, ...chain };
  }
}
