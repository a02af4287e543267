import { once } from 'node:events';
import * as http from 'node:http';
import * as https from 'node:https';
import { text } from 'node:stream/consumers';
import type { Endpoint } from '../server/endpoint.ts';
import { demand } from './processes.ts';
import { imsiAt, msisdnAt } from './subscribers.ts';

export const APP = 'ap2002';
export const HEADER = 'x-msisdn';

export interface Device {
  readonly index: number;
  readonly token: string;
  readonly version: string;
}

export const pathOf = ({ index, token, version }: Device): string =>
  `/?vers=${version}&provisioning_version=5.0&app=${APP}&IMSI=${imsiAt(index)}&IMEI=${350_000_000_000_000 + index}` +
  `&terminal_vendor=Acme&terminal_model=One&terminal_sw_version=1.0&token=${token}`;

export const parmOf = (xml: string, name: string): string | undefined =>
  new RegExp(`<parm name="${name}" value="([^"]*)"`).exec(xml)?.[1];

/** The handsets' side, over connections that are kept alive. */
export class Handsets {
  readonly url: string;
  readonly #plainUrl: string;
  readonly #plain = new http.Agent({ keepAlive: true });
  readonly #secure: https.Agent;

  constructor({ spdcUrl, spdcPlainUrl }: Endpoint, ca: string) {
    this.url = spdcUrl!;
    this.#plainUrl = spdcPlainUrl!;
    this.#secure = new https.Agent({ keepAlive: true, ca });
  }

  /** As on a cellular bearer, whose gateway adds the number to a plain request. */
  async enrol(index: number): Promise<Device> {
    const hop = await answerTo(
      http.get(this.#plainUrl, { agent: this.#plain, headers: { [HEADER]: msisdnAt(index) } }),
    );
    const cookie = hop.headers['set-cookie']!.map((line) => line.split(';')[0]).join('; ');
    const xml = await this.fetch({ index, token: '', version: '0' }, { cookie });
    return { index, token: parmOf(xml, 'token')!, version: parmOf(xml, 'version')! };
  }

  async fetch(device: Device, headers: http.OutgoingHttpHeaders = {}): Promise<string> {
    return (await answerTo(https.get(this.url + pathOf(device), { agent: this.#secure, headers }))).body;
  }

  close(): void {
    for (const agent of [this.#plain, this.#secure]) agent.destroy();
  }
}

async function answerTo(request: http.ClientRequest): Promise<{ headers: http.IncomingHttpHeaders; body: string }> {
  const [response] = (await once(request, 'response')) as [http.IncomingMessage];
  const body = await text(response);
  demand(`The status of an answer with "${body.slice(0, 200)}" is`, response.statusCode, 200);
  return { headers: response.headers, body };
}
