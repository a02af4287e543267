import { departuresOf } from '../pt/tables.ts';
import { Client, until } from './client.ts';

// Scripted Portuguese providers. They share no code with the product, and need no test runner.

/** A message by its parameters, with CodigoMensagem. One that is undefined is left out. */
export type Message = Record<string, string | undefined>;

const lisbon = new Intl.DateTimeFormat('sv', { timeZone: 'Europe/Lisbon', dateStyle: 'short', timeStyle: 'medium' });

/** `YYYYMMDDhhmmss` in Lisbon. */
export const stampAt = (instant: string | number) => lisbon.format(new Date(instant)).replace(/\D/g, '');

/** The instant of a wall time in Lisbon: `2026-03-02 10:00`, or a stamp. */
export function pt(wall: string) {
  const stamp = wall.replace(/\D/g, '').padEnd(14, '0');
  const iso = stamp.replace(/(....)(..)(..)(..)(..)(..)/, '$1-$2-$3T$4:$5:$6');
  return [`${iso}+00:00`, `${iso}+01:00`].find((instant) => stampAt(instant) === stamp);
}

/** Monday 2 March 2026. */
export const MONDAY = pt('2026-03-02 10:00');

export const linesOf = (message: Message) =>
  Object.entries(message)
    .flatMap(([name, value]) => (value === undefined ? [] : [`${name}=${value};\r\n`]))
    .join('');

/** Reads a message from the hub, and fails if it departs from its table. */
export function parse(text: string): Message {
  if (!/^CodigoMensagem=\d{3};\r\n(\w+=.*;\r\n)+$/.test(text)) throw new Error(`Not a message: ${text}`);
  const message = Object.fromEntries([...text.matchAll(/^(\w+)=(.*);$/gm)].map((line) => line.slice(1)));
  const departures = departuresOf(message);
  if (departures.length > 0) throw new Error(departures.join(', '));
  return message;
}

/** `210000000`, or `210000000-210000099`. */
export const range = (numbers: string) => ({
  NumTelefoneInicial: numbers.split('-')[0],
  NumTelefoneFinal: numbers.split('-').at(-1),
});

export const windows = (first: string, second = first, third = second) => ({
  DataHoraPortacao1: first,
  DataHoraPortacao2: second,
  DataHoraPortacao3: third,
});

export class Provider extends Client {
  code: string;

  constructor(url: string, code: string, secret: string) {
    super(url, secret);
    this.code = code;
  }

  /** It has two: 1 and 2. */
  nrn(which = 1) {
    return `D${this.code}10${which}`;
  }

  /** Gives the 004 or the 019. */
  async send(message: Message | string | Uint8Array) {
    const response = await fetch(`${this.url}/pt/messages`, {
      method: 'POST',
      headers: { 'content-type': 'text/plain', authorization: `Bearer ${this.secret}` },
      body: typeof message === 'string' || message instanceof Uint8Array ? message : linesOf(message),
    });
    const text = await response.text();
    if (response.status !== 200) throw new Error(`The hub answered ${response.status}: ${text}`);
    return parse(text);
  }

  /** Gives the message with the ids of its 004, which is all that a later message needs to know of the flow. */
  async accepted(message: Message): Promise<Message> {
    const { CodigoMensagem, ...answer } = await this.send(message);
    if (CodigoMensagem !== '004') throw new Error(`A ${message.CodigoMensagem} was refused: ${JSON.stringify(answer)}`);
    return { ...message, ...answer };
  }

  /** The error's code, or `accepted`. */
  async verdict(message: Message | string) {
    return (await this.send(message)).CodigoErro ?? 'accepted';
  }

  /** Reads and acknowledges the mailbox. */
  async receive(): Promise<Message[]> {
    const { messages, more } = await this.get('/pt/mailbox?limit=1000');
    if (messages.length > 0) await this.ok('POST', '/pt/mailbox/ack', { ids: messages.map(({ id }) => id) });
    return [...messages.map(({ text }) => parse(text)), ...(more ? await this.receive() : [])];
  }

