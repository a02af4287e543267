import { documents, list, type Carrier, type Mexico } from '../../support/mexico.ts';
import type { Action } from '../../model/driver.ts';
import { BLOCKS, numbersIn, SPECIFIC } from './pool.ts';
import type { Random } from '../../model/random.ts';

const DAY = 86_400_000;
const NETWORKS = { 6: ['061', '202', '303'], 8: ['202', '404'], 9: ['061', '202', '404', '606'] };

interface Message {
  sender: string;
  type: string;
  fields: { PortID: string; [name: string]: unknown };
  invalid?: boolean;
}

/** What Mexico's carriers and staff might send next: mostly what is due, and often not. */
export class Moves {
  readonly #hub: Mexico;
  readonly #random: Random;
  readonly #cases;
  readonly #servers;

  constructor(hub: Mexico, random: Random, cases, servers) {
    this.#hub = hub;
    this.#random = random;
    this.#cases = [...cases.values()];
    this.#servers = servers;
  }

  async next(): Promise<Action | undefined> {
    const random = this.#random;
    const waiting = this.#cases.filter(({ awaits, process }) => awaits && awaits !== 'hub' && process !== 'pin');
    const move = await random.weighted<() => unknown>([
      [waiting.length > 0 ? 42 : 0, () => this.#answer(random.pick(waiting))],
      [9, () => this.#personPort()],
      [18, () => this.#documentedPort()],
      [12, () => this.#reversal()],
      [3, () => this.#cancellation()],
      [4, () => this.#deletion()],
      [2, () => this.#addition()],
      [4, () => this.#association()],
      [1, () => this.#synchronisation()],
      [5, () => this.#outOfTurn()],
      [1, () => this.#end()],
    ])();
    if (!move || 'send' in (move as Action)) return move as Action;
    return this.#actionOf(random.chance(0.1) ? this.#spoilt(move as Message) : (move as Message));
  }

  #carrier(code?: string): Carrier {
    const { carriers } = this.#hub;
    return carriers.find((carrier) => carrier.code === code) ?? this.#random.pick(carriers);
  }

  #actionOf({ sender, type, fields, invalid }: Message): Action {
    const { Attachments, ...shown } = fields;
    const stamped = { Timestamp: this.#hub.timestamp, ...fields };
    return {
      caseId: fields.PortID,
      label: `${this.#hub.now} ${sender} ${type} ${JSON.stringify(shown)}`,
      invalid,
      resendable: true,
      send: async () => {
        const { status, json, text } = await this.#carrier(sender).call('POST', `/mx/messages/${type}`, stamped);
        if (status !== 200 && status !== 400) throw new Error(`A ${type} got ${status}: ${text}`);
        return { refused: status === 400 ? 'MALFORMED' : json.reason };
      },
    };
  }

  #byStaff(caseId: string, path: string, body: object): Action {
    return {
      caseId,
      label: `${this.#hub.now} admin ${path} ${JSON.stringify(body)}`,
      send: async () => {
        const { status, text } = await this.#hub.admin.call('POST', path, body);
        if (![200, 400, 409].includes(status)) throw new Error(`${path} got ${status}: ${text}`);
        return { refused: status === 200 ? undefined : `STAFF_${status}` };
      },
    };
  }

  #spoilt(message: Message): Message {
    const { fields, sender } = message;
    const stranger = this.#random.pick(this.#hub.carriers.filter(({ code }) => code !== sender)).code;
    return this.#random.pick([
      {
        ...message,
        sender: stranger,
        invalid: fields.PortID.startsWith(sender) && /[05-8]001|8[12]01/.test(message.type),
      },
      { ...message, fields: { ...fields, Timestamp: '20260230120000' }, invalid: true },
      { ...message, fields: { ...fields, ...list('5510000003-5510000001') } },
      { ...message, fields: { ...fields, ...list(...this.#ranges().ranges) } },
      { ...message, fields: { ...fields, ...documents(fields.PortID, message.type, 'Z') } },
      { ...message, fields: { ...fields, PortID: this.#random.pick(this.#cases)?.portId ?? fields.PortID } },
    ]);
  }

  /** A run of one block's numbers, as one range or as several. */
  #ranges() {
    const random = this.#random;
    const block = random.weighted(BLOCKS.map((one) => [one.numbers.length, one] as const));
    const first = random.between(0, block.numbers.length - 1);
    const run = block.numbers.slice(first, first + random.between(1, 3));
    const provider = this.#servers[run[0]]?.ida;
    const numbers = random.chance(0.85) ? run.filter((number) => this.#servers[number]?.ida === provider) : run;
    const whole = numbers.length === run.length && random.chance(0.6);
    return { ...block, provider, ranges: whole ? [`${run[0]}-${run.at(-1)}`] : numbers };
  }

  #recipient(PortType: string, provider?: string) {
    const RCR = this.#random.pick(NETWORKS[PortType].filter((code) => code !== provider));
    return this.#random.chance(0.25)
      ? { carrier: this.#hub.colibri, RCR: this.#random.pick(['061', '202']) }
      : { carrier: this.#carrier(RCR), RCR };
  }

  /** Asks for the PIN, or uses the last one that the subscriber got. */
  async #personPort(): Promise<Message> {
    const number = this.#random.pick(['5510000000', '5510000003', '5510200001', '5520000002']);
    const { ida, cr } = this.#servers[number];
    const live = this.#cases.some((one) => one.state === 'PIN_DELIVERY_CONF' && one.numbers[0].from === number);
    if (this.#random.chance(live ? 0.1 : 0.9))
      return { sender: cr, type: '2001', fields: this.#hub.pinRequest(number, this.#carrier(cr)) };
    const right = (await this.#hub.pinsSentTo(number)).at(-1) ?? '0000';
    const Pin = this.#random.chance(0.8) ? right : String((Number(right) + 1) % 10_000).padStart(4, '0');
    const { carrier, RCR } = this.#recipient('6', ida);
    return { sender: carrier.code, type: '1001', fields: this.#hub.request(carrier, number, { Pin, RCR }) };
  }

  #documentedPort(): Message {
    const { ranges, PortType, provider } = this.#ranges();
    const { carrier, RCR } = this.#recipient(PortType, provider);
    const recovery = this.#random.chance(0.2);
    const fields = { PortType, RCR, RecoveryFlagType: recovery ? 'Y' : 'N' };
    const request = this.#hub.companyRequest(carrier, ranges, fields, recovery ? 'SIPR' : 'SIP');
    return { sender: carrier.code, type: '1001', fields: request };
  }

  #answer(view, state = view.state, sender = view.awaits): Message | Action {
    const random = this.#random;
    const PortID = view.portId;
    const message = (type: string, fields: object) => ({ sender, type, fields: { PortID, ...fields } });
    const yes = (probability: number) => (random.chance(probability) ? 'Y' : 'N');
    const some = random.pick(numbersIn(view.numbers)) ?? '5510000000';
    const rejection = { ReasonCode: 'R001', ...documents(PortID, '1004', 'F') };
    switch (state) {
      case 'PORT_INDVAL_REQUESTED':
        return message('1202', { DIDAResponse: yes(0.6) });
      case 'PORT_REQUESTED':
        return message(
          '1004',
          random.weighted([
            [5, { DIDAResponse: 'Y' }],
            [2, { DIDAResponse: 'N', ...rejection }],
            [3, { ...list(some), ...rejection }],
          ]),
        );
      case 'READY_TO_BE_SCHEDULED': {
        const days = random.pick([0, 1, 1, 1, 1, 1, 2, 2, 3, 9]);
        const date = new Date(Date.parse(this.#hub.now.slice(0, 10)) + days * DAY).toISOString().slice(0, 10);
        return message('1006', { PortExecDate: `${date.replaceAll('-', '')}020000` });
      }
      case 'REVERSAL_REQUESTED':
        return message('4003', { RIDAResponse: yes(0.6) });
      case 'ASSOC_REQUESTED':
        return message('8103', { CRResponse: yes(0.7) });
      default: {
        const ranges = random.chance(0.2) ? [{ from: some, to: some, uphold: random.chance(0.5) }] : undefined;
        return this.#byStaff(PortID, `/mx/reviews/${PortID}`, { uphold: random.chance(0.5), ranges });
      }
    }
  }

  /** An answer that would fit some state, from any party, to a recent case. */
  #outOfTurn() {
    const view = this.#random.pick(this.#cases.slice(-15));
    const states = ['PORT_INDVAL_REQUESTED', 'PORT_REQUESTED', 'READY_TO_BE_SCHEDULED', 'REVERSAL_REQUESTED'];
    const state = this.#random.pick([...states, 'ASSOC_REQUESTED', 'REJECT_PENDING']);
    return view && this.#answer(view, state, this.#random.pick(Object.values(view.parties)));
  }

  #reversal(): Message | undefined {
    const random = this.#random;
    const ported = this.#cases.filter(({ state, process }) => state === 'PORTED' && process === 'port');
    const view = random.pick(random.chance(0.8) ? ported.slice(-5) : ported);
    if (!view) return undefined;
    const [OriginOfReq, letters] = random.pick([
      ['1001', ''],
      ['1001', ''],
      ['1002', 'M'],
      ['1003', 'EIN'],
    ]);
    const part = random.chance(0.4) && list(random.pick(numbersIn(view.numbers)));
    const fields = { PortID: view.portId, OriginOfReq, ...part, ...documents(view.portId, '4001', letters) };
    return { sender: view.parties.DIDA, type: '4001', fields };
  }

  #cancellation(): Message | undefined {
    const view = this.#random.pick(this.#cases.filter(({ process, awaits }) => process === 'port' && awaits));
    return view && { sender: view.parties.RIDA, type: '3001', fields: { PortID: view.portId } };
  }

  #end() {
    const view = this.#random.pick(this.#cases.filter(({ awaits }) => awaits));
    return view && this.#byStaff(view.portId, `/mx/ports/${view.portId}/end`, { reason: 'At random' });
  }

  #opening(sender: Carrier, type: string, fields: object): Message {
    return { sender: sender.code, type, fields: { PortID: this.#hub.newPortId(sender), ...fields } };
  }

  #deletion() {
    const ported = Object.keys(this.#servers).filter((number) => this.#servers[number]?.ported);
    const number = (this.#random.chance(0.9) && this.#random.pick(ported)) || '5510000006';
    const sender = this.#carrier(this.#random.chance(0.7) ? this.#servers[number].ida : undefined);
    return this.#opening(sender, '5001', { IDA: sender.code, ...list(number) });
  }

  #addition() {
    const number = this.#random.pick(SPECIFIC);
    const AssignmentID = this.#random.chance(0.5) ? `A${number}` : 'A0';
    const fields = { PortType: '5', RIDA: '606', RCR: '606', Numbers: list(number).Numbers, AssignmentID };
    return this.#opening(this.#hub.cenote, '6001', fields);
  }

  #association() {
    const pair = { IDA: '505', CR: this.#random.pick(['061', '202']) };
    return this.#random.chance(0.65)
      ? this.#opening(this.#hub.colibri, '8101', pair)
      : this.#opening(this.#carrier(pair.CR), '8201', pair);
  }

  #synchronisation() {
    return this.#opening(this.#carrier(), '7001', { DownloadType: 'Delta', StartDate: '20260303000000' });
  }
}
