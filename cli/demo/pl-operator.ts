import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { createServer, type Server } from 'node:https';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { call } from '../../shared/platform/delivery/call.ts';
import { addDays, type Day } from '../../shared/platform/time/zone.ts';
import { settingsSchema } from '../../shared/porting/pl/reference.ts';
import { PLI_CBD } from '../../shared/porting/pl/service.ts';
import { writeContent } from '../../shared/porting/pl/wire/content.ts';
import type { Content, Fields, InboundType } from '../../shared/porting/pl/wire/messages.ts';
import { readBroadcast, readExchange, readPackage, writePackage } from '../../shared/porting/pl/wire/packages.ts';
import { readResponse, writeResponse, type Response } from '../../shared/porting/pl/wire/responses.ts';
import { sign, signedContent } from '../../shared/porting/pl/wire/signature.ts';
import * as soap from '../../shared/porting/pl/wire/soap.ts';
import { Api, CommandError } from '../api.ts';

const NAMING = settingsSchema.parse({});
const ACCEPT: Response = { status: 'ACCEPT', reason: 0, description: 'OK' };

interface Credentials {
  readonly cert: string;
  readonly key: string;
  readonly ca: string;
}

/** An operator's own system: a client of the hub's web service, and a site on loopback that the hub calls. */
export class OperatorSystem {
  readonly code: string;
  readonly routingNumber: string;
  /** Its way to the JSON routes. */
  api!: Api;
  /** What the hub has delivered under a good signature. */
  readonly inbox: Content[] = [];
  readonly #name: string;
  #credentials!: Credentials;
  #site?: Server;
  #hubCert = '';
  #last = { day: '', number: 0 };
  #ids = 0;

  constructor(code: string, name: string) {
    this.code = code;
    this.routingNumber = `C${code.slice(1)}`;
    this.#name = name;
  }

  async enrol(admin: Api): Promise<void> {
    this.api = new Api(admin.url, (await this.#register(admin, [])).secret);
    this.#credentials = await admin.call('POST', `/pl/participants/${this.code}/certificates`, {
      hosts: ['127.0.0.1'],
    });
    this.#hubCert = await (await admin.fetch('/pl/hub.pem')).text();
    const { cert, key, ca } = this.#credentials;
    this.#site = createServer({ cert, key, ca, requestCert: true }, (request, response) => {
      void this.#receive(request)
        .catch((error: Error) => soap.writeFault('Sender', error.message))
        .then(({ status, headers, body }) => response.writeHead(status, headers).end(body));
    });
    await once(this.#site.listen(0, '127.0.0.1'), 'listening');
    await this.#register(admin, [`https://127.0.0.1:${(this.#site.address() as AddressInfo).port}/`]);
  }

  /** From here on, its mail waits in its mailbox. */
  async closeSite(admin: Api): Promise<void> {
    this.#site?.close().closeAllConnections();
    await this.#register(admin, []);
  }

  get cert(): string {
    return this.#credentials.cert;
  }

  newId(): string {
    return this.code + String(++this.#ids).padStart(13, '0');
  }

  signed(xml: string): string {
    return sign(xml, this.#credentials.key);
  }

  /** Its next MNP package of that day, unsigned. */
  pack(type: InboundType, day: Day, messages: readonly Fields[]): string {
    const number = this.#last.day === day ? this.#last.number + 1 : 1;
    return writePackage(
      type,
      day,
      number,
      messages.map((fields) => writeContent({ type, fields })),
    );
  }

  async send(url: string, operation: 'PutPackage' | 'ExchangePackage', packageBody: string): Promise<Response> {
    const { headers, body } = soap.writeCall(
      { operation, recipientId: PLI_CBD, packageKind: '2', packageBody },
      url,
      NAMING,
    );
    const result = await call({ url, ...this.#credentials }, headers, body);
    if ('failed' in result) throw new CommandError(`The hub's web service cannot be reached: ${result.cause}`);
    const response = readResponse(soap.readReturn(result.body, result.contentType));
    const { status, date: day, number } = response;
    if (status === 'ACCEPT' && day && number) this.#last = { day, number };
    return response;
  }

  #register(admin: Api, sites: string[]): Promise<{ secret: string }> {
    const details = { name: this.#name, kind: 'operator', routingNumbers: [this.routingNumber], sites };
    return admin.call('PUT', `/pl/participants/${this.code}`, details);
  }

  async #receive(request: IncomingMessage): Promise<soap.Sent> {
    const received = soap.readCall(await buffer(request), request.headers['content-type']);
    const verified = signedContent(received.packageBody, [this.#hubCert]);
    if ('fault' in verified) return soap.writeFault('Sender', verified.fault, received);
    return soap.writeReturn(received, writeResponse(this.#keep(received.operation, verified.content), ACCEPT), NAMING);
  }

  #keep(operation: soap.Call['operation'], xml: string): Parameters<typeof writeResponse>[0] {
    if (operation === 'ExchangePackage') {
      const exchange = readExchange(xml);
      this.inbox.push(exchange);
      return { referenceId: exchange.fields['reference-id'] };
    }
    if (operation === 'BroadcastPackage') {
      const { rows, ...about } = readBroadcast(xml);
      this.inbox.push({ type: 'X15', fields: { X15: rows } });
      return about;
    }
    const { type, messages, ...about } = readPackage(xml);
    this.inbox.push(...messages.map((fields) => ({ type, fields })));
    return about;
  }
}

/** An E03 with a power of attorney, for a made-up subscriber. Both times are on Warsaw's wall clock. */
export const portRequest = (
  recipient: OperatorSystem,
  donor: string,
  dirnum: string,
  now: string,
  wanted: string,
): Fields => ({
  'verification-type': '1',
  'event-id': recipient.newId(),
  'event-date': now,
  'case-id': recipient.newId(),
  dirnum,
  recipient: recipient.code,
  donor,
  'services-operator': recipient.code,
  'network-operator': recipient.code,
  'case-document-1-id': recipient.newId(),
  'case-document-1-expiration-date': `${addDays(now.slice(0, 10), 21)}T00:00:00`,
  'case-pending-activation-date': wanted,
  'porting-mode': 'DAY',
  'routing-number': recipient.routingNumber,
  'process-type': '1',
  attorney: 'true',
  name: 'Żaneta Przykład',
  'identifier-type': 'PES',
  'identifier-value': '00210100004',
  operation: 'INSERT',
});
