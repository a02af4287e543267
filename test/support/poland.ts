import { Client, until } from './client.ts';
import type { RunningHub } from './home.ts';
import { callHub, fieldsIn, OperatorSite, packageOf, signed, type Fields, type Identity } from './poland-wire.ts';

// Scripted Polish operators. They share no code with the product, and need no test runner.

const warsaw = new Intl.DateTimeFormat('sv', { timeZone: 'Europe/Warsaw', dateStyle: 'short', timeStyle: 'medium' });

/** `YYYY-MM-DDTHH:MM:SS` in Warsaw. */
export const wallAt = (instant: string | number) => warsaw.format(new Date(instant)).replace(' ', 'T');

/** The instant of a wall time in Warsaw, such as `2026-03-02 10:00`. */
export function pl(time: string) {
  const wall = time.replace(' ', 'T').padEnd(19, ':00');
  return [`${wall}+02:00`, `${wall}+01:00`].find((instant) => wallAt(instant) === wall);
}

/** Monday 2 March 2026. On the hour, so whatever is queued may go at once. */
export const MONDAY = pl('2026-03-02 10:00');

/** A message's fields in the XML's order, with its `type`. One that is undefined is left out. */
export type Message = Fields & { type: string };

export class Operator extends Client {
  code: string;
  hub: Poland;
  identity: Identity & { serial: string };
  /** By packageKind: the last that the hub accepted. */
  readonly #counters = {};

  constructor(hub: Poland, code: string, secret: string) {
    super(hub.admin.url, secret);
    this.hub = hub;
    this.code = code;
  }

  /** It has two: 1 and 2. */
  routing(which = 1) {
    return `C0${this.code.slice(-2)}${which}`;
  }

  /** As JSON. Gives the verdict. */
  send({ type, ...fields }: { type: string }) {
    return this.ok('POST', `/pl/messages/${type}`, fields);
  }

  async accepted<M extends { type: string }>(message: M) {
    const verdict = await this.send(message);
    if (verdict.verdict !== 'accepted') throw new Error(`The ${message.type} was refused: ${JSON.stringify(verdict)}`);
    return message;
  }

  /** The refusal's code, or `accepted`. */
  async verdict(message: { type: string }) {
    return (await this.send(message)).reasonCode ?? 'accepted';
  }

  /** Reads and acknowledges the mailbox. An Exx message is read from its XML. */
  async receive(): Promise<Message[]> {
    const { messages, more } = await this.get('/pl/mailbox?limit=1000');
    if (messages.length > 0) await this.ok('POST', '/pl/mailbox/ack', { ids: messages.map(({ id }) => id) });
    const read = messages.map(({ messageId: type, text, fields }) => ({
      type,
      ...(type[0] === 'E' ? fieldsIn(text) : fields),
    }));
    return [...read, ...(more ? await this.receive() : [])];
  }

  /** Replaces some of its details. */
  async change(details: object) {
    const { participants } = await this.hub.admin.get('/pl/participants');
    const present = participants.find(({ code }) => code === this.code);
    await this.hub.admin.ok('PUT', `/pl/participants/${this.code}`, { ...present, ...details });
  }

  async certified() {
    const path = `/pl/participants/${this.code}/certificates`;
    return (this.identity ??= await this.hub.admin.ok('POST', path, { hosts: ['127.0.0.1'] }));
  }

  /** Starts a site that the hub has not been told of. */
  async openSite() {
    const site = await OperatorSite.open(await this.certified(), await this.get('/pl/hub.pem'));
    this.hub.sites.push(site);
    return site;
  }

  /** From now on the hub delivers to a site of its own. */
  async connect() {
    const site = await this.openSite();
    await this.change({ sites: [site.url] });
    return site;
  }

  /** Any call of the hub's web service. Gives the response's attributes and elements. */
  async soap(operation: string, parameters: Fields) {
    const { plUrl } = await this.hub.running.listeners();
    return callHub(plUrl, await this.certified(), operation, { recipientId: '99999', ...parameters });
  }

  /** Its next package, unsigned. */
  pack(messages: Message[], { packageKind = '2', date = this.hub.day(), number = undefined } = {}) {
    const last = this.#counters[packageKind];
    const next = number ?? (last?.date === date ? Number(last.package) + 1 : 1);
    return packageOf(
      messages[0].type,
      date,
      next,
      messages.map(({ type, ...fields }) => fields),
    );
  }

  async sign(xml: string) {
    return signed(xml, (await this.certified()).key);
  }

