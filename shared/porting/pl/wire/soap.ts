import { randomUUID } from 'node:crypto';
import { XmlError } from '../../../platform/xml/read-xml.ts';
import { decodeXml } from '../../../platform/xml/soap.ts';
import { escapeAttribute, escapeXml, XML_DECLARATION } from '../../../platform/xml/write-xml.ts';
import type { Settings } from '../reference.ts';
import { childNamed, readTree, shortened, type Tree } from './document.ts';
import { plainInteger } from './validate.ts';

// SOAP 1.2 with WS-Addressing 1.0, as WCF's wsHttpBinding speaks it over HTTPS (Exx section 2.3).

const SOAP = 'http://www.w3.org/2003/05/soap-envelope';
const WSA = 'http://www.w3.org/2005/08/addressing';
const CONTENT_TYPE = 'application/soap+xml; charset=utf-8';

/** The specifications give neither the namespace nor the actions. */
export type Naming = Pick<Settings, 'soapNamespace' | 'soapActionPrefix'>;

/** Each operation's parameters, in order. */
export const OPERATIONS = {
  PutPackage: ['recipientId', 'packageKind', 'packageBody'],
  ExchangePackage: ['recipientId', 'packageBody'],
  BroadcastPackage: ['recipientId', 'packageBody'],
} as const;

export interface Call {
  readonly operation: keyof typeof OPERATIONS;
  /** An integer, which has no leading zeros once it is read or written. */
  readonly recipientId: string;
  readonly packageKind?: string;
  readonly packageBody: string;
}

/** With what its answer must echo. */
export interface ReadCall extends Call {
  readonly messageId?: string;
  readonly action?: string;
  readonly namespace?: string;
}

export interface Sent {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly body: string;
}

function readEnvelope(bytes: Buffer, contentType?: string): { headers: Tree[]; content: Tree } {
  const envelope = readTree(decodeXml(bytes, contentType));
  if (envelope.tag.local !== 'Envelope' || envelope.tag.uri !== SOAP)
    throw new XmlError(`It must be an Envelope of SOAP 1.2, in the namespace ${SOAP}.`);
  const [content, ...others] = envelope.children.flatMap(({ tag, children }) => (tag.local === 'Body' ? children : []));
  if (!content || others.length > 0) throw new XmlError('Its Body must have one element.');
  return { headers: childNamed(envelope, 'Header')?.children ?? [], content };
}

/** Whether a header is for its last receiver, who may not ignore it (SOAP 1.2 part 1, section 2.4). */
function isMandatory({ tag }: Tree): boolean {
  const attribute = (name: string): string | undefined =>
    Object.values(tag.attributes)
      .find(({ uri, local }) => uri === SOAP && local === name)
      ?.value.trim();
  const isOurs = [undefined, `${SOAP}/role/next`, `${SOAP}/role/ultimateReceiver`].includes(attribute('role'));
  return isOurs && ['1', 'true'].includes(attribute('mustUnderstand') ?? '');
}

function textOf(parent: Tree, name: string): string {
  const [element, again] = parent.children.filter(({ tag }) => tag.local === name);
  if (again) throw new XmlError(`It has ${name} twice.`);
  if (element?.children.length) throw new XmlError(`Its ${name} must be a string: escape the XML, or put it in CDATA.`);
  return element?.text ?? '';
}

/** Goes by the body's local name, whatever the namespace and action. A missing parameter is empty, as in WCF. */
export function readCall(bytes: Buffer, contentType?: string): ReadCall {
  const { headers, content } = readEnvelope(bytes, contentType);
  const unknown = headers.find((header) => header.tag.uri !== WSA && isMandatory(header));
  if (unknown)
    throw new XmlError(`Its header ${shortened(unknown.tag.local)} is not understood. Only WS-Addressing is.`);
  const operation = content.tag.local as Call['operation'];
  if (!Object.hasOwn(OPERATIONS, operation))
    throw new XmlError(`There is no operation ${shortened(operation)}. Use ${Object.keys(OPERATIONS).join(', ')}.`);
  const [messageId, action] = ['MessageID', 'Action'].map((name) =>
    headers.find(({ tag }) => tag.uri === WSA && tag.local === name)?.text.trim(),
  );
  const integer = (name: string): string => plainInteger(textOf(content, name).trim());
  return {
    operation,
    recipientId: integer('recipientId'),
    ...(operation === 'PutPackage' && { packageKind: integer('packageKind') }),
    packageBody: textOf(content, 'packageBody'),
    ...(messageId && { messageId }),
    ...(action && { action }),
    namespace: content.tag.uri,
  };
}