  /** The rows of a CSV file, by its header. */
  async table(path: string): Promise<Message[]> {
    const [header, ...rows] = (await this.get(path))
      .split('\r\n')
      .slice(0, -1)
      .map((line) => [...`${line},`.matchAll(/(?:"([^"]*)"|([^,]*)),/g)].map((cell) => cell[1] ?? cell[2]));
    return rows.map((cells) => Object.fromEntries(header.map((name, index) => [name, cells[index]])));
  }
}

const PROVIDERS = { tejo: '071', douro: '072', minho: '073', sado: '074' };

/** Made up. */
export const PLAN = `from,to,holder,kind
210000000,210099999,071,fixed
210100000,210109999,072,fixed
220000000,220099999,072,fixed
910000000,910099999,071,mobile
930000000,930099999,073,mobile
800100000,800109999,071,non-geographic
`;

const CHAIN = ['NumeroOrdemER', 'IDprocesso', 'IDmensagemAntecessora', 'NumeroOrdemPrestador'];
const PART = [...CHAIN, 'NumTotalPedidos', 'NumeroSequencial'];
const REPEATED = {
  '005': PART,
  '008': CHAIN,
  '009': ['NumeroOrdemER', 'NumeroOrdemPrestador'],
  '011': CHAIN,
  '012': ['NumeroOrdemER', 'NumeroOrdemPrestador'],
  '013': CHAIN,
  '015': CHAIN.slice(0, 3),
  '018': [...PART, 'TipoNumero', 'NumTelefoneInicial', 'NumTelefoneFinal', 'NRNactual', 'NRNnovo'],
};

const typeOf = (numbers: string) => ({ 9: '01', 8: '02' })[numbers[0]] ?? '00';

/** A sandbox with four made-up providers and their plan. Tejo is the donor of most numbers. */
export class Portugal {
  admin: Client;
  now: string;
  providers: Provider[] = [];
  tejo: Provider;
  douro: Provider;
  minho: Provider;
  sado: Provider;
  #orders = 0;
  #sent = 0;

  constructor({ url, adminToken }, now = MONDAY) {
    this.admin = new Client(url, adminToken);
    this.now = now;
  }

  async populate() {
    for (const [name, code] of Object.entries(PROVIDERS)) this[name] = await this.enrol(code, name);
    const job = await this.importPlan(PLAN);
    if (job.state !== 'done') throw new Error(job.detail);
    return this;
  }

  async enrol(code: string, name = `Provider ${code}`) {
    const body = { name, kind: 'provider', nrns: [`D${code}101`, `D${code}102`] };
    const { secret } = await this.admin.ok('PUT', `/pt/participants/${code}`, body);
    this.providers.push(new Provider(this.admin.url, code, secret));
    return this.providers.at(-1);
  }

  async importPlan(content: string, createParticipants = false) {
    const body = Buffer.from(content);
    const { upload, url } = await this.admin.ok('POST', '/pt/uploads', { bytes: body.length });
    await fetch(new URL(url, this.admin.url), { method: 'PUT', body });
    const { id } = await this.admin.ok('POST', '/pt/plan/imports', { upload, createParticipants });
    return until(async () => {
      const job = await this.admin.get(`/pt/jobs/${id}`);
      return job.state !== 'running' && job;
    }, 'the import');
  }

  /** Moves the clock to a wall time, or only finishes pending work. */
  async at(wall?: string) {
    if (wall) this.now = pt(wall);
    await this.admin.ok('POST', '/sandbox/clock', wall ? { to: this.now } : {});
  }

  /** `YYYYMMDD`, so many days from now. */
  day(later = 0) {
    return stampAt(Date.parse(this.now) + later * 86_400_000).slice(0, 8);
  }

  /** The clock stands still, so each message is dated a second after the last. None is then taken for a resend. */
  #head(CodigoMensagem: string) {
    return { CodigoMensagem, DataHoraMensagem: stampAt(Date.parse(this.now) + this.#sent++ * 1000) };
  }

  newOrder({ code }: Provider) {
    return { NumeroOrdemPrestador: code + String(++this.#orders).padStart(11, '0') };
  }

  /** A 001, for windows 15 days from now. */
  request(recipient: Provider, numbers: string, more: Message = {}): Message {
    const TipoNumero = typeOf(numbers);
    const address = { MoradaCliente: 'Rua Direita, 1', LocalidadeCliente: 'Évora', CodPostalCliente: '7000-001' };
    return {
      ...{ ...this.#head('001'), ...this.newOrder(recipient), NumTotalPedidos: '1', NumeroSequencial: '1' },
      ...{ NomeCliente: 'Inês Exemplo', TipoNumero, ...range(numbers), NRNnovo: recipient.nrn() },
      ...(TipoNumero === '01'
        ? { SIMcliente: '8935100000000000001', Facilidades: '001' }
        : { ...address, AccaoCoordenada: 'Não' }),
      ...windows(...(['103000', '153000', '193000'].map((time) => this.day(15) + time) as [string])),
      ...more,
    };
  }

  /** The 001s of a coherent request. */
  coherent(recipient: Provider, ...parts: string[]) {
    const shared = { ...this.newOrder(recipient), NumTotalPedidos: String(parts.length) };
    return parts.map((numbers, at) =>
      this.request(recipient, numbers, { ...shared, NumeroSequencial: String(at + 1) }),
    );
  }

  /** A 002, for a termination today. */
  giveBack(holder: Provider, numbers: string, more: Message = {}): Message {
    return { ...this.#head('002'), ...this.newOrder(holder), ...range(numbers), DataTerminacao: this.day(), ...more };
  }

  /** A 003 to the holder's second NRN, at 01:00 a week from now. */
  change(holder: Provider, numbers: string, more: Message = {}): Message {
    return {
      ...{ ...this.#head('003'), ...this.newOrder(holder), TipoNumero: typeOf(numbers), ...range(numbers) },
      ...{ NRNnovo: holder.nrn(2), DataHoraAlteracaoNRN: `${this.day(7)}010000`, AlteracaoUrgente: '0', ...more },
    };
  }

  /** A 016. */
  query(asker: Provider, more: Message = {}): Message {
    return { ...this.#head('016'), ...this.newOrder(asker), ...more };
  }

  /** Any other message. `about` is a message from the hub, or what `accepted` gave. */
  reply(sender: Provider, type: string, about: Message, more: Message = {}): Message {
    const known = { ...about, IDmensagemAntecessora: about.IDmensagem ?? about.IDmensagemAntecessora };
    const own = {
      '005': { DataHoraPortacaoAcordada: about.DataHoraPortacao1 },
      '008': { IDreceptor: sender.code },
      '009': { IDdetentor: sender.code },
      '018': { CodigoErro: '300', DescricaoErro: 'Outro titular' },
    }[type];
    const repeated = Object.fromEntries(REPEATED[type].map((name) => [name, known[name] ?? '']));
    return { ...this.#head(type), ...repeated, ...own, ...more };
  }

  answer(sender: Provider, type: string, about: Message, more?: Message) {
    return sender.accepted(this.reply(sender, type, about, more));
  }

  /** A port that its holder has confirmed, for the first of its windows. */
  async confirmed(recipient: Provider, holder: Provider, numbers: string, more?: Message) {
    const port = await recipient.accepted(this.request(recipient, numbers, more));
    await this.answer(holder, '005', port);
    return port;
  }

  /** Ports each range, moves the clock past the window, and empties the mailboxes. */
  async ported(recipient: Provider, holder: Provider, ...ranges: string[]) {
    const ports = [];
    for (const numbers of ranges) ports.push(await this.confirmed(recipient, holder, numbers));
    await this.at(`${this.day(15)}130000`);
    await this.mail();
    return ports[0];
  }

  /** Asks a 016, and gives the rows of the file that its 017 names. It empties the asker's mailbox. */
  async report(asker: Provider, TipoRelatorioRequest: string, more?: Message) {
    const { NumeroOrdemER } = await asker.accepted(this.query(asker, { TipoRelatorioRequest, ...more }));
    await this.at();
    const answer = (await asker.receive()).find((one) => one.NumeroOrdemER === NumeroOrdemER && one.Ficheiro);
    const rows = await asker.table(answer.Ficheiro);
    if (answer.NumRegistos !== String(rows.length)) throw new Error(`The 017 counts ${answer.NumRegistos} records.`);
    return rows;
  }

  /** Empties the mailboxes, and gives each provider's messages by its code, without the 004s and the daily 014s. */
  async mail(): Promise<Record<string, Message[]>> {
    await this.at();
    const isNews = ({ CodigoMensagem }: Message) => CodigoMensagem !== '004' && CodigoMensagem !== '014';
    const boxes = await Promise.all(
      this.providers.map(async (one) => [one.code, (await one.receive()).filter(isNews)] as const),
    );
    return Object.fromEntries(boxes.filter(([, messages]) => messages.length > 0));
  }

  /** As `mail`, with only each message's code, and a 019's error. */
  async codes() {
    const codeOf = ({ CodigoMensagem: type, CodigoErro }: Message) => (type === '019' ? `019:${CodigoErro}` : type);
    return Object.fromEntries(
      Object.entries(await this.mail()).map(([code, box]) => [code, box.map(codeOf).join(' ')]),
    );
  }

  async state({ NumeroOrdemER }: Message) {
    return (await this.admin.get(`/pt/ports/${NumeroOrdemER}`)).state;
  }

  /** The NRN of a ported number, or the code of its donor. */
  async route(number: string) {
    return (await this.admin.get(`/pt/numbers/${number}`)).cr;
  }
}
