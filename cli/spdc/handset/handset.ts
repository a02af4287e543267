import { setTimeout as sleep } from 'node:timers/promises';
import { Conversation, type Parts, type PasswordSource } from './conversation.ts';
import { offers, type Device } from './device.ts';
import { readDocument, type Document } from './document.ts';
import { HandsetError } from './handset-error.ts';
import { afterRefusal, emptyMemory, NOTHING_HELD, type Memory } from './memory.ts';
import { headerOf, Network, type Answer, type Exchange } from './network.ts';
import { queryOf, type Attempt } from './query.ts';
import { refusalOf } from './refusal.ts';
import { Sim } from './sim.ts';

export interface HandsetOptions extends Device {
  /** The default configuration server's HTTPS address. */
  readonly url: string;
  /** Trusted in place of the system's authorities, in PEM. */
  readonly ca?: string;
  /** The name by which to call that server, in `Host` and SNI. */
  readonly host?: string;
  /** More names that are to be found at the same address, such as an additional server's. */
  readonly aliases?: readonly string[];
  /** Starts with the plain HTTP request (section 2.5.2). The headers play the packet gateway. */
  readonly cellular?: { readonly url: string; readonly headers?: Readonly<Record<string, string>> };
  /** @default /bsf on the default server */
  readonly bsfUrl?: string;
  /** How many seconds in all it will wait for a busy server. @default 0 */
  readonly patience?: number;
  readonly memory?: Memory;
  readonly password?: PasswordSource;
  readonly onExchange?: (exchange: Exchange) => void;
}

export interface Configuration extends Document {
  readonly server: string;
}

export interface Failure {
  readonly server: string;
  readonly status?: number;
  readonly cause: string;
}

export type Outcome = Configuration | Failure;

/** Newest first. They differ in nothing that this client does. */
const KNOWN_VERSIONS = ['5.0', '4.0'];

const renamed = (url: string, hostname: string | undefined): URL =>
  Object.assign(new URL(url), hostname && { hostname });

function usualHeaders(device: Device): Record<string, string> {
  return {
    'user-agent': offers(device, 'gba') ? 'Portico-handset/1.0 3gpp-gba' : 'Portico-handset/1.0',
    ...(device.gzip !== false && { 'accept-encoding': 'gzip' }),
    ...(device.language && { 'accept-language': device.language }),
  };
}

function addressOf(url: URL, { url: secure, cellular, host, aliases = [] }: HandsetOptions): URL {
  if (![host, ...aliases].some((name) => name?.toLowerCase() === url.hostname)) return url;
  return new URL(url.protocol === 'http:' && cellular ? cellular.url : secure);
}

async function outcomeOf(server: string, ask: () => Promise<Configuration>): Promise<Outcome> {
  try {
    return await ask();
  } catch (error) {
    if (!(error instanceof HandsetError)) throw error;
    return { server, status: error.status, cause: error.message };
  }
}

/** The client of GSMA RCC.14, with a SIM in software. */
export class Handset {
  /** Changes as it works. Give it to another handset to carry on from there. */
  readonly memory: Memory;
  readonly #options: HandsetOptions;
  readonly #url: URL;
  readonly #parts: Parts;

  constructor(options: HandsetOptions) {
    const { url, host, ca, sim, bsfUrl = '/bsf', password, onExchange = () => {}, memory = emptyMemory() } = options;
    const owner = options.imsi ?? options.msisdn ?? options.sipUri;
    this.memory = { ...((memory.owner ?? owner) === owner ? memory : emptyMemory()), owner };
    this.#options = options;
    this.#url = renamed(url, host);
    this.#parts = {
      device: options,
      network: new Network({
        ca,
        addressOf: (to) => addressOf(to, options),
        headers: usualHeaders(options),
        onExchange,
      }),
      sim: sim && new Sim(sim, this.memory),
      bsfUrl: new URL(bsfUrl, this.#url),
      gba: {},
      password,
    };
  }

  /** Asks the default server. Throws a {@link HandsetError} if no document comes. */
  fetch(): Promise<Configuration> {
    return this.#ask(this.#url);
  }