  /** Sends a package as it is. */
  async putXml(packageBody: string, packageKind = '2') {
    const response = await this.soap('PutPackage', { packageKind, packageBody });
    const last = this.#counters[packageKind];
    const isNext = !last || response.date > last.date || Number(response.package) > Number(last.package);
    if (response.status === 'ACCEPT' && isNext) this.#counters[packageKind] = response;
    return response;
  }

  /** Signs and sends messages of one type, as its next package. */
  async put(messages: Message[], options: { packageKind?: string; date?: string; number?: number } = {}) {
    return this.putXml(await this.sign(this.pack(messages, options)), options.packageKind);
  }

  /** As `put`, and waits until the hub has judged them. */
  async deliver(...messages: Message[]) {
    const response = await this.put(messages);
    if (response.status !== 'ACCEPT') throw new Error(`The package was refused: ${JSON.stringify(response)}`);
    await this.hub.at();
    return messages[0];
  }

  /** Signs and sends an X01 or an X02, which must be canonical XML. */
  async exchange(xml: string) {
    return this.soap('ExchangePackage', { packageBody: await this.sign(xml) });
  }
}

const OPERATORS = { wisla: '00011', odra: '00012', warta: '00013', bug: '00014' };

/** Made up. */
export const PLAN = `from,to,holder,kind
601000000,601099999,00011,7
602000000,602099999,00012,7
603000000,603099999,00013,7
224100000,224109999,00011,1
690000000,690009999,00011,9
`;

/** A sandbox with four made-up operators and their ranges. Wisła holds most numbers. Each reads its mailbox until it connects. */
export class Poland {
  running: RunningHub;
  admin: Client;
  now: string;
  operators: Operator[] = [];
  sites: OperatorSite[] = [];
  wisla: Operator;
  odra: Operator;
  warta: Operator;
  bug: Operator;
  #ids = 0;

  constructor(running: RunningHub, now = MONDAY) {
    this.running = running;
    this.admin = new Client(running.url, running.adminToken);
    this.now = now;
  }

  async populate() {
    for (const [name, code] of Object.entries(OPERATORS)) this[name] = await this.enrol(code, name);
    const job = await this.importPlan(PLAN);
    if (job.state !== 'done') throw new Error(job.detail);
    return this;
  }

  closeSites() {
    for (const site of this.sites) site.close();
  }

  async enrol(code: string, name = `Operator ${code}`) {
    const routingNumbers = [1, 2].map((which) => `C0${code.slice(-2)}${which}`);
    const { secret } = await this.admin.ok('PUT', `/pl/participants/${code}`, {
      name,
      kind: 'operator',
      routingNumbers,
    });
    this.operators.push(new Operator(this, code, secret));
    return this.operators.at(-1);
  }

  async importPlan(content: string, createParticipants = false) {
    const body = Buffer.from(content);
    const { upload, url } = await this.admin.ok('POST', '/pl/uploads', { bytes: body.length });
    await fetch(new URL(url, this.admin.url), { method: 'PUT', body });
    const { id } = await this.admin.ok('POST', '/pl/plan/imports', { upload, createParticipants });
    return until(async () => {
      const job = await this.admin.get(`/pl/jobs/${id}`);
      return job.state !== 'running' && job;
    }, 'the import');
  }

  /** Changes some of the settings. */
  async set(settings: object) {
    await this.admin.ok('PUT', '/pl/settings', { ...(await this.admin.get('/pl/settings')), ...settings });
  }

  /** Moves the clock to a wall time, or only finishes pending work. Calls to operators' sites may follow. */
  async at(wall?: string) {
    if (wall) this.now = pl(wall);
    await this.admin.ok('POST', '/sandbox/clock', wall ? { to: this.now } : {});
  }

  /** `YYYY-MM-DD`, so many days from today. */
  day(later = 0) {
    return new Date(Date.parse(wallAt(this.now).slice(0, 10)) + later * 86_400_000).toISOString().slice(0, 10);
  }

  midnight(later: number) {
    return `${this.day(later)}T00:00:00`;
  }

  newId({ code }: Operator) {
    return code + String(++this.#ids).padStart(13, '0');
  }

  #head(sender: Operator, caseId: string, dirnum: string, portingDate?: string) {
    return {
      ...{ 'event-id': this.newId(sender), 'event-date': wallAt(this.now), 'porting-date': portingDate },
      ...{ 'case-id': caseId, dirnum },
    };
  }

