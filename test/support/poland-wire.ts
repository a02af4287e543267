import { createHash, sign, verify } from 'node:crypto';
import { once } from 'node:events';
import { createServer, request } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

// An operator's end of Poland's web service. It shares no code with the product: it writes XML that is canonical
// already, and so signs with no library.

export type Fields = Record<string, string | undefined>;
export interface Identity {
  cert: string;
  key: string;
  ca: string;
}

const escape = (value: string) => value.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const unescape = (value: string) =>
  value.replace(/&(lt|gt|quot|amp|#13|#xD);/g, (_, name) => ({ lt: '<', gt: '>', quot: '"', amp: '&' })[name] ?? '\r');

export const elementsOf = (fields: Fields) =>
  Object.entries(fields)
    .flatMap(([name, value]) => (value === undefined ? [] : [`<${name}>${escape(value)}</${name}>`]))
    .join('');

/** Its attributes in canonical order. */
export const tag = (name: string, attributes: Fields, content: string) =>
  `<${name}${Object.entries(attributes)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, value]) => ` ${key}="${value}"`)
    .join('')}>${content}</${name}>`;

export const packageOf = (type: string, date: string, number: number, messages: Fields[]) =>
  tag(
    type,
    { date, package: String(number) },
    messages.map((one) => tag(`event-${type}`, {}, elementsOf(one))).join(''),
  );

/** The elements that have only text. */
export const fieldsIn = (xml: string): Fields =>
  Object.fromEntries([...xml.matchAll(/<([\w-]+)>([^<]*)<\/\1>/g)].map(([, name, value]) => [name, unescape(value)]));
const attributesIn = (xml: string): Fields =>
  Object.fromEntries([.../<\w[^>]*>/.exec(xml)[0].matchAll(/([\w-]+)="([^"]*)"/g)].map((pair) => pair.slice(1)));

const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
const sha1 = (xml: string) => createHash('sha1').update(xml).digest('base64');
const method = (name: string, Algorithm: string) => tag(name, { Algorithm }, '');

export function signed(xml: string, key: string) {
  const reference =
    tag('Transforms', {}, method('Transform', `${DSIG}enveloped-signature`)) +
    method('DigestMethod', `${DSIG}sha1`) +
    tag('DigestValue', {}, sha1(xml));
  const info =
    method('CanonicalizationMethod', 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments') +
    method('SignatureMethod', `${DSIG}rsa-sha1`) +
    tag('Reference', { URI: '' }, reference);
  const value = sign('sha1', Buffer.from(tag('SignedInfo', { xmlns: DSIG }, info)), key).toString('base64');
  const signature = tag('Signature', { xmlns: DSIG }, tag('SignedInfo', {}, info) + tag('SignatureValue', {}, value));
  return xml.replace(/<\/\w+>$/, (end) => signature + end);
}

/** What the hub signed. It throws unless the signature is good. */
function verified(xml: string, hubCert: string) {
  const content = xml
    .replace(/^<\?xml.*?\?>/, '')
    .replace(/<Signature .*<\/Signature>/s, '')
    .trim();
  const { DigestValue, SignatureValue } = fieldsIn(xml);
  const info = /<SignedInfo[^>]*>(.*)<\/SignedInfo>/s.exec(xml)[1].replace(/<(\w+)([^>]*?) ?\/>/g, '<$1$2></$1>');
  const covered = Buffer.from(tag('SignedInfo', { xmlns: DSIG }, info));
  if (DigestValue !== sha1(content) || !verify('sha1', covered, hubCert, Buffer.from(SignatureValue, 'base64')))
    throw new Error(`The hub's signature is not good: ${xml.slice(0, 2000)}`);
  return content;
}

const envelope = (name: string, fields: Fields) =>
  `<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope"><s:Body>${tag(name, { xmlns: 'http://tempuri.org/' }, elementsOf(fields))}</s:Body></s:Envelope>`;
const SOAP = { 'content-type': 'application/soap+xml; charset=utf-8' };

export async function post(url: string, identity: Partial<Identity>, body?: string, headers = {}) {
  const method = body === undefined ? 'GET' : 'POST';
  const sending = request(url, { method, headers: { ...SOAP, ...headers }, agent: false, ...identity });
  const [response] = await once(sending.end(body), 'response');
  return { status: response.statusCode, text: await text(response) };
}

/** Gives the response's attributes and elements. */
export async function callHub(url: string, identity: Identity, operation: string, parameters: Fields): Promise<Fields> {
  const answer = await post(url, identity, envelope(operation, parameters));
  const result = fieldsIn(answer.text)[`${operation}Result`];
  if (!result) throw new Error(`The hub answered ${answer.status}: ${answer.text}`);
  return { ...attributesIn(result), ...fieldsIn(result) };
}

export interface Received {
  operation: string;
  recipientId: string;
  packageKind?: string;
  /** The root's name. */
  type: string;
  attributes: Fields;
  messages: Fields[];
  /** As it was signed and sent. */
  xml: string;
}

/** One site of an operator's web service, on loopback. It asks for the hub's certificate, and checks each signature. */
export class OperatorSite {
  url: string;
  /** Every call, whatever it was answered. */
  readonly calls: Received[] = [];
  /** What it has stored: a number that it has had is passed over. */
  readonly packages: Received[] = [];
  /** `down` drops the call, `deaf` stores the package and then drops it, and a number is the reason of a REJECT. */
  mode: 'up' | 'down' | 'deaf' | number = 'up';
  /** Runs once a package is stored, and before it is answered. */
  meanwhile?: (received: Received) => Promise<unknown>;
  #server;

  static async open(identity: Identity, hubCert: string) {
    const site = new OperatorSite();
    site.#server = createServer({ ...identity, requestCert: true }, async (incoming, response) => {
      const answer = await site.#answer(await text(incoming), hubCert);
      if (answer) response.writeHead(200, SOAP).end(answer);
      else response.destroy();
    });
    await once(site.#server.listen(0, '127.0.0.1'), 'listening');
    site.url = `https://127.0.0.1:${(site.#server.address() as AddressInfo).port}/cbd`;
    return site;
  }

  /** Each with its package's `type`. */
  get messages(): Fields[] {
    return this.packages.flatMap(({ type, messages }) => messages.map((fields) => ({ type, ...fields })));
  }

  close() {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  async #answer(soap: string, hubCert: string) {
    const operation = /<(\w+Package)\b/.exec(soap)[1];
    const { recipientId, packageKind, packageBody: xml } = fieldsIn(soap);
    const content = verified(xml, hubCert);
    const [type, attributes] = [/\w+/.exec(content)[0], attributesIn(content)];
    const parts = [...content.matchAll(/<(event-E\d\d|X15|item)>(.*?)<\/\1>/gs)].map((part) => part[2]);
    const messages = (parts.length > 0 ? parts : [content]).map(fieldsIn);
    const received = { operation, recipientId, packageKind, type, attributes, messages, xml };
    this.calls.push(received);
    if (this.mode === 'down') return undefined;
    const reason = typeof this.mode === 'number' ? this.mode : 0;
    const placeOf = (one: Received) => JSON.stringify([one.operation, one.packageKind, one.attributes]);
    if (reason === 0 && !this.packages.some((one) => placeOf(one) === placeOf(received))) {
      this.packages.push(received);
      await this.meanwhile?.(received);
    }
    if (this.mode === 'deaf') return undefined;
    const named = attributes.package ? attributes : { 'reference-id': attributes['reference-id'] };
    const verdict = {
      status: reason ? 'REJECT' : 'ACCEPT',
      reason: String(reason),
      description: reason ? 'Nie' : 'OK',
    };
    return envelope(`${operation}Response`, { [`${operation}Result`]: tag('response', named, elementsOf(verdict)) });
  }
}