const element = (name: string, text: string, attributes = ''): string =>
  `<${name}${attributes}>${escapeXml(text)}</${name}>`;
const MANDATORY = ' s:mustUnderstand="1"';

const envelopeOf = (headers: string, body: string): string =>
  `${XML_DECLARATION}<s:Envelope xmlns:s="${SOAP}" xmlns:a="${WSA}">` +
  `${headers && `<s:Header>${headers}</s:Header>`}<s:Body>${body}</s:Body></s:Envelope>`;

/** A caller that sent no addressing gets none, since it could not understand it. */
function answer(status: number, call: ReadCall | undefined, action: string, body: string): Sent {
  const relatesTo = call?.messageId ? element('a:RelatesTo', call.messageId) : '';
  const headers = call?.messageId || call?.action ? element('a:Action', action, MANDATORY) + relatesTo : '';
  return { status, headers: { 'content-type': CONTENT_TYPE }, body: envelopeOf(headers, body) };
}

/** In the caller's own namespace and with its action, so that a client made for another contract can read it. */
export function writeReturn(call: ReadCall, result: string, naming: Naming): Sent {
  const { operation, namespace = naming.soapNamespace, action = naming.soapActionPrefix + operation } = call;
  const content = element(`${operation}Result`, result);
  const body = `<${operation}Response xmlns="${escapeAttribute(namespace)}">${content}</${operation}Response>`;
  return answer(200, call, `${action}Response`, body);
}

/** The statuses are those of SOAP 1.2 part 2, section 7.5.2.2. */
export function writeFault(code: 'Sender' | 'Receiver', reason: string, call?: ReadCall): Sent {
  const text = element('s:Text', reason, ' xml:lang="en"');
  const body = `<s:Fault><s:Code><s:Value>s:${code}</s:Value></s:Code><s:Reason>${text}</s:Reason></s:Fault>`;
  return answer(code === 'Sender' ? 400 : 500, call, `${WSA}/soap/fault`, body);
}

export function writeCall(call: Call, url: string, naming: Naming): { headers: Record<string, string>; body: Buffer } {
  const { operation } = call;
  const action = naming.soapActionPrefix + operation;
  const headers =
    element('a:Action', action, MANDATORY) +
    element('a:MessageID', `urn:uuid:${randomUUID()}`) +
    `<a:ReplyTo>${element('a:Address', `${WSA}/anonymous`)}</a:ReplyTo>` +
    element('a:To', url, MANDATORY);
  const parameters = OPERATIONS[operation].map((name) =>
    element(name, name === 'packageBody' ? call[name] : plainInteger(call[name] ?? '')),
  );
  const body = `<${operation} xmlns="${escapeAttribute(naming.soapNamespace)}">${parameters.join('')}</${operation}>`;
  const quotable = action.replace(/[^!#-[\]-~]+/g, (run) => encodeURIComponent(Buffer.from(run).toString()));
  return {
    headers: { 'content-type': `${CONTENT_TYPE}; action="${quotable}"` },
    body: Buffer.from(envelopeOf(headers, body)),
  };
}

/** The string that an operation returned. A fault is thrown as an XmlError with its reason. */
export function readReturn(bytes: Buffer, contentType?: string): string {
  const { content } = readEnvelope(bytes, contentType);
  if (content.tag.local === 'Fault') {
    const reason = childNamed(childNamed(content, 'Reason'), 'Text')?.text.trim() || 'no reason is given';
    throw new XmlError(`It is a SOAP fault: ${[...reason.slice(0, 600)].slice(0, 300).join('')}`);
  }
  const [result, ...others] = content.children;
  if (!content.tag.local.endsWith('Response') || !result || others.length > 0)
    throw new XmlError("Its Body must have an operation's Response, with one result.");
  return textOf(content, result.tag.local);
}
