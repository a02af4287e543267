import type { Action, Country, View } from '../../model/driver.ts';
import type { Random } from '../../model/random.ts';
import { Order, stamp, type Sweden, type User } from '../../support/sweden.ts';
import type { Frame } from '../frames.ts';
import { numbersOf, RoutingTable } from './routing-table.ts';

interface SwedishView extends View {
  readonly deadlines: Record<string, string>;
  readonly numbers: { from: string; to: string }[];
}

/** What its two operators remember of an order. */
interface Dealing {
  readonly order: Order;
  /** The request that awaits an answer. */
  question?: Frame;
  result: string;
  reported?: string;
}

/** All are BETA's. They lie on both sides of the end of a block. */
const POOL = numbersOf('46701009996', '46701010003');
const HOUR = 3_600_000;
// The driver's wall times hold until the clocks change.
const LAST_HOUR = 20 * 24;
const wallAt = (hours: number) => new Date(Date.parse('2026-03-02T09:00Z') + hours * HOUR).toISOString().slice(0, 16);

export class SwedishModel implements Country<SwedishView> {
  readonly #hub: Sweden;
  readonly #table = new RoutingTable();
  readonly #dealings = new Map<string, Dealing>();
  /** GAMMA is slow to acknowledge. */
  readonly #unanswered: Frame[] = [];
  #hours = 0;
  #orders = 0;

  constructor(hub: Sweden) {
    this.#hub = hub;
  }

