import { Agent as PlainAgent, request as plainRequest } from 'node:http';
import { Agent, request } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';
import type { Listeners } from '../../support/home.ts';
import { Answer } from './answer.ts';

/** A parameter that is undefined is left out, and a list repeats it. */
export type Query = Record<string, string | number | undefined | string[]>;
export type Headers = Record<string, string | string[]>;

export interface Sending {
  readonly headers?: Headers;
  /** Makes it a POST. */
  readonly body?: string | Buffer;
  readonly method?: string;
  readonly plain?: boolean;
}

/** GBA's keys depend on the cipher suite. This one's number is 0x1301. */
export const CIPHER = 'TLS_AES_128_GCM_SHA256';

export const queryOf = (query: Query): string =>
  new URLSearchParams(
    Object.entries(query).flatMap(([name, value]) => [value ?? []].flat().map((one) => [name, String(one)])),
  ).toString();

/** Takes every host name to the hub's listeners on loopback. Each request goes to the next listener. */
export class Network {
  /** What was asked and answered, for a test that fails. */
  transcript: string[] = [];
  readonly #listeners: readonly Listeners[];
  readonly #secure: Agent;
  readonly #plain = new PlainAgent({ keepAlive: true });
  #turn = 0;

  constructor(listeners: readonly Listeners[], ca: string, ciphers = CIPHER) {
    this.#listeners = listeners;
    this.#secure = new Agent({
      keepAlive: true,
      ca,
      ciphers,
      maxVersion: /^TLS_/.test(ciphers) ? 'TLSv1.3' : 'TLSv1.2',
    });
  }

  async send(host: string, path: string, { headers, body, plain, method = body ? 'POST' : 'GET' }: Sending) {
    const { spdcUrl, spdcPlainUrl } = this.#listeners[this.#turn++ % this.#listeners.length];
    // As a flat list, since Node would join several Cookie headers into one.
    const lines = Object.entries({ host, ...(body && { 'content-length': Buffer.byteLength(body) }), ...headers });
    const flat = lines.flatMap(([name, values]) => [values].flat().flatMap((value) => [name, String(value)]));
    // The hub is always asked by name. An address is an identity provider's.
    const servername = host.startsWith('127.') ? '' : host.split(':')[0];
    const options = { method, path, headers: flat };
    const answer = await new Promise<Answer>((resolve, reject) => {
      const sent = plain
        ? plainRequest(spdcPlainUrl, { ...options, agent: this.#plain })
        : request(spdcUrl, { ...options, agent: this.#secure, servername });
      sent.on('response', (got) =>
        resolve(buffer(got).then((bytes) => new Answer(got.statusCode, got.headers, bytes))),
      );
      sent.on('error', reject).end(body);
    });
    this.transcript.push(`${method} ${host}${path}\n  ${answer.status} ${answer.why}`);
    if (servername) expect(answer.headers['cache-control']).toBe('no-store');
    return answer;
  }

  close() {
    this.#secure.destroy();
    this.#plain.destroy();
  }
}

/** A client that keeps cookies, and nothing else. A test takes each step itself. */
export class Handset {
  readonly cookies = new Map<string, string>();
  readonly network: Network;
  readonly host: string;
  /** Of its first requests. */
  readonly query: Query;

  constructor(network: Network, host: string, query: Query = {}) {
    this.network = network;
    this.host = host;
    this.query = query;
  }

  async send(target: string | URL, sending: Sending = {}) {
    if (target instanceof URL) expect(target.origin).toBe(`https://${this.host}`);
    const path = target instanceof URL ? target.pathname + target.search : target;
    const cookie = [...this.cookies].map((pair) => pair.join('=')).join('; ');
    const headers = { ...(cookie && { cookie }), ...sending.headers };
    const answer = await this.network.send(this.host, path, { ...sending, headers });
    for (const line of answer.headers['set-cookie'] ?? []) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      this.cookies.set(name, value);
    }
    return answer;
  }

  pathOf(query: Query = {}) {
    return `/?${queryOf({ ...this.query, ...query })}`;
  }

  /** A first request. */
  ask(query: Query = {}, headers: Headers = {}) {
    return this.send(this.pathOf(query), { headers });
  }

  /** The hop in plain HTTP, with what a gateway would add. */
  hop(headers: Headers = {}) {
    return this.send('/', { plain: true, headers });
  }

  otp(code: string) {
    return this.send(`/?OTP=${code}`);
  }

  follow(redirect: Answer, headers: Headers = {}) {
    expect(redirect.status).toBe(302);
    return this.send(redirect.location, { headers });
  }

  submit(page: URL, fields: Query) {
    return this.send(page, { headers: { 'content-type': 'application/x-www-form-urlencoded' }, body: queryOf(fields) });
  }

  /** The parts of a proof of authenticity, by their methods' ids. */
  async prove(results: Record<string, string>, more: Headers = {}) {
    const form = new FormData();
    for (const [id, result] of Object.entries(results)) form.set(`client_authenticity_result_${id}`, result);
    const encoded = new Response(form);
    const headers = { 'content-type': encoded.headers.get('content-type'), ...more };
    return this.send('/', { headers, body: Buffer.from(await encoded.arrayBuffer()) });
  }
}