  /** Asks the default server, and then in turn the additional ones that it names (section 2.2.2). */
  async fetchAll({ additional = true } = {}): Promise<Outcome[]> {
    const first = await outcomeOf(this.#url.hostname, () => this.fetch());
    if ('cause' in first || !additional) return [first];
    const names = new Set([first.server, ...first.servers.map(({ fqdn }) => fqdn)]);
    this.memory.servers = Object.fromEntries(Object.entries(this.memory.servers).filter(([name]) => names.has(name)));
    const outcomes: Outcome[] = [first];
    for (const { fqdn } of first.servers) outcomes.push(await outcomeOf(fqdn, () => this.#ask(this.#urlOf(fqdn))));
    return outcomes;
  }

  #urlOf(fqdn: string): URL {
    const url = URL.parse(`https://${fqdn}/`);
    if (url?.hostname !== fqdn) throw new HandsetError(`The additional server "${fqdn}" is no host name.`);
    url.port = addressOf(url, this.#options).port;
    return url;
  }

  async #ask(url: URL): Promise<Configuration> {
    const { servers } = this.memory;
    const server = url.hostname;
    const held = (Object.hasOwn(servers, server) && servers[server]) || NOTHING_HELD;
    const { provisioningVersion = '5.0', names, imsi, msisdn } = this.#options;
    const first = { version: held.version, token: held.token, provisioningVersion, name: names?.[0] };
    const { answer, attempt, hasSentPassword } = await this.#negotiate(url, first, this.#options.patience ?? 0);
    if (answer.status !== 200) {
      // To an IMSI alone, 403 is a request for the number, and erases nothing (section 2.6.3).
      const wantsNumber = answer.status === 403 && imsi && !msisdn && !attempt.token;
      if (!wantsNumber) servers[server] = afterRefusal({ ...held, token: attempt.token }, answer.status);
      throw refusalOf(server, answer, hasSentPassword);
    }
    const document = readDocument(answer.text, held.version);
    servers[server] = { version: document.version, token: document.token ?? attempt.token };
    return { server, ...document };
  }

  /** Asks until an answer leaves nothing else to try. */
  async #negotiate(
    url: URL,
    attempt: Attempt,
    patience: number,
  ): Promise<{ answer: Answer; attempt: Attempt; hasSentPassword: boolean }> {
    await this.#greetGateway(url);
    const conversation = new Conversation(this.#parts, new URL(`?${queryOf(this.#options, attempt).toString()}`, url));
    const answer = await conversation.finish();
    const { hasSentPassword } = conversation;
    // At least a second, so that patience runs out. A date, or no header, gives NaN and so no wait.
    const wait = Math.max(1, Number(headerOf(answer, 'retry-after')));
    if (answer.status === 503 && wait <= patience) {
      await sleep(wait * 1000);
      return this.#negotiate(url, attempt, patience - wait);
    }
    const next = this.#amended(attempt, answer, hasSentPassword);
    return next ? this.#negotiate(url, next, patience) : { answer, attempt, hasSentPassword };
  }

  #amended(attempt: Attempt, answer: Answer, hasSentPassword: boolean): Attempt | undefined {
    if (answer.status === 511 && attempt.token && !hasSentPassword) return { ...attempt, token: undefined };
    if (answer.status === 409) {
      const names = [...new Set(this.#options.names)];
      const name = names[names.indexOf(attempt.name ?? '') + 1];
      return name === undefined ? undefined : { ...attempt, name };
    }
    if (answer.status !== 406) return undefined;
    const supported = headerOf(answer, 'supported-versions')?.split(/\s*,\s*/);
    const untried = KNOWN_VERSIONS.slice(KNOWN_VERSIONS.indexOf(attempt.provisioningVersion) + 1);
    const provisioningVersion = untried.find((version) => supported?.includes(version));
    return provisioningVersion === undefined ? undefined : { ...attempt, provisioningVersion };
  }

  /** Its answer matters only for its cookie: after 200 and 511 alike the client goes on to HTTPS. */
  async #greetGateway(secure: URL): Promise<void> {
    const { cellular } = this.#options;
    if (!cellular) return;
    const url = renamed(cellular.url, secure === this.#url ? this.#options.host : secure.hostname);
    if (secure !== this.#url && addressOf(url, this.#options) === url) url.port = '';
    const answer = await this.#parts.network.send({ method: 'GET', url, headers: cellular.headers });
    if (![200, 511].includes(answer.status)) throw refusalOf(url.hostname, answer, false);
  }
}