  async act(random: Random, cases: ReadonlyMap<string, SwedishView>) {
    const open = [...this.#dealings].filter(([id]) => !/^(ACTIVE|TERMINATED|CANCELLED)$/.test(cases.get(id).state));
    const dealing = open.length > 0 ? random.pick(open)[1] : undefined;
    const notice = () => this.#unanswered.splice(random.between(0, this.#unanswered.length - 1), 1)[0];
    const { gamma } = this.#hub;
    return random.weighted<() => Action | undefined>([
      [open.length < 3 ? 4 : 0.3, () => this.#order(random)],
      [dealing ? 12 : 0, () => this.#goOn(dealing, random)],
      [dealing ? 1 : 0, () => this.#blunder(dealing, random)],
      [1, () => this.#giveBack(random)],
      [this.#unanswered.length > 0 ? 1 : 0, () => this.#sending(gamma.acknowledgement(notice()))],
    ])();
  }

  #user(code: string): User {
    return this.#hub.users.find((user) => user.code === code);
  }

  #serverOf(number: string) {
    return this.#table.networkOf(number, stamp(this.#hub.now)) ?? 'BETA';
  }

  #sending(frame: Frame, accepted?: (portId: string) => void, from = this.#user(frame.sender)): Action {
    let isFirst = true;
    const action = {
      caseId: '',
      label: `${from.code} ${frame.type} ${frame.firstNumber}-${frame.lastNumber} ${frame.portingTime ?? ''} ${frame.result ?? ''}`,
      resendable: true,
      async send() {
        const [{ portId, reason }] = await from.post(frame);
        action.caseId = portId;
        if (!reason && isFirst) accepted?.(portId);
        isFirst = false;
        return { refused: reason };
      },
    };
    return action;
  }

  #order(random: Random) {
    const at = random.between(0, POOL.length - 1);
    const lastNumber = POOL[Math.min(POOL.length - 1, at + random.pick([0, 0, 1, 2]))];
    const donor = this.#serverOf(POOL[at]);
    const recipient = random.pick(['ALFA', 'BETA', 'GAMMA'].filter((code) => code !== donor));
    const terms = { lastNumber, portingId: `${recipient}${++this.#orders}`, portingTime: this.#timeAhead(random) };
    const order = new Order(this.#user(recipient), this.#user(donor), POOL[at], terms);
    const question = order.build('B1');
    return this.#sending(question, (portId) => this.#dealings.set(portId, { order, question, result: 'OK' }));
  }

  #timeAhead(random: Random) {
    return stamp(wallAt(this.#hours + random.between(6, 50)));
  }

  #goOn(dealing: Dealing, random: Random) {
    const { order, question, result, reported } = dealing;
    if (question) {
      const type = question.type[0] + (Number(question.type[1]) + 1);
      const refusal = /^[BC]2$/.test(type) &&
        random.chance(0.15) && { result: 'Not OK', rejectCauses: [{ code: '3' }] };
      const { portingTime = order.terms.portingTime } = question;
      return this.#sending(
        order.build(type, { oppositeMessageId: question.messageId, portingTime, ...refusal }),
        () => {
          if (!refusal) order.terms.portingTime = portingTime;
          Object.assign(dealing, { question: undefined, reported: undefined });
          dealing.result = refusal || /^(C4|D2)$/.test(type) ? 'Not OK' : 'OK';
        },
      );
    }
    if (reported !== 'both') {
      const type = reported ? { K1: 'K2', K2: 'K1' }[reported] : random.pick(['K1', 'K2']);
      const slip = reported && random.chance(0.1) && { donorNetwork: 'BETAM' };
      const frame = order.build(type, { result, ...slip });
      return this.#sending(frame, () => (dealing.reported = slip ? undefined : reported ? 'both' : type));
    }
    if (random.chance(0.6)) return undefined;
    const fields = { portingTime: this.#timeAhead(random), rejectCauses: [{ code: '10' }] };
    const asked = order.build(random.pick(['C1', 'C1', 'C3', 'D1']), fields);
    return this.#sending(asked, () => (dealing.question = asked));
  }

  #blunder({ order }: Dealing, random: Random): Action {
    const { recipient, donor } = order;
    const stranger = ['ALFA', 'BETA', 'GAMMA'].find((code) => code !== recipient.code && code !== donor.code);
    const action = random.pick([
      () => this.#sending(order.build('K2'), undefined, recipient),
      () => this.#sending(this.#user(stranger).build('K1', order.terms)),
      () => this.#sending(order.build('K1', { portingTime: '20260230100000' })),
    ])();
    return Object.assign(action, { invalid: true });
  }

  #giveBack(random: Random) {
    const firstNumber = random.pick(POOL);
    const terminationTime = stamp(wallAt(this.#hours + random.pick([0, 5, 30])));
    return this.#sending(
      this.#user(this.#serverOf(firstNumber)).build('Q2', { firstNumber, terminationTime, cause: 'Uppsagt' }),
    );
  }

  async #moveTo(hours: number) {
    this.#hours = hours;
    await this.#hub.at(wallAt(hours));
  }

  async settle(random?: Random) {
    if (random) await this.#moveTo(Math.min(LAST_HOUR, this.#hours + random.pick([1, 5, 13, 26])));
    const { NPA = [], GAMMA = [] } = await this.#hub.deliver(this.#hub.gamma);
    // A mailbox is in order only within a case.
    for (const frame of NPA.toSorted((a, b) => a.timestamp.localeCompare(b.timestamp))) this.#table.hear(frame);
    this.#unanswered.push(...GAMMA.filter(({ type, version }) => /^(K3|Q4)$/.test(type) && version === '1'));
  }

  async runOut() {
    await this.#moveTo(this.#hours + 5 * 24);
    await this.settle();
  }

  async view(caseId: string) {
    const { status, json } = await this.#hub.admin.call('GET', `/se/ports/${caseId}`);
    return status === 200 ? json : undefined;
  }

  hasEnded({ state, deadlines }: SwedishView) {
    return /^(ACTIVE|TERMINATED|CANCELLED|REMOVED)$/.test(state) && Object.keys(deadlines).length === 0;
  }

  holds({ deadlines, numbers }: SwedishView) {
    return (deadlines.PORTING ?? deadlines.TERMINATION) ? numbers.flatMap(({ from, to }) => numbersOf(from, to)) : [];
  }

  async lookUps() {
    const { numbers } = await this.#hub.admin.ok('POST', '/se/numbers/lookups', { numbers: POOL });
    return Object.fromEntries(numbers.map(({ number, cr, ported }) => [number, { cr, ported }]));
  }

  async replay() {
    return Object.fromEntries(
      POOL.map((number) => [number, { cr: this.#serverOf(number), ported: this.#serverOf(number) !== 'BETA' }]),
    );
  }
}
