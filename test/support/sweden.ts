import { decode, encode, namesOf, type Frame } from '../se/frames.ts';
import { Client, until } from './client.ts';
import type { RunningHub } from './home.ts';

// Drives Sweden as its users would. It shares no code with the product. The operators and the plan are made up.

/** A wall time such as `2026-03-02 09:00`, as an instant. It is right until the clocks change on 29 March. */
export const se = (wall: string) => `${wall.replace(' ', 'T')}:00+01:00`;
/** The same, as a frame has it. */
export const stamp = (wall: string) => wall.replace(/\D/g, '').padEnd(14, '0').slice(0, 14);

export const MONDAY = se('2026-03-02 09:00');
/** A week and a day later, which meets every default timer. */
export const PORTING = '2026-03-10 10:00';
export const HUB = 'SNPAC';

const USERS = {
  alfa: { name: 'Alfa Tele', kind: 'PTO', identities: ['ALFAM'] },
  beta: { name: 'Beta Mobil', kind: 'PTO', identities: ['BETAM'] },
  gamma: { name: 'Gamma Nät', kind: 'PTO' },
  npa: { name: 'Nummerverket', kind: 'NPA' },
  ese: { name: 'Larmcentralen', kind: 'ESE' },
  dsp: { name: 'Katalogen', kind: 'DSP' },
};

/** BETA has the mobile numbers 46701000000 to 46701999999, and the fixed 4681000000 to 4681099999. */
export const PLAN = `from,to,holder,kind
46701000000,46701999999,BETA,mobile
46702000000,46702099999,ALFA,mobile
46703000000,46703099999,GAMMA,mobile
4681000000,4681099999,BETA,fixed
46851000000,46851099999,BETA,fixed
`;

export const SUBSCRIBER = {
  subscriberId: '198001019876',
  subscriberName: 'Åsa Öberg',
  subscriberAddress: 'Kvarngränd 7',
  subscriberPostalCode: 'SE-111 29',
  subscriberCity: 'Mariefred',
};

/** For the mandatory parameters that a test does not care about. */
const USUAL = {
  ...SUBSCRIBER,
  contactDepartment: 'Portering',
  contactPhone: '46846500400',
  contactFax: '46846500401',
  contactRequested: 'No',
  retainSubscription: 'No',
  retainDirectoryInformation: 'Yes',
  priority: 'No priority',
  totalOrderNumber: '0',
  sequenceOrderNumber: '0',
  result: 'OK',
  geographicalInformation: 'Stockholm',
};

const TO_HUB = /^(K[1-4]|P\d+|Q[125])$/;

export class User extends Client {
  readonly code: string;
  readonly #hub: Sweden;
  #sent = 0;

  constructor(hub: Sweden, code: string, secret: string) {
    super(hub.admin.url, secret);
    this.code = code;
    this.#hub = hub;
  }

  /** A whole message with the user's next id. Fields that its type lacks are left out. */
  build(type: string, fields: object = {}): Frame {
    const timestamp = stamp(this.#hub.now);
    const all: Frame = { ...USUAL, timestamp, previousTimestamp: timestamp, version: '1', type };
    Object.assign(
      all,
      { sender: this.code, messageId: `2026${++this.#sent}` },
      fields,
      TO_HUB.test(type) && { receiver: HUB },
    );
    all.lastNumber ??= all.firstNumber;
    all.cutOffTime ??= all.portingTime;
    return { ...Object.fromEntries(namesOf(type).flatMap((name) => (all[name] ? [[name, all[name]]] : []))), type };
  }

  /** Posts frames back to back, and gives a verdict for each. */
  async post(...frames: (Frame | Buffer)[]) {
    const body = Buffer.concat(frames.map((frame) => (Buffer.isBuffer(frame) ? frame : encode(frame))));
    // API Gateway reads a body of any textual type as UTF-8.
    const headers = { authorization: `Bearer ${this.secret}`, 'content-type': 'application/octet-stream' };
    const answer = await fetch(new URL('/se/messages', this.url), { method: 'POST', headers, body });
    if (!answer.ok) throw new Error(`POST /se/messages answered ${answer.status}: ${await answer.text()}`);
    return (await answer.json()).verdicts;
  }

  /** Sends a message that must be accepted, and gives it with its case's `portId` and `state`. */
  async send(type: string, fields: object = {}): Promise<Frame> {
    const message = this.build(type, fields);
    const [{ verdict, portId, state, detail }] = await this.post(message);
    if (verdict !== 'accepted') throw new Error(`${this.code}'s ${type} was refused: ${detail}`);
    return { ...message, portId, state };
  }

  /** The hub's reason for refusing a message, or undefined. */
  async refusal(type: string, fields: object = {}): Promise<string | undefined> {
    return (await this.post(this.build(type, fields)))[0].reason;
  }

  /** Empties the mailbox, and gives its frames. Call the hub's `at` first, so that broadcasts have been posted. */
  async read(): Promise<Frame[]> {
    const { messages } = await this.get('/se/mailbox?limit=1000');
    if (messages.length > 0) await this.ok('POST', '/se/mailbox/ack', { ids: messages.map(({ id }) => id) });
    return messages.flatMap(({ frame }) => decode(Buffer.from(frame, 'base64')).frames);
  }

  /** The K4 of a K3 or K6, or the Q5 of a Q4. */
  acknowledgement({ type, messageId, firstNumber, lastNumber, portingId, cause }: Frame): Frame {
    return this.build(type === 'Q4' ? 'Q5' : 'K4', {
      oppositeMessageId: messageId,
      firstNumber,
      lastNumber,
      portingId,
      cause,
    });
  }
}

/** One order, with the fields that its messages share. */
export class Order {
  readonly recipient: User;
  readonly donor: User;
  readonly terms: { portingId: string; firstNumber: string; lastNumber?: string; portingTime: string };
  /** The hub's id of its case, once it is sent. */
  portId = '';