  /** An E03 with a power of attorney, for tomorrow. */
  request(recipient: Operator, dirnum: string, more: Fields = {}): Message {
    return {
      ...{ type: 'E03', 'verification-type': '1', ...this.#head(recipient, this.newId(recipient), dirnum) },
      ...{ recipient: recipient.code, donor: this.wisla.code },
      ...{ 'services-operator': recipient.code, 'network-operator': recipient.code },
      ...{ 'case-document-1-id': this.newId(recipient), 'case-document-1-expiration-date': this.midnight(21) },
      ...{ 'case-pending-activation-date': this.midnight(1), 'porting-mode': 'DAY' },
      ...{ 'routing-number': recipient.routing(), 'process-type': '1', attorney: 'true', name: 'Żaneta Przykład' },
      ...{ 'identifier-type': 'PES', 'identifier-value': '79020200123', operation: 'INSERT', ...more },
    };
  }

  /** An E14. */
  giveBack(donor: Operator, dirnum: string, more: Fields = {}): Message {
    const head = this.#head(donor, this.newId(donor), dirnum);
    return { type: 'E14', ...head, recipient: undefined, donor: donor.code, operation: 'INSERT', ...more };
  }

  /** An E23 to the provider's second routing number, for tomorrow. */
  reroute(provider: Operator, dirnum: string, more: Fields = {}): Message {
    const { code } = provider;
    return {
      ...{ type: 'E23', ...this.#head(provider, this.newId(provider), dirnum, this.midnight(1)), recipient: code },
      ...{ 'services-operator': code, 'network-operator': code, 'routing-number': provider.routing(2) },
      ...{ operation: 'INSERT', ...more },
    };
  }

  /** Any other message. `about` is the E03, or for an E41 the E40. Its dates are tomorrow. */
  reply(sender: Operator, type: string, about: Fields, more: Fields = {}): Message {
    const tomorrow = this.midnight(1);
    const from = (...names: string[]) => Object.fromEntries(names.map((name) => [name, about[name]]));
    const before = { E06: { 'case-termination-date': tomorrow }, E12: { 'case-pending-activation-date': tomorrow } };
    const after = {
      E13: from('services-operator', 'network-operator', 'routing-number'),
      E17: { reason: '1' },
      E18: { reason: '20' },
      E41: { status: '1' },
    };
    return {
      ...{ type, ...this.#head(sender, about['case-id'], about.dirnum, type === 'E13' ? tomorrow : undefined) },
      ...{ ...before[type], ...from('recipient', 'donor'), ...after[type], operation: 'INSERT', ...more },
    };
  }

  by(code: string) {
    return this.operators.find((one) => one.code === code);
  }

  /** The message that the case's proper party would send. */
  next(type: string, about: Fields, more?: Fields) {
    const sender = this.by(['E06', 'E13', 'E17'].includes(type) ? about.donor : about.recipient);
    return [sender, this.reply(sender, type, about, more)] as const;
  }

  /** Sends these as JSON, one after another. Each must be accepted. */
  async answer(about: Fields, ...types: string[]) {
    for (const type of types) {
      const [sender, message] = this.next(type, about);
      await sender.accepted(message);
    }
    return about as Message;
  }

  /** Ports each number from whoever serves it, moves the clock to 10:00 tomorrow, and empties the mailboxes. */
  async ported(recipient: Operator, ...numbers: string[]) {
    for (const number of numbers) {
      const { ida: donor } = await this.admin.get(`/pl/numbers/${number}`);
      await this.answer(await recipient.accepted(this.request(recipient, number, { donor })), 'E06', 'E12', 'E13');
    }
    await this.at(`${this.day(1)} 10:00`);
    await this.mail();
  }

  /** Empties the mailboxes, and gives each operator's Exx messages by its id. */
  async mail(): Promise<Record<string, Message[]>> {
    await this.at();
    const boxes = await Promise.all(
      this.operators.map(
        async (one) => [one.code, (await one.receive()).filter(({ type }) => type[0] === 'E')] as const,
      ),
    );
    return Object.fromEntries(boxes.filter(([, messages]) => messages.length > 0));
  }

  /** As `mail`, with only each message's type, and an E16's reason. */
  async codes() {
    return Object.fromEntries(Object.entries(await this.mail()).map(([code, box]) => [code, typesOf(box)]));
  }

  /** Undefined if there is no such case. */
  async state(about: Fields) {
    return (await this.admin.call('GET', `/pl/ports/${about['case-id']}`)).json.state;
  }

  /** The routing number of a ported number, or the id of its network. */
  async route(number: string) {
    return (await this.admin.get(`/pl/numbers/${number}`)).cr;
  }
}

export const typesOf = (messages: Fields[]) =>
  messages.map(({ type, reason }) => (type === 'E16' ? `E16:${reason}` : type)).join(' ');
