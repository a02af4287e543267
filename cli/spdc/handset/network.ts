import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { request as httpsRequest, type RequestOptions } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { TLSSocket } from 'node:tls';
import { gunzipSync } from 'node:zlib';
import { CookieJar } from 'tough-cookie';
import { HandsetError } from './handset-error.ts';

export interface Request {
  readonly method: 'GET' | 'POST';
  readonly url: URL;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: Buffer;
}

export interface Answer {
  readonly status: number;
  readonly headers: NodeJS.Dict<string[]>;
  /** The media type, in lower case and without parameters. */
  readonly type: string;
  /** As it was sent, which is what a digest covers. */
  readonly body: Buffer;
  readonly text: string;
  /** OpenSSL's name for the connection's cipher suite. */
  readonly cipher?: string;
}

export interface Exchange {
  readonly request: Request;
  readonly answer: Answer;
}

export interface NetworkOptions {
  /** Trusted in place of the system's authorities, in PEM. */
  readonly ca?: string;
  /** Where to connect for a URL, when DNS should not decide. */
  readonly addressOf: (url: URL) => URL;
  readonly headers: OutgoingHttpHeaders;
  readonly onExchange: (exchange: Exchange) => void;
}

const TIMEOUT_MS = 30_000;
const MAX_UNZIPPED_BYTES = 2 ** 24;

export const headerOf = ({ headers }: Pick<Answer, 'headers'>, name: string): string | undefined => headers[name]?.[0];

export const post = (url: URL, type: string, body: string): Request => ({
  method: 'POST',
  url,
  headers: { 'content-type': type },
  body: Buffer.from(body),
});

const withoutBrackets = (hostname: string): string => hostname.replace(/^\[|\]$/g, '');

async function read(response: IncomingMessage): Promise<Answer> {
  const { statusCode: status = 0, headersDistinct: headers, socket } = response;
  const cipher = socket instanceof TLSSocket ? socket.getCipher().name : undefined;
  const body = await buffer(response);
  const isZipped = headerOf({ headers }, 'content-encoding') === 'gzip';
  const text = (isZipped ? gunzipSync(body, { maxOutputLength: MAX_UNZIPPED_BYTES }) : body).toString();
  const [type = ''] = (headerOf({ headers }, 'content-type') ?? '').toLowerCase().split(';');
  return { status, headers, type: type.trim(), body, text, cipher };
}

/** HTTP with cookies. Each request has its own connection, so nothing is left to close. */
export class Network {
  readonly #options: NetworkOptions;
  readonly #cookies = new CookieJar();

  constructor(options: NetworkOptions) {
    this.#options = options;
  }

  async send(request: Request): Promise<Answer> {
    const { url } = request;
    const answer = await this.#exchange(request).catch((error: NodeJS.ErrnoException) => {
      const cause = error.name === 'AbortError' ? `${TIMEOUT_MS / 1000} seconds passed` : error.message || error.code;
      throw new HandsetError(`No answer could be read from ${url.origin}: ${cause}.`);
    });
    for (const cookie of answer.headers['set-cookie'] ?? []) {
      await this.#cookies.setCookie(cookie, url.href, { ignoreError: true });
    }
    this.#options.onExchange({ request, answer });
    return answer;
  }

  async #exchange({ method, url, headers, body }: Request): Promise<Answer> {
    const { ca, addressOf, headers: usual } = this.#options;
    const address = addressOf(url);
    const cookie = await this.#cookies.getCookieString(url.href);
    const options: RequestOptions = {
      method,
      hostname: withoutBrackets(address.hostname),
      port: address.port,
      path: url.pathname + url.search,
      // Node takes the name for SNI, and for checking the certificate, from this header.
      headers: { host: url.host, ...usual, ...(cookie && { cookie }), ...headers },
      ca,
      agent: false,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    };
    const outgoing = (url.protocol === 'https:' ? httpsRequest : httpRequest)(options).end(body);
    const [response] = (await once(outgoing, 'response')) as [IncomingMessage];
    return read(response);
  }
}