  constructor(recipient: User, donor: User, firstNumber: string, fields: object = {}) {
    this.recipient = recipient;
    this.donor = donor;
    const identities = {
      recipientServiceProvider: recipient.code,
      recipientNetwork: recipient.code,
      donorServiceProvider: donor.code,
      donorNetwork: donor.code,
    };
    const portingId = `${recipient.code}20260302${firstNumber}`;
    this.terms = { portingId, firstNumber, portingTime: stamp(PORTING), ...identities, ...fields };
  }

  /** Who sends a message of this type, and its fields. */
  #way(type: string, fields: object): [User, object] {
    const [from, to] = /^(B1|C1|C3|D2|K1)$/.test(type) ? [this.recipient, this.donor] : [this.donor, this.recipient];
    return [from, { ...this.terms, receiver: to.code, ...fields }];
  }

  build(type: string, fields: object = {}): Frame {
    const [from, all] = this.#way(type, fields);
    return from.build(type, all);
  }

  async send(type: string, fields: object = {}): Promise<Frame> {
    const [from, all] = this.#way(type, fields);
    const sent = await from.send(type, all);
    this.portId = sent.portId;
    return sent;
  }

  refusal(type: string, fields: object = {}): Promise<string | undefined> {
    const [from, all] = this.#way(type, fields);
    return from.refusal(type, all);
  }

  /** B1, C1, C3 or D1, and then its answer. */
  async exchange(type: string, fields: object = {}, answer: object = {}): Promise<Frame> {
    const { messageId } = await this.send(type, fields);
    return this.send(type[0] + (Number(type[1]) + 1), { ...fields, oppositeMessageId: messageId, ...answer });
  }

  /** K1 and K2. */
  async report(fields: object = {}): Promise<Frame> {
    await this.send('K1', fields);
    return this.send('K2', fields);
  }

  /** From B1 to the match. */
  async agree(): Promise<this> {
    await this.exchange('B1');
    await this.report();
    return this;
  }
}

export class Sweden {
  readonly admin: Client;
  now: string;
  readonly users: User[] = [];
  declare alfa: User;
  declare beta: User;
  declare gamma: User;
  declare npa: User;
  declare ese: User;
  declare dsp: User;

  constructor({ url, adminToken }: Pick<RunningHub, 'url' | 'adminToken'>, now = MONDAY) {
    this.admin = new Client(url, adminToken);
    this.now = now;
  }

  async populate(): Promise<this> {
    for (const [key, details] of Object.entries(USERS)) this[key] = await this.enrol(key.toUpperCase(), details);
    const job = await this.importPlan(PLAN);
    if (job.state !== 'done') throw new Error(job.detail);
    return this;
  }

  async enrol(code: string, details: object = {}): Promise<User> {
    const { secret } = await this.admin.ok('PUT', `/se/participants/${code}`, { name: code, kind: 'PTO', ...details });
    this.users.push(new User(this, code, secret));
    return this.users.at(-1);
  }

  async importPlan(content: string) {
    const body = Buffer.from(content);
    const { upload, url } = await this.admin.ok('POST', '/se/uploads', { bytes: body.length });
    await fetch(new URL(url, this.admin.url), { method: 'PUT', body });
    const { id } = await this.admin.ok('POST', '/se/plan/imports', { upload });
    return until(async () => {
      const job = await this.admin.get(`/se/jobs/${id}`);
      return job.state !== 'running' && job;
    }, 'the import');
  }

  /** Moves the clock to a wall time, or only finishes pending work. */
  async at(wall?: string): Promise<void> {
    if (wall) this.now = se(wall);
    await this.admin.ok('POST', '/sandbox/clock', wall ? { to: this.now } : {});
  }

  /** ALFA's order for numbers of BETA's. */
  order(firstNumber: string, fields: object = {}): Order {
    return new Order(this.alfa, this.beta, firstNumber, fields);
  }

  /** Finishes pending work, and empties every mailbox. Each user but the `silent` acknowledges K3, K6 and Q4. */
  async deliver(...silent: User[]): Promise<Record<string, Frame[]>> {
    await this.at();
    const mail: Frame[][] = [];
    for (const user of this.users) mail.push(await user.read());
    for (const [index, user] of this.users.entries()) {
      const notices = silent.includes(user) ? [] : mail[index].filter(({ type }) => /^(K3|K6|Q4)$/.test(type));
      if (notices.length === 0) continue;
      const verdicts = await user.post(...notices.map((notice) => user.acknowledgement(notice)));
      const refused = verdicts.find(({ reason }) => reason);
      if (refused) throw new Error(`${user.code}'s acknowledgement was refused: ${refused.detail}`);
    }
    return Object.fromEntries(
      this.users.flatMap(({ code }, index) => (mail[index].length > 0 ? [[code, mail[index]]] : [])),
    );
  }

  case({ portId }: { portId?: string } | Frame) {
    return this.admin.get(`/se/ports/${portId}`);
  }

  /** Who serves a number now or at a wall time, with a `*` if it is ported. */
  async server(number: string, wall?: string): Promise<string> {
    const { ida, ported } = await this.admin.get(
      `/se/numbers/${number}${wall ? `?at=${encodeURIComponent(se(wall))}` : ''}`,
    );
    return ida + (ported ? '*' : '');
  }
}

/** Each user's mail as its types, such as `{ ALFA: 'L2 K3' }`. */
export const typesIn = (mail: Record<string, Frame[]>) =>
  Object.fromEntries(Object.entries(mail).map(([code, frames]) => [code, frames.map(({ type }) => type).join(' ')]));
